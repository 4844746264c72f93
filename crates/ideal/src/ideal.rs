//! The ideal type, and what its basis tells at once.

use std::sync::Arc;

use ctd_poly::{Context, Error, Field, Int, Poly, Result, Var};

use crate::MonomialOrder::{self, Grevlex};
use crate::basis::Task;
use crate::engine::Engine;
use crate::fglm::{self, Goal};
use crate::rows::with_arithmetic;
use crate::space::{Space, check_field};
use crate::staircase::Staircase;

/// An ideal of polynomials, held as its reduced Gröbner basis in graded reverse lexicographic order.
///
/// `==` is equality of ideals, and clones share the basis. The order of [`Ord`] is that of the bases, not
/// inclusion. An operation on polynomials or ideals of another field fails as [`Error::Invalid`].
///
/// ```
/// use ctd_ideal::Ideal;
/// use ctd_poly::{Context, Field, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
/// let ideal = Ideal::new(ring.field(), &[ring.parse("x^2")?, ring.parse("x*y")?], &cx)?;
/// let (x, y) = (ring.parse("x")?, ring.parse("y")?);
/// assert!(!ideal.contains(&x, &cx)? && ideal.radical_contains(&x, &cx)?);
/// assert_eq!(ideal.saturate(&[y], &cx)?.basis(), [x]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ideal {
    field: Field,
    basis: Arc<[Poly]>,
}

impl Ideal {
    /// The ideal of `generators`.
    pub fn new(field: Field, generators: &[Poly], cx: &Context) -> Result<Self> {
        Self::zero(field).extend(generators, cx)
    }

    /// The ideal of 0.
    pub fn zero(field: Field) -> Self {
        Self::of_basis(field, Vec::new())
    }

    /// The ideal of 1.
    pub fn unit(field: Field) -> Self {
        Self::of_basis(field, vec![Poly::one(field)])
    }

    /// The ideal of a reduced grevlex basis.
    pub(crate) fn of_basis(field: Field, basis: Vec<Poly>) -> Self {
        Self { field, basis: basis.into() }
    }

    /// The coefficient field.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The reduced grevlex basis, normalized and sorted as by [`groebner_basis`](crate::groebner_basis).
    pub fn basis(&self) -> &[Poly] {
        &self.basis
    }

    /// Whether this is the ideal of 0.
    pub fn is_zero(&self) -> bool {
        self.basis.is_empty()
    }

    /// Whether this is the ideal of 1.
    pub fn is_unit(&self) -> bool {
        self.basis.first().is_some_and(Poly::is_constant)
    }

    /// The reduced basis in `order`, as [`groebner_basis`](crate::groebner_basis) gives it.
    pub fn basis_in(&self, order: &MonomialOrder, cx: &Context) -> Result<Vec<Poly>> {
        let target = Space::new(self.field, [&self.basis, &[]], order)?;
        if target.is_graded() {
            return Ok(self.basis.to_vec());
        }
        match fglm::change_order(&self.basis, &target, Goal::Basis, cx)? {
            Some(basis) => Ok(basis),
            None => Task::whole(&target, &[], &self.basis).solve(cx),
        }
    }

    /// The remainder of `p` by the basis, as a fraction `(r, d)` in lowest terms: `d * p - r` is in the ideal.
    ///
    /// The integer `d` is positive, and 1 over a prime field.
    pub fn normal_form(&self, p: &Poly, cx: &Context) -> Result<(Poly, Int)> {
        let space = Space::new(self.field, [&self.basis, std::slice::from_ref(p)], &Grevlex)?;
        with_arithmetic!(self.field, |arithmetic| {
            Engine::of_basis(arithmetic, &space, &self.basis, cx)?.normal_form(p, cx)
        })
    }

    /// Whether `p` is in the ideal.
    pub fn contains(&self, p: &Poly, cx: &Context) -> Result<bool> {
        self.contains_all(std::slice::from_ref(p), cx)
    }

    /// Whether every element of `other` is in this ideal.
    pub fn contains_ideal(&self, other: &Self, cx: &Context) -> Result<bool> {
        self.check_peer(other)?;
        Ok(self == other || self.contains_all(&other.basis, cx)?)
    }

    pub(crate) fn contains_all(&self, polys: &[Poly], cx: &Context) -> Result<bool> {
        check_field(self.field, polys)?;
        // The leading monomial of a member is a multiple of one of the basis.
        let leads: Vec<_> = self.basis.iter().filter_map(|g| Grevlex.leading_term(g)).collect();
        let mut tops = polys.iter().filter_map(|p| Grevlex.leading_term(p));
        if !tops.all(|top| leads.iter().any(|lead| lead.exponents().all(|(v, e)| e <= top.exponent(v)))) {
            return Ok(false);
        }
        let space = Space::new(self.field, [&self.basis, polys], &Grevlex)?;
        with_arithmetic!(self.field, |arithmetic| {
            let mut engine = Engine::of_basis(arithmetic, &space, &self.basis, cx)?;
            for p in polys {
                if !engine.normal_form(p, cx)?.0.is_zero() {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// The dimension of the zero set in the space of the first `variables` variables; `None` if it is empty.
    ///
    /// Fails as [`Error::Invalid`] if the basis has a further variable.
    pub fn dimension(&self, variables: usize, cx: &Context) -> Result<Option<usize>> {
        Ok(self.cover(variables, cx)?.map(|cover| variables - cover.len()))
    }

    /// As many variables as the [`dimension`](Self::dimension), smallest first, such that no non-zero polynomial
    /// in them alone is in the ideal. They are one choice among several, the same for equal ideals.
    ///
    /// Fails, or gives `None`, as the dimension does.
    pub fn independent_variables(&self, variables: usize, cx: &Context) -> Result<Option<Vec<Var>>> {
        Ok(self.cover(variables, cx)?.map(|cover| (0..variables).filter(|v| !cover.contains(v)).collect()))
    }

    /// The number of zeros in the space of the first `variables` variables, over the algebraic closure and with
    /// multiplicity; `None` if there are infinitely many.
    ///
    /// Fails as [`Error::Invalid`] if the basis has a further variable.
    pub fn degree(&self, variables: usize, cx: &Context) -> Result<Option<Int>> {
        self.check_variables(variables)?;
        Staircase::of_basis(&self.basis).count(variables, cx)
    }

    fn cover(&self, variables: usize, cx: &Context) -> Result<Option<Vec<Var>>> {
        self.check_variables(variables)?;
        Staircase::of_basis(&self.basis).cover(cx)
    }

    fn check_variables(&self, variables: usize) -> Result<()> {
        match self.basis.iter().filter_map(Poly::main_variable).max() {
            Some(v) if v >= variables => Err(Error::Invalid(format!("the ideal has more than {variables} variables"))),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_peer(&self, other: &Self) -> Result<()> {
        if self.field == other.field { Ok(()) } else { Err(Error::Invalid("the ideals have different fields".into())) }
    }
}

impl Ord for Ideal {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (&self.basis, self.field.characteristic()).cmp(&(&other.basis, other.field.characteristic()))
    }
}

impl PartialOrd for Ideal {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
