//! S-expressions, read one at a time and with no look past their ends, so that a pipe gets each reply at once.

use std::fmt;
use std::io::{self, BufRead};
use std::sync::Arc;

use ctd_input::internal::MAX_BYTES;
use ctd_poly::internal::deep;

use crate::fault::{Fault, Result};

/// Brackets open at once. Tools write long chains of `let`.
const MAX_NESTING: usize = 50_000;
/// Words and lists in one command.
const MAX_NODES: usize = 4_000_000;
/// Characters of a word that a message quotes.
const QUOTED: usize = 40;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    pub(crate) byte: usize,
    /// Both count from 0.
    pub(crate) line: u32,
    pub(crate) column: u32,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) position: Position,
    pub(crate) form: Form,
}

#[derive(Clone)]
pub(crate) enum Form {
    /// A simple symbol, a reserved word, a keyword or a number.
    Word(Box<str>),
    /// A symbol between bars.
    Quoted(Box<str>),
    String(Box<str>),
    List(Arc<List>),
}

pub(crate) struct List(Vec<Node>);

impl Drop for List {
    fn drop(&mut self) {
        let items = std::mem::take(&mut self.0);
        deep(|| drop(items));
    }
}

impl Node {
    pub(crate) fn word(&self) -> Option<&str> {
        if let Form::Word(word) = &self.form { Some(word) } else { None }
    }

    pub(crate) fn list(&self) -> Option<&[Self]> {
        if let Form::List(items) = &self.form { Some(&items.0) } else { None }
    }

    /// `x` and `|x|` are the same symbol.
    pub(crate) fn symbol(&self) -> Result<&str> {
        match &self.form {
            Form::Quoted(name) => Ok(name),
            Form::Word(name) if is_simple(name) => Ok(name),
            _ => Err(self.expected("a symbol")),
        }
    }

    /// The value of a numeral, up to `u64::MAX`.
    pub(crate) fn numeral(&self) -> Result<u64> {
        let digits = self.word().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        digits.map(|digits| digits.parse().unwrap_or(u64::MAX)).ok_or_else(|| self.expected("a numeral"))
    }

    pub(crate) fn expected(&self, wanted: &str) -> Fault {
        Fault::malformed(format!("expected {wanted}, found `{}`", clipped(&self.to_string()))).at(self.position)
    }
}

/// The start of a text, for a message.
pub(crate) fn clipped(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let head: String = characters.by_ref().take(QUOTED).collect();
    if characters.next().is_some() { head + "..." } else { head }
}

fn is_simple(name: &str) -> bool {
    const RESERVED: [&str; 8] = ["!", "_", "as", "exists", "forall", "let", "match", "par"];
    let fits = |byte: u8| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte);
    name.bytes().all(fits) && name.starts_with(|c: char| !c.is_ascii_digit()) && !RESERVED.contains(&name)
}

/// A symbol as it is written.
pub(crate) fn spelled(name: &str) -> String {
    if is_simple(name) { name.into() } else { format!("|{name}|") }
}

/// A string literal.
pub(crate) fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Word(word) => f.write_str(word),
            Form::Quoted(name) => write!(f, "|{name}|"),
            Form::String(text) => f.write_str(&literal(text)),
            Form::List(items) => {
                f.write_str("(")?;
                for (place, item) in items.0.iter().enumerate() {
                    deep(|| write!(f, "{}{item}", if place > 0 { " " } else { "" }))?;
                }
                f.write_str(")")
            }
        }
    }
}

pub(crate) struct Reader<R> {
    input: R,
    position: Position,
    /// The byte at which the current command is too long.
    end: usize,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, position: Position::default(), end: 0 }
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => return Ok(other?.first().copied()),
            }
        }
    }

    fn pass(&mut self, byte: u8) {
        self.input.consume(1);
        let Position { byte: offset, line, column } = &mut self.position;
        *offset += 1;
        (*line, *column) = if byte == b'\n' { (line.saturating_add(1), 0) } else { (*line, column.saturating_add(1)) };
    }

    /// Passes the bytes that `belong`, and keeps those within the limit.
    fn run(&mut self, kept: &mut Vec<u8>, belongs: impl Fn(u8) -> bool) -> io::Result<()> {
        while let Some(byte) = self.peek()?.filter(|&byte| belongs(byte)) {
            kept.extend((self.position.byte < self.end).then_some(byte));
            self.pass(byte);
        }
        Ok(())
    }

    /// Passes a word, a string or a quoted symbol; `None` if the input ends inside it.
    fn atom(&mut self, first: u8) -> io::Result<Option<Form>> {
        let mut bytes = Vec::new();
        if first != b'"' && first != b'|' {
            self.run(&mut bytes, |byte| !byte.is_ascii_whitespace() && !b"()\";|".contains(&byte))?;
            return Ok(Some(Form::Word(String::from_utf8_lossy(&bytes).into())));
        }
        self.pass(first);
        loop {
            self.run(&mut bytes, |byte| byte != first)?;
            if self.peek()?.is_none() {
                return Ok(None);
            }
            self.pass(first);
            if first == b'|' {
                // Each byte that is no UTF-8 stands for itself, so that two symbols stay apart.
                let name = String::from_utf8(bytes)
                    .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect());
                return Ok(Some(Form::Quoted(name.into())));
            }
            if self.peek()? != Some(first) {
                return Ok(Some(Form::String(String::from_utf8_lossy(&bytes).into())));
            }
            bytes.extend((self.position.byte < self.end).then_some(first));
            self.pass(first);
        }
    }

    /// The next expression, or `None` at the end. One that is past a limit is passed over, and gives a fault.
    pub(crate) fn next(&mut self) -> io::Result<Option<Result<Node>>> {
        let mut open: Vec<(Position, Vec<Node>)> = Vec::new();
        let (mut depth, mut nodes, mut start, mut fault) = (0, 0, self.position, None);
        loop {
            if depth == 0 {
                (start, self.end) = (self.position, self.position.byte.saturating_add(MAX_BYTES));
            }
            let unclosed =
                |what: &str| Ok(Some(Err(Fault::malformed(format!("the input ends inside {what}")).at(start))));
            let (position, byte) = (self.position, self.peek()?);
            let node = match byte {
                None if depth == 0 => return Ok(None),
                None => return unclosed("this command"),
                Some(b';') => {
                    self.run(&mut Vec::new(), |byte| byte != b'\n' && byte != b'\r')?;
                    continue;
                }
                // The second is a byte order mark.
                Some(byte) if byte.is_ascii_whitespace() || [0xef, 0xbb, 0xbf].get(position.byte) == Some(&byte) => {
                    self.pass(byte);
                    continue;
                }
                Some(b'(') => {
                    self.pass(b'(');
                    depth += 1;
                    open.extend(fault.is_none().then(|| (position, Vec::new())));
                    None
                }
                Some(b')') => {
                    self.pass(b')');
                    if depth == 0 {
                        return Ok(Some(Err(Fault::malformed("this `)` closes no bracket").at(position))));
                    }
                    depth -= 1;
                    open.pop().map(|(position, items)| Node { position, form: Form::List(Arc::new(List(items))) })
                }
                Some(first) => match self.atom(first)? {
                    Some(form) => Some(Node { position, form }),
                    None => return unclosed("a string or a quoted symbol of this command"),
                },
            };
            nodes += usize::from(node.is_some());
            if fault.is_none() {
                fault = self.past_a_limit(depth, nodes).map(|message| Fault::beyond(message).at(position));
            }
            match (open.last_mut(), &fault) {
                (_, Some(_)) if depth == 0 => return Ok(fault.map(Err)),
                (_, Some(_)) => open.clear(),
                (Some((_, items)), _) => items.extend(node),
                (None, _) => return Ok(node.map(Ok)),
            }
        }
    }

    fn past_a_limit(&self, depth: usize, nodes: usize) -> Option<String> {
        if depth > MAX_NESTING {
            return Some(format!("brackets are nested too deeply: the limit is {MAX_NESTING}"));
        }
        (nodes > MAX_NODES || self.position.byte > self.end)
            .then(|| format!("this command is too large: the limits are {MAX_NODES} terms and {} MiB", MAX_BYTES >> 20))
    }
}
