//! msolve's format: a line of variables, a line with the characteristic, and polynomials parted by commas.

use ctd_poly::internal::{Kind, Lexer};

use crate::error::Result;
use crate::headers::{self, Headers};
use crate::outline::Outline;

/// The outline, if the text starts with those two lines. As relations they would be pointless.
pub(crate) fn outline(text: &str) -> Result<Option<Outline<'_>>> {
    let mut lexer = Lexer::new(text);
    while lexer.eat(Kind::Name) && lexer.eat(Kind::Comma) {}
    let (number, next) = (lexer.token, lexer.peek());
    let alone = number.kind == Kind::Number && number.starts_line && next.starts_line && next.kind != Kind::End;
    if !alone || lexer.previous.kind == Kind::End || next.kind == Kind::Or {
        return Ok(None);
    }
    let unknowns = headers::only_names(Lexer::within(text, 0..number.start, false))?;
    let field = headers::field(&mut lexer);
    let headers =
        Headers { unknowns: Some(unknowns), parameters: Some(Vec::new()), field: Some(field), ..Headers::default() };
    Ok(Some(Outline { headers, bodies: vec![Lexer::within(text, next.start..text.len(), false).flowing()] }))
}
