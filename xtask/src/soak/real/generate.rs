//! Random real systems and formulas, rich in tangencies, vanishing leading coefficients, isolated points and ends that
//! belong to their intervals.

use ctd_poly::internal::Random;

use super::{Command, RealCase};

pub(in crate::soak) fn case(command: Command, seed: u64) -> RealCase {
    let mut source = Source(Random::new(Random::new(seed).word()), &["a"]);
    source.1 = source.pick(&[&["a"][..], &["a"], &["a", "b"], &["a", "b"], &["a", "b"]]);
    let parameters = source.1.join(" > ");
    let (header, mut lines) = if command == Command::Eliminate {
        (format!("domain: real\nvariables: {parameters}"), source.formula())
    } else if source.is_one_in(3) {
        (format!("domain: real\nunknowns: y > x\nparameters: {parameters}"), source.plane_system())
    } else {
        (format!("domain: real\nunknowns: x\nparameters: {parameters}"), source.line_system())
    };
    if source.is_one_in(4) {
        lines.push(format!("{} {} {}", source.pick(source.1), source.order(), source.pick(&[0, 0, 1])));
    }
    RealCase { command, header, lines, choice: source.0.word() }
}

/// With the names of the parameters.
struct Source(Random, &'static [&'static str]);

impl Source {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.below(items.len() as u64) as usize]
    }

    fn is_one_in(&mut self, count: u64) -> bool {
        self.0.below(count) == 0
    }

    fn order(&mut self) -> &'static str {
        self.pick(&[">", "<", ">=", "<=", ">=", "<=", "!="])
    }

    fn coefficient(&mut self) -> String {
        let [a, b, n] = [self.pick(self.1), self.pick(self.1), self.pick(&["1", "1", "2", "-1", "-1", "-2"])];
        match self.0.below(10) {
            0..3 => format!("({n})"),
            3..6 => format!("({n}*{a})"),
            6 | 7 => format!("({a} + {n})"),
            8 => format!("({a}*{b} + {n})"),
            _ => format!("({a} + {n}*{b})"),
        }
    }

    fn polynomial(&mut self, x: &str) -> String {
        let [c, d, e] = [self.coefficient(), self.coefficient(), self.coefficient()];
        match self.0.below(10) {
            0 | 1 => format!("{c}*{x} + {d}"),
            2 => format!("{x}^2 + {c}*{x} + {d}"),
            3 => format!("{c}*{x}^2 + {d}*{x} + {e}"),
            4 => format!("{x}^3 + {c}*{x} + {d}"),
            5 => format!("({x} - {c})^2*({x} - {d})"),
            6 => format!("({x} - {c})^2 + {d}^2"),
            // This one vanishes above a whole cell.
            7 => format!("{c}*({x}^2 + {d})"),
            8 => format!("{x}^4 + {c}*{x}^2 + {d}"),
            _ => format!("{x}^2 - {c}"),
        }
    }

    fn bound(&mut self, x: &str) -> String {
        let right = if self.is_one_in(2) { "0".into() } else { self.coefficient() };
        format!("{x} {} {right}", self.order())
    }

    fn condition(&mut self, x: &str) -> String {
        if self.is_one_in(2) { self.bound(x) } else { format!("{} {} 0", self.polynomial(x), self.order()) }
    }

    fn line_system(&mut self) -> Vec<String> {
        let equations = self.pick(&[0, 1, 1, 1, 1, 1, 2]);
        let mut lines: Vec<String> = (0..equations).map(|_| format!("{} = 0", self.polynomial("x"))).collect();
        lines.extend((0..self.pick(&[0, 1, 1, 2]).max(1 - equations)).map(|_| self.condition("x")));
        lines
    }

    /// The first equation is linear in `y`, with an initial that is linear in `x`.
    fn plane_system(&mut self) -> Vec<String> {
        let [c, d, e] = [self.coefficient(), self.coefficient(), self.coefficient()];
        let initial = self.pick(&["1", "1", "x", "(x - 1)", "a"]);
        let first = format!("{initial}*y = {}{c}", self.pick(&["x^2 + ", "x + ", "x*", ""]));
        let second = match self.0.below(4) {
            0 => format!("x^2 + y^2 - {d}"),
            1 => format!("(x - {d})^2 + (y - {e})^2"),
            2 => format!("y^2 - {d}*x"),
            _ => format!("x*y + {d}*x + {e}"),
        };
        let mut lines = vec![first, format!("{second} {} 0", self.pick(&["=", "=", "=", "=", "<="]))];
        lines.extend(
            (0..self.pick(&[0, 1, 1]))
                .map(|_| self.pick(&["x", "y"]))
                .collect::<Vec<_>>()
                .iter()
                .map(|v| self.bound(v)),
        );
        lines
    }

    fn matrix(&mut self) -> String {
        let relation =
            |own: &mut Self| if own.is_one_in(4) { format!("{} = 0", own.polynomial("x")) } else { own.condition("x") };
        let first = format!("{} {} 0", self.polynomial("x"), self.pick(&["=", ">", ">=", "<="]));
        (0..self.pick(&[0, 1, 1, 2])).fold(first, |rest, _| {
            format!("{} {} ({rest})", relation(self), self.pick(&["and", "and", "or", "implies", "and not"]))
        })
    }

    fn formula(&mut self) -> Vec<String> {
        let quantified = |own: &mut Self| format!("({} x: {})", own.pick(&["exists", "forall"]), own.matrix());
        let mut lines = vec![quantified(self)];
        if self.is_one_in(5) {
            lines[0] += &format!(" {} {}", self.pick(&["or", "and", "implies"]), quantified(self));
        }
        lines
    }
}
