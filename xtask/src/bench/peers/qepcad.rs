//! A real question in the language of QEPCAD B.

use ctd::{Context, Field, Ring};
use ctd_formula::{Formula, Signs, View};

use crate::bench::inputs::Input;
use crate::bench::measure::Job;

/// The projection of a system, or the formula of a script; `None` unless its quantifiers all come first. The
/// variables keep the order in which they are declared.
pub(super) fn script(input: &Input, cx: &Context) -> Option<String> {
    let (mut variables, mut body): (Vec<_>, _) = if input.job == Job::Eliminate {
        let statement = ctd_smt::read_assertions(&input.text, cx).ok()?.sure;
        ((0..statement.ring().variable_count()).rev().collect(), statement.formula().clone())
    } else {
        let system = ctd_input::read_real_system(&input.text, &Default::default(), cx).ok()?;
        let (floor, end) = (system.parameter_count(), system.ring().variable_count());
        ((0..floor).collect(), Formula::exists(floor..end, system.relations().formula()))
    };
    let (free, mut prefix) = (variables.len(), String::new());
    while let view @ (View::Exists(bound, inner) | View::ForAll(bound, inner)) = &body.view() {
        let quantifier = if matches!(view, View::Exists(..)) { 'E' } else { 'A' };
        prefix.extend(bound.iter().map(|v| format!("({quantifier} v{v})")));
        variables.extend(bound);
        body = inner.clone();
    }
    let ring = Ring::new((0..=*variables.iter().max()?).rev().map(|v| format!("v{v}")), Field::RATIONALS).ok()?;
    let names: Vec<&str> = variables.iter().map(|&v| ring.name(v)).collect();
    Some(format!("[]\n({})\n{free}\n{prefix}[{}].\nfinish\n", names.join(","), matrix(&body, &ring)?))
}

fn matrix(formula: &Formula, ring: &Ring) -> Option<String> {
    let joined = |parts: &[Formula], connective| {
        let parts = parts.iter().map(|part| matrix(part, ring)).collect::<Option<Vec<_>>>()?;
        (!parts.is_empty()).then(|| format!("[{}]", parts.join(connective)))
    };
    match formula.view() {
        View::Atom(atom) => {
            let relation = match atom.signs() {
                Signs::ZERO => "=",
                Signs::NONZERO => "/=",
                Signs::POSITIVE => ">",
                Signs::NEGATIVE => "<",
                Signs::NONNEGATIVE => ">=",
                _ => "<=",
            };
            Some(format!("{} {relation} 0", ring.display(atom.polynomial()).to_string().replace('*', " ")))
        }
        View::All(parts) => joined(&parts, " /\\ "),
        View::Any(parts) => joined(&parts, " \\/ "),
        View::Exists(..) | View::ForAll(..) => None,
    }
}
