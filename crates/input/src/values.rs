//! Values for variables, as in `a=1,b=-2/3`.

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Kind, Lexer, Parser};
use ctd_poly::{BigRational, Context, Ring, Var};

use crate::error::Result;

const HINT: &str = "write values as `a=1,b=-2/3`";
/// The names that a hint lists, so that it stays short.
const LISTED_NAMES: usize = 20;

/// The values that `text` gives to variables of `ring`, in the order written. No variable comes twice.
///
/// A value is any constant expression, taken exactly. Over a prime field it is returned as its residue.
///
/// ```
/// use ctd_poly::{BigRational, Context, Field, Ring};
///
/// let ring = Ring::new(["a", "b"], Field::RATIONALS)?;
/// let values = ctd_input::read_values("b=-0.25", &ring, &Context::new())?;
/// assert_eq!(values, [(0, BigRational::new((-1).into(), 4.into()))]);
/// # Ok::<(), ctd_input::Error>(())
/// ```
pub fn read_values(text: &str, ring: &Ring, cx: &Context) -> Result<Vec<(Var, BigRational)>> {
    let numbers = ring.smallest(0);
    let mut parser = Parser::new(Lexer::new(text).flowing(), &numbers, cx);
    let mut values: Vec<(Var, BigRational)> = Vec::new();
    while parser.lexer.token.kind != Kind::End {
        let token = parser.lexer.token;
        parser.expect(Kind::Name, "a name").map_err(|error| error.advise(HINT))?;
        let name = parser.lexer.quoted(token);
        let Some(v) = ring.variable(&parser.lexer.name(token)) else {
            let known: Vec<&str> = ring.names().take(LISTED_NAMES).collect();
            let error = parser.lexer.error(token, format!("there is no variable `{name}` to give a value"));
            let hint = if known.is_empty() {
                "no name takes a value here".into()
            } else {
                format!("choose among: {}", known.join(", "))
            };
            return Err(error.advise(hint));
        };
        if values.iter().any(|&(given, _)| given == v) {
            return Err(parser.lexer.error(token, format!("`{name}` has two values")).advise("keep one"));
        }
        parser.expect(Kind::Equal, "`=`").map_err(|error| error.advise(HINT))?;
        refuse_names(parser.lexer.clone())?;
        let value = parser.expression()?;
        let numerator = value.numerator().leading_coefficient();
        values.push((v, numerator.ratio(value.scale()).unwrap_or_default()));
        if !parser.lexer.eat(Kind::Comma) && !parser.lexer.eat(Kind::Semicolon) {
            parser.expect(Kind::End, "`,`").map_err(|error| error.advise(HINT))?;
        }
    }
    Ok(values)
}

/// Fails if the value at the cursor holds a name.
fn refuse_names(mut lexer: Lexer) -> Result<()> {
    while !matches!(lexer.token.kind, Kind::Comma | Kind::Semicolon | Kind::End) {
        let token = lexer.advance();
        if token.kind == Kind::Name {
            let error = lexer.error(token, "a value must be a rational number");
            return Err(error.advise(format!("{HINT}; give any other by an equation in the system")));
        }
    }
    Ok(())
}
