//! What must hold of the answer to each command.

mod parts;
mod sets;
mod systems;

use ctd::{Context, Piece, RegularSystem, System};

use super::case::{Case, Command};
use super::judge::{Checked, Judge};

pub(super) fn check(case: &Case, cx: &Context) -> Checked {
    let (judge, unions) = (&Judge::new(&case.ring, cx), &case.sets);
    let system = &System::new(case.ring.clone(), case.parameters, unions[0][0].clone())?;
    match case.command {
        Command::Groebner => parts::check(system, case.command, case.choice, judge),
        // One case in four goes to the library below, whose answers are whole and have no case in doubt.
        Command::Solve | Command::Count | Command::Project | Command::Discriminant
            if !case.choice.is_multiple_of(4) =>
        {
            parts::check(system, case.command, case.choice, judge)
        }
        Command::Solve => systems::solve(system, judge).map(drop),
        Command::Count => systems::count(system, judge),
        Command::Project => systems::project(system, judge),
        Command::Discriminant => systems::discriminant(system, judge),
        Command::Triangularize => systems::triangularize(system, judge),
        Command::Kalkbrener => systems::kalkbrener(system, judge),
        Command::Verify => systems::verify(system, case.choice, judge),
        Command::Boolean => sets::boolean(&unions[0], &unions[1], judge),
        Command::Compare => sets::compare(&unions[0], &unions[1], case.choice, judge),
        Command::Refine => sets::refine(unions, judge),
        Command::Map => sets::map(&unions[0], &unions[1][0], judge),
        Command::Canonical => sets::canonical(&unions[0], judge),
        Command::RealSolve | Command::RealCount | Command::RealProject | Command::Eliminate => {
            Err(ctd::Error::Internal("a real command has a complex case").into())
        }
    }
}

fn everything() -> [Piece; 1] {
    [Piece::default()]
}

/// Fails unless each chain is regular, and its inequations are regular modulo it.
fn are_regular(systems: &[RegularSystem], cx: &Context) -> Checked {
    for system in systems {
        let chain = ctd::RegularChain::new(system.chain().equations().cloned(), cx)?;
        RegularSystem::new(chain, system.inequations(), cx)?;
    }
    Ok(())
}
