//! Cuts a text into tokens, and folds the many spellings of a sign into one kind.

use std::borrow::Cow;
use std::ops::Range;

use super::ParseError;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Name,
    Number,
    /// An exponent that needs no `^`, as in `x²`.
    Raised,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    /// A bracket, by its opening character.
    Open(u8),
    /// A closing bracket, by the character that opens it.
    Close(u8),
    Comma,
    Semicolon,
    Colon,
    Equal,
    Unequal,
    Greater,
    /// Any order relation but `>`.
    Order,
    And,
    Or,
    /// This and the next five come only from a [`logical`](Lexer::logical) lexer.
    Not,
    Implies,
    Exists,
    ForAll,
    True,
    False,
    Backslash,
    /// A character with no meaning.
    Other,
    End,
}

/// A word or sign of the text.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Its first byte.
    pub start: usize,
    /// The byte after it.
    pub end: usize,
    /// Whether a line end parts it from the token before.
    pub starts_line: bool,
    /// Whether a bracket is open before it, so that a line end does not end the relation.
    pub enclosed: bool,
}

impl Token {
    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it cannot continue a complete expression, because that ended with its line.
    pub fn is_cut_off(self) -> bool {
        self.starts_line && !self.enclosed
    }
}

/// A cursor on a text. A clone looks ahead.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    /// The whole text, of which the lexer may read a part.
    pub text: &'a str,
    /// The token at the cursor.
    pub token: Token,
    /// The token before it.
    pub previous: Token,
    limit: usize,
    depth: usize,
    pub(super) short: bool,
    is_logical: bool,
}

impl<'a> Lexer<'a> {
    /// At the first token of `text`.
    pub fn new(text: &'a str) -> Self {
        Self::within(text, 0..text.len(), false)
    }

    /// At the first token of a part of `text`. With `short`, monomials are in Singular's short form `3x2y`.
    pub fn within(text: &'a str, part: Range<usize>, short: bool) -> Self {
        let token = Token { kind: Kind::End, start: part.start, end: part.start, starts_line: true, enclosed: false };
        let mut lexer = Self { text, token, previous: token, limit: part.end, depth: 0, short, is_logical: false };
        lexer.advance();
        lexer.token.starts_line = true;
        lexer
    }

    /// This lexer, reading on over line ends as it does inside brackets.
    #[must_use]
    pub fn flowing(mut self) -> Self {
        self.depth += 1;
        self.token.enclosed = true;
        self
    }

    /// This lexer, reading the words and signs of logic. To any other, `not` and `exists` are names.
    #[must_use]
    pub fn logical(mut self) -> Self {
        self.is_logical = true;
        self.find_keyword();
        self
    }

    fn find_keyword(&mut self) {
        self.token.kind = match self.spelling(self.token) {
            "not" | "Not" | "NOT" | "¬" | "!" | "~" => Kind::Not,
            "implies" | "Implies" | "IMPLIES" | "⇒" | "⟹" | "→" => Kind::Implies,
            "==" if self.text[self.token.end..self.limit].starts_with('>') => {
                self.token.end += 1;
                Kind::Implies
            }
            "exists" | "Exists" | "EXISTS" | "∃" => Kind::Exists,
            "forall" | "ForAll" | "Forall" | "FORALL" | "∀" => Kind::ForAll,
            "true" | "True" | "TRUE" => Kind::True,
            "false" | "False" | "FALSE" => Kind::False,
            _ => return,
        };
    }

    /// The text of a token.
    pub fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.span()]
    }

    /// The name that a token spells: `a[ 1 ]` is `a[1]`, `x_{1}` is `x_1`, and a mathematical italic is its letter.
    pub fn name(&self, token: Token) -> Cow<'a, str> {
        let spelling = self.spelling(token);
        if spelling.bytes().all(|b| b.is_ascii_graphic() && b != b'{') {
            return Cow::Borrowed(spelling);
        }
        let plain = |c: char| match c {
            '𝐴'..='𝑍' => char::from(b'A' + (c as u32 - '𝐴' as u32) as u8),
            '𝑎'..='𝑧' => char::from(b'a' + (c as u32 - '𝑎' as u32) as u8),
            'ℎ' => 'h',
            '\u{b5}' => 'μ',
            _ => c,
        };
        spelling.chars().filter(|&c| !is_blank(c) && c != '{' && c != '}').map(plain).collect()
    }

    /// A fault at a token.
    pub fn error(&self, token: Token, message: impl Into<String>) -> ParseError {
        ParseError::at(self.text, token.span(), message)
    }

    /// The token after the current one.
    pub fn peek(&self) -> Token {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.token
    }

    /// Passes the current token if it has this kind.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    /// Passes the current token, and returns it.
    pub fn advance(&mut self) -> Token {
        self.previous = self.token;
        let (mut rest, mut starts_line) = (&self.text[self.token.end..self.limit], false);
        let first = loop {
            let mut characters = rest.chars();
            match characters.next() {
                Some('#') => rest = &rest[rest.find(is_line_end).unwrap_or(rest.len())..],
                Some(c) if is_blank(c) => {
                    starts_line |= is_line_end(c);
                    rest = characters.as_str();
                }
                first => break first,
            }
        };
        let start = self.limit - rest.len();
        let (kind, length) = match first {
            None => (Kind::End, 0),
            Some('0'..='9') if self.short => {
                let raised = self.previous.kind == Kind::Name && self.previous.end == start;
                if raised { (Kind::Raised, digits(rest.as_bytes())) } else { (Kind::Number, decimal(rest.as_bytes())) }
            }
            Some(c) if self.short && c.is_ascii_alphabetic() => (Kind::Name, 1),
            Some(c) => classify(c, rest),
        };
        self.token = Token { kind, start, end: start + length, starts_line, enclosed: self.depth > 0 };
        match kind {
            Kind::Open(_) => self.depth += 1,
            Kind::Close(_) => self.depth = self.depth.saturating_sub(1),
            _ if self.is_logical => self.find_keyword(),
            _ => {}
        }
        self.previous
    }
}

/// The kind and length of the token that starts `rest` with the character `first`.
fn classify(first: char, rest: &str) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let kind = match (first, bytes.get(1)) {
        ('0'..='9', _) | ('.', Some(b'0'..=b'9')) => return (Kind::Number, number(bytes)),
        ('*', Some(b'*')) => return (Kind::Caret, 2),
        ('=', Some(b'=')) => return (Kind::Equal, 2),
        ('!' | '~', Some(b'=')) | ('<', Some(b'>')) => return (Kind::Unequal, 2),
        ('<' | '>', Some(b'=')) => return (Kind::Order, 2),
        ('&', Some(b'&')) => return (Kind::And, 2),
        ('|', Some(b'|')) => return (Kind::Or, 2),
        ('+', _) => Kind::Plus,
        ('-' | '−' | '–' | '‐' | '‑', _) => Kind::Minus,
        ('*' | '·' | '⋅' | '×' | '∗' | '∙', _) => Kind::Times,
        ('/' | '÷' | '∕' | '⁄', _) => Kind::Slash,
        ('^' | 'ˆ', _) => Kind::Caret,
        ('(' | '[' | '{', _) => Kind::Open(bytes[0]),
        (')', _) => Kind::Close(b'('),
        (']', _) => Kind::Close(b'['),
        ('}', _) => Kind::Close(b'{'),
        (',', _) => Kind::Comma,
        (';', _) => Kind::Semicolon,
        (':', _) => Kind::Colon,
        ('=' | '⩵', _) => Kind::Equal,
        ('≠', _) => Kind::Unequal,
        ('>', _) => Kind::Greater,
        ('<' | '≤' | '≥' | '⩽' | '⩾', _) => Kind::Order,
        ('&' | '∧', _) => Kind::And,
        ('∨' | '∪', _) => Kind::Or,
        ('\\' | '∖', _) => Kind::Backslash,
        _ if is_letter(first) => return word(rest),
        _ if lowered(first).is_some() => return (Kind::Raised, run(rest, |c| lowered(c).is_some())),
        _ => Kind::Other,
    };
    (kind, first.len_utf8())
}

fn word(rest: &str) -> (Kind, usize) {
    let mut end = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    end += run(&rest[end..], |c| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉'));
    match &rest[..end] {
        "and" | "And" | "AND" => return (Kind::And, end),
        "or" | "Or" | "OR" => return (Kind::Or, end),
        stem if stem.ends_with('_') && rest[end..].starts_with('{') => {
            let inside = run(&rest[end + 1..], |c| c.is_ascii_alphanumeric());
            end += if inside > 0 && rest[end + 1 + inside..].starts_with('}') { inside + 2 } else { 0 };
        }
        _ => {}
    }
    while let Some(inside) = rest[end..].strip_prefix('[') {
        let length = run(inside, |c| c.is_ascii_digit() || c == ',' || is_blank(c) && !is_line_end(c));
        let is_index = |index: &str| !index.is_empty() && digits(index.as_bytes()) == index.len();
        if !inside[length..].starts_with(']') || !inside[..length].split(',').map(str::trim).all(is_index) {
            break;
        }
        end += length + 2;
    }
    (Kind::Name, end)
}

#[inline]
fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn digits(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|b| b.is_ascii_digit()).count()
}

fn decimal(bytes: &[u8]) -> usize {
    let end = digits(bytes);
    if bytes.get(end) == Some(&b'.') { end + 1 + digits(&bytes[end + 1..]) } else { end }
}

fn number(bytes: &[u8]) -> usize {
    let end = decimal(bytes);
    let marker = match &bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        // The sign is U+2212.
        [b'e' | b'E', 0xe2, 0x88, 0x92, b'0'..=b'9', ..] => 4,
        _ => return end,
    };
    end + marker + digits(&bytes[end + marker..])
}

/// Raised letters are left out: `xⁿ` is a power, not a name.
#[inline]
fn is_letter(c: char) -> bool {
    match c {
        'a'..='z' | 'A'..='Z' | '_' => true,
        '\0'..='\u{7f}' | 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | '⁰'..='ⁿ' => false,
        _ => c.is_alphabetic(),
    }
}

#[inline]
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{2062}' | '\u{feff}')
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{2028}' | '\u{2029}')
}

/// The digit or sign of which `c` is the superscript.
pub(super) fn lowered(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|&(raised, _)| raised == c).map(|(_, plain)| plain)
}
