//! The answer: solutions and their coordinates.

use std::cmp::Ordering;
use std::fmt;

use ctd_poly::BigRational;

use crate::Decimal;

/// What [`solutions`](crate::solutions) finds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions {
    listed: Vec<Solution>,
    unlisted: Option<u64>,
}

/// One solution. Two of a cluster may agree in every digit shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) coordinates: Vec<Value>,
}

/// A coordinate. It prints as `-2/3`, `1.4142`, `1.7321*I` or `0.50000 - 0.86603*I`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A rational number, or a residue in `0..p`.
    Exact(BigRational),
    /// An irrational number, by its real part and its imaginary part.
    Approximate(Decimal, Decimal),
}

impl Solutions {
    pub(crate) fn new(mut listed: Vec<Solution>, unlisted: Option<u64>) -> Self {
        listed.sort_by_cached_key(Solution::key);
        Self { listed, unlisted }
    }

    /// The solutions, each once.
    pub fn listed(&self) -> &[Solution] {
        &self.listed
    }

    /// The number of distinct solutions outside a prime field, if it could be proven. Over the rationals it is 0.
    ///
    /// `None` means that there are some, and that the chains may repeat or share them.
    pub fn unlisted(&self) -> Option<u64> {
        self.unlisted
    }
}

/// Orders by real and imaginary part. Cross-multiplying is far quicker than num-rational's continued fractions.
#[derive(PartialEq, Eq)]
struct Key([BigRational; 2]);

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        let compare = |a: &BigRational, b: &BigRational| (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()));
        compare(&self.0[0], &other.0[0]).then_with(|| compare(&self.0[1], &other.0[1]))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Solution {
    /// The order of a list.
    pub(crate) fn key(&self) -> impl Ord + use<> {
        (!self.is_real(), self.coordinates.iter().map(Value::parts).map(Key).collect::<Vec<_>>())
    }

    /// The coordinates, greatest variable first.
    pub fn coordinates(&self) -> &[Value] {
        &self.coordinates
    }

    /// Whether every coordinate is real; over a prime field, always.
    pub fn is_real(&self) -> bool {
        self.coordinates.iter().all(Value::is_real)
    }
}

impl Value {
    /// Whether the imaginary part is exactly 0.
    pub fn is_real(&self) -> bool {
        !matches!(self, Self::Approximate(_, imaginary) if !imaginary.is_zero())
    }

    fn parts(&self) -> [BigRational; 2] {
        match self {
            Self::Exact(value) => [value.clone(), BigRational::default()],
            Self::Approximate(real, imaginary) => [real.unreduced(), imaginary.unreduced()],
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(value) => write!(f, "{value}"),
            Self::Approximate(real, imaginary) if imaginary.is_zero() => write!(f, "{real}"),
            Self::Approximate(real, imaginary) if real.is_zero() => write!(f, "{imaginary}*I"),
            Self::Approximate(real, imaginary) => match imaginary.to_string() {
                text if text.starts_with('-') => write!(f, "{real} - {}*I", &text[1..]),
                text => write!(f, "{real} + {text}*I"),
            },
        }
    }
}
