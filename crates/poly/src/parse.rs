//! Reads a polynomial from text.

use crate::{BigInt, Context, Int, Poly, Ring};

/// Why a text is not a polynomial of the ring.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unexpected input at byte {0}")]
pub struct ParseError(usize);

impl Ring {
    /// The polynomial written in `text`.
    pub fn parse(&self, text: &str) -> Result<Poly, ParseError> {
        let mut parser = Parser { ring: self, rest: text, cx: Context::new() };
        parser.sum().filter(|_| parser.rest.trim().is_empty()).ok_or(ParseError(text.len() - parser.rest.len()))
    }
}

struct Parser<'a> {
    ring: &'a Ring,
    rest: &'a str,
    cx: Context,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, symbol: char) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let word;
        (word, self.rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        word
    }

    fn sum(&mut self) -> Option<Poly> {
        let mut sum = if self.eat('-') { -&self.product()? } else { self.product()? };
        loop {
            if self.eat('+') {
                sum = &sum + &self.product()?;
            } else if self.eat('-') {
                sum = &sum - &self.product()?;
            } else {
                return Some(sum);
            }
        }
    }

    fn product(&mut self) -> Option<Poly> {
        let mut product = self.power()?;
        while self.eat('*') {
            product = product.mul(&self.power()?, &self.cx).ok()?;
        }
        Some(product)
    }

    fn power(&mut self) -> Option<Poly> {
        let base = if self.eat('(') {
            self.sum().filter(|_| self.eat(')'))?
        } else {
            let word = self.word();
            match word.parse::<BigInt>() {
                Ok(n) => Poly::constant(self.ring.field(), Int::from(n)),
                Err(_) => Poly::variable(self.ring.field(), self.ring.variable(word)?),
            }
        };
        if self.eat('^') { base.pow(self.word().parse().ok()?, &self.cx).ok() } else { Some(base) }
    }
}
