//! Lists of triangular sets, as Maple, FriCAS and Singular print them.

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Kind, Lexer, Parser};
use ctd_poly::{Context, Poly, Ring};

use crate::error::{Error, Result};
use crate::{limits, printout};

const HINT: &str = "write a list of triangular sets as `[[p, q], [r]]`";

/// Whether `text` starts as the lists that [`read_chains`] reads do, and so is neither a set nor JSON.
pub fn lists_chains(text: &str) -> bool {
    let text = &*printout::flattened(text);
    let mut lexer = Lexer::within(text, printout::value(text), false);
    let is_list = |kind| matches!(kind, Kind::Open(b'[' | b'{'));
    // An empty list has no set and so no point. As a list of relations it would be the whole space.
    let empty = |lexer: &Lexer| {
        matches!(lexer.token.kind, Kind::Close(_))
            && matches!(lexer.peek().kind, Kind::End | Kind::Semicolon | Kind::Colon)
    };
    is_listing(&lexer) || is_list(lexer.advance().kind) && (is_list(lexer.token.kind) || empty(&lexer))
}

/// The sets of polynomials in a list such as `[[p, q], [r]]`, in the order written, with denominators cleared.
///
/// Braces serve as brackets. FriCAS's output may keep its step number, quotes, `Type:` line and raised exponents.
/// Singular's listing (`[1]:` above `_[1]=p`) is read too, and so is its short form `x2y` if every name of `ring`
/// is one letter.
///
/// ```
/// use ctd_poly::{Context, Field, Ring};
///
/// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
/// let listing = ctd_input::read_chains("[1]:\n _[1]=y2-2\n _[2]=xy-1/2", &ring, &cx)?;
/// assert_eq!(listing, ctd_input::read_chains("[{y^2 - 2, 2*x*y - 1}]", &ring, &cx)?);
/// # Ok::<(), ctd_input::Error>(())
/// ```
pub fn read_chains(text: &str, ring: &Ring, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    limits::check_size(text.len())?;
    let text = &*printout::flattened(text);
    let part = printout::value(text);
    let lexer = Lexer::within(text, part.clone(), false);
    let listing = is_listing(&lexer);
    let letters = ring.names().all(|name| name.len() == 1 && name != "_");
    let short = letters && (listing || has_short_form(lexer, ring));
    let mut parser = Parser::new(Lexer::within(text, part, short), ring, cx).restricted(limits::MAX_DEGREE, 0..0);
    let chains =
        if listing { singular_listing(&mut parser)? } else { list(&mut parser, |parser| list(parser, polynomial))? };
    let _terminated = parser.lexer.eat(Kind::Semicolon) || parser.lexer.eat(Kind::Colon);
    expect(&mut parser, Kind::End, "the end of the list")?;
    Ok(chains)
}

/// Whether the lexer is at `[1]:`, or at Singular's `empty list`.
fn is_listing(lexer: &Lexer) -> bool {
    let mut lexer = lexer.clone();
    lexer.text[lexer.token.start..].trim_end() == "empty list"
        || [Kind::Open(b'['), Kind::Number, Kind::Close(b'['), Kind::Colon].into_iter().all(|kind| lexer.eat(kind))
}

/// Whether a name that is no variable occurs, with no `^` anywhere: Singular does not mix its two forms.
fn has_short_form(mut lexer: Lexer, ring: &Ring) -> bool {
    let mut found = false;
    loop {
        let token = lexer.advance();
        match token.kind {
            Kind::End => return found,
            Kind::Caret | Kind::Raised => return false,
            Kind::Name => found |= ring.variable(lexer.spelling(token)).is_none(),
            _ => {}
        }
    }
}

fn expect(parser: &mut Parser, kind: Kind, wanted: &str) -> Result<()> {
    parser.expect(kind, wanted).map_err(|error| error.advise(HINT))
}

fn list<T>(parser: &mut Parser, item: impl Fn(&mut Parser) -> Result<T>) -> Result<Vec<T>> {
    if !matches!(parser.lexer.token.kind, Kind::Open(b'[' | b'{')) {
        return Err(parser.lexer.unexpected("`[` or `{`").advise(HINT));
    }
    let (open, mut items) = (parser.lexer.advance(), Vec::new());
    if !matches!(parser.lexer.token.kind, Kind::Close(_)) {
        items.push(item(parser)?);
        while parser.lexer.eat(Kind::Comma) {
            items.push(item(parser)?);
        }
    }
    if matches!(parser.lexer.token.kind, Kind::Equal | Kind::Unequal) {
        return Err(parser.lexer.unexpected("`,`").advise("list polynomials alone, or write the claim as a set"));
    }
    parser.close(open)?;
    Ok(items)
}

fn polynomial(parser: &mut Parser) -> Result<Poly> {
    let first = parser.lexer.token;
    if matches!(first.kind, Kind::Open(b'[' | b'{')) {
        return Err(parser.lexer.error(first, "the lists are nested too deeply").advise(HINT));
    }
    let value = parser.expression()?;
    if !parser.take_divisors().is_empty() {
        let span = first.start..parser.lexer.previous.end;
        let error = Error::at(parser.lexer.text, span, "a triangular set has no variable in a denominator");
        return Err(error.advise("multiply by the denominator"));
    }
    Ok(value.numerator().clone())
}

fn singular_listing(parser: &mut Parser) -> Result<Vec<Vec<Poly>>> {
    let mut chains = Vec::new();
    if parser.lexer.token.kind != Kind::Open(b'[') {
        while parser.lexer.eat(Kind::Name) {}
    }
    while parser.lexer.eat(Kind::Open(b'[')) {
        let number = parser.lexer.token;
        if parser.lexer.spelling(number).parse() != Ok(chains.len() + 1) {
            let error = parser.lexer.error(number, format!("expected the set number {}", chains.len() + 1));
            return Err(error.advise("give the whole listing of one list of ideals"));
        }
        parser.lexer.advance();
        expect(parser, Kind::Close(b'['), "`]`")?;
        expect(parser, Kind::Colon, "`:`")?;
        let mut chain = Vec::new();
        while chain.is_empty() || parser.lexer.token.kind == Kind::Name {
            let label = format!("_[{}]", chain.len() + 1);
            if parser.lexer.spelling(parser.lexer.token) != label {
                let error = parser.lexer.unexpected(&format!("`{label}=`"));
                return Err(error.advise("give the whole listing of one list of ideals, one polynomial a line"));
            }
            parser.lexer.advance();
            expect(parser, Kind::Equal, "`=`")?;
            chain.push(polynomial(parser)?);
        }
        chains.push(chain);
    }
    Ok(chains)
}
