//! What may help when a command takes too long or too much memory.

use ctd_solver::Format;

use crate::arguments::Command;
use crate::options::{Method, MonomialOrder, Order};

/// How far the work had come.
#[derive(Clone, Copy)]
pub(crate) struct Reached {
    pub(crate) has_parameters: bool,
    pub(crate) is_real: bool,
    /// Whether the generic case was found; `None` if nobody looked.
    pub(crate) generic_case: Option<bool>,
    /// Whether the cases so far are printed.
    pub(crate) is_printed: bool,
}

/// Things to try, the likeliest first.
pub(crate) fn remedies(command: &Command, format: Format, reached: Reached) -> Vec<&'static str> {
    let Some(reading) = command.solved_input() else {
        return vec![match command {
            Command::Verify { method: Method::Difference, .. } => "--method groebner",
            Command::Verify { .. } => "--method difference",
            Command::Factor(_) | Command::Resultant { .. } | Command::Eliminate(_) => {
                "--let to give numbers to some variables"
            }
            Command::Show { .. } => "fewer --digits",
            _ => "another order of the variables, with --variables",
        }];
    };
    let asking = command.asking();
    let is_at = command.point().is_some_and(|point| !point.at.is_empty());
    let has_cases = reached.has_parameters && !is_at;
    let in_part = asking.filter(|asking| has_cases && asking.depth() != Some(0) && reached.generic_case != Some(false));
    let is_resumed = matches!(command, Command::Resume { .. });
    let may_race = matches!(command, Command::Solve { .. } | Command::Groebner { .. } | Command::Triangularize { .. });
    let is_solve = matches!(command, Command::Solve(_));
    let offers = [
        (
            reached.has_parameters && is_at && command.waits(format),
            "--partial, so that --at does not wait for the other cases",
        ),
        (in_part.is_some() && !is_resumed, "--generic for the generic case alone, or --depth 1 for the next ones too"),
        (in_part.is_some() && is_resumed, "--depth K for the cases down to codimension K"),
        (in_part.is_some() && !reached.is_printed, "--partial to get the cases that are finished at a limit"),
        (in_part.is_some() && reached.is_printed, "--partial -o FILE.json to save the cases so far for `ctd resume`"),
        (may_race && reading.order == Order::Given, "--order auto to race other orders of the variables"),
        (has_cases && command.point().is_some(), "--at a=1,b=2 for the answer at one value of all parameters"),
        (has_cases && !is_resumed, "--let a=1 to give numbers to some parameters"),
        (matches!(command, Command::Triangularize { kalkbrener: false, .. }), "--kalkbrener for fewer chains"),
        (is_solve && reached.is_real, "`ctd count`, whose numbers are cheaper than chains"),
        (reached.is_real && has_cases && !is_resumed, "assumptions on the parameters, such as `positive: all`"),
        (is_solve && !reached.is_real, "`ctd groebner`, whose bases are often cheaper than chains"),
        (matches!(command, Command::Groebner { monomial_order: MonomialOrder::Lex, .. }), "--monomial-order grevlex"),
        (asking.is_some_and(|asking| asking.verify), "leaving out --verify"),
        (asking.is_some_and(|asking| asking.canonical), "leaving out --canonical"),
        (!is_resumed, "inequations for what cannot be 0"),
    ];
    offers.into_iter().filter_map(|(fits, remedy)| fits.then_some(remedy)).collect()
}
