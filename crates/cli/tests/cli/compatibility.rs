//! Files of format version 1 open in every later release. Add to `tests/version-1`, and change nothing there.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, files, saved};

#[test]
fn saved_answers_open_whole() {
    let (shell, mut kinds) = (Shell::new(), BTreeSet::new());
    for path in files(&saved(), ".json") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let stored: Value = serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        assert_eq!(shell.json(&format!("show {name}")), stored, "{name}");
        assert!(!shell.answer(&format!("show {name}")).is_empty());
        kinds.insert(stored["kind"].to_string());
    }
    assert_eq!(kinds.len(), 7);
}

#[test]
fn saved_systems_still_mean_what_their_saved_answers_say() {
    let shell = Shell::new();
    for pair in [
        "quadratic.poly quadratic.count.json",
        "example.poly example.ctd.json",
        "example.poly example.triangular.json",
        "modular.poly modular.ctd.json",
        "names.poly names.ctd.json",
        "sphere.poly sphere.canonical.json",
        "planes.poly planes.set.json",
    ] {
        assert_eq!(shell.answer(&format!("verify {pair}")), "yes\n", "{pair}");
    }
}

#[test]
fn unknown_keys_are_ignored_and_a_missing_characteristic_is_0() {
    let shell = Shell::new();
    let mut answer: Value = serde_json::from_str(&shell.read("example.ctd.json")).unwrap();
    answer.as_object_mut().unwrap().remove("characteristic").unwrap();
    answer["solver"] = json!({"name": ["another", 1.5, null]});
    answer["cells"][0]["time"] = json!(3);
    answer["chains"][0]["rank"] = json!("x");
    assert_eq!(
        shell.pipe(&answer.to_string(), "show - --format json").out,
        shell.answer("show example.ctd.json --format json")
    );
}
