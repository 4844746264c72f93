//! What a caller declares in place of a text's headers.

/// What takes the place of a text's headers.
///
/// If only one list is given, a name that it adds leaves the text's other list, and a name that it drops joins that.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The unknowns, greatest first. An entry may hold several, as a header does: `x,y`.
    pub unknowns: Option<Vec<String>>,
    /// The parameters, likewise.
    pub parameters: Option<Vec<String>>,
    /// 0 or a prime below 2^63.
    pub characteristic: Option<u64>,
    /// Whether the variables are real, whatever the text says. The readers of complex systems and sets then refuse it.
    pub real: bool,
}
