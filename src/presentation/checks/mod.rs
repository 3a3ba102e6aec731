//! The checks as chapters, each with a verdict in words, its threshold and that threshold's source.

mod age_production;
mod hindcast;
mod jitter;
mod profile;
mod retrospective;
mod runs_test;
mod self_test;
mod sensitivity;
mod weights;
mod wording;

use super::production::second_opinion_chapters;
use super::stock_view::StockView;
use super::{Chapter, Table, Verdict, Vocabulary, Weights};
use crate::diagnostics::{Check, Diagnosis, Findings, Grade, Plan, Review, Tally};
use crate::results::Results;
use serde_json::{Value, json};
use wording::{Wording, listed, plural};

/// A chapter for each check of the plan, after an overview if there are several. A check whose
/// jobs are not all in shows what it has, with no verdict.
pub fn chapters(
    plan: &Plan,
    findings: &Findings,
    results: &Results,
    weights: Weights,
) -> Vec<Chapter> {
    let (assessment, review) = (plan.assessment(), Review::new(plan, findings, results));
    let (found, words) = (&review.diagnosis, &Vocabulary::new(assessment, results, weights));
    let Diagnosis { age_production, profiles, .. } = found;
    let credit = &StockView::of_fit(assessment, results, weights).credit();
    let told = review.judgements.iter().filter_map(|&judgement| {
        let wording =
            &Wording { plan, assessment, base: plan.base(), results, words, credit, judgement };
        Some(match judgement.check {
            Check::Retrospective => retrospective::chapter(wording, found.retrospective.as_ref()?),
            Check::Hindcast => hindcast::chapter(wording, found.hindcast.as_ref()?),
            Check::Sensitivity => sensitivity::chapter(wording, found.sensitivity.as_ref()?),
            Check::RunsTest => runs_test::chapter(wording, found.runs_test?),
            Check::Weights => weights::chapter(wording, found.weights.as_ref()?),
            Check::AgeProduction => age_production::chapter(wording, age_production.as_ref()?),
            Check::Profile => profile::chapter(wording, profiles.as_ref()?, found.refused_profiles),
            Check::SelfTest => self_test::chapter(wording, found.self_test.as_ref()?),
            Check::Jitter => jitter::chapter(wording, found.jitter.as_ref()?),
        })
    });
    let second_opinions = |opinion| second_opinion_chapters(opinion, results, words);
    let others = review.second_opinion.into_iter().flat_map(second_opinions);
    let mut chapters: Vec<Chapter> = told.chain(others).collect();
    if chapters.len() > 1 {
        chapters.insert(0, overview(&review, words, &chapters));
    }
    chapters
}

fn overview(review: &Review, words: &Vocabulary, chapters: &[Chapter]) -> Chapter {
    let judged = || chapters.iter().filter_map(|one| Some((&one.title, one.verdict.as_ref()?)));
    let count = |grade| judged().filter(|(_, verdict)| verdict.grade == grade).count();
    let care = if count(Grade::Caution) == 1 { "calls for care" } else { "call for care" };
    let grades = [Grade::Passed, Grade::Caution, Grade::Failed, Grade::Open];
    let counts = grades.map(count).into_iter().zip(["passed", care, "failed", "gave no verdict"]);
    let present = counts.filter(|&(count, _)| count > 0);
    let tally = listed(present.map(|(count, outcome)| format!("{count} {outcome}")));
    let Tally { planned, finished, failed } = review.runs;
    let mut finding = match finished {
        _ if finished == planned => format!("Of {} checks, {tally}.", chapters.len()),
        0 => format!("The checks need {}.", plural(planned, "refit")),
        _ => format!("{finished} of {} are done.", plural(planned, "refit")),
    };
    if failed > 0 {
        finding += &format!(" {} gave no fit.", plural(failed, "run"));
    }
    if words.has_stand_ins {
        finding += " This stock's age and length samples are stand-ins, so these are checks of a \
                    reconstruction and not of the official assessment.";
    }
    let rule = "The grade is the worst of the checks'. A failed check is a reason to look closer, \
                and passing them all does not prove a model right.";
    let rows = judged().map(|(title, verdict)| vec![title, verdict.grade.word(), &verdict.finding]);
    let table = Table::new("Each check's verdict", ["Check", "Verdict", "Finding"], rows).prose();
    let verdict = Some(Verdict { grade: review.grade, finding, rule: rule.to_owned() });
    let title = "Can the assessment be trusted?";
    Chapter { verdict, tables: vec![table], ..Chapter::new("checks", title) }
}

/// Each check's statistics under its key, beside `base` and `verdicts`. A plan of one check has
/// that check's keys at the top.
pub fn json(plan: &Plan, findings: &Findings, chapters: &[Chapter]) -> Value {
    let verdicts = chapters.iter().map(|chapter| (chapter.id.clone(), json!(chapter.verdict)));
    let warnings: Vec<&String> = chapters.iter().flat_map(|chapter| &chapter.warnings).collect();
    let mut all = json!({ "name": plan.assessment().name });
    if plan.has(Check::Jitter) || plan.has(Check::SelfTest) {
        all["seed"] = json!(plan.options().seed);
    }
    all["stand_ins"] = json!(plan.assessment().has_stand_ins());
    all["verdicts"] = verdicts.collect();
    all["base"] = json!(plan.base());
    for (key, found) in json!(findings.diagnosis(plan)).as_object().into_iter().flatten() {
        match found.as_object().filter(|_| plan.options().checks.len() == 1) {
            Some(keys) => keys.iter().for_each(|(key, value)| all[key] = value.clone()),
            None if found.is_null() => {}
            None => all[key] = found.clone(),
        }
    }
    all["warnings"] = json!(warnings);
    all
}
