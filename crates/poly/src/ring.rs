//! Names for the variables, and printing.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::{Error, Field, Int, Poly, Result, Var};

/// A field and the names of the variables, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    field: Field,
    /// Smallest first.
    names: Arc<[String]>,
    places: Arc<HashMap<String, Var>>,
}

impl Ring {
    /// The ring of these variables, greatest first. Fails as [`Error::Invalid`] if a name occurs twice.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>, field: Field) -> Result<Self> {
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

    /// For each variable of `other`, the variable of its name in this ring.
    ///
    /// Fails as [`Error::Invalid`], naming the difference, unless the rings differ in nothing but their order.
    pub fn renaming_from(&self, other: &Self) -> Result<Vec<Var>> {
        if self.field != other.field {
            let [first, second] = [self, other].map(|ring| ring.field.characteristic());
            return Err(Error::Invalid(format!("the characteristics differ: {first} and {second}")));
        }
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

    /// Fails as [`Error::Invalid`] unless every polynomial has this ring's field and only its variables.
    pub fn check<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> Result<()> {
        if polys.into_iter().all(|p| p.field() == self.field && p.main_variable() < Some(self.names.len())) {
            Ok(())
        } else {
            Err(Error::Invalid("a polynomial has another field than its ring, or more variables".into()))
        }
    }

    /// The polynomial with explicit `*` and `^`, as [`parse`](Self::parse) reads it.
    ///
    /// Over a prime field, each coefficient is shown as the integer of least absolute value.
    pub fn display<'a>(&'a self, p: &'a Poly) -> impl fmt::Display + 'a {
        Shown(self, p)
    }
}

struct Shown<'a>(&'a Ring, &'a Poly);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_poly(f, self.1, |f, v| f.write_str(self.0.name(v)))
    }
}

pub(crate) fn write_poly(
    f: &mut fmt::Formatter<'_>,
    p: &Poly,
    name: impl Fn(&mut fmt::Formatter<'_>, Var) -> fmt::Result,
) -> fmt::Result {
    if p.is_zero() {
        return f.write_str("0");
    }
    let prime = p.field().characteristic() as i64;
    let mut powers = Vec::new();
    for (place, term) in p.terms().enumerate() {
        let coefficient = match term.coefficient().to_i64() {
            Some(c) if prime > 0 && c > prime / 2 => Int::from(c - prime),
            _ => term.coefficient().clone(),
        };
        f.write_str([["", "-"], [" + ", " - "]][place.min(1)][usize::from(coefficient.is_negative())])?;
        powers.extend(term.exponents());
        let (magnitude, mut separator) = (coefficient.abs(), "");
        if powers.is_empty() || !magnitude.is_one() {
            write!(f, "{magnitude}")?;
            separator = "*";
        }
        while let Some((v, exponent)) = powers.pop() {
            f.write_str(std::mem::replace(&mut separator, "*"))?;
            name(f, v)?;
            if exponent > 1 {
                write!(f, "^{exponent}")?;
            }
        }
    }
    Ok(())
}
