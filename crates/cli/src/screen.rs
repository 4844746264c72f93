//! The terminal that shows the answer, and how much text fits on it.

use terminal_size::{Height, Width};

/// An answer of more screens than this is cut short,
const MANY_SCREENS: usize = 5;
/// to the cases that fit on so many.
const SHOWN_SCREENS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Screen {
    rows: usize,
    columns: usize,
}

impl Screen {
    /// That of standard output, or the usual one if it does not say.
    pub(crate) fn now() -> Self {
        let size = terminal_size::terminal_size_of(std::io::stdout());
        let (Width(columns), Height(rows)) = size.unwrap_or((Width(80), Height(24)));
        Self { rows: rows.into(), columns: usize::from(columns).max(1) }
    }

    pub(crate) fn rows(self) -> usize {
        self.rows
    }

    /// The rows that `text` takes, with its long lines wrapped.
    pub(crate) fn height(self, text: &str) -> usize {
        text.lines().map(|line| plain(line).chars().count().div_ceil(self.columns).max(1)).sum()
    }

    /// The start of `text` on so many rows at most, with `...` if that is not all.
    pub(crate) fn start(self, text: &str, rows: usize) -> String {
        if self.height(text) <= rows {
            return text.into();
        }
        let (mut shown, mut left) = (String::new(), rows.saturating_sub(1));
        for line in text.split_inclusive('\n') {
            let Some(rest) = left.checked_sub(self.height(line)) else {
                shown.extend(plain(line).chars().take(left * self.columns).chain((left > 0).then_some('\n')));
                break;
            };
            (shown, left) = (shown + line, rest);
        }
        shown + "...\n"
    }

    /// The first cases or pieces of an answer of many screens, and a sentence on what is missing.
    pub(crate) fn abridged(self, text: &str) -> Option<(String, String)> {
        let height = self.height(text);
        if height <= MANY_SCREENS * self.rows {
            return None;
        }
        let (mut starts, mut has_cases, mut offset, mut row) = (Vec::new(), false, 0, 0);
        for line in text.split_inclusive('\n') {
            let words = plain(line);
            has_cases |= words.starts_with("Case ");
            if words.starts_with("Case ") || words == "or\n" {
                starts.push((offset, row));
            }
            (offset, row) = (offset + line.len(), row + self.height(line));
        }
        // Each start but that of the first case is where an item ends.
        let ends = &starts[usize::from(has_cases)..];
        let shown = ends.iter().take_while(|&&(_, row)| row <= SHOWN_SCREENS * self.rows).count().max(1);
        let start = &text[..ends.get(shown - 1).map_or(text.len(), |&(offset, _)| offset)];
        let (noun, total) = (if has_cases { "cases" } else { "pieces" }, ends.len() + 1);
        let part = match self.height(start) > MANY_SCREENS * self.rows {
            true if total == 1 => "This is the start".into(),
            true => format!("This is the start of the first of {total} {noun}"),
            false if total == 1 => return None,
            false if shown == 1 => format!("This is the first of {total} {noun}"),
            false => format!("These are the first {shown} of {total} {noun}"),
        };
        Some((self.start(start, MANY_SCREENS * self.rows), format!("{part}; the answer fills {height} lines.")))
    }
}

/// The line without its colours.
fn plain(line: &str) -> String {
    let mut parts = line.split('\x1b');
    parts.next().into_iter().chain(parts.map(|part| part.split_once('m').map_or(part, |(_, rest)| rest))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SMALL: Screen = Screen { rows: 3, columns: 10 };

    #[test]
    fn colours_take_no_room_and_long_lines_wrap() {
        assert_eq!(SMALL.height("\x1b[1m0123456789\x1b[0m\n\n0123456789x\n"), 4);
        assert_eq!(SMALL.start(&format!("a\n{}\n", "b".repeat(50)), 3), "a\nbbbbbbbbbb\n...\n");
    }

    #[test]
    fn a_long_answer_is_cut_between_its_cases() {
        let cases = |count| (1..=count).map(|i| format!("Case {i}:\n  x\n")).collect::<String>();
        assert_eq!(SMALL.abridged(&cases(7)), None);
        let (start, note) = SMALL.abridged(&cases(9)).unwrap();
        assert_eq!((start, &*note), (cases(3), "These are the first 3 of 9 cases; the answer fills 18 lines."));
        let (start, note) = SMALL.abridged(&format!("Case 1:\n{}\nCase 2:\n", "x".repeat(500))).unwrap();
        assert!(SMALL.height(&start) == 15 && note.starts_with("This is the start of the first of 2 cases"));
    }
}
