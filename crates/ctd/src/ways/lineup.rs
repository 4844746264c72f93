//! Which ways are tried in each round of the race, in what order, and with what share of the work.
//!
//! The shares were set on the `ctd2007` and `everyday` systems.

use ctd_poly::internal::Round;

use super::coefficients::General;
use super::linear;
use crate::problem::{Problem, Question};

/// The other orders of the unknowns that are tried for an answer that does not depend on them.
const OTHER_ORDERS: usize = 4;
/// The turns that a way gets for one of an unlikely way, if it is likely,
const LIKELY: u64 = 8;
/// and if little else can succeed.
const SOLE: u64 = 40;
/// A change of so few parameters seldom gives simpler strata.
const FEW_PARAMETERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// Chains above the generic point of each stratum.
    Chains,
    /// The same in another order of the unknowns.
    Reordered(usize),
    /// The same with fewer parameters, by symmetries.
    Slices,
    /// A Gröbner basis above the generic point of each stratum.
    Algebra,
    /// Gröbner bases in the unknowns and the parameters together, on regular systems.
    Bases,
    /// The same on plain conditions.
    Conditions,
    /// Subresultants of one equation.
    Roots,
    /// Minors of a linear system.
    Linear,
    /// Subresultants of several equations in one unknown.
    Gcd,
    /// Subresultants of the minors of two quadratic equations.
    Quadratic,
    /// New parameters for long coefficients.
    General,
    /// Row operations, and a change of parameters after each.
    Pivots,
}

pub(super) struct Lineup<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) general: Option<&'a General<'a>>,
    pub(super) round: &'a Round,
    /// Whether the descent by chains has met a long stratum that is in no variable linear.
    pub(super) is_stuck: bool,
    /// If there are slices, whether they are promising.
    pub(super) slices: Option<bool>,
}

impl Lineup<'_> {
    /// Whether slices would serve, if there are any.
    pub(super) fn wants_slices(problem: Problem<'_>) -> bool {
        matches!(problem.question, Question::Chains | Question::Number)
            && problem.depth.is_none()
            && (problem.within.is_none() || problem.may_replace)
            && !problem.is_inner
    }

    /// The ways, the likeliest first.
    pub(super) fn ways(&self) -> Vec<Way> {
        use Way::*;
        let (problem, number) = (self.problem, self.round.number());
        let mut ways = match problem.question {
            Question::Basis(_) if problem.floor() == 0 => return vec![Conditions],
            Question::Basis(_) => vec![Bases, Conditions, Linear, Pivots, Algebra, General],
            Question::Chains => vec![Chains, General, Linear, Pivots, Gcd, Quadratic, Algebra, Slices],
            Question::Number => vec![Roots, Chains, General, Linear, Pivots, Algebra, Slices],
            Question::Existence | Question::Finiteness => {
                vec![Bases, Chains, General, Linear, Conditions, Pivots, Algebra]
            }
        };
        // Chains give the shortest regions, and often get past a long stratum within their first two turns.
        let is_overdue = number > 1 || self.is_stuck && problem.is_inner || problem.is_generic() && number > 0;
        let mut promote = |way, is_due: bool| ways.sort_by_key(|&other| !(is_due && other == way));
        promote(Algebra, is_overdue);
        promote(Quadratic, self.is_stuck && number > 0);
        promote(Pivots, is_overdue && problem.floor() > FEW_PARAMETERS);
        promote(Slices, self.slices == Some(true));
        promote(Gcd, number > 0);
        promote(General, self.general.is_some_and(|general| general.products_exceed(self.round.terms())));
        promote(Roots, true);
        promote(Linear, number > 0 || linear::is_mostly_general(problem.system));
        if let Some(place) = ways.iter().position(|&way| way == Chains).filter(|_| !problem.question.depends_on_order())
        {
            ways.splice(place + 1..place + 1, (0..OTHER_ORDERS).map(Reordered));
        }
        ways.retain(|&way| self.applies(way));
        ways
    }

    fn applies(&self, way: Way) -> bool {
        let (problem, number) = (self.problem, self.round.number());
        let may_leave_region = problem.within.is_none() || problem.may_replace && number > 0;
        // A whole answer serves in place of a part, but is seldom the quicker.
        let may_give_all = may_leave_region && problem.depth.is_none_or(|depth| number > u32::from(depth == 0));
        match way {
            Way::Chains | Way::Reordered(_) => true,
            Way::Algebra if problem.is_generic() => true,
            Way::Algebra if problem.question == Question::Number => number > 0 || self.is_stuck,
            Way::Algebra => problem.question != Question::Chains,
            Way::Slices => self.slices.is_some() && number > 0,
            Way::General => !problem.is_inner && (may_give_all || problem.is_generic()),
            Way::Pivots => {
                !problem.is_inner && (problem.within.is_none() || may_leave_region && problem.depth.is_none())
            }
            Way::Gcd | Way::Quadratic => may_give_all && number > 0,
            Way::Bases | Way::Conditions | Way::Roots | Way::Linear => may_give_all,
        }
    }

    /// The turns that a way gets in this round.
    pub(super) fn turns(&self, way: Way) -> u64 {
        let (problem, is_first) = (self.problem, self.round.number() == 0);
        let is_basis = matches!(problem.question, Question::Basis(_));
        match way {
            // Every other way needs the same discriminant, so that this one is never stopped for them.
            Way::Roots => u64::MAX,
            Way::Chains if problem.question != Question::Chains && self.is_stuck && problem.is_inner => 1,
            Way::Chains if is_first && !problem.is_generic() && !problem.is_inner => SOLE,
            Way::Pivots if problem.floor() <= FEW_PARAMETERS && !is_first => 2,
            Way::Algebra | Way::Pivots
                if problem.question == Question::Number && !problem.is_generic() && (self.is_stuck || !is_first) =>
            {
                SOLE
            }
            Way::Pivots if self.is_stuck => SOLE,
            Way::Slices if self.slices == Some(true) => 2 * SOLE,
            // Neither is the likelier for the generic case, so that their turns grow evenly.
            Way::Chains | Way::Algebra if problem.is_generic() && !is_first => {
                LIKELY.min(1 << self.round.number().min(3))
            }
            Way::Algebra if problem.is_generic() => LIKELY,
            Way::Bases if !is_basis && is_first => LIKELY,
            Way::Algebra | Way::Conditions if is_first => 1,
            Way::Reordered(_) if is_first => 2,
            Way::Reordered(_) | Way::Bases | Way::General => 1,
            _ => LIKELY,
        }
    }
}
