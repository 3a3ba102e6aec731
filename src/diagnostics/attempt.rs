//! How far a job has got, and a check's jobs together.

use super::run::{Outcome, Run};
use serde::{Serialize, Serializer};

/// How one job stands.
#[derive(Clone, Copy, Debug)]
pub enum Attempt<'a> {
    /// It has not run.
    Waiting,
    /// With the reason.
    Failed(&'a str),
    /// It converged.
    Done(&'a Run),
}

/// How one check's jobs stand. The finished ones include the failed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Tally {
    /// All of them.
    pub planned: usize,
    /// Those that have run.
    pub finished: usize,
    /// Those that gave no fit.
    pub failed: usize,
}

impl<'a> Attempt<'a> {
    pub(super) fn of(outcome: Option<&'a Outcome>) -> Self {
        match outcome.map(|outcome| &outcome.result) {
            None => Self::Waiting,
            Some(Err(cause)) => Self::Failed(cause),
            Some(Ok(run)) => Self::Done(run),
        }
    }

    /// Its fit, if it has one.
    pub fn run(self) -> Option<&'a Run> {
        if let Self::Done(run) = self { Some(run) } else { None }
    }

    /// Why it gave no fit, if it ran and gave none.
    pub fn failure(self) -> Option<&'a str> {
        if let Self::Failed(cause) = self { Some(cause) } else { None }
    }
}

/// `converged` and the run's keys or, without a run, `failure` and nulls.
impl Serialize for Attempt<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Present<'a> {
            converged: bool,
            #[serde(flatten)]
            run: &'a Run,
        }
        #[derive(Default, Serialize)]
        struct Absent<'a> {
            converged: bool,
            failure: Option<&'a str>,
            status: (),
            series: (),
            benchmarks: (),
        }
        match self.run() {
            Some(run) => Present { converged: true, run }.serialize(serializer),
            None => Absent { failure: self.failure(), ..Absent::default() }.serialize(serializer),
        }
    }
}

impl Tally {
    /// Counts them.
    pub fn of(attempts: &[Attempt]) -> Self {
        let failed = attempts.iter().filter_map(|attempt| attempt.failure()).count();
        let converged = attempts.iter().filter_map(|attempt| attempt.run()).count();
        Self { planned: attempts.len(), finished: converged + failed, failed }
    }

    /// Those that gave a fit.
    pub fn converged(self) -> usize {
        self.finished - self.failed
    }
}
