//! Values in a JSON text that know their place, so that every refusal can point to it.

use std::collections::BTreeMap;

use ctd_poly::ParseError;
use ctd_poly::internal::prelude::*;
use serde_json::value::RawValue;

pub(super) type Parsed<T> = Result<T, ParseError>;

/// Lists and objects within each other. An answer needs 9 levels; the rest is room for keys of other tools.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    text: &'a str,
    /// A part of `text` that is one valid value.
    own: &'a str,
}

pub(super) struct Object<'a> {
    node: Node<'a>,
    entries: BTreeMap<String, &'a RawValue>,
}

impl<'a> Node<'a> {
    pub(super) fn root(text: &'a str) -> Parsed<Self> {
        check_depth(text)?;
        let raw: &RawValue = serde_json::from_str(text).map_err(|error| {
            let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let before = (line + error.column()).saturating_sub(usize::from(!error.is_eof())).min(text.len());
            let at = (0..=before).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let cause = if error.is_eof() { "the text ends too soon" } else { cause };
            ParseError::at(text, at..at, format!("this is not valid JSON: {cause}"))
        })?;
        Ok(Self { text, own: raw.get() })
    }

    fn start(self) -> usize {
        self.own.as_ptr().addr() - self.text.as_ptr().addr()
    }

    pub(super) fn error(self, message: impl Into<String>) -> ParseError {
        ParseError::at(self.text, self.start()..self.start() + self.own.len(), message)
    }

    /// A fault in this string's content, placed in the whole text.
    pub(super) fn inner_error(self, inner: ParseError) -> ParseError {
        if inner.interruption().is_some() {
            return inner;
        }
        // An escape would shift the columns.
        let error = match inner.place().filter(|_| !self.own.contains('\\')) {
            Some(place) => {
                let byte = |n| self.start() + self.own.char_indices().nth(n).map_or(self.own.len(), |(at, _)| at);
                ParseError::at(self.text, byte(place.column)..byte(place.column + place.length), inner.message())
            }
            None => self.error(inner.message()),
        };
        inner.hint().into_iter().fold(error, ParseError::advise)
    }

    pub(super) fn expected(self, wanted: &str) -> ParseError {
        self.error(format!("expected {wanted}"))
    }

    pub(super) fn object(self) -> Parsed<Object<'a>> {
        Ok(Object { node: self, entries: serde_json::from_str(self.own).map_err(|_| self.expected("an object"))? })
    }

    pub(super) fn list<T>(self, mut each: impl FnMut(Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items: Vec<&RawValue> = serde_json::from_str(self.own).map_err(|_| self.expected("a list"))?;
        items.into_iter().map(|raw| each(Self { text: self.text, own: raw.get() })).collect()
    }

    pub(super) fn string(self) -> Parsed<String> {
        serde_json::from_str(self.own).map_err(|_| self.expected("a string"))
    }

    /// A number or a Boolean, described by `wanted`.
    pub(super) fn atom<T: std::str::FromStr>(self, wanted: &str) -> Parsed<T> {
        self.own.parse().map_err(|_| self.expected(wanted))
    }

    pub(super) fn boolean(self) -> Parsed<bool> {
        self.atom("`true` or `false`")
    }

    /// A place in a list of `count` items.
    pub(super) fn index(self, count: usize) -> Parsed<usize> {
        let index = self.atom("an index from 0")?;
        if index < count { Ok(index) } else { Err(self.expected(&format!("an index below {count}"))) }
    }
}

impl<'a> Object<'a> {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The value of `key`, unless it is absent or null.
    pub(super) fn find(&self, key: &str) -> Option<Node<'a>> {
        let own = self.entries.get(key)?.get();
        (own != "null").then_some(Node { text: self.node.text, own })
    }

    pub(super) fn get(&self, key: &str) -> Parsed<Node<'a>> {
        self.find(key).ok_or_else(|| self.node.error(format!("this object lacks the key `{key}`")))
    }

    pub(super) fn optional<T>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Parsed<T>) -> Parsed<Option<T>> {
        self.find(key).map(read).transpose()
    }
}

fn check_depth(text: &str) -> Parsed<()> {
    let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = quoted,
            b'"' => quoted = !quoted,
            b'[' | b'{' if !quoted && depth == MAX_DEPTH => {
                let message = format!("the JSON is nested too deeply: the limit is {MAX_DEPTH}");
                return Err(ParseError::at(text, at..at + 1, message));
            }
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
