//! Recognizes what is not a polynomial, or could be read in two ways, and says what to write instead.

use super::lexer::{Kind, Lexer, Token};
use super::{ParseError, Parsed, Parser};
use crate::Var;

/// Names of roots, in lower case.
const ROOTS: &[&str] = &["sqrt", "cbrt", "root", "surd", "rootof", "cuberoot"];
/// Other words that, undeclared and next to an operand, are no factor.
#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "asin", "acos", "atan", "arcsin",
    "arccos", "arctan", "exp", "log", "ln", "abs", "sign", "floor", "ceil", "min", "max", "diff", "det", "conjugate",
    "rational", "not", "mod", "in", "for", "where", "with", "if", "then",
];
/// Bytes of the longest name that is tried as a product, or quoted in full.
const LONG_NAME: usize = 32;

fn among(words: &[&str], name: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// `name` as a product of two or more names that are `known`: `a*b` for `ab`.
pub fn as_product(name: &str, known: impl Fn(&str) -> bool) -> Option<String> {
    if name.len() > LONG_NAME {
        return None;
    }
    // The products that spell a beginning of the name, by its length.
    let mut found = vec![(0, String::new())];
    for end in name.char_indices().map(|(start, c)| start + c.len_utf8()) {
        let last = found.iter().find(|&&(start, _)| end - start < name.len() && known(&name[start..end]));
        found.extend(last.map(|(start, product)| (end, format!("{product}*{}", &name[*start..end]))));
    }
    found.pop().filter(|&(end, _)| end > 0 && end == name.len()).map(|(_, product)| product[1..].into())
}

impl Lexer<'_> {
    /// The text of a token, clipped for a message.
    pub fn quoted(&self, token: Token) -> String {
        let mut characters = self.spelling(token).chars();
        let head: String = characters.by_ref().take(LONG_NAME).collect();
        if characters.next().is_some() { head + "..." } else { head }
    }

    /// The fault of finding the current token where `wanted` should be.
    pub fn unexpected(&self, wanted: &str) -> ParseError {
        let (token, found) = (self.token, self.quoted(self.token));
        let hint = match (token.kind, found.as_str()) {
            (Kind::End, _) => {
                let end = self.previous.end;
                return ParseError::at(self.text, end..end, format!("the text ends where {wanted} should follow"))
                    .advise("complete the last line");
            }
            (Kind::Greater | Kind::Order, _) => "write an inequality as `x >= 0`, `x <= 1` or `0 < x < 1`",
            (Kind::Not | Kind::Implies | Kind::Exists | Kind::ForAll | Kind::True | Kind::False, _) => {
                "in a formula this is a keyword, as in `forall x: x > a implies not x^2 = b`"
            }
            (Kind::Close(_), _) if !token.enclosed => "remove it, or open the bracket",
            (Kind::Equal | Kind::Unequal, _) if self.previous.kind == Kind::Colon => {
                "write the relation without a label"
            }
            (Kind::Equal | Kind::Unequal, _) => "a relation has two sides and one `=` or `!=`, on one line",
            (Kind::Colon, _) => "only a header such as `unknowns:` has a colon; write relations without labels",
            (Kind::Or, _) => "put `or` on a line of its own, between the blocks of a set",
            (Kind::Backslash, _) => "`\\` only joins `V(..) \\ V(..)`; LaTeX is not read",
            (Kind::Caret | Kind::Raised, _) => "write a power as `x^2`, and a power of a power as `(x^2)^3`",
            (Kind::Slash, _) if self.previous.kind == Kind::Slash || token.starts_line => "a comment starts with `#`",
            (Kind::Times, _) if token.starts_line => "to continue a line, end the line before with the operator",
            (Kind::Open(_), _) => "write a product with `*`, and an index as an integer: `a[1]`",
            (_, "%") => "write names without `%`; a comment starts with `#`",
            (_, "√" | "∛") => ROOT_HINT,
            (_, "'" | "′" | "’") => "give a derivative a name of its own, such as `dx`",
            (_, "\"") => "leave out the quotes",
            (_, "!") => "write `!=` for an inequation, and a factorial by its value",
            (_, "|") => "an absolute value is not a polynomial: use a new unknown `r`, with `r^2 = x^2`",
            _ => "write sums, products, quotients and integer powers of numbers and names",
        };
        let message = match found.chars().next() {
            Some(c) if token.kind == Kind::Other && !c.is_ascii_graphic() => {
                format!("expected {wanted}, found `{}` (U+{:04X})", c.escape_debug(), u32::from(c))
            }
            _ => format!("expected {wanted}, found `{found}`"),
        };
        self.error(token, message).advise(hint)
    }

    /// The fault of not finding, at the cursor, the bracket that closes `open`.
    pub fn unclosed(&self, open: Token) -> ParseError {
        let (opening, closing) = match open.kind {
            Kind::Open(b'[') => ('[', ']'),
            Kind::Open(b'{') => ('{', '}'),
            _ => ('(', ')'),
        };
        match self.token.kind {
            Kind::End | Kind::Equal | Kind::Unequal | Kind::Semicolon | Kind::Close(_) => self
                .error(open, format!("this `{opening}` is not closed"))
                .advise(format!("add the missing `{closing}`")),
            _ => self.unexpected(&format!("`{closing}`")),
        }
    }
}

const ROOT_HINT: &str = "use a new unknown: for `sqrt(x)` write `r`, and add `r^2 = x`";

impl Parser<'_> {
    /// The variable of the name just passed, unless that is undeclared or used as a function.
    pub(super) fn check_name(&self, token: Token, variable: Option<Var>) -> Parsed<Var> {
        if let Some(v) = variable.filter(|v| !self.inferred.contains(v)) {
            return Ok(v);
        }
        let next = self.lexer.token;
        let called = next.kind == Kind::Open(b'(') && next.start == token.end;
        let spelling = self.lexer.spelling(token);
        // Nearly every name is like `x` or `x1`, and no function is.
        if let Some(v) =
            variable.filter(|_| !called && !spelling.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic))
        {
            return Ok(v);
        }
        let operand = !next.is_cut_off() && matches!(next.kind, Kind::Name | Kind::Number | Kind::Open(_));
        let stem = &spelling[..spelling.bytes().position(|b| b == b'[').unwrap_or(spelling.len())];
        let applied = operand || stem.len() < spelling.len() || next.kind == Kind::Raised || next.kind == Kind::Caret;
        let name = || self.lexer.quoted(token);
        let (message, hint) = if applied && among(ROOTS, stem) {
            (format!("`{}` is a root, not a polynomial", name()), ROOT_HINT.into())
        } else if applied && among(FUNCTIONS, stem) {
            let hint = "use a new unknown: for `sin(x)` and `cos(x)` write `s` and `c`, and add `s^2 + c^2 = 1`";
            (format!("`{}` is a function or a keyword, not a polynomial", name()), hint.into())
        } else if called {
            let hint = format!("write `{}*(` for a product; for a function's value, use a new unknown", name());
            (format!("`{}` is not declared, so this looks like a function, not a polynomial", name()), hint)
        } else if let Some(v) = variable {
            return Ok(v);
        } else {
            (format!("`{}` is not declared", name()), self.suggestion(&name()))
        };
        Err(self.lexer.error(token, message).advise(hint))
    }

    fn suggestion(&self, name: &str) -> String {
        let known = |name: &str| self.ring.variable(name).is_some();
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if let Some(product) = as_product(name, known) {
            format!("write `{product}` for the product, or declare `{name}`")
        } else if known(stem) {
            format!("write `{stem}^{}` for the power, or declare `{name}`", &name[stem.len()..])
        } else if let Some(like) = self.ring.names().find(|known| known.eq_ignore_ascii_case(name)) {
            format!("write `{like}`: letter case counts")
        } else {
            "declare it as an unknown or a parameter".into()
        }
    }

    /// Refuses `2e-1` where `e` is a variable, and `2e1` where `e1` is.
    pub(super) fn check_numeral(&self, token: Token) -> Parsed<()> {
        let numeral = self.lexer.spelling(token);
        let Some(marker) = numeral.bytes().position(|b| b == b'e' || b == b'E') else { return Ok(()) };
        let name = self.lexer.name(Lexer::within(self.lexer.text, token.start + marker..token.end, false).token);
        if self.ring.variable(&name).is_none() {
            return Ok(());
        }
        let message = format!("`{}` is ambiguous, because `{name}` is a variable", self.lexer.quoted(token));
        Err(self
            .lexer
            .error(token, message)
            .advise(format!("write `*{name}` for a product, or `*10^` for a power of ten")))
    }

    /// Refuses the operand at the cursor as the next factor, where leaving out the `*` may mean something else.
    pub(super) fn check_implicit_product(&self, dividing: bool) -> Parsed<()> {
        let Lexer { token, previous, short, .. } = self.lexer;
        let is_index = || {
            let mut ahead = self.lexer.clone();
            ahead.eat(Kind::Open(b'(')) && ahead.eat(Kind::Number) && ahead.eat(Kind::Close(b'('))
        };
        let (message, hint) = if token.starts_line {
            ("an operator or a comma is missing before this line", "end the line before with `,` or with an operator")
        } else if token.kind == Kind::Number {
            ("an operator is missing before this number", "write `*` or `^`, and no space inside a number")
        } else if previous.kind == Kind::Number && self.lexer.spelling(token).starts_with('_') {
            ("an operator is missing before this name", "write `*`, and no `_` inside a number")
        } else if dividing && !(short && previous.kind == Kind::Number) {
            ("it is ambiguous whether this factor is in the denominator", "write `a/(b*c)` or `a/b*c`")
        } else if previous.kind == Kind::Name && previous.end == token.start && is_index() {
            ("it is ambiguous whether this is an index or a factor", "write `x[1]` for a name, or `x*1` for a product")
        } else {
            return Ok(());
        };
        Err(self.lexer.error(token, message).advise(hint))
    }
}
