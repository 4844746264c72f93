//! Every accepted form gives the clean text's system, and every other text its cause and place.

mod claims;
mod forms;
mod laws;
mod limits;
mod logic;
mod refusals;

use ctd_input::{Error, Options, read_system};
use ctd_poly::{Context, System};

fn read(text: &str) -> Result<System, Error> {
    read_system(text, &Options::default(), &Context::new())
}

/// The system as `unknowns | parameters | relations`.
fn shown(system: &System) -> String {
    let (ring, relations) = (system.ring(), system.relations());
    let names: Vec<&str> = ring.names().collect();
    let (unknowns, parameters) = names.split_at(names.len() - system.parameter_count());
    let equations = relations.equations.iter().map(|p| ring.display(p).to_string());
    let inequations = relations.inequations.iter().map(|p| format!("{} != 0", ring.display(p)));
    let relations: Vec<String> = equations.chain(inequations).collect();
    format!("{} | {} | {}", unknowns.join(" "), parameters.join(" "), relations.join(", "))
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(shown(&read(text).unwrap_or_else(|error| panic!("{}", error.render(text)))), expected, "{text}");
}

/// Asserts a fault at the part of `marked` between `«` and `»`, whose message and hint hold `words`.
#[track_caller]
fn refused_by<T: std::fmt::Debug>(reader: impl Fn(&str) -> Result<T, Error>, marked: &str, words: &str) {
    let error = reader(&marked.replace(['«', '»'], "")).expect_err(marked);
    assert!(error.to_string().contains(words) && error.hint().is_some(), "{marked}: {error}");
    let (before, rest) = marked.split_once('«').unwrap();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let expected = (before.matches('\n').count() + 1, column, rest.chars().position(|c| c == '»').unwrap());
    let place = error.place().unwrap();
    assert_eq!((place.line, place.column, place.length), expected, "{marked}: {error}");
}

#[track_caller]
fn refused(marked: &str, words: &str) {
    refused_by(read, marked, words);
}
