//! A study's many independent runs, which threads and workers make alike.

use super::error::{Result, StudyError};
use super::stock::Stock;
use crate::assessment::{Assumption, Problem, Problems};
use crate::diagnostics::Options;
use crate::ensemble::{Recipe, Trials};
use crate::formats::{self, Stock::CatchAge, Stock::Production};
use crate::jobs::Jobs;
use crate::production::{self, Bootstrap};
use serde::{Deserialize, Serialize};

/// The kinds of independent runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Work {
    /// Refits to redrawn data and inputs.
    Trials,
    /// The refits that the checks need.
    Checks,
}

/// Makes the run of an index, and gives its outcome as JSON.
pub type Runner = Box<dyn Fn(usize) -> String + Sync>;

/// All that a worker needs, beside the stock's files, to make a study's runs without its fit.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Job {
    /// Which runs.
    pub work: Work,
    /// As text, which JavaScript too can read whole.
    pub seed: String,
    /// The study's.
    pub assumptions: Vec<Assumption>,
    /// The parameters of its fit.
    pub values: Vec<f64>,
    /// Those of the fit without its assumptions.
    pub base_values: Vec<f64>,
}

fn runner<Outcome: Serialize>(run: impl Fn(usize) -> Outcome + Sync + 'static) -> Runner {
    Box::new(move |index| serde_json::to_string(&run(index)).unwrap_or_default())
}

impl Stock {
    /// What makes the job's runs, for [`Study::accept`](super::Study::accept) to take up.
    pub fn runner(&self, job: &Job) -> Result<Runner> {
        let seed = job.seed.parse().map_err(|_| StudyError::Seed(job.seed.clone()))?;
        let opened = match &self.contents {
            CatchAge { tables, .. } => tables.assuming(&job.assumptions, &job.base_values)?,
            Production(read) => {
                let fit = fit_production(&read.content)?;
                return Ok(runner(move |index| Bootstrap::new(&fit).run(seed, index)));
            }
        };
        if job.work == Work::Checks {
            let plan = formats::plan_checks(&opened, &job.values, Options::default());
            return Ok(runner(move |index| plan.run(index)));
        }
        let trials = Trials::new(Recipe::new(&opened, job.values.clone(), seed));
        Ok(runner(move |index| trials.run(index)))
    }
}

pub(super) fn fit_production(stock: &production::Stock) -> Result<production::Fit, Problems> {
    Ok(production::Fit::new(stock).map_err(|cause| Problem::new(cause.to_string()))?)
}
