//! Undoes what a computer algebra system adds to a value to show it: labels, wrapped lines and raised exponents.

use std::borrow::Cow;
use std::ops::Range;

use ctd_poly::internal::{Kind, Lexer};

/// The bytes of the value, without FriCAS's step number, quotes and `Type:` line.
pub(crate) fn value(text: &str) -> Range<usize> {
    let mut lexer = Lexer::new(text);
    if !(lexer.eat(Kind::Open(b'(')) && lexer.eat(Kind::Number) && lexer.eat(Kind::Close(b'('))) {
        lexer = Lexer::new(text);
    }
    let (start, mut end) = (lexer.token.start, text.len());
    if text.contains("Type:") {
        while lexer.token.kind != Kind::End && !text[lexer.token.start..].starts_with("Type:") {
            lexer.advance();
        }
        // A second value must not be dropped with the type of the first.
        let rest = &text[lexer.token.start..];
        if rest.matches("Type:").count() == 1 && !rest.contains('{') && !rest.contains("[[") {
            end = lexer.token.start;
        }
    }
    let value = text[start..end].trim_end();
    match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => start + 1..start + 1 + quoted.len(),
        None => start..start + value.len(),
    }
}

/// The text with wrapped numbers and strings joined, and with exponents lowered from the line above their base.
///
/// Emptied lines stay, so that the others keep their numbers.
pub(crate) fn flattened(text: &str) -> Cow<'_, str> {
    if !text.lines().any(|line| is_digit_row(line) || wrapped_number(line).is_some() || line.contains('"')) {
        return Cow::Borrowed(text);
    }
    let (mut flat, mut lines) = (String::with_capacity(text.len()), text.lines().peekable());
    let (mut quoted, mut emptied) = (false, 0);
    while let Some(line) = lines.next() {
        let mut line = Cow::Borrowed(if emptied > 0 { line.trim_start() } else { line });
        if let Some(merged) = lines.peek().filter(|_| emptied == 0).and_then(|below| lowered(&line, below)) {
            flat.push('\n');
            lines.next();
            line = Cow::Owned(merged);
        }
        quoted ^= line.split('#').next().is_some_and(|code| code.matches('"').count() % 2 == 1);
        let digit_follows =
            lines.peek().is_some_and(|next| next.trim_start().starts_with(|c: char| c.is_ascii_digit()));
        match if quoted { Some(&*line) } else { wrapped_number(&line).filter(|_| digit_follows) } {
            Some(part) => {
                flat.push_str(part);
                emptied += 1;
            }
            None => {
                flat.push_str(&line);
                flat.extend(std::iter::repeat_n('\n', 1 + std::mem::take(&mut emptied)));
            }
        }
    }
    Cow::Owned(flat)
}

fn is_digit_row(line: &str) -> bool {
    line.bytes().all(|b| b == b' ' || b.is_ascii_digit()) && !line.trim().is_empty()
}

/// The line without the mark, `_` in FriCAS and `\` in Maple, by which its last number goes on.
fn wrapped_number(line: &str) -> Option<&str> {
    line.strip_suffix(['_', '\\']).filter(|head| head.ends_with(|c: char| c.is_ascii_digit()) && !head.contains('#'))
}

/// `below` with superscripts, if `row` holds only numbers that each stand over the gap after a base.
fn lowered(row: &str, below: &str) -> Option<String> {
    if !is_digit_row(row) {
        return None;
    }
    let mut merged: Vec<char> = below.chars().collect();
    merged.resize(merged.len().max(row.len()), ' ');
    for (column, digit) in row.bytes().enumerate().filter(|&(_, b)| b != b' ') {
        let left = merged[column.checked_sub(1)?];
        if merged[column] != ' ' || !(left.is_alphanumeric() || left == ')' || left == ']') {
            return None;
        }
        merged[column] = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'))?;
    }
    Some(merged.into_iter().collect())
}
