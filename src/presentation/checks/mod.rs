//! The checks as chapters, each with a verdict in words, its threshold and that threshold's source.

mod age_production;
mod hindcast;
mod jitter;
mod profile;
mod retrospective;
mod runs_test;
mod self_test;
mod sensitivity;
mod sensitivity_figures;
mod stand_ins;
mod teller;
mod weights;

use super::{Chapter, Grade, Table, Verdict, Weights};
use crate::diagnostics::{Check, Findings, Plan};
use crate::input::File;
use crate::results::{Results, to_json};
use serde_json::{Value, json};
use teller::{Teller, listed, plural};

/// A chapter for each check of the plan, after an overview if there are several. A check whose
/// jobs are not all in shows what it has, with no verdict.
pub fn chapters(
    plan: &Plan,
    findings: &Findings,
    results: &Results,
    weights: Weights,
) -> Vec<Chapter> {
    let (teller, found) = (Teller::new(plan, results, weights), findings.diagnosis(plan));
    let profiles = |profiles| profile::chapter(&teller, profiles, found.refused_profiles);
    let all = [
        found.retrospective.as_ref().map(|found| retrospective::chapter(&teller, found)),
        found.hindcast.as_ref().map(|found| hindcast::chapter(&teller, found)),
        found.sensitivity.as_ref().map(|found| sensitivity::chapter(&teller, found)),
        found.runs_test.map(|found| runs_test::chapter(&teller, found)),
        found.weights.as_ref().map(|found| weights::chapter(&teller, found)),
        found.age_production.as_ref().map(|found| age_production::chapter(&teller, found)),
        found.profiles.as_deref().map(profiles),
        found.self_test.as_ref().map(|found| self_test::chapter(&teller, found)),
        found.jitter.as_ref().map(|found| jitter::chapter(&teller, found)),
    ];
    let told = Check::ALL.into_iter().zip(all).filter_map(|(check, chapter)| {
        let mut chapter = chapter?;
        stand_ins::qualify(plan.assessment(), check, &mut chapter);
        // A jitter may find the optimum that the base fit missed.
        if !results.converged && check != Check::Jitter {
            chapter.verdict.iter_mut().for_each(|verdict| {
                verdict.grade = Grade::Open;
                "The base fit did not converge, so there is nothing to check against."
                    .clone_into(&mut verdict.finding);
            });
        }
        Some(chapter)
    });
    let mut chapters: Vec<Chapter> = told.collect();
    if Check::ALL.into_iter().all(|check| plan.has(check)) {
        chapters.extend(super::production::checks(plan.opened(), plan.values(), results, weights));
    }
    if chapters.len() > 1 {
        chapters.insert(0, overview(plan, findings, &chapters));
    }
    chapters
}

fn overview(plan: &Plan, findings: &Findings, chapters: &[Chapter]) -> Chapter {
    let judged = || chapters.iter().filter_map(|one| Some((&one.title, one.verdict.as_ref()?)));
    let count = |grade| judged().filter(|(_, verdict)| verdict.grade == grade).count();
    let counts = [
        (Grade::Passed, "passed"),
        (
            Grade::Caution,
            if count(Grade::Caution) == 1 { "calls for care" } else { "call for care" },
        ),
        (Grade::Failed, "failed"),
        (Grade::Open, "gave no verdict"),
    ];
    let present = counts.into_iter().filter(|&(grade, _)| count(grade) > 0);
    let tally = listed(present.map(|(grade, words)| format!("{} {words}", count(grade))));
    let worst = [Grade::Failed, Grade::Caution, Grade::Passed].into_iter().find(|&g| count(g) > 0);
    // Runs that gave no fit must not pass for want of a verdict.
    let worst =
        worst.map(
            |own| if own == Grade::Passed && findings.failed() > 0 { Grade::Caution } else { own },
        );
    let (grade, mut finding) = match findings.finished() {
        done if done == plan.len() => {
            (worst.unwrap_or(Grade::Open), format!("Of {} checks, {tally}.", chapters.len()))
        }
        0 => (Grade::Open, format!("The checks need {}.", plural(plan.len(), "refit"))),
        done => (Grade::Open, format!("{done} of {} are done.", plural(plan.len(), "refit"))),
    };
    if findings.failed() > 0 {
        finding += &format!(" {} gave no fit.", plural(findings.failed(), "run"));
    }
    if stand_ins::are_in(plan.assessment()) {
        finding += " This stock's age and length samples are stand-ins, so these are checks of a \
                    reconstruction and not of the official assessment.";
    }
    let rule = "The grade is the worst of the checks'. A failed check is a reason to look closer, \
                and passing them all does not prove a model right.";
    let rows = judged().map(|(title, verdict)| {
        vec![title.clone(), verdict.grade.word().to_owned(), verdict.finding.clone()]
    });
    let table = Table::new("Each check's verdict", ["Check", "Verdict", "Finding"], rows);
    Chapter {
        verdict: Some(Verdict { grade, finding, rule: rule.to_owned() }),
        tables: vec![Table { is_prose: true, ..table }],
        ..Chapter::new("checks", "Can the assessment be trusted?")
    }
}

/// Each check's statistics under its key, beside `base` and `verdicts`. A plan of one check has
/// that check's keys at the top.
pub fn json(plan: &Plan, findings: &Findings, chapters: &[Chapter]) -> Value {
    let verdicts = chapters.iter().map(|chapter| (chapter.id.clone(), json!(chapter.verdict)));
    let warnings: Vec<&String> = chapters.iter().flat_map(|chapter| &chapter.warnings).collect();
    let mut all = serde_json::Map::new();
    all.insert("name".to_owned(), json!(plan.assessment().name));
    if plan.has(Check::Jitter) || plan.has(Check::SelfTest) {
        all.insert("seed".to_owned(), json!(plan.options().seed));
    }
    all.insert("stand_ins".to_owned(), json!(stand_ins::are_in(plan.assessment())));
    all.insert("verdicts".to_owned(), verdicts.collect());
    all.insert("base".to_owned(), json!(plan.base()));
    if let Value::Object(checks) = json!(findings.diagnosis(plan)) {
        for (key, found) in checks {
            match found {
                Value::Null => {}
                Value::Object(keys) if plan.options().checks.len() == 1 => all.extend(keys),
                found => all.extend([(key, found)]),
            }
        }
    }
    all.insert("warnings".to_owned(), json!(warnings));
    Value::Object(all)
}

/// The JSON, each table as CSV, and each figure as SVG with its numbers as CSV.
pub fn files(plan: &Plan, findings: &Findings, chapters: &[Chapter]) -> Vec<File> {
    let mut files = vec![File::new("checks.json", to_json(&json(plan, findings, chapters)))];
    for chapter in chapters {
        files.extend(crate::report::Chapter::from(chapter.clone()).files());
        files.extend(chapter.figures.iter().map(super::figure_csv));
    }
    files
}
