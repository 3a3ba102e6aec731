//! What a reader must know before trusting a fit.

use super::errors::Errors;
use crate::assessment::{
    Assessment, Opened, ParameterId, ReferencePoint, ReferenceRules, Role, Threshold, Years,
};
use crate::benchmarks::{Benchmarks, HIGHEST_F_MSY};
use crate::fit::{Convergence, Fit, GRADIENT_TOLERANCE};
use crate::model::{Model, State};

/// A removal missed by this many standard deviations was not really taken.
const WORST_REMOVAL_SCORE: f64 = 4.0;
/// A coefficient of variation beyond which a ratio is hardly an estimate.
const VAGUE: f64 = 1.0;
/// The most that any year's spawning stock or F may lie from that of a run that is reproduced.
pub const REPRODUCTION_TOLERANCE: f64 = 0.01;

type Warnings = Vec<String>;

pub fn of_fit(stock: &Assessment, fit: &Fit, model: &Model, errors: Option<&Errors>) -> Warnings {
    let (parameters, is_closed) = (&stock.parameters, stock.closed_parameters());
    let mut warnings: Vec<String> = failure(stock, fit).into_iter().collect();
    if model.state().starts_collapsed() {
        warnings.push("The stock cannot sustain the initial F, so it starts from almost no fish; lower the fishing before the first year (initial_f).".to_owned());
    }
    let held =
        fit.uninformed.iter().filter(|&&id| !is_closed[id] && parameters[id].prior.is_none());
    let all_errors = errors.iter().flat_map(|errors| &errors.parameters);
    let vague =
        all_errors.filter(|&&(id, error)| error > parameters[id].upper - parameters[id].lower);
    let missed = model.removal_fits().filter(|fit| {
        libm::log(fit.predicted / fit.observed).abs() * fit.precision.sqrt() > WORST_REMOVAL_SCORE
            && fit.observed > 0.01
            && parameters[fit.log_scale].role == Role::LogF
    });
    let mut list = |opening: &str, ids: Vec<ParameterId>| {
        if !ids.is_empty() {
            warnings.push(format!("{opening}: {}.", stock.parameter_names(&ids)));
        }
    };
    list("At a bound, which decides the value in place of the data", fit.at_bound.clone());
    let opening = "Cannot be estimated, as no data depend on it, and so held at its starting value";
    list(opening, held.copied().collect());
    let vague = vague.map(|&(id, _)| id).collect();
    list("Barely determined, with a standard error wider than its bounds", vague);
    let missed = missed.map(|fit| fit.log_scale).collect();
    list("The model could not match the removals that belong to", missed);
    let last_error = errors.and_then(|errors| errors.series.ssb.last());
    if last_error.zip(model.state().ssb().last()).is_some_and(|(error, ssb)| *error > VAGUE * ssb) {
        warnings.push("The data say little of the stock's size: the last year's spawning stock has a standard error larger than itself.".to_owned());
    }
    warnings
}

pub fn of_caveats(opened: &Opened, state: &State) -> Warnings {
    let (caveats, years) = (&opened.assessment.caveats, opened.assessment.years);
    let gaps = opened.published.iter().filter(|row| row.run.is_none()).filter_map(|row| {
        let year = row.year.filter(|&year| years.contains(year))?;
        let (name, ours) = match row.quantity {
            "ssb" => ("spawning stock", state.ssb()[years.offset(year)]),
            "f" => ("F", state.apical_f(years.offset(year))),
            _ => return None,
        };
        Some((((ours + 1e-9) / (row.value + 1e-9) - 1.0).abs(), name, year))
    });
    let widest = gaps.max_by(|a, b| a.0.total_cmp(&b.0));
    let too_wide = widest.filter(|&(gap, ..)| gap > REPRODUCTION_TOLERANCE);
    let departure = too_wide.zip(caveats.reproduces.as_ref()).map(|((gap, name, year), run)| {
        let percent = 100.0 * gap;
        format!("These results are not those of {run}: {name} in {year} differs by {percent:.1}%.")
    });
    let stored =
        |reason| format!("These are stored results, not a fit. Refitting is off: {reason}.");
    let stored = caveats.refitting_off.iter().map(stored);
    departure.into_iter().chain(stored).chain(caveats.caution.clone()).collect()
}

/// Harmless to the fit, so it stands with the notes.
pub fn of_priors(assessment: &Assessment, fit: &Fit) -> Option<String> {
    let has_prior = |&id: &ParameterId| assessment.parameters[id].prior.is_some();
    let ids: Vec<ParameterId> = fit.uninformed.iter().copied().filter(has_prior).collect();
    let opening = "Decided by its prior alone, as no data depend on it";
    ids.first().map(|_| format!("{opening}: {}.", assessment.parameter_names(&ids)))
}

fn failure(assessment: &Assessment, fit: &Fit) -> Option<String> {
    let steepest = assessment.parameter_names(fit.steepest.as_slice());
    let largest = format!("the largest gradient is {:.1e}, for {steepest}", fit.max_gradient);
    let gradient = format!("{largest}, and must be under {GRADIENT_TOLERANCE:e}");
    let cause = match fit.convergence {
        Convergence::Converged => return None,
        Convergence::Stalled => format!("no step improves it, yet {gradient}"),
        Convergence::OutOfSteps => format!("it ran out of steps while {gradient}"),
        Convergence::Undefined => "the model gives no finite result at the starting values".into(),
        Convergence::NotPositiveDefinite if fit.inestimable.is_empty() => {
            "the Hessian is not positive definite".to_owned()
        }
        Convergence::NotPositiveDefinite => format!(
            "the Hessian is not positive definite, because the data cannot determine {}; fix these or give them priors",
            assessment.parameter_names(&fit.inestimable)
        ),
    };
    Some(format!("The fit did not converge: {cause}."))
}

pub fn of_benchmarks(rules: &ReferenceRules, levels: &Benchmarks, recent: Years) -> Warnings {
    let (mut warnings, current) = (Vec::new(), levels.current_years);
    if recent != current {
        warnings.push(format!(
"The fishery was closed in {current}, so the benchmarks assume the selectivity of {recent}."
));
    }
    if let Threshold::Share(share) = rules.msst {
        warnings.extend(Threshold::doubt(share));
    }
    let sustained = if rules.is_spr_on_curve { " that the stock can sustain" } else { "" };
    for (point, _) in levels.points.iter().filter(|(_, level)| level.is_none()) {
        warnings.push(match point {
ReferencePoint::Msy => {
format!("Yield has no maximum at any F up to {HIGHEST_F_MSY}, so there is no MSY.")
}
ReferencePoint::Spr(percent) => format!(
                "No F{sustained} brings spawning per recruit down to {percent}%, so there is no F{percent}%."
            ),
});
    }
    warnings.push(match levels.reference.as_ref().map(|reference| reference.point) {
        Some(ReferencePoint::Spr(percent)) if rules.point == ReferencePoint::Msy => {
            format!("Status is measured against the proxy F{percent}% in place of MSY.")
        }
        None => "Without its reference point, the stock's status cannot be given.".to_owned(),
        Some(_) => return warnings,
    });
    warnings
}
