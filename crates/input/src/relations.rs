//! The second pass over a text: its relations, in lists and in blocks.

use ctd_formula::{Formula, RealPiece, Signs};
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Fraction, Kind, Lexer, Parser, Token};
use ctd_poly::{Context, Field, Int, Poly};

use crate::error::{Error, Result};
use crate::form::{Form, Goal};
use crate::headers::{self, Headers};
use crate::limits::{MAX_DEGREE, MAX_LIST_NESTING, MAX_SET_SIZE, MAX_VARIABLES};
use crate::lines::{self, Written};
use crate::variables::Variables;

pub(crate) const MAP_HINT: &str = "write a map as `x = t^2` and `y = 1/t`, one coordinate a line";

/// What the bodies of a text hold.
#[derive(Default)]
pub(crate) struct Found {
    pub(crate) pieces: Vec<RealPiece>,
    /// The constant of each equation's denominator.
    pub(crate) scales: Vec<Int>,
    /// The names on the left of a map.
    pub(crate) targets: Vec<String>,
}

pub(crate) struct Reader<'a> {
    pub(crate) parser: Parser<'a>,
    field: Field,
    goal: Goal,
    /// The first variable past the ring.
    spare: Poly,
    found: Found,
    /// The pieces so far and their relations.
    size: usize,
    /// The relations of the current block, and its lists of polynomials that do not all vanish.
    block: RealPiece,
    holes: Vec<Vec<Poly>>,
    /// Whether the block has had a relation or a list, even an empty one.
    started: bool,
    /// Whether it has had a list in square brackets or braces.
    listed: bool,
}

/// The pieces that the bodies of `text` describe together.
pub(crate) fn read(text: &str, bodies: Vec<Lexer>, variables: &Variables, goal: Goal, cx: &Context) -> Result<Found> {
    let mut reader = Reader::new(text, variables, goal, cx);
    for body in bodies {
        reader.parser.lexer = body;
        reader.statements()?;
    }
    reader.end_block()?;
    Ok(reader.found)
}

/// How many of the brackets that open at the cursor hold a separator, a relation sign or a keyword; and if none does,
/// the token after them.
pub(crate) fn look_inside(mut lexer: Lexer) -> (usize, Token) {
    let (mut depth, mut leading) = (0, usize::MAX);
    loop {
        match lexer.advance().kind {
            Kind::Open(_) => {
                depth += 1;
                continue;
            }
            Kind::Close(_) if depth > 1 => depth -= 1,
            Kind::Close(_) | Kind::End => return (0, lexer.token),
            Kind::Comma | Kind::And | Kind::Equal | Kind::Unequal | Kind::Greater | Kind::Order => break,
            Kind::Not | Kind::Implies | Kind::Exists | Kind::ForAll | Kind::True | Kind::False => break,
            _ => {}
        }
        leading = leading.min(depth);
    }
    (leading.min(depth), lexer.token)
}

pub(crate) fn ends_relation(token: Token) -> bool {
    token.is_cut_off()
        || matches!(token.kind, Kind::End | Kind::Comma | Kind::Semicolon | Kind::And | Kind::Or | Kind::Close(_))
}

/// The signs of `left - right` that an inequality allows; `None` if the token is none, or is on another line.
fn order_signs(lexer: &Lexer) -> Option<Signs> {
    match lexer.spelling(lexer.token) {
        _ if lexer.token.is_cut_off() || !matches!(lexer.token.kind, Kind::Greater | Kind::Order) => None,
        ">" => Some(Signs::POSITIVE),
        "<" => Some(Signs::NEGATIVE),
        ">=" | "≥" | "⩾" => Some(Signs::NONNEGATIVE),
        _ => Some(Signs::NONPOSITIVE),
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, variables: &'a Variables, goal: Goal, cx: &'a Context) -> Self {
        let Variables { ring, inferred, .. } = variables;
        let parser = Parser::new(Lexer::new(text), ring, cx).restricted(MAX_DEGREE, inferred.clone());
        let (field, (found, block, holes)) = (ring.field(), Default::default());
        let spare = Poly::variable(field, ring.variable_count());
        Self { parser, field, goal, spare, found, size: 0, block, holes, started: false, listed: false }
    }

    /// Passes one relation. It is false where one of its denominators vanishes.
    pub(crate) fn condition(&mut self) -> Result<(Formula, Written)> {
        let written = self.relation()?;
        let (block, holes) = self.take_block();
        let outside = |hole: Vec<Poly>| Formula::any(hole.iter().map(|p| Formula::atom(p, Signs::NONZERO)));
        Ok((Formula::all([block.formula()].into_iter().chain(holes.into_iter().map(outside))), written))
    }

    fn statements(&mut self) -> Result<()> {
        let (mut lists, mut last): (Vec<Token>, Option<Written>) = (Vec::new(), None);
        loop {
            let token = self.parser.lexer.token;
            match (token.kind, lists.last()) {
                (Kind::End, None) => return Ok(()),
                (Kind::End | Kind::Close(_), Some(&open)) => {
                    self.parser.close(open)?;
                    lists.pop();
                    last = None;
                }
                (Kind::Or, None) => {
                    self.next_block()?;
                    last = None;
                    continue;
                }
                (Kind::Name, None) if headers::at_header(&self.parser.lexer) => {
                    Headers::default().read(&mut self.parser.lexer)?;
                    last = None;
                    continue;
                }
                (Kind::Open(_), _) if self.opens_list(lists.len())? => {
                    lists.push(self.parser.lexer.advance());
                    self.started = true;
                    continue;
                }
                _ => {
                    let written = self.relation()?;
                    self.started = true;
                    if let Some(last) = last.replace(written) {
                        lines::check_parted(&self.parser.lexer, last, written)?;
                    }
                }
            }
            self.separator()?;
        }
    }

    fn separator(&mut self) -> Result<()> {
        let lexer = &mut self.parser.lexer;
        if !ends_relation(lexer.token) {
            return Err(lexer.unexpected("an operator or the end of the relation"));
        }
        if lexer.eat(Kind::And) {
            if matches!(lexer.token.kind, Kind::End | Kind::Close(_) | Kind::Or) {
                return Err(lexer.unexpected("a relation"));
            }
        } else {
            while lexer.eat(Kind::Comma) || lexer.eat(Kind::Semicolon) {}
        }
        Ok(())
    }

    /// Whether the bracket at the cursor holds relations, not a part of an expression.
    fn opens_list(&mut self, depth: usize) -> Result<bool> {
        let lexer = &self.parser.lexer;
        let (lists, after) = look_inside(lexer.clone());
        let round = lexer.token.kind == Kind::Open(b'(');
        if lists == 0 && (!ends_relation(after) || round && lexer.peek().kind != Kind::Close(b'(')) {
            return Ok(false);
        }
        if !round && std::mem::replace(&mut self.listed, true) {
            let error = lexer.error(lexer.token, "it is ambiguous whether several lists are one system or a union");
            return Err(error.advise("write one list, or blocks of relations with a line `or` between them"));
        }
        if depth == MAX_LIST_NESTING {
            let message = format!("lists are nested too deeply: the limit is {MAX_LIST_NESTING}");
            return Err(lexer.error(lexer.token, message).advise("write one list"));
        }
        Ok(true)
    }

    fn relation(&mut self) -> Result<Written> {
        let first = self.parser.lexer.token;
        let (mut bare, mut constant, mut ordered) = (false, false, false);
        match self.form()? {
            _ if self.goal == Goal::Map => self.coordinate()?,
            Some(Form::Variety) => self.variety()?,
            Some(form) => {
                let Ok([left, right]) = <[Fraction; 2]>::try_from(self.arguments()?) else {
                    let error = self.parser.lexer.error(first, "this relation needs two sides");
                    return Err(error.advise("write `Eq(left, right)` or `Ne(left, right)`"));
                };
                let value = self.parser.difference(left, right, first.start)?;
                self.add(&value, form == Form::Equal);
            }
            None => 'relation: {
                let mut value = self.parser.expression()?;
                let sign = self.parser.lexer.token;
                if order_signs(&self.parser.lexer).is_some() {
                    (constant, ordered) = (self.inequalities(value, first)?, true);
                    break 'relation;
                }
                bare = sign.is_cut_off() || !matches!(sign.kind, Kind::Equal | Kind::Unequal);
                if !bare {
                    self.parser.lexer.advance();
                    let right = self.parser.expression()?;
                    value = self.parser.difference(value, right, first.start)?;
                }
                constant = value.numerator().is_constant();
                self.add(&value, bare || sign.kind == Kind::Equal);
            }
        }
        Ok(Written { first, next: self.parser.lexer.token, bare, constant, ordered })
    }

    /// Passes the rest of `left < middle <= right`, and tells whether it compares only numbers.
    fn inequalities(&mut self, mut left: Fraction, first: Token) -> Result<bool> {
        let mut constant = true;
        while let Some(signs) = order_signs(&self.parser.lexer) {
            self.parser.lexer.advance();
            let right = self.parser.expression()?;
            let value = self.parser.difference(left, right.clone(), first.start)?;
            constant &= value.numerator().is_constant();
            self.block.push(&self.parser.signed(&value, first.start)?, signs);
            left = right;
        }
        Ok(constant)
    }

    /// Passes `name = expression`.
    fn coordinate(&mut self) -> Result<()> {
        let name = self.parser.lexer.token;
        for (kind, wanted) in [(Kind::Name, "the name of a coordinate"), (Kind::Equal, "`=`")] {
            self.parser.expect(kind, wanted).map_err(|error| error.advise(MAP_HINT))?;
        }
        let (lexer, targets) = (&self.parser.lexer, &mut self.found.targets);
        let target = lexer.name(name).into_owned();
        if targets.contains(&target) {
            return Err(lexer.error(name, format!("`{}` has two values", lexer.quoted(name))).advise("keep one"));
        }
        if targets.len() == MAX_VARIABLES {
            return Err(headers::too_many_variables(lexer));
        }
        targets.push(target);
        let value = self.parser.expression()?;
        let graph = self.parser.difference(self.spare.clone().into(), value, name.start)?;
        self.add(&graph, true);
        Ok(())
    }

    fn add(&mut self, value: &Fraction, vanishes: bool) {
        self.found.scales.extend(vanishes.then(|| value.scale().clone()));
        let list = if vanishes { &mut self.block.equations } else { &mut self.block.inequations };
        list.push(value.numerator().clone());
    }

    /// The form that starts at the cursor. A variable of the same name may start a product instead.
    fn form(&self) -> Result<Option<Form>> {
        let (mut lexer, name) = (self.parser.lexer.clone(), self.parser.lexer.token);
        let Some(form) = Form::of(&lexer, name) else { return Ok(None) };
        lexer.advance();
        if lexer.token.kind != Kind::Open(b'(') || lexer.token.starts_line {
            return Ok(None);
        }
        if !self.parser.is_declared(lexer.spelling(name)) {
            return Ok(Some(form));
        }
        match look_inside(lexer.clone()) {
            (1.., _) | (_, Token { kind: Kind::Backslash, .. }) => Ok(Some(form)),
            (_, after) if form != Form::Variety || !ends_relation(after) => Ok(None),
            _ if matches!(self.goal, Goal::Set | Goal::Formula) => Ok(Some(form)),
            _ => Err(lexer
                .error(name, "this is ambiguous, because `V` is a variable")
                .advise("write `V*(f)` for the product, or `f = 0` for the equation")),
        }
    }

    /// Passes a name and its bracket of expressions.
    fn arguments(&mut self) -> Result<Vec<Fraction>> {
        let (_name, open) = (self.parser.lexer.advance(), self.parser.lexer.advance());
        let mut arguments = Vec::new();
        while self.parser.lexer.token.kind != Kind::Close(b'(') {
            arguments.push(self.parser.expression()?);
            if !self.parser.lexer.eat(Kind::Comma) {
                break;
            }
        }
        self.parser.close(open)?;
        Ok(arguments)
    }

    fn variety(&mut self) -> Result<()> {
        self.arguments()?.iter().for_each(|value| self.add(value, true));
        while self.parser.lexer.eat(Kind::Backslash) {
            let (lexer, name) = (&self.parser.lexer, self.parser.lexer.token);
            if Form::of(lexer, name) != Some(Form::Variety) || lexer.peek().kind != Kind::Open(b'(') {
                return Err(lexer.unexpected("`V(`").advise("write `V(f, g) \\ V(r, s)`"));
            }
            let mut hole: Vec<Poly> = self.arguments()?.iter().map(|value| value.numerator().clone()).collect();
            if hole.len() < 2 {
                self.block.inequations.push(hole.pop().unwrap_or_else(|| Poly::zero(self.field)));
            } else if matches!(self.goal, Goal::Set | Goal::Formula) {
                self.holes.push(hole);
            } else {
                return Err(self.not_a_system(name));
            }
        }
        Ok(())
    }

    fn not_a_system(&self, token: Token) -> Error {
        let error = self.parser.lexer.error(token, "this makes a union of systems, where one system is needed");
        error.advise("give each system of the union on its own, with its inequations as `f != 0`")
    }

    /// Passes an `or`.
    fn next_block(&mut self) -> Result<()> {
        let or = self.parser.lexer.advance();
        let (lexer, next) = (&self.parser.lexer, self.parser.lexer.token);
        if self.goal == Goal::Map {
            return Err(lexer.error(or, "a map has no `or`").advise(MAP_HINT));
        }
        if self.goal == Goal::System {
            return Err(self.not_a_system(or));
        }
        if !self.started || next.kind == Kind::End {
            let error = lexer.error(or, "`or` needs relations on both sides");
            return Err(error.advise("write `V()` for the whole space, and `V(1)` for the empty set"));
        }
        if !or.starts_line || !next.starts_line {
            let error = lexer.error(or, "it is ambiguous which relations this `or` parts");
            return Err(error.advise("put `or` on a line of its own, between blocks of relations"));
        }
        self.end_block()
    }

    /// The relations so far with their divisors, and the holes.
    fn take_block(&mut self) -> (RealPiece, Vec<Vec<Poly>>) {
        let (mut block, holes) = (std::mem::take(&mut self.block), std::mem::take(&mut self.holes));
        let mut divisors = self.parser.take_divisors();
        if !divisors.is_empty() {
            let written: hashbrown::HashSet<Poly> = block.inequations.iter().cloned().collect();
            divisors.retain(|divisor| !written.contains(divisor));
        }
        block.inequations.append(&mut divisors);
        (block, holes)
    }

    /// Adds one piece for each choice of a polynomial from every hole.
    fn end_block(&mut self) -> Result<()> {
        let (block, holes) = self.take_block();
        let count = holes.iter().fold(1, |count: usize, hole| count.saturating_mul(hole.len()));
        self.size = self.size.saturating_add((count - 1).saturating_mul(1 + holes.len() + block.polynomials().count()));
        if self.size > MAX_SET_SIZE {
            let message = format!("the set is too large to expand: the limit is {MAX_SET_SIZE} relations");
            return Err(self.parser.lexer.error(self.parser.lexer.previous, message).advise("remove fewer varieties"));
        }
        for (mut choice, mut piece) in std::iter::repeat_n(block, count).enumerate() {
            for hole in &holes {
                piece.inequations.push(hole[choice % hole.len()].clone());
                choice /= hole.len();
            }
            self.found.pieces.push(piece);
        }
        (self.started, self.listed) = (false, false);
        Ok(())
    }
}
