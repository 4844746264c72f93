//! The inputs of a command: files, standard input and `-e`, read as systems, sets or answers.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ctd::{Context, Error, Piece, Ring, System};
use ctd_input::Options;
use ctd_input::internal::MAX_BYTES;
use ctd_output::Answer;
use ctd_output::internal::is_json;

use crate::arguments::{OneFile, Reading};
use crate::failure::{Failure, Outcome};

/// A text, and what messages call it.
pub(crate) struct Source {
    origin: String,
    text: String,
}

/// What is said to describe the solutions of a system.
pub(crate) enum Claim {
    Answer(Box<Answer>),
    /// In the system's ring.
    Pieces(Vec<Piece>),
}

impl Reading {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.unknowns.clone_from(&self.unknowns);
        options.parameters.clone_from(&self.parameters);
        options.characteristic = self.characteristic;
        options
    }

    /// The text of `-e`, if there is one, and then the files.
    pub(crate) fn sources(&self, files: &[PathBuf]) -> Outcome<Vec<Source>> {
        if files.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
            return Err(Failure::usage("standard input can be read only once"));
        }
        let given = (!self.equation.is_empty()).then(|| Ok(Source::from_equations(&self.equation)));
        given.into_iter().chain(files.iter().map(|path| Source::load(path))).collect()
    }

    /// As [`sources`](Self::sources), for a command that takes the `N` inputs described by `wanted`.
    pub(crate) fn exactly<const N: usize>(&self, files: &[PathBuf], wanted: &str) -> Outcome<[Source; N]> {
        let count = files.len() + usize::from(!self.equation.is_empty());
        let wrong = || {
            let hint =
                if count > N { "-e stands in place of a file" } else { "name a file, or use - or -e 'EQUATION'" };
            Failure::usage(format!("this command takes {wanted}, and was given {count}")).advise(hint)
        };
        if count != N {
            return Err(wrong());
        }
        self.sources(files)?.try_into().map_err(|_| wrong())
    }
}

impl OneFile {
    pub(crate) fn source(&self) -> Outcome<Source> {
        self.reading.exactly(self.file.as_slice(), "one input").map(|[source]| source)
    }
}

/// All of a saved answer, which must open at any size. Of any other input, enough to see that it is too long.
fn read_bytes(mut input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.by_ref().take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if is_long_answer(&bytes) {
        input.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn is_long_answer(bytes: &[u8]) -> bool {
    bytes.len() > MAX_BYTES && bytes.utf8_chunks().next().is_some_and(|start| is_json(start.valid()))
}

impl Source {
    pub(crate) fn load(path: &Path) -> Outcome<Self> {
        let (origin, bytes) = if path.as_os_str() == "-" {
            ("<stdin>".into(), read_bytes(io::stdin()))
        } else {
            (path.display().to_string(), File::open(path).and_then(read_bytes))
        };
        let bytes = bytes.map_err(|error| {
            let failure = Failure::usage(format!("cannot read {origin}: {error}"));
            if origin.contains(['=', '^', '*', '+']) { failure.advise("give an equation with -e") } else { failure }
        })?;
        let text = if is_long_answer(&bytes) {
            String::from_utf8(bytes).map_err(|_| Failure::usage(format!("{origin}: this answer is not in UTF-8")))?
        } else {
            ctd_input::decode(&bytes).map_err(|error| Failure::unreadable(&origin, &error))?
        };
        Ok(Self { origin, text })
    }

    /// One line for each equation. A semicolon keeps one that is cut short from running on into the next.
    fn from_equations(equations: &[String]) -> Self {
        let mut text = String::new();
        for (place, equation) in equations.iter().enumerate() {
            let open = place + 1 == equations.len() || equation.trim().eq_ignore_ascii_case("or");
            text.extend([equation.as_str(), if open { "\n" } else { ";\n" }]);
        }
        Self { origin: "-e".into(), text }
    }

    pub(crate) fn refusal(&self, message: impl std::fmt::Display) -> Failure {
        Failure::usage(format!("{}: {message}", self.origin))
    }

    /// The failure of a computation, naming this text if it is at fault.
    pub(crate) fn blame(&self, error: Error) -> Failure {
        if matches!(error, Error::Invalid(_)) { self.refusal(error) } else { error.into() }
    }

    fn located<T>(&self, result: Result<T, ctd_input::Error>) -> Outcome<T> {
        result.map_err(|error| Failure::unreadable(&self.origin, &error))
    }

    /// As [`located`](Self::located), for a text that was taken for relations and may be an answer in a wrapping.
    fn parsed<T>(&self, result: Result<T, ctd_input::Error>) -> Outcome<T> {
        if result.is_err() && self.text.contains("\"kind\":") {
            return Err(self.refusal("this holds JSON, but does not start with it").advise("remove what surrounds it"));
        }
        self.located(result)
    }

    pub(crate) fn system(&self, options: &Options, cx: &Context) -> Outcome<System> {
        if is_json(&self.text) {
            return Err(self.refusal("this is JSON, where a system is needed").advise("`ctd show` prints an answer"));
        }
        self.parsed(ctd_input::read_system(&self.text, options, cx))
    }

    pub(crate) fn answer(&self, cx: &Context) -> Outcome<Answer> {
        if !self.text.trim_start().starts_with(['{', '[']) {
            return Err(self.refusal("this is not a JSON answer").advise("save one with --format json"));
        }
        self.located(Answer::from_json(&self.text, cx))
    }

    /// The pieces of a `.poly` set or of a JSON answer.
    pub(crate) fn set(&self, options: &Options, cx: &Context) -> Outcome<(Ring, Vec<Piece>)> {
        if !is_json(&self.text) {
            return self.parsed(ctd_input::read_set(&self.text, options, cx));
        }
        let answer = self.answer(cx)?;
        let (own, pieces) = (answer.ring(), answer.pieces().map_err(|error| self.refusal(error))?);
        if *options == Options::default() {
            return Ok((own.clone(), pieces));
        }
        // The options override the answer's lists as they would a header.
        let header = format!("variables: {}", own.names().collect::<Vec<_>>().join(", "));
        let header = format!("{header}\ncharacteristic: {}", own.field().characteristic());
        let (ring, _) = self.located(ctd_input::read_set(&header, options, cx))?;
        let pieces = self.moved(&pieces, own, &ring)?;
        Ok((ring, pieces))
    }

    /// A claim about a system in `ring`.
    pub(crate) fn claim(&self, ring: &Ring, cx: &Context) -> Outcome<Claim> {
        if is_json(&self.text) {
            return self.answer(cx).map(Box::new).map(Claim::Answer);
        }
        if ctd_input::internal::lists_chains(&self.text) {
            let chains = self.located(ctd_input::read_chains(&self.text, ring, cx))?;
            return Ok(Claim::Pieces(chains.into_iter().map(ctd_verify::quasi_component).collect()));
        }
        self.parsed(ctd_input::read_set_in(&self.text, ring, cx)).map(Claim::Pieces)
    }

    /// Pieces in `own`, as pieces in `ring`, which has at least the same variables.
    pub(crate) fn moved(&self, pieces: &[Piece], own: &Ring, ring: &Ring) -> Outcome<Vec<Piece>> {
        let (found, wanted) = (own.field().characteristic(), ring.field().characteristic());
        if found != wanted {
            return Err(self.refusal(format!("the characteristic is {found}, not {wanted}")));
        }
        let place = |name| ring.variable(name).ok_or_else(|| self.refusal(format!("`{name}` is not declared")));
        let places = own.names().rev().map(place).collect::<Outcome<Vec<_>>>()?;
        Ok(pieces.iter().map(|piece| piece.map(|p| Ok(p.rename(|v| places[v])))).collect::<Result<_, _>>()?)
    }
}
