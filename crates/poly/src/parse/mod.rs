//! Reads a polynomial from text.

mod budget;
mod error;
mod expression;
mod fraction;
mod lexer;
mod mistakes;
mod number;
mod sum;

pub use error::{ParseError, Place};
pub use expression::Parser;
pub use fraction::Fraction;
pub use lexer::{Kind, Lexer, Token};
pub use mistakes::as_product;

use crate::{Context, Poly, Ring};

type Parsed<T> = Result<T, ParseError>;

impl Ring {
    /// The polynomial written in `text`, as [`display`](Self::display) prints it or as people write it.
    ///
    /// Brackets, `**`, implicit products and the usual Unicode signs are read too. Over the rationals, the
    /// coefficients must come out as integers. An expansion too large to finish in about a second is refused.
    ///
    /// ```
    /// use ctd_poly::{Field, Ring};
    ///
    /// let ring = Ring::new(["x", "a[1]"], Field::RATIONALS)?;
    /// assert_eq!(ring.parse("(x − a[1])(x + a[1])")?, ring.parse("x² - a[1]**2")?);
    /// assert_eq!(ring.parse("x + y").unwrap_err().place().unwrap().column, 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Poly, ParseError> {
        self.parse_with(text, &Context::new())
    }

    /// As [`parse`](Self::parse), in a context that can stop it.
    pub fn parse_with(&self, text: &str, cx: &Context) -> Result<Poly, ParseError> {
        let mut parser = Parser::new(Lexer::new(text).flowing(), self, cx);
        let value = parser.expression()?;
        parser.expect(Kind::End, "an operator")?;
        let whole = |message| ParseError::at(text, 0..text.len(), message);
        if !parser.take_divisors().is_empty() {
            return Err(whole("a polynomial has no variable in a denominator").advise("multiply by the denominator"));
        }
        let integral = value.numerator().unscale(value.scale());
        integral.ok_or_else(|| whole("a coefficient is not an integer").advise("multiply by the common denominator"))
    }
}
