//! The inputs that are files, with their notes and the papers' figures.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use clap::ValueEnum;

use super::measure::Job;
use crate::Outcome;

#[derive(Clone)]
pub(super) struct Input {
    pub(super) name: String,
    pub(super) job: Job,
    /// In the `.poly` format, or in SMT-LIB.
    pub(super) text: String,
    /// The file's `note` lines.
    pub(super) notes: Vec<String>,
    /// The paper's figures, by column.
    pub(super) paper: BTreeMap<String, String>,
}

impl Input {
    pub(super) fn new(name: impl Into<String>, job: Job, text: String) -> Self {
        let notes = text.lines().filter_map(|line| line.strip_prefix("# note: ")).map(String::from).collect();
        Self { name: name.into(), job, text, notes, paper: BTreeMap::new() }
    }
}

/// The `.poly` files of a folder, or the `.smt2` files for a job that takes those. A `.tsv` file of the same name gives their figures and their order.
pub(super) fn folder(path: &Path, job: Job) -> Outcome<Vec<Input>> {
    let table = fs::read_to_string(path.with_extension("tsv")).unwrap_or_default();
    let mut lines = table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split('\t').map(String::from));
    let columns: Vec<_> = lines.next().into_iter().flatten().collect();
    let rows: Vec<BTreeMap<_, _>> = lines.map(|cells| columns.iter().cloned().zip(cells).collect()).collect();

    let (mut inputs, ending) = (Vec::new(), if matches!(job, Job::Eliminate | Job::Smt) { ".smt2" } else { ".poly" });
    for entry in fs::read_dir(path).map_err(|error| format!("{}: {error}", path.display()))? {
        let file = entry?.path();
        if let Some(name) = file.file_name().and_then(|name| name.to_str()?.strip_suffix(ending)) {
            let mut input = Input::new(name, job, String::from_utf8_lossy(&fs::read(&file)?).into());
            let place =
                rows.iter().position(|row| row.get("file").is_some_and(|own| own.trim_end_matches(ending) == name));
            input.paper = place.map(|place| rows[place].clone()).unwrap_or_default();
            inputs.push((place, input));
        }
    }
    inputs.sort_by(|a, b| (a.0, &a.1.name).cmp(&(b.0, &b.1.name)));
    Ok(inputs.into_iter().map(|(_, input)| input).collect())
}

/// Files named `<operation>-<name>.poly`.
pub(super) fn operands(path: &Path) -> Outcome<Vec<Input>> {
    let mut inputs = Vec::new();
    for input in folder(path, Job::Product)? {
        let (operation, name) = input.name.split_once('-').unwrap_or_default();
        let job = Job::from_str(operation, false).map_err(|_| format!("`{}` names no operation", input.name))?;
        inputs.extend(operation_on(name, job, &input.text));
    }
    Ok(inputs)
}

/// An input of arithmetic. The factors of a product also serve for a division.
pub(super) fn operation_on(name: &str, job: Job, text: &str) -> Vec<Input> {
    let jobs = [job].into_iter().chain((job == Job::Product).then_some(Job::Division));
    jobs.map(|job| Input::new(format!("{}-{name}", job.name()), job, text.into())).collect()
}
