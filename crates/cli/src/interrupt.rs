//! Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};

use signal_hook::consts::SIGINT;
use signal_hook::low_level::emulate_default_handler;

const WORKING: u8 = 0;
const PRESSED: u8 = 1;
const FINISHED: u8 = 2;

static STATE: AtomicU8 = AtomicU8::new(WORKING);

/// From now until [`finish`], Ctrl-C is noted. After that it ends the process at once.
pub(crate) fn listen() {
    // This fails, and changes nothing, if the signal is ignored, as in a script's background job.
    let _ = ctrlc::try_set_handler(|| {
        if STATE.fetch_max(PRESSED, SeqCst) == FINISHED {
            let _ = emulate_default_handler(SIGINT);
        }
    });
}

pub(crate) fn is_pressed() -> bool {
    STATE.load(SeqCst) == PRESSED
}

/// Whether Ctrl-C came before the work was over.
pub(crate) fn finish() -> bool {
    STATE.swap(FINISHED, SeqCst) == PRESSED
}

/// On a terminal, ends the process by the signal: a shell goes on with its loop after any exit status, even 130.
pub(crate) fn tell_the_shell() {
    if cfg!(unix) && (io::stdin().is_terminal() || io::stdout().is_terminal() || io::stderr().is_terminal()) {
        let _ = emulate_default_handler(SIGINT);
    }
}
