//! Algebraic numbers as roots of their minimal polynomials, each kept once and refined on demand.

use std::ops::Range;
use std::rc::Rc;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, BigRational, Context, Error, Poly, Result};
use ctd_real::internal::{Ball, EXACT, Float};
use hashbrown::HashMap;

use crate::evaluate::Univariate;
use crate::isolate::{Disk, isolate};
use crate::radical::Radical;

/// The greatest degree of a minimal polynomial: isolation keeps 24 bytes for each pair of roots.
const MAX_DEGREE: u32 = 3000;
/// Bits of a Newton step beyond those that it can gain.
const SPARE_BITS: i64 = 16;

/// An algebraic number. Within one [`Roots`], equal numbers have equal identifiers.
pub(crate) type RootId = usize;

/// Whether the real part, and whether the imaginary part, is exactly 0.
pub(crate) type ZeroParts = [bool; 2];

/// The numbers met so far.
#[derive(Default)]
pub(crate) struct Roots {
    all: Vec<(Poly, Root)>,
    /// The roots of each minimal polynomial, written in the variable 0.
    families: HashMap<Poly, Range<RootId>>,
}

enum Root {
    Rational(BigRational),
    Irrational(Isolated),
    /// The conjugate of the root before.
    Conjugate,
}

struct Isolated {
    /// The minimal polynomial and its derivative.
    f: Rc<[Univariate; 2]>,
    disk: Disk,
    zero_parts: ZeroParts,
}

impl Roots {
    /// The distinct roots of a non-zero polynomial in one variable.
    pub(crate) fn of(&mut self, p: &Poly, cx: &Context) -> Result<Vec<RootId>> {
        let mut roots = Vec::new();
        for (factor, _) in p.rename(|_| 0).factor(cx)?.factors() {
            if !self.families.contains_key(factor) {
                let start = self.all.len();
                self.all.extend(family(factor, cx)?.into_iter().map(|root| (factor.clone(), root)));
                self.families.insert(factor.clone(), start..self.all.len());
            }
            roots.extend(self.families[factor].clone());
        }
        Ok(roots)
    }

    /// The minimal polynomial, in the variable 0.
    pub(crate) fn minimal(&self, id: RootId) -> &Poly {
        &self.all[id].0
    }

    pub(crate) fn rational(&self, id: RootId) -> Option<&BigRational> {
        if let Root::Rational(value) = &self.all[id].1 { Some(value) } else { None }
    }

    pub(crate) fn zero_parts(&self, id: RootId) -> ZeroParts {
        match &self.all[id].1 {
            Root::Rational(value) => [*value.numer() == BigInt::ZERO, true],
            Root::Irrational(root) => root.zero_parts,
            Root::Conjugate => self.zero_parts(id - 1),
        }
    }

    /// The number in radicals, if that is short.
    pub(crate) fn radical(&mut self, id: RootId, cx: &Context) -> Result<Option<Radical>> {
        let (minimal, is_real) = (self.minimal(id).clone(), self.zero_parts(id)[1]);
        let Some(Radical { offset, denominator, .. }) = Radical::of(&minimal, true) else { return Ok(None) };
        // The radical is at least 1 in size and the other numbers are short, so these bits tell its sign.
        let scaled = self.ball(id, 128, cx)?.mul(&BigInt::from(denominator).into(), EXACT);
        let rest = scaled.sub(BigInt::from(offset).into(), EXACT);
        let is_positive = if is_real { rest.re } else { rest.im } > BigInt::ZERO;
        Ok(Radical::of(&minimal, is_positive).filter(|own| is_real || own.index == 2))
    }

    /// The number to about this many bits of its modulus.
    pub(crate) fn ball(&mut self, id: RootId, precision: u64, cx: &Context) -> Result<Ball> {
        match &mut self.all[id].1 {
            Root::Rational(value) => Ball::from(value.numer().clone())
                .div(&value.denom().clone().into(), precision)
                .ok_or(Error::Internal("a denominator is 0")),
            Root::Irrational(root) => root.refine(precision, cx),
            Root::Conjugate => Ok(self.ball(id - 1, precision, cx)?.conjugate()),
        }
    }
}

/// The roots of an irreducible polynomial.
fn family(p: &Poly, cx: &Context) -> Result<Vec<Root>> {
    if p.main_degree() == 1 {
        let [constant, lead] = [0, 1].map(|e| p.coefficient(0, e).leading_coefficient().to_bigint());
        return Ok(vec![Root::Rational(BigRational::new_raw(-constant, lead))]);
    }
    if p.main_degree() > MAX_DEGREE {
        return Err(Error::Unsupported(format!(
            "the roots of a polynomial of degree over {MAX_DEGREE} are not listed"
        )));
    }
    let f = Univariate::new(p);
    let disks = isolate(&f, cx)?;
    // With a root `iy`, an irreducible `f(x)` shares the root `-iy` with `f(-x)`, and so is even.
    let is_even = f.terms.iter().all(|(exponent, _)| exponent % 2 == 0);
    let derivative = f.derivative(1);
    let (f, mut roots) = (Rc::new([f, derivative]), Vec::new());
    for mut disk in disks {
        // Near an axis of symmetry, the root's mirror image is a root within the clearance, and so the root itself.
        let [re, im] = disk.ball.part_sizes().map(|size| !disk.ball.radius.times(1.5).below(size));
        let zero_parts = [re && is_even, im];
        for (part, is_zero) in [&mut disk.ball.re, &mut disk.ball.im].into_iter().zip(zero_parts) {
            if is_zero {
                *part = BigInt::ZERO;
            }
        }
        if disk.ball.im >= BigInt::ZERO {
            roots.push(Root::Irrational(Isolated { f: f.clone(), disk, zero_parts }));
            roots.extend((!im).then_some(Root::Conjugate));
        }
    }
    if roots.len() != p.main_degree() as usize {
        return Err(Error::Internal("the complex roots do not pair up"));
    }
    Ok(roots)
}

impl Isolated {
    /// Newton's method, with a proof for each step.
    ///
    /// `f'/f` at `z` is `1/(z - root)` plus at most `s = n / clearance` from the other roots. So if the step `N`
    /// has `|N| s <= 1/2`, the root is within `2 |N|^2 s` of `z - N`.
    fn refine(&mut self, precision: u64, cx: &Context) -> Result<Ball> {
        let [f, derivative] = &*self.f;
        let (ball, others) = (&mut self.disk.ball, self.disk.clearance.inverse().times(f.degree() as f64));
        while !ball.is_within(ball.float().abs(), precision) {
            let z = ball.centre();
            let wanted = ball.radius.exponent() - z.float().exponent().max(ball.radius.exponent()) + precision as i64;
            let bits = (wanted.min(-(ball.radius * others).exponent()).max(0) + SPARE_BITS) as u64;
            let step = f.value(&z, bits, cx)?.div(&derivative.value(&z, bits, cx)?, bits);
            let step = step.ok_or(Error::Internal("a root is not isolated"))?;
            let length = step.float().abs() + step.radius;
            if !(length * others).times(2.0).up().below(Float::ONE) {
                return Err(Error::Internal("a root is not isolated"));
            }
            *ball = z.sub(step, EXACT).widened((length * length * others).times(2.0));
        }
        Ok(ball.clone().rounded(precision))
    }
}
