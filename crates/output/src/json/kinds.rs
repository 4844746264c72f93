//! The kinds of answer, and the version of the format that each has.

/// The latest version that is read.
pub(super) const LATEST: u64 = 2;

/// Each kind, by the version that brought it.
pub(super) const KINDS: [&[&str]; LATEST as usize] =
    [&["ctd", "count", "triangular", "set", "refinement", "canonical", "verdict"], &["resultant", "factorization"]];

/// The least version that has this kind.
pub(super) fn version(kind: &str) -> Option<u64> {
    (1..).zip(KINDS).find_map(|(version, kinds)| kinds.contains(&kind).then_some(version))
}

/// Whether the variables of this kind are listed as unknowns and parameters.
pub(super) fn has_parameters(kind: &str) -> bool {
    matches!(kind, "ctd" | "count" | "resultant" | "factorization")
}
