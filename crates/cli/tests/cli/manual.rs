//! Runs the `console` blocks of README.md and docs/*.md, and compares what they print.
//!
//! A line that starts with `$ ` is given to `sh`, and the lines after it are its standard output and error. The
//! commands of a page share a folder, in which `benches-data` is the repository's. `$ cat FILE` of a file that is
//! not there writes it. A last line `...` stands for the rest of the output, and a command that starts with
//! `cargo` is not run. A picture that a command writes must be the one in docs.
//! `CTD_UPDATE_DOCS=1 cargo test -p ctd-cli manual` rewrites the outputs and the pictures.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::shell::{CTD, Shell, files, repository};

#[test]
fn the_examples_print_what_the_manual_shows() {
    let Some(root) = repository() else { return };
    let mut commands = 0;
    for path in files(&root, "README.md").into_iter().chain(files(&root.join("docs"), ".md")) {
        let (shell, page) = (Shell::empty(), fs::read_to_string(&path).unwrap());
        std::os::unix::fs::symlink(root.join("benches-data"), shell.0.join("benches-data")).unwrap();
        let fresh = rerun(&page, &shell, &mut commands);
        let is_updated = env::var_os("CTD_UPDATE_DOCS").is_some();
        for picture in files(&shell.0, ".svg") {
            let (drawn, shown) = (fs::read(&picture).unwrap(), root.join("docs").join(picture.file_name().unwrap()));
            if is_updated {
                fs::write(&shown, &drawn).unwrap();
            }
            assert!(fs::read(&shown).unwrap() == drawn, "{}; CTD_UPDATE_DOCS=1 rewrites it", shown.display());
        }
        if is_updated {
            fs::write(&path, fresh).unwrap();
            continue;
        }
        for (number, (shown, printed)) in (1..).zip(page.split('\n').zip(fresh.split('\n'))) {
            assert_eq!(shown, printed, "{}:{number}; CTD_UPDATE_DOCS=1 rewrites it", path.display());
        }
    }
    assert!(commands > 0);
}

/// The page with the outputs of today.
fn rerun(page: &str, shell: &Shell, commands: &mut usize) -> String {
    let (mut fresh, mut in_console) = (String::new(), false);
    let mut lines = page.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        fresh += line;
        if line.starts_with("```") {
            in_console = line.trim_end() == "```console";
        }
        let Some(command) = line.strip_prefix("$ ").filter(|_| in_console) else { continue };
        let (mut command, mut shown) = (command.to_string(), String::new());
        while let Some(more) = lines.next_if(|_| command.ends_with("\\\n")) {
            fresh += more;
            command += more;
        }
        while let Some(output) = lines.next_if(|line| !line.starts_with("$ ") && !line.starts_with("```")) {
            shown += output;
        }
        fresh += &output(command.trim_end(), shown, shell);
        *commands += 1;
    }
    fresh
}

fn output(command: &str, shown: String, shell: &Shell) -> String {
    if command.starts_with("cargo ") {
        return shown;
    }
    if let Some(name) = command.strip_prefix("cat ").filter(|name| !name.contains(' ') && !shell.0.join(name).exists())
    {
        shell.write(name, &shown);
    }
    let path = format!("{}:{}", Path::new(CTD).parent().unwrap().display(), env::var("PATH").unwrap());
    let mut sh = Command::new("sh");
    sh.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", path).current_dir(&shell.0);
    let printed = String::from_utf8(sh.output().unwrap().stdout).unwrap();
    if shown.lines().last() == Some("...") {
        return printed.split_inclusive('\n').take(shown.lines().count() - 1).chain(["...\n"]).collect();
    }
    printed
}
