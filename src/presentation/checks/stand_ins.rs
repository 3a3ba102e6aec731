//! What stand-in samples do to each check. They were made so that the full fit returns the
//! published estimates, which says little of what the real samples would do in any other fit.

use crate::assessment::Assessment;
use crate::diagnostics::Check;
use crate::presentation::{Chapter, Grade};

pub fn are_in(assessment: &Assessment) -> bool {
    assessment.compositions().any(|series| series.is_stand_in)
}

/// Says so in the verdict. A check that turns on them can neither pass nor fail outright.
pub fn qualify(assessment: &Assessment, check: Check, chapter: &mut Chapter) {
    let Some(verdict) = chapter.verdict.as_mut().filter(|_| are_in(assessment)) else { return };
    let (is_swayed, effect) = match check {
        Check::Retrospective => (
            true,
            "they were made for the full fit, and can hide a real pattern or make a false one",
        ),
        Check::Hindcast => {
            (true, "they were made knowing the later years, so this is no true test of prediction")
        }
        Check::Sensitivity => {
            (false, "each run only approximates what the real samples would give")
        }
        Check::RunsTest => (false, "their residuals mean nothing, and are not tested"),
        Check::Weights => (false, "their scatter is artificial, and they are not reweighted"),
        Check::AgeProduction => {
            (false, "this check leaves the samples out, so it is little affected")
        }
        Check::Profile => (
            true,
            "their curves are artificial, and an estimate's lowest point is the published value by design",
        ),
        Check::SelfTest => (false, "this check draws new samples, so it is little affected"),
        Check::Jitter => (false, "the real samples may have optima that these do not"),
    };
    let all = assessment.compositions().all(|series| series.is_stand_in);
    let subject = if all { "The age and length samples" } else { "Some of the samples" };
    verdict.finding += &format!(" {subject} are stand-ins: {effect}.");
    if is_swayed && verdict.grade != Grade::Open {
        verdict.grade = Grade::Caution;
    }
}
