//! The assertions of a whole script as one formula, in which the declared constants are the free variables.

use std::collections::{BTreeMap, HashMap, HashSet};

use ctd_formula::{Formula, View};
use ctd_input::Statement;
use ctd_input::internal::MAX_BYTES;
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Kind as Token, Lexer, deep};
use ctd_poly::{Context, Field, ParseError, Ring, Var};

use crate::fault::{Fault, Kind, Result};
use crate::scope::{Role, Scope};
use crate::session::parts;
use crate::syntax::{Reader, clipped};

/// What the assertions of a script say of its constants.
///
/// The standard leaves the value of a division by zero open. So where one matters, there are two formulas.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assertions {
    /// Where they hold whatever a division by zero gives.
    pub sure: Statement,
    /// Outside this they fail whatever it gives. `None` if it is the same formula.
    pub possible: Option<Statement>,
}

/// Whether a text starts as an SMT-LIB script does.
pub fn is_script(text: &str) -> bool {
    let mut lines = text.lines().map(|line| line.trim_start_matches([' ', '\t', '\u{feff}']));
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(';')).and_then(|line| line.strip_prefix('('));
    let starts =
        ["set-logic", "set-info", "set-option", "declare-const", "declare-fun", "define-fun", "define-sort", "assert"];
    let word = first.and_then(|rest| rest.trim_start().split([' ', '\t', '(']).next());
    word.is_some_and(|word| starts.contains(&word))
}

/// The conjunction of the assertions that stand at the end of a script. Its questions and options are passed over.
///
/// The constants keep their order, greatest first. A Boolean one is a real variable, which is true above 0. A name
/// that a `.poly` text cannot spell gets `_` for its other characters.
///
/// ```
/// let text = "(declare-const a Real) (assert (exists ((x Real)) (= (* x x) a)))";
/// let found = ctd_smt::read_assertions(text, &ctd_poly::Context::new())?;
/// assert!(found.sure.ring().names().eq(["a"]) && found.sure.formula().has_quantifier());
/// # Ok::<(), ctd_poly::ParseError>(())
/// ```
pub fn read_assertions(text: &str, cx: &Context) -> Result<Assertions, ParseError> {
    read(text, cx).map_err(|fault| match (fault.kind, fault.position) {
        (Kind::Stopped(error), _) => error.into(),
        (_, Some(position)) => {
            let start = (0..=position.byte.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            ParseError::at(text, start..start, fault.message)
        }
        _ => ParseError::new(fault.message),
    })
}

fn read(text: &str, cx: &Context) -> Result<Assertions> {
    if text.len() > MAX_BYTES {
        return Err(Fault::beyond(format!("the input is too large: the limit is {} MiB", MAX_BYTES >> 20)));
    }
    let (mut reader, mut scope) = (Reader::new(text.as_bytes()), Scope::default());
    scope.leaves_open = true;
    while let Some(node) = reader.next().map_err(|error| Fault::malformed(error.to_string()))? {
        let node = node?;
        match parts(&node)? {
            ("exit", _) => break,
            ("reset", _) => drop(scope.command("reset-assertions", &[], cx)?),
            ("echo" | "apply", _) => {}
            (name, _) if ["set-", "get-", "check-sat"].iter().any(|start| name.starts_with(start)) => {}
            (name, arguments) => {
                if !scope.command(name, arguments, cx).map_err(|fault| fault.at(node.position))? {
                    return Err(Fault::beyond(format!("`{}` is not supported", clipped(name))).at(node.position));
                }
            }
        }
    }
    statements(&scope)
}

/// Numbers the constants from 0, and the other variables after them.
fn statements(scope: &Scope) -> Result<Assertions> {
    let roles = || scope.variables.iter().enumerate();
    let declared: Vec<(Var, &str)> = roles()
        .filter_map(|(v, role)| if let Role::Declared(name, _) = role { Some((v, &**name)) } else { None })
        .collect();
    let ring = Ring::new(plain_names(declared.iter().map(|own| own.1)), Field::RATIONALS)?;
    let (mut places, mut bound, mut helpers) = (vec![0; scope.variables.len()], BTreeMap::new(), Vec::new());
    declared.iter().rev().zip(0..).for_each(|(&(v, _), place)| places[v] = place);
    for (v, role) in roles().filter(|own| !matches!(own.1, Role::Declared(..))) {
        places[v] = declared.len() + bound.len();
        bound.insert(
            places[v],
            if let Role::Bound(name) = role { plain_names([&**name].into_iter()).concat() } else { String::new() },
        );
        helpers.extend((!matches!(role, Role::Bound(_))).then_some(v));
    }
    let truth = scope.conjunction(&[]);
    let statement = |formula: &Formula| {
        let formula = renamed(&Formula::exists(helpers.clone(), formula.clone()), &places, &mut HashMap::new());
        Statement::new(ring.clone(), formula, bound.clone(), true)
    };
    Ok(Assertions {
        sure: statement(&truth.sure)?,
        possible: (!truth.is_exact()).then(|| statement(&truth.possible)).transpose()?,
    })
}

/// The formula with every variable, free or bound, at its place.
fn renamed(formula: &Formula, places: &[Var], known: &mut HashMap<Formula, Formula>) -> Formula {
    if let Some(found) = known.get(formula) {
        return found.clone();
    }
    let mut inner = |part: &Formula| deep(|| renamed(part, places, known));
    let found = match formula.view() {
        View::Atom(atom) => Formula::atom(&atom.polynomial().rename(|v| places[v]), atom.signs()),
        View::All(parts) => Formula::all(parts.iter().map(inner)),
        View::Exists(bound, body) => Formula::exists(bound.iter().map(|&v| places[v]), inner(&body)),
        View::Any(_) | View::ForAll(..) => !inner(&!formula.clone()),
    };
    known.entry(formula.clone()).or_insert(found).clone()
}

/// Distinct names that a formula in a `.poly` text can have. Those that it can have already stay.
fn plain_names<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let is_plain = |name: &str| {
        let lexer = Lexer::new(name).logical();
        lexer.token.kind == Token::Name && lexer.token.span() == (0..name.len()) && lexer.name(lexer.token) == name
    };
    let mut taken: HashSet<String> = names.clone().filter(|name| is_plain(name)).map(String::from).collect();
    let plain = |name: &str| {
        if is_plain(name) {
            return name.to_owned();
        }
        let mut stem: String = name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        if !is_plain(&stem) {
            stem.insert(0, '_');
        }
        let numbered = (taken.len()..).map(|n| format!("{stem}_{n}"));
        [stem.clone()].into_iter().chain(numbered).find(|own| taken.insert(own.clone())).unwrap_or_default()
    };
    names.map(plain).collect()
}
