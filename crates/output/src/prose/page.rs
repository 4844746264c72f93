//! Lines laid out for a terminal or as a LaTeX document.

use super::style::Style;

/// The column of what a case says of its solutions.
const NOTE_COLUMN: usize = 40;
/// The longest heading; a longer condition goes on lines of its own.
const HEADING_WIDTH: usize = 80;
/// TeX reads a line into a fixed buffer, so the source is wrapped here.
const SOURCE_WIDTH: usize = 100;

const PREAMBLE: &str = "\\documentclass{article}
\\setlength{\\parindent}{0pt}
\\setlength{\\parskip}{3pt}
\\raggedright
\\begin{document}
";

/// How words stand out.
#[derive(Clone, Copy)]
pub(super) enum Ink {
    Heading,
    Note,
    Aside,
    Yes,
    No,
}

pub(super) struct Page {
    out: String,
    latex: bool,
    colour: bool,
}

impl Page {
    pub(super) fn new(style: &Style, latex: bool) -> Self {
        Self { out: if latex { PREAMBLE.into() } else { String::new() }, latex, colour: style.colour }
    }

    pub(super) fn finish(self) -> String {
        if self.latex { self.out + "\\end{document}\n" } else { self.out }
    }

    pub(super) fn paint(&self, ink: Ink, words: &str) -> String {
        let (code, font) = match ink {
            Ink::Heading => ("1", "textbf"),
            Ink::Note => ("36", "textit"),
            Ink::Aside => ("2", "textit"),
            Ink::Yes => ("1;32", "textbf"),
            Ink::No => ("1;31", "textbf"),
        };
        match (self.latex, self.colour) {
            (true, _) => format!("\\{font}{{{words}}}"),
            (_, true) => format!("\x1b[{code}m{words}\x1b[0m"),
            _ => words.into(),
        }
    }

    /// A line after `indent` spaces.
    pub(super) fn line(&mut self, indent: usize, line: &str) {
        if !self.latex {
            self.out.extend(std::iter::repeat_n(' ', indent));
            return self.out.extend([line, "\n"]);
        }
        let mut source = format!("\\hangindent={}ex", indent + 4);
        if indent > 0 {
            source += &format!("\\hspace*{{{indent}ex}}");
        }
        let mut width = source.len();
        self.out += &source;
        for (place, word) in line.split(' ').enumerate() {
            let wraps = width + word.len() >= SOURCE_WIDTH && !word.is_empty();
            width = word.len() + 1 + if wraps { 0 } else { width };
            match (place, indent) {
                (0, 1..) => {}
                _ => self.out.push(if wraps { '\n' } else { ' ' }),
            }
            self.out += word;
        }
        self.out += "\\par\n";
    }

    pub(super) fn lines(&mut self, indent: usize, lines: &[String]) {
        lines.iter().for_each(|line| self.line(indent, line));
    }

    pub(super) fn inked(&mut self, indent: usize, ink: Ink, words: &str) {
        self.line(indent, &self.paint(ink, words));
    }

    /// Words that a reader of `.poly` files passes over.
    pub(super) fn comment(&mut self, indent: usize, words: &str) {
        self.inked(indent, Ink::Aside, &[if self.latex { "" } else { "# " }, words].concat());
    }

    /// The line between two parts of a union.
    pub(super) fn or(&mut self, indent: usize) {
        self.inked(indent, Ink::Heading, "or");
    }

    /// A heading with its condition, which holds where all relations of one of the `alternatives` do.
    pub(super) fn case(&mut self, label: &str, alternatives: &[Vec<String>], note: &str) {
        let joined: Vec<String> = alternatives.iter().map(|relations| relations.join(", ")).collect();
        let width = |text: &str| label.len() + 1 + text.chars().count();
        let inline = self.latex || joined.iter().all(|condition| width(condition) <= HEADING_WIDTH);
        let first = joined.first().filter(|_| inline).map_or("", String::as_str);
        let gap = " ".repeat(NOTE_COLUMN.saturating_sub(width(first)).max(2));
        let gap = if self.latex { "\\hfill\\quad " } else { &gap };
        let note = if note.is_empty() { String::new() } else { [gap, &self.paint(Ink::Note, note)].concat() };
        self.line(0, format!("{} {first}{note}", self.paint(Ink::Heading, label)).trim_end());
        if inline {
            for condition in joined.iter().skip(1) {
                self.line(label.len().saturating_sub(2), &format!("{} {condition}", self.paint(Ink::Heading, "or")));
            }
            return;
        }
        for (i, relations) in alternatives.iter().enumerate() {
            for (j, relation) in relations.iter().enumerate() {
                let word = if j > 0 { "  and" } else { ["   if", "or if"][i.min(1)] };
                self.line(2, &format!("{} {relation}", self.paint(Ink::Heading, word)));
            }
        }
    }

    /// Space between two cases.
    pub(super) fn gap(&mut self) {
        if self.latex {
            self.out += "\\medskip\n";
        }
    }
}
