//! From an input to a problem, a set, an answer, polynomials or a map.

use ctd_input::Options;
use ctd_output::internal::{is_json, is_partial_text};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, ParseError, Piece, Ring, System};

use super::options::Solver;
use super::sets::moved;
use crate::answers::{Answer, Resultant, Set};
use crate::error::{Error, Result};
use crate::given::{Input, Map, Problem, Substitution};
use crate::polynomial::Polynomial;

impl Solver {
    /// The system in a `.poly` text, an msolve file or a SymbolicData record.
    pub fn read_problem(&self, input: &Input) -> Result<Problem> {
        self.read(input, |cx| {
            refuse_json(input, "a system")?;
            let system = parsed(input, ctd_input::read_system(&input.text, &input.options, cx))?;
            Ok(Substitution::new(&input.values, system.ring(), cx)?.system(&system, cx)?.into())
        })
    }

    /// The set in a `.poly` text or a JSON answer. A system is a set in its unknowns and parameters together.
    pub fn read_set(&self, input: &Input) -> Result<Set> {
        self.read(input, |cx| {
            let (ring, pieces) = if is_json(&input.text) {
                saved_set(input, cx)?
            } else {
                parsed(input, ctd_input::read_set(&input.text, &input.options, cx))?
            };
            let fixed = Substitution::new(&input.values, &ring, cx)?;
            let pieces = pieces.iter().map(|piece| fixed.piece(piece, cx)).collect::<Result<_>>()?;
            Ok(Set::of(&fixed.ring, pieces)?.with_origin(input.origin.clone()))
        })
    }

    /// The answer in a JSON text, as it was saved: the input's lists and values play no part.
    ///
    /// Its form is checked, not its mathematics.
    pub fn read_answer(&self, input: &Input) -> Result<Answer> {
        self.read(input, |cx| saved(input, cx))
    }

    /// What a text claims of the set `about`: a JSON answer, a `.poly` set, or a list of triangular sets as Maple,
    /// FriCAS and Singular print them.
    ///
    /// The last two are read in the variables of that set. The input's lists and values play no part.
    pub fn read_claim(&self, input: &Input, about: &Set) -> Result<Answer> {
        self.read(input, |cx| {
            if is_json(&input.text) {
                return saved(input, cx);
            }
            let pieces = if ctd_input::internal::lists_chains(&input.text) {
                let chains = ctd_input::read_chains(&input.text, about.ring(), cx)?;
                chains.into_iter().map(ctd_verify::quasi_component).collect()
            } else {
                parsed(input, ctd_input::read_set_in(&input.text, about.ring(), cx))?
            };
            Ok(Set::of(about.ring(), pieces)?.with_origin(input.origin.clone()).into())
        })
    }

    /// The expressions of a `.poly` text, where `f = g` stands for `f - g`; or the polynomial of a saved resultant.
    pub fn read_polynomials(&self, input: &Input) -> Result<Vec<Polynomial>> {
        self.read(input, |cx| {
            let (system, denominators) = if is_json(&input.text) {
                let Polynomial { ring, parameters, numerator, denominator } =
                    Resultant::try_from(saved(input, cx)?)?.polynomial().clone();
                if input.options != Options::default() {
                    return Err(Error::input("a saved resultant keeps its variables and its characteristic"));
                }
                (System::new(ring, parameters, Piece::new(vec![numerator], Vec::new()))?, vec![denominator])
            } else {
                parsed(input, ctd_input::internal::read_polynomials(&input.text, &input.options, cx))?
            };
            let fixed = Substitution::new(&input.values, system.ring(), cx)?;
            let fractions = system.relations().equations.iter().zip(&denominators);
            fractions.map(|(p, denominator)| fixed.polynomial(&system, p, denominator, cx)).collect()
        })
    }

    /// The map in a text. The input's lists and values are those of its source.
    pub fn read_map(&self, input: &Input) -> Result<Map> {
        self.read(input, |cx| {
            refuse_json(input, "a map")?;
            let (source, names, graph) = ctd_input::internal::read_map(&input.text, &input.options, cx)?;
            let fixed = Substitution::new(&input.values, &source, cx)?;
            let (Piece { equations, inequations }, value) = (fixed.piece(&graph, cx)?, fixed.ring.variable_count());
            if inequations.iter().any(|divisor| divisor.is_zero()) {
                return Err(Error::input("a denominator of the map is zero at these values"));
            }
            Ok(Map {
                domain: Set::of(&fixed.ring, vec![Piece::new(Vec::new(), inequations)])?,
                target: Ring::new(names, source.field())?,
                coordinates: equations.iter().map(|p| (-&p.coefficient(value, 0), p.coefficient(value, 1))).collect(),
                fixed: fixed.values.into_iter().map(|(v, number)| (source.name(v).into(), number)).collect(),
            })
        })
    }

    fn read<T: Send>(&self, input: &Input, work: impl FnOnce(&Context) -> Result<T> + Send) -> Result<T> {
        self.run(|cx| cx.stage("read", || work(cx))).map_err(|error| error.blame(input.origin.as_deref()))
    }
}

fn refuse_json(input: &Input, wanted: &str) -> Result<()> {
    if is_json(&input.text) {
        let error = Error::input(format!("this is JSON, where {wanted} is needed"));
        return Err(error.advise("`ctd show` prints an answer"));
    }
    Ok(())
}

/// What was read from a text that was taken for relations, and may be an answer in a wrapping.
fn parsed<T>(input: &Input, result: Result<T, ParseError>) -> Result<T> {
    result.map_err(|error| {
        if error.interruption().is_none() && is_partial_text(&input.text) {
            let error = Error::input("this is the text of a partial answer, which does not read back");
            return error.advise("save it as JSON, and resume it to the end");
        }
        if error.interruption().is_none() && input.text.contains("\"kind\":") {
            return Error::input("this holds JSON, but does not start with it").advise("remove what surrounds it");
        }
        error.into()
    })
}

fn saved(input: &Input, cx: &Context) -> Result<Answer> {
    if !input.text.trim_start().starts_with(['{', '[']) {
        return Err(Error::input("this is not a JSON answer").advise("save one with `--format json`"));
    }
    Ok(Answer { origin: input.origin.clone(), ..Answer::new(ctd_output::Answer::from_json(&input.text, cx)?) })
}

/// The input's lists override those of the answer, as they would a header.
fn saved_set(input: &Input, cx: &Context) -> Result<(Ring, Vec<Piece>)> {
    let set = Set::try_from(saved(input, cx)?)?;
    if input.options == Options::default() {
        return Ok((set.ring().clone(), set.whole()?.to_vec()));
    }
    let header = format!("variables: {}\ncharacteristic: {}", set.variables().join(", "), set.characteristic());
    let (ring, _) = ctd_input::read_set(&header, &input.options, cx)?;
    let pieces = moved(&set, &ring)?;
    Ok((ring, pieces))
}
