//! Everything that a fit says about a stock, in the shape of `otolith fit --json`.

mod errors;
pub(crate) mod keyed;
mod series;
mod status;
mod warnings;

pub use errors::{SeriesErrors, StatusErrors};
pub use series::{Curves, FleetSeries, Series};
pub use status::Status;
pub use warnings::REPRODUCTION_TOLERANCE;

use crate::assessment::{Assessment, ChosenDefault, Keyword, LikelihoodTerm, Opened, ParameterId};
use crate::benchmarks::{Benchmarker, Benchmarks};
use crate::fit::{Convergence, Fit, FitOptions, Progress, fit};
use crate::model::Model;
use errors::Errors;
use indexmap::IndexMap;
use serde::Serialize;

/// A number that does not exist is NaN here, and `null` in JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Results {
    /// The stock's.
    pub name: String,
    /// Where its data come from.
    pub source: Option<String>,
    /// Why these are stored results, and not a fit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refitting_off: Option<String>,
    /// Whether the fit ended at an optimum.
    pub converged: bool,
    /// Why it stopped.
    pub convergence: Convergence,
    /// The negative log-likelihood, with priors and penalties.
    pub objective: f64,
    /// The largest among the parameters that no bound holds.
    pub max_gradient: f64,
    /// Of the gradient.
    pub evaluations: usize,
    /// How many were free.
    pub estimated_parameters: usize,
    /// `None` without a reference point.
    pub status: Option<Status>,
    /// Under keys such as `f_msy` and `ssb_spr30`.
    pub benchmarks: IndexMap<String, f64>,
    /// Each term of the objective under its key; see [`Self::term`].
    pub likelihood: IndexMap<String, f64>,
    /// The stock's estimates by year.
    pub series: Series,
    /// Each fishing fleet's.
    pub fleets: Vec<FleetSeries>,
    /// Equilibria against F.
    pub curves: Curves,
    /// By name, fixed ones included.
    pub parameters: IndexMap<String, f64>,
    /// Of the parameters that were estimated and are not at a bound.
    pub standard_errors: IndexMap<String, f64>,
    /// Under the keys of `benchmarks`; empty without a Hessian.
    pub benchmark_standard_errors: IndexMap<String, f64>,
    /// `None` without a Hessian.
    pub status_standard_errors: Option<StatusErrors>,
    /// `None` without a Hessian.
    pub series_standard_errors: Option<SeriesErrors>,
    /// The names of the estimates that a bound holds.
    pub at_bound: Vec<String>,
    /// The names of those that the data cannot determine.
    pub inestimable: Vec<String>,
    /// Of SSB and yield.
    pub units: Units,
    /// Everything that the tables left unsaid.
    pub defaults: Vec<ChosenDefault>,
    /// Those about the fit, and then the reader's notes.
    pub warnings: Vec<String>,
    #[serde(skip)]
    fit_warning_count: usize,
    /// The benchmarks as typed values.
    #[serde(skip)]
    pub levels: Benchmarks,
}

/// The labels of a stock's units.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Units {
    /// Of the spawning stock.
    pub ssb: String,
    /// Of landings, discards and yields.
    #[serde(rename = "yield")]
    pub landings: &'static str,
}

/// Any of this crate's results, as the command line prints them.
pub fn to_json(results: &impl Serialize) -> String {
    serde_json::to_string_pretty(results).expect("results have only text keys") + "\n"
}

/// Fits an opened assessment, and works out its benchmarks, status and their errors.
pub fn assess(opened: &Opened, options: FitOptions, report: &mut dyn FnMut(&Progress)) -> Results {
    Results::new(opened, &fit(&opened.assessment, options, report))
}

impl Results {
    /// Works out the benchmarks, status, errors and warnings of a fit.
    pub fn new(opened: &Opened, fit: &Fit) -> Self {
        let assessment = &opened.assessment;
        let mut model = Model::new(assessment);
        model.objective(&fit.values);
        let (state, mut benchmarker) = (model.state(), Benchmarker::new(assessment));
        let levels = benchmarker.benchmarks(state);
        // Errors of 0 would read as certainty.
        let covariance = fit.covariance.as_ref().filter(|_| !fit.estimated.is_empty());
        let errors = covariance.map(|covariance| Errors::new(assessment, &fit.values, covariance));
        let mut warnings = warnings::of_fit(assessment, fit, &model, errors.as_ref());
        warnings.extend(warnings::of_caveats(opened, state));
        let recent = benchmarker.recent.years;
        warnings.extend(warnings::of_benchmarks(&assessment.reference, &levels, recent));
        let fit_warning_count = warnings.len();
        warnings.extend(warnings::of_priors(assessment, fit));
        let later = [opened.uncertainty.as_ref().err(), opened.scenarios.as_ref().err()];
        let later = later.into_iter().flatten().flat_map(|problems| &problems.0);
        warnings.extend(later.map(|fault| format!("{fault} (the fit does not depend on this)")));
        warnings.extend(opened.notes.iter().map(ToString::to_string));
        let name = |&id: &ParameterId| assessment.parameters[id].name.clone();
        let (keys, is_closed) = (keyed::keys(&levels), assessment.closed_parameters());
        let by_key = |values: &[f64]| keys.iter().cloned().zip(values.iter().copied()).collect();
        let by_parameter = errors.iter().flat_map(|errors| &errors.parameters);
        let inestimable = fit.inestimable.iter().chain(&fit.uninformed);
        // By role, so that the few that describe the stock come before the many yearly ones.
        let mut listed = Vec::from_iter((0..fit.values.len()).filter(|&id| !is_closed[id]));
        listed.sort_by_key(|&id| assessment.parameters[id].role as u8);
        Self {
            name: assessment.name.clone(),
            source: assessment.source.clone(),
            refitting_off: assessment.caveats.refitting_off.clone(),
            converged: fit.converged(),
            convergence: fit.convergence,
            objective: fit.objective,
            max_gradient: fit.max_gradient,
            evaluations: fit.evaluations,
            estimated_parameters: fit.estimated.len(),
            status: Status::new(&levels, state.ssb()),
            benchmarks: by_key(&keyed::values(&levels)),
            likelihood: fit.components.iter().cloned().collect(),
            series: Series::new(assessment, state, &levels),
            fleets: FleetSeries::all(assessment, state),
            curves: Curves::new(&mut benchmarker, state, &levels),
            parameters: listed.iter().map(|id| (name(id), fit.values[*id])).collect(),
            standard_errors: by_parameter.map(|(id, error)| (name(id), *error)).collect(),
            benchmark_standard_errors: by_key(errors.as_ref().map_or(&[], |all| &all.benchmarks)),
            status_standard_errors: errors.as_ref().map(|errors| errors.status),
            series_standard_errors: errors.map(|errors| errors.series),
            at_bound: fit.at_bound.iter().map(name).collect(),
            inestimable: inestimable.filter(|&&id| !is_closed[id]).map(name).collect(),
            units: Units::of(assessment),
            defaults: opened.defaults.clone(),
            warnings,
            fit_warning_count,
            levels,
        }
    }

    /// One term of the objective; 0 if the assessment has no such term.
    pub fn term(&self, term: &LikelihoodTerm) -> f64 {
        self.likelihood.get(&term.to_string()).copied().unwrap_or(0.0)
    }

    /// As `otolith fit --json` prints them.
    pub fn to_json(&self) -> String {
        to_json(self)
    }

    /// The warnings about the fit and its benchmarks, and the reader's notes on the tables.
    pub fn warnings_and_notes(&self) -> (&[String], &[String]) {
        self.warnings.split_at(self.fit_warning_count)
    }
}

impl Units {
    /// Those that an assessment's results are in.
    pub fn of(assessment: &Assessment) -> Self {
        let landings = assessment.reference.yield_unit.word();
        Self { ssb: assessment.life.spawning_unit.clone(), landings }
    }
}
