//! The two tasks, run as a user runs them.

use std::process::Command;

fn xtask(arguments: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask")).args(arguments.split(' ')).output().unwrap();
    let [text, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{text}{errors}");
    text
}

#[test]
fn a_slice_of_the_soak_finds_no_fault() {
    soak("soak --cases 2000");
}

#[test]
fn a_slice_of_the_soak_finds_no_fault_on_the_paths_for_large_inputs() {
    soak("soak --cases 2000 --seed 2000 --lowered --threads 2");
}

fn soak(arguments: &str) {
    let text = xtask(arguments);
    let tally = text.lines().last().unwrap();
    let right: u32 = tally.split(" right").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    assert!(right >= 1950, "{text}");
}

#[test]
fn a_filtered_benchmark_shows_our_figures_beside_the_papers() {
    let text = xtask("bench --suite solve,verify --name montes-s3");
    let rows: Vec<_> = text.lines().filter(|line| line.starts_with("| 3 montes-s3 † |")).collect();
    assert!(
        rows[0].ends_with("| 0.103 | 0.006 | 0.005 | 0.114 | 2 |") && rows[1].ends_with("| 0.584 | 0.182 |"),
        "{text}"
    );
    assert!(rows.iter().all(|row| row.split(" | ").nth(1).unwrap().parse::<f64>().unwrap() > 0.0), "{text}");
}
