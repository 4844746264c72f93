//! What the work has found so far, for the thread that watches it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use ctd_solver::{Answer, Context, Format, Problem, Snapshot, Solver};

/// The time that writing out the latest cases may take after a stop. Then the first ones have to do.
const LAST_WORDS: Duration = Duration::from_millis(300);

/// An answer, not yet written.
#[derive(Clone)]
pub(crate) struct Printed {
    pub(crate) text: String,
    pub(crate) is_partial: bool,
    /// Whether it is text that lists cases or pieces, so that its start is of use alone.
    pub(crate) is_list: bool,
}

impl Printed {
    pub(crate) fn new(answer: &Answer, format: Format, solver: &Solver) -> ctd_solver::Result<Self> {
        let text = solver.print(answer, format)?;
        let is_list =
            format == Format::Text && matches!(answer.kind(), "ctd" | "count" | "groebner" | "set" | "triangular");
        Ok(Self { text, is_partial: answer.is_partial(), is_list })
    }
}

pub(crate) struct Findings {
    /// The format and whether it has colours, if partial answers are wanted.
    form: Option<(Format, bool)>,
    has_parameters: AtomicBool,
    latest: Mutex<Option<Snapshot>>,
    /// The first snapshot, which is written out beside the work.
    first: OnceLock<Printed>,
}

impl Findings {
    pub(crate) fn new(form: Option<(Format, bool)>) -> Arc<Self> {
        Arc::new(Self { form, has_parameters: false.into(), latest: None.into(), first: OnceLock::new() })
    }

    pub(crate) fn note_problem(&self, problem: &Problem) {
        self.has_parameters.store(!problem.parameters().is_empty(), Relaxed);
    }

    pub(crate) fn has_parameters(&self) -> bool {
        self.has_parameters.load(Relaxed)
    }

    pub(crate) fn note(self: &Arc<Self>, snapshot: Snapshot) {
        let earlier = self.latest.lock().unwrap_or_else(PoisonError::into_inner).replace(snapshot.clone());
        if earlier.is_none() {
            let own = self.clone();
            self.write_out(snapshot, move |printed| drop(own.first.set(printed)));
        }
    }

    pub(crate) fn latest(&self) -> Option<Snapshot> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn first(&self) -> Option<&Printed> {
        self.first.get()
    }

    /// The best partial answer that can be had in a moment, if one is wanted.
    pub(crate) fn so_far(&self) -> Option<Printed> {
        let (sender, receiver) = mpsc::channel();
        self.write_out(self.latest()?, move |printed| drop(sender.send(printed)));
        receiver.recv_timeout(LAST_WORDS).ok().or_else(|| self.first().cloned())
    }

    /// On a thread and a context of its own, so that neither the work nor a stop waits for it.
    fn write_out(&self, snapshot: Snapshot, deliver: impl FnOnce(Printed) + Send + 'static) {
        let Some((format, colour)) = self.form else { return };
        let _ = thread::Builder::new().spawn(move || {
            let cx = Context::new().with_threads(1);
            let solver = Solver::new().with_context(cx.clone()).with_colour(colour);
            if let Ok(printed) = snapshot.answer(&cx).and_then(|answer| Printed::new(&answer, format, &solver)) {
                deliver(printed);
            }
        });
    }
}
