//! The one scheduler: ways to a result take turns under rising budgets, since no rule foretells the quickest.

use super::Context;
use crate::{Error, Result};

/// The bound on terms grows by this factor in each round.
const TERMS_GROWTH: usize = 6;
/// The work grows by this factor after the first round, in which most races end,
const QUICK_GROWTH: u64 = 15;
/// and from then on by this one, so that a finishing attempt has not waited many times its own length.
const STEADY_GROWTH: u64 = 4;
/// Ways that bound no size, and may go on where they stopped, lose least under this growth.
const GENTLE_GROWTH: u64 = 3;
/// For so many rounds, the likeliest way is bounded in size too.
const BOUNDED_ROUNDS: u32 = 3;
/// The likeliest way gets this many times the work of another.
const FAVOUR: u64 = 8;

/// What each way may take in one round of a race.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    number: u32,
    terms: usize,
    work: u64,
}

impl Round {
    /// The place of the round, from 0.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// The bound on the terms of a polynomial, which ends most hopeless attempts long before their work is spent.
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// The work of one attempt.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Whether the likeliest way has no bound on terms any more.
    pub fn is_late(&self) -> bool {
        self.number >= BOUNDED_ROUNDS
    }

    /// One turn of a way; `None` if it ran out of work or past a size, or does not apply to the input.
    pub fn attempt<T>(&self, cx: &Context, way: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        forgiven(cx.attempt(self.work, way))
    }

    /// The same with the work of so many turns.
    pub fn attempt_times<T>(
        &self,
        turns: u64,
        cx: &Context,
        way: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<Option<T>> {
        forgiven(cx.attempt(self.work.saturating_mul(turns), way))
    }

    /// One turn of the likeliest way, which is given its bound on terms. In a late round it has none, and then its
    /// refusal ends the race. So a race in which some way is favoured in every round does not go on for nothing.
    pub fn favour<T>(&self, cx: &Context, way: impl FnOnce(Option<usize>, &Context) -> Result<T>) -> Result<Option<T>> {
        let result =
            cx.attempt(self.work.saturating_mul(FAVOUR), |cx| way((!self.is_late()).then_some(self.terms), cx));
        if self.is_late() { result } else { forgiven(result) }
    }

    fn next(self, growth: u64) -> Self {
        Self {
            number: self.number + 1,
            terms: self.terms.saturating_mul(TERMS_GROWTH),
            work: self.work.saturating_mul(growth),
        }
    }
}

fn forgiven<T>(result: Result<Option<T>>) -> Result<Option<T>> {
    match result {
        Err(Error::TooLarge | Error::Unsupported(_)) => Ok(None),
        other => other,
    }
}

impl Context {
    pub(crate) fn race<T>(&self, least_terms: usize, turns: impl FnMut(&Round) -> Result<Option<T>>) -> Result<T> {
        self.rounds(least_terms, |number| if number == 1 { QUICK_GROWTH } else { STEADY_GROWTH }, turns)
    }

    pub(crate) fn take_turns<T>(&self, mut turns: impl FnMut(u64) -> Result<Option<T>>) -> Result<T> {
        self.rounds(0, |_| GENTLE_GROWTH, |round| turns(round.work))
    }

    fn rounds<T>(
        &self,
        least_terms: usize,
        growth: fn(u32) -> u64,
        mut turns: impl FnMut(&Round) -> Result<Option<T>>,
    ) -> Result<T> {
        let policy = self.policy();
        let mut round = Round { number: 0, terms: policy.first_terms.max(least_terms), work: policy.first_work.max(1) };
        loop {
            if let Some(result) = turns(&round)? {
                return Ok(result);
            }
            tracing::debug!(round.number, round.terms, round.work, "every way outgrown");
            self.check()?;
            if round.work == u64::MAX {
                return Err(Error::TooLarge);
            }
            round = round.next(growth(round.number + 1));
        }
    }

    pub(crate) fn prove<T>(&self, proof: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        forgiven(self.attempt(self.policy().proof_work, proof))
    }
}
