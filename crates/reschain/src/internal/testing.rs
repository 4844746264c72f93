//! Random inputs, and points to try them at, for the tests of this crate and of those above it.

use ctd_poly::internal::Random;
use ctd_poly::{BigRational, Context, Field, Piece, Poly, Result};

/// Small polynomials that share factors and rational zeros, so that their zero sets meet in special position.
#[derive(Debug)]
pub struct Inputs {
    random: Random,
    field: Field,
    variables: usize,
    shared: Vec<Poly>,
    cx: Context,
}

impl Inputs {
    /// The inputs of this seed, over the rationals or a small prime field.
    pub fn new(seed: u64, variables: usize) -> Result<Self> {
        let mut random = Random::new(seed);
        let field = Field::new([0, 0, 0, 0, 2, 3, 5, (1 << 31) - 1][random.below(8) as usize])?;
        let mut inputs = Self { random, field, variables, shared: Vec::new(), cx: Context::new() };
        inputs.shared = (0..3).map(|_| inputs.sparse(2)).collect::<Result<_>>()?;
        Ok(inputs)
    }

    /// The field of the inputs.
    pub fn field(&self) -> Field {
        self.field
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    fn sparse(&mut self, degree: usize) -> Result<Poly> {
        let mut sum = Poly::zero(self.field);
        for _ in 0..=self.below(3) {
            let mut term = Poly::constant(self.field, [1, 1, -1, -1, 2][self.below(5)]);
            for _ in 0..self.below(degree + 1) {
                term = term.mul(&Poly::variable(self.field, self.below(self.variables)), &self.cx)?;
            }
            sum = &sum + &term;
        }
        Ok(sum)
    }

    /// A polynomial, perhaps a constant.
    pub fn poly(&mut self) -> Result<Poly> {
        let (place, linear) = (self.below(3), self.sparse(1)?);
        let multiple = self.shared[place].mul(&linear, &self.cx)?;
        Ok(match self.below(6) {
            0 => self.shared[place].clone(),
            1 => multiple,
            2 => multiple.mul(&linear, &self.cx)?,
            3 => &multiple + &self.shared[(place + 1) % 3],
            _ => &self.sparse(2)? + &linear,
        })
    }

    /// Up to this many equations, and up to one inequation.
    pub fn piece(&mut self, equations: usize) -> Result<Piece> {
        let counts = [self.below(equations + 1).max(self.below(equations + 1)), self.below(3) / 2];
        let [equations, inequations] = counts.map(|count| (0..count).map(|_| self.poly()).collect::<Result<_>>());
        Ok(Piece::new(equations?, inequations?))
    }
}

/// The points with coordinates from -2 to 2.
pub fn grid(variables: usize) -> Vec<Vec<BigRational>> {
    let coordinate = |i: i32, v: usize| BigRational::from_integer((i / 5_i32.pow(v as u32) % 5 - 2).into());
    (0..5_i32.pow(variables as u32)).map(|i| (0..variables).map(|v| coordinate(i, v)).collect()).collect()
}

/// How many of the pieces hold the point.
pub fn holders(pieces: &[Piece], point: &[BigRational], cx: &Context) -> Result<usize> {
    pieces.iter().map(|piece| piece.contains(point, cx).map(usize::from)).sum()
}

/// Whether `left` lies in the union of `right` over the algebraic closure, decided by Gröbner bases alone.
pub fn is_within(left: &Piece, right: &[Piece], cx: &Context) -> Result<bool> {
    if !ctd_ideal::has_solution(left, cx)? {
        return Ok(true);
    }
    let Some((first, others)) = right.split_first() else { return Ok(false) };
    let mut inside = left.clone();
    for p in first.equations.iter().rev() {
        let mut outside = inside.clone();
        outside.inequations.push(p.clone());
        inside.equations.push(p.clone());
        if !is_within(&outside, others, cx)? {
            return Ok(false);
        }
    }
    for h in &first.inequations {
        let mut outside = inside.clone();
        outside.equations.push(h.clone());
        if !is_within(&outside, others, cx)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the two unions are one set.
pub fn is_same_set(a: &[Piece], b: &[Piece], cx: &Context) -> Result<bool> {
    for (piece, other) in a.iter().map(|piece| (piece, b)).chain(b.iter().map(|piece| (piece, a))) {
        if !is_within(piece, other, cx)? {
            return Ok(false);
        }
    }
    Ok(true)
}
