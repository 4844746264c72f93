//! An answer on a terminal: its generic case early, and its start alone if it is long.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use crate::findings::Printed;
use crate::screen::Screen;

/// The whole of an answer that took so long is saved, where only its start is shown.
const WORTH_SAVING: Duration = Duration::from_secs(5);
/// The rows that a preview leaves free, for its own last line, the progress and the command.
const SPARE_ROWS: usize = 4;

/// The first cases, shown while the work goes on. They are erased when this is dropped, for the answer repeats them.
pub(crate) struct Preview {
    screen: Screen,
    /// The rows to erase.
    rows: usize,
}

impl Preview {
    /// It stays unless it is `erasable`, as when a trace is written below it.
    pub(crate) fn show(first: &Printed, erasable: bool) -> Self {
        let screen = Screen::now();
        let cases = first.text.strip_suffix(last_line(first)).unwrap_or(&first.text);
        let text = screen.start(cases, screen.rows().saturating_sub(SPARE_ROWS))
            + "Working on the rest. Ctrl-C stops, and prints the cases so far.\n";
        print(&text);
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self { screen, rows: if erasable && !is_dumb { screen.height(&text) } else { 0 } }
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        if self.rows > 0 && self.screen == Screen::now() {
            print(&format!("\r\x1b[{}A\x1b[J", self.rows));
        }
    }
}

fn print(text: &str) {
    let _ = io::stdout().write_all(text.as_bytes()).and(io::stdout().flush());
}

/// The line in which a partial answer says that it is one.
fn last_line(printed: &Printed) -> &str {
    printed.text.split_inclusive('\n').next_back().filter(|_| printed.is_partial).unwrap_or_default()
}

/// What is shown of an answer that took this time, if not all.
pub(crate) fn abridged(printed: &Printed, time: Duration) -> Option<String> {
    let (start, note) = Screen::now().abridged(&printed.text).filter(|_| printed.is_list)?;
    let rest = match (time >= WORTH_SAVING).then(|| save(&printed.text)) {
        Some(Ok(path)) => format!("For all of it: less -R {}", path.display()),
        _ => "For all of it, add `| less` or `-o FILE`; `-o -` prints it here.".into(),
    };
    Some(format!("{start}{note}\n{rest}\n{}", last_line(printed)))
}

fn save(text: &str) -> io::Result<PathBuf> {
    let path = std::env::temp_dir().join(format!("ctd-answer-{}.txt", std::process::id()));
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(&path)?.write_all(text.as_bytes())?;
    Ok(path)
}
