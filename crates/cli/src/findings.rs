//! What the work has found so far, for the thread that watches it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use ctd_solver::{Answer, Context, Format, Problem, Snapshot, Solver};

use crate::failure::Outcome;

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
        let is_list = format == Format::Text
            && (answer.is_real() || matches!(answer.kind(), "ctd" | "count" | "groebner" | "set" | "triangular"));
        Ok(Self { text, is_partial: answer.is_partial(), is_list })
    }
}

pub(crate) struct Findings {
    format: Format,
    /// What prints partial answers, if they are wanted.
    printer: Option<Solver>,
    has_parameters: AtomicBool,
    is_real: AtomicBool,
    latest: Mutex<Option<Snapshot>>,
    /// The first snapshot, which is written out beside the work.
    first: OnceLock<Printed>,
}

impl Findings {
    pub(crate) fn new(format: Format, printer: Option<Solver>) -> Arc<Self> {
        Arc::new(Self {
            format,
            printer,
            has_parameters: false.into(),
            is_real: false.into(),
            latest: None.into(),
            first: OnceLock::new(),
        })
    }

    pub(crate) fn note_problem(&self, problem: &Problem) {
        self.has_parameters.store(!problem.parameters().is_empty(), Relaxed);
        self.is_real.store(problem.is_real(), Relaxed);
    }

    /// Fails now if the answer is to be a picture, and cannot be one.
    pub(crate) fn check_picture(&self, is_real: bool, parameters: &[&str], solver: &Solver) -> Outcome<()> {
        if self.format == Format::Svg { Ok(solver.check_picture(is_real, parameters)?) } else { Ok(()) }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.is_real.load(Relaxed)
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
        let (format, Some(printer)) = (self.format, self.printer.clone()) else { return };
        let _ = thread::Builder::new().spawn(move || {
            let cx = Context::new().with_threads(1);
            let solver = printer.with_context(cx.clone());
            if let Ok(printed) = snapshot.answer(&cx).and_then(|answer| Printed::new(&answer, format, &solver)) {
                deliver(printed);
            }
        });
    }
}
