//! Judges claims about sets: by every point over a small field, and otherwise by the Gröbner verifier.

use std::fmt;

use ctd::{Context, Error, Piece, Ring, System};
use ctd_output::{Answer, Style};
use ctd_poly::internal::prelude::*;
use ctd_verify::{Method, verify_set};

use super::points::Space;

/// Why a case has no answer that is known to be right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Wrong(String),
    Panic(String),
    /// The deadline was ignored.
    Hang,
    TimedOut,
    /// The time ran out in the Gröbner verifier.
    Unjudged,
    /// A count met an inseparable equation, and said so.
    Refused,
}

pub(super) type Checked<T = ()> = Result<T, Fault>;

impl Fault {
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Wrong(_) => "wrong",
            Self::Panic(_) => "panicked",
            Self::Hang => "hung",
            Self::TimedOut => "timed out",
            Self::Unjudged => "timed out in the check",
            Self::Refused => "refused as inseparable",
        }
    }

    pub(super) fn is_failure(&self) -> bool {
        matches!(self, Self::Wrong(_) | Self::Panic(_) | Self::Hang)
    }

    pub(super) fn of_verifier(error: Error) -> Self {
        if error == Error::TimedOut { Self::Unjudged } else { error.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wrong(text) | Self::Panic(text) => write!(f, "{}: {text}", self.kind()),
            _ => f.write_str(self.kind()),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        if error == Error::TimedOut { Self::TimedOut } else { Self::Wrong(error.to_string()) }
    }
}

impl From<ctd_solver::Error> for Fault {
    fn from(error: ctd_solver::Error) -> Self {
        if error.kind() == ctd_solver::ErrorKind::TimedOut { Self::TimedOut } else { Self::Wrong(error.to_string()) }
    }
}

pub(super) fn ensure(holds: bool, claim: &str) -> Checked {
    if holds { Ok(()) } else { Err(Fault::Wrong(format!("it is false that {claim}"))) }
}

/// The intersection of two unions, with nothing solved.
pub(super) fn meet(left: &[Piece], right: &[Piece]) -> Vec<Piece> {
    let both = |a: &Piece, b: &Piece| {
        Piece::new([&a.equations[..], &b.equations].concat(), [&a.inequations[..], &b.inequations].concat())
    };
    left.iter().flat_map(|a| right.iter().map(move |b| both(a, b))).collect()
}

/// The union of two unions.
pub(super) fn join(left: &[Piece], right: &[Piece]) -> Vec<Piece> {
    [left, right].concat()
}

/// A set in fewer variables than the ring has stands for the cylinder above it.
pub(super) struct Judge<'a> {
    pub(super) ring: &'a Ring,
    pub(super) space: Option<Space<'a>>,
    pub(super) cx: &'a Context,
}

impl<'a> Judge<'a> {
    pub(super) fn new(ring: &'a Ring, cx: &'a Context) -> Self {
        Self { ring, space: Space::new(ring), cx }
    }

    /// Whether the sets are equal over the algebraic closure.
    pub(super) fn are_equal(&self, left: &[Piece], right: &[Piece]) -> Checked<bool> {
        Ok(verify_set(self.ring, left, right, Method::Groebner, self.cx).map_err(Fault::of_verifier)?.holds())
    }

    pub(super) fn same(&self, left: &[Piece], right: &[Piece], claim: &str) -> Checked {
        self.ring.check(left.iter().chain(right).flat_map(Piece::polynomials))?;
        let Some(space) = &self.space else { return ensure(left == right || self.are_equal(left, right)?, claim) };
        match space.members(left).into_iter().zip(space.members(right)).position(|(a, b)| a != b) {
            Some(point) => ensure(false, &format!("{claim}, at {}", space.describe(point))),
            None => Ok(()),
        }
    }

    pub(super) fn within(&self, inner: &[Piece], outer: &[Piece], claim: &str) -> Checked {
        self.same(&join(inner, outer), outer, claim)
    }

    pub(super) fn partition(&self, parts: &[Vec<Piece>], whole: &[Piece], name: &str) -> Checked {
        self.same(&parts.concat(), whole, &format!("{name} make up the set"))?;
        (1..parts.len())
            .try_for_each(|i| self.same(&meet(&parts[i], &parts[..i].concat()), &[], &format!("{name} are disjoint")))
    }

    pub(super) fn difference(&self, rest: &[Piece], left: &[Piece], right: &[Piece], name: &str) -> Checked {
        self.partition(&[rest.to_vec(), right.to_vec()], &join(left, right), &format!("{name} and what is taken away"))
    }

    /// Checks a whole answer over the algebraic closure, whatever the field.
    pub(super) fn proven(&self, answer: &Answer, system: &System) -> Checked {
        self.holds(answer.verify(system, Method::Groebner, self.cx))
    }

    pub(super) fn holds(&self, verdict: ctd::Result<Answer>) -> Checked {
        let verdict = verdict.map_err(Fault::of_verifier)?;
        if verdict.holds() == Some(true) {
            return Ok(());
        }
        Err(Fault::Wrong(verdict.to_text(&Style::default(), self.cx)?.trim_end().into()))
    }

    /// Prints the answer in every format, and reads the JSON back.
    pub(super) fn printed(&self, answer: &Answer) -> Checked<String> {
        let read = Answer::from_json(&answer.to_json(self.cx)?, self.cx).map_err(|error| self.unreadable(&error))?;
        ensure(read == *answer, "the JSON reads back as the same answer")?;
        answer.to_latex(&Style::default(), self.cx)?;
        Ok(answer.to_text(&Style::default(), self.cx)?)
    }

    /// The pieces of an answer that is a set, once its text and its JSON have read back as that set.
    pub(super) fn read_back(&self, answer: &Answer) -> Checked<Vec<Piece>> {
        let (text, pieces) = (self.printed(answer)?, answer.pieces()?);
        let (ring, read) = ctd_input::read_set(&text, &Default::default(), self.cx).map_err(|e| self.unreadable(&e))?;
        ensure(ring == *answer.ring(), "the text reads back in the same ring")?;
        self.same(&read, &pieces, "the text reads back as the same set")?;
        Ok(pieces)
    }

    pub(super) fn unreadable(&self, error: &ctd_input::Error) -> Fault {
        self.cx.check().map_or_else(Fault::from, |()| Fault::Wrong(format!("the output is unreadable: {error}")))
    }
}

#[cfg(test)]
mod tests {
    use ctd::Field;

    use super::*;

    #[test]
    fn a_lost_point_is_noticed_in_every_field() {
        for p in [0, 2, 3, 5, 7, 101] {
            let (ring, cx) = (Ring::new(["x", "y"], Field::new(p).unwrap()).unwrap(), Context::new());
            let parse = |texts: &[&str]| texts.iter().map(|text| ring.parse(text).unwrap()).collect();
            let [cross, axis, rest] = [(["x*y"], &[][..]), (["x"], &[]), (["y"], &["x"])]
                .map(|(equations, inequations)| vec![Piece::new(parse(&equations), parse(inequations))]);
            let holed = meet(&rest, &[Piece::new(vec![], parse(&["x - 1"]))]);
            let judge = Judge::new(&ring, &cx);
            assert_eq!(judge.difference(&rest, &cross, &axis, "the rest"), Ok(()));
            for wrong in [holed, cross.clone()] {
                assert!(matches!(judge.difference(&wrong, &cross, &axis, "the rest"), Err(Fault::Wrong(_))));
            }
        }
    }
}
