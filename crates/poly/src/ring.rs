//! Names for the variables.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use hashbrown::HashMap;

use crate::{Error, Field, Poly, Result, Var};

/// A field and the names of the variables, in their order.
#[derive(Clone)]
pub struct Ring {
    field: Field,
    /// Smallest first.
    names: Arc<[String]>,
    places: Arc<HashMap<String, Var>>,
}

impl Ring {
    /// The ring of these variables, greatest first. Fails as [`Error::Invalid`] if a name occurs twice.
    ///
    /// Any text serves as a name, but [`parse`](Self::parse) finds only those spelled like `x`, `a_1` or `b[2]`.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>, field: Field) -> Result<Self> {
        Poly::one(field).operand(&Poly::one(field))?;
        let mut names: Vec<String> = names.into_iter().map(Into::into).collect();
        names.reverse();
        let mut places = HashMap::new();
        for (v, name) in names.iter().enumerate() {
            if places.insert(name.clone(), v).is_some() {
                return Err(Error::Invalid(format!("the variable `{name}` is named twice")));
            }
        }
        Ok(Self { field, names: names.into(), places: places.into() })
    }

    /// The coefficient field.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.names.len()
    }

    /// The names, greatest first.
    pub fn names(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.names.iter().rev().map(String::as_str)
    }

    /// The name of `v`; `?` if the ring has no such variable.
    pub fn name(&self, v: Var) -> &str {
        self.names.get(v).map_or("?", String::as_str)
    }

    /// The variable of this name.
    pub fn variable(&self, name: &str) -> Option<Var> {
        self.places.get(name).copied()
    }

    /// The ring of the `count` smallest variables. Their polynomials are the same in both rings.
    pub fn smallest(&self, count: usize) -> Self {
        let names: Arc<[String]> = self.names.iter().take(count).cloned().collect();
        Self { field: self.field, places: Arc::new(names.iter().cloned().zip(0..).collect()), names }
    }

    /// The polynomial `p` of the ring `source`, with each variable replaced by the one of its name in this ring.
    ///
    /// Fails as [`Error::Invalid`] if the fields differ, `p` is not of `source`, or this ring lacks a name in `p`.
    ///
    /// ```
    /// use ctd_poly::{Field, Ring};
    ///
    /// let (source, ring) = (Ring::new(["x", "y"], Field::RATIONALS)?, Ring::new(["y", "t", "x"], Field::RATIONALS)?);
    /// let p = ring.convert(&source.parse("x^2 - y")?, &source)?;
    /// assert_eq!(ring.display(&p).to_string(), "-y + x^2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn convert(&self, p: &Poly, source: &Self) -> Result<Poly> {
        self.check_field(source)?;
        source.check([p])?;
        let mut places = vec![0; p.variable_bound()];
        for (v, _) in p.degrees() {
            let name = source.name(v);
            places[v] = self.variable(name).ok_or_else(|| Error::Invalid(format!("the ring has no `{name}`")))?;
        }
        Ok(p.rename(|v| places[v]))
    }

    /// For each variable of `other`, the variable of its name in this ring.
    ///
    /// Fails as [`Error::Invalid`], naming the difference, unless the rings differ in nothing but their order.
    pub(crate) fn renaming_from(&self, other: &Self) -> Result<Vec<Var>> {
        self.check_field(other)?;
        let mut differences = Vec::new();
        for (ring, rest, place) in [(self, other, "first"), (other, self, "second")] {
            let own: Vec<&str> = ring.names().filter(|name| rest.variable(name).is_none()).collect();
            if !own.is_empty() {
                differences.push(format!("only the {place} has {}", own.join(", ")));
            }
        }
        if !differences.is_empty() {
            return Err(Error::Invalid(format!("the variables differ: {}", differences.join("; "))));
        }
        Ok(other.names.iter().filter_map(|name| self.variable(name)).collect())
    }

    fn check_field(&self, other: &Self) -> Result<()> {
        if self.field != other.field {
            let [first, second] = [self, other].map(|ring| ring.field.characteristic());
            return Err(Error::Invalid(format!("the characteristics differ: {first} and {second}")));
        }
        Ok(())
    }

    /// Fails as [`Error::Invalid`] unless every polynomial has this ring's field and only its variables.
    pub(crate) fn check<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> Result<()> {
        if polys.into_iter().all(|p| p.field() == self.field && p.main_variable() < Some(self.names.len())) {
            Ok(())
        } else {
            Err(Error::Invalid("a polynomial has another field than its ring, or more variables".into()))
        }
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field && self.names == other.names
    }
}

impl Eq for Ring {}

impl Hash for Ring {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.field, &self.names).hash(state);
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ring").field("names", &Vec::from_iter(self.names())).field("field", &self.field).finish()
    }
}
