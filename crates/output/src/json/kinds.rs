//! The kinds of answer, and the version of the format that each has.

use ctd::internal::Question;

/// What a partial set may be the answer to.
pub(super) const QUESTIONS: [(&str, Question); 2] =
    [("project", Question::Existence), ("discriminant", Question::Finiteness)];

/// The latest version that is read.
pub(super) const LATEST: u64 = 2;

/// Each kind, by the version that brought it.
pub(super) const KINDS: [&[&str]; LATEST as usize] = [
    &["ctd", "count", "triangular", "set", "refinement", "canonical", "verdict"],
    &["resultant", "factorization", "groebner", "real-ctd", "real-count", "real-set"],
];

/// The least version that has this kind.
pub(super) fn version(kind: &str) -> Option<u64> {
    (1..).zip(KINDS).find_map(|(version, kinds)| kinds.contains(&kind).then_some(version))
}

/// Whether the variables of this kind are listed as unknowns and parameters.
pub(super) fn has_parameters(kind: &str) -> bool {
    matches!(kind, "ctd" | "count" | "groebner" | "real-ctd" | "real-count" | "resultant" | "factorization")
}

/// Whether an answer of this kind may be partial. It then has version 2.
pub(super) fn may_be_partial(kind: &str) -> bool {
    matches!(kind, "ctd" | "count" | "groebner" | "set" | "real-ctd" | "real-count" | "real-set")
}
