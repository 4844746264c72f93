//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use serde_json::Value;

pub(crate) const CTD: &str = env!("CARGO_BIN_EXE_ctd");

/// The saved files of format version 1.
pub(crate) fn saved() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1")
}

/// The root of the repository; `None` in a packaged crate, which has no manual.
pub(crate) fn repository() -> Option<PathBuf> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    (!package.join("Cargo.toml.orig").exists()).then(|| package.join("../.."))
}

/// A command of each kind and with each added key, on the saved `.poly` files.
pub(crate) const COMMANDS: [&str; 37] = [
    "solve quadratic.poly",
    "solve example.poly --canonical",
    "solve example.poly --order auto --verify",
    "solve example.poly --at u=1,v=-2/3",
    "solve example.poly --at u=0,v=1",
    "solve names.poly",
    "solve modular.poly --at a=2",
    "count quadratic.poly --canonical --verify",
    "count quadratic.poly --at a=1,b=2,c=1",
    "solve quadratic.poly --generic --canonical",
    "count quadratic.poly --generic --at a=0,b=2,c=1",
    "project quadratic.poly --generic",
    "discriminant quadratic.poly --depth 1 --verify",
    "groebner example.poly --verify",
    "groebner quadratic.poly --generic --canonical",
    "groebner modular.poly --monomial-order lex --at a=2",
    "triangularize example.poly --verify",
    "triangularize modular.poly --kalkbrener --verify",
    "project quadratic.poly",
    "discriminant quadratic.poly --canonical",
    "set complement sphere.poly",
    "set difference sphere.poly sphere.poly",
    "set disjoint sphere.poly",
    "set closure sphere.poly",
    "set refine sphere.poly planes.poly",
    "set equal sphere.poly sphere.poly",
    "set equal sphere.poly planes.poly",
    "set image -e x=t^2 -e y=1/t",
    "set preimage -e x=s -e y=t -e z=s*t planes.poly",
    "solve quadratic.poly --let b=1/2",
    "factor -e a*x^3/2-a*x/2 --unknowns x",
    "factor -e 3*x^2+3 --characteristic 5",
    "resultant -e a*x^2/3+1 -e x-y --eliminate x --parameters a",
    "canonical sphere.poly",
    "canonical sphere.poly --prime",
    "verify planes.poly sphere.poly",
    "verify planes.poly planes.poly --method groebner",
];

/// A new folder with the saved files in it. It is removed when this is dropped.
pub(crate) struct Shell(pub(crate) PathBuf);

#[derive(Debug, PartialEq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
    }
}

impl Shell {
    pub(crate) fn empty() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("ctd-{}-{}", std::process::id(), COUNT.fetch_add(1, Relaxed));
        let shell = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::create_dir_all(&shell.0).unwrap();
        shell
    }

    pub(crate) fn new() -> Self {
        let shell = Self::empty();
        for path in files(&saved(), "") {
            fs::copy(&path, shell.0.join(path.file_name().unwrap())).unwrap();
        }
        shell
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    /// The arguments are parted by spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(CTD);
        command.args(arguments.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn pipe(&self, input: &str, arguments: &str) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        // A refusal may come before the input is read.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap().into()
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        self.pipe("", arguments)
    }

    /// The answer, be it yes or no.
    #[track_caller]
    pub(crate) fn answer(&self, arguments: &str) -> String {
        let ran = self.run(arguments);
        assert!(ran.status < 2 && ran.err.is_empty(), "{arguments}: {ran:?}");
        ran.out
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.answer(&format!("{arguments} --format json"))).unwrap()
    }

    /// By Gröbner bases, and not by the chains that gave the sets.
    #[track_caller]
    pub(crate) fn assert_same_set(&self, first: &str, second: &str) {
        self.write("first", first);
        let ran = self.pipe(second, "verify first - --method groebner");
        assert_eq!((ran.status, &*ran.out), (0, "yes\n"), "{first}\n{second}\n{}", ran.err);
    }
}

impl Drop for Shell {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// The files of a folder whose names have this ending, sorted.
pub(crate) fn files(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.to_str().unwrap().ends_with(ending));
    paths.sort();
    paths
}
