//! The grades and findings as values, with no chapter made of them.

use super::{Checked, scaled, small};
use crate::support::{Tables, assert_close};
use otolith::assessment::DataKind;
use otolith::catch_curve::Comparison;
use otolith::diagnostics::{
    Check, Grade, NoOpinion, Obstacle, Options, Outcome, Pattern, ProfileFinding, ProfileRequest,
    Review, RunError, peeled,
};
use otolith::formats::bam::{Pair, Proof, Shortfall};
use otolith::formats::tables::sensitivity;

fn review(checked: &Checked) -> Review<'_> {
    Review::new(&checked.plan, &checked.findings, &checked.results)
}

fn first(checked: &Checked) -> (Grade, Option<Obstacle>) {
    let judgement = review(checked).judgements[0];
    (judgement.grade, judgement.obstacle)
}

fn underreported(tables: Tables) -> Tables {
    scaled(tables, "removals", |_, year| if year >= 2016 { 0.25 } else { 1.0 })
}

#[test]
fn the_worst_grade_ignores_those_that_are_open() {
    use Grade::{Caution, Failed, Open, Passed};
    assert_eq!(Grade::worst([Open, Passed]), Passed);
    assert_eq!(Grade::worst([Passed, Caution, Open]), Caution);
    assert_eq!(Grade::worst([Failed, Caution, Open]), Failed);
    assert_eq!((Grade::worst([Open]), Grade::worst([])), (Open, Open));
}

#[test]
fn a_check_is_graded_once_its_runs_are_in() {
    let options = Options { peels: 2, ..Options::only(&[Check::Retrospective]) };
    let mut checked = Checked::planned(&Tables::example().open(), options);
    assert_eq!(first(&checked), (Grade::Open, Some(Obstacle::NotRun)));
    checked.findings.accept(checked.plan.run(0));
    assert_eq!(first(&checked), (Grade::Open, Some(Obstacle::Unfinished)));
    checked.findings.accept(checked.plan.run(1));
    assert_eq!((first(&checked), review(&checked).grade), ((Grade::Passed, None), Grade::Passed));

    checked.results.converged = false;
    assert_eq!(first(&checked), (Grade::Open, Some(Obstacle::BaseNotConverged)));
    checked.results.converged = true;
    checked.findings.accept(Outcome::crashed(1));
    assert_eq!(first(&checked), (Grade::Caution, None));
    checked.findings.accept(Outcome::crashed(0));
    assert_eq!(first(&checked), (Grade::Open, Some(Obstacle::NoFit)));
}

#[test]
fn a_pattern_carries_its_rho_and_stand_ins_soften_its_grade() {
    let checked = Checked::only(&underreported(Tables::example()), Check::Retrospective);
    let found = review(&checked).diagnosis.retrospective.unwrap();
    let rho = found.mohn_rho.ssb.unwrap();
    assert!(rho > found.limits()[1] && found.pattern() == Some(Pattern::InStock(rho)));
    let changes: f64 = found.peels.iter().map(|peel| peel.change.ssb.unwrap()).sum();
    assert_close("mean change", changes / 5.0, rho, 1e-12);
    assert_eq!(first(&checked).0, Grade::Failed);

    let mut opened = checked.plan.opened().clone();
    let samples = opened.assessment.fleets.iter_mut().flat_map(|fleet| &mut fleet.compositions);
    samples.for_each(|series| series.is_stand_in = true);
    let checked = Checked::new(&opened, Options::only(&[Check::Retrospective]));
    assert_eq!(review(&checked).diagnosis.retrospective.unwrap().grade(), Grade::Failed);
    assert_eq!(first(&checked).0, Grade::Caution);
}

#[test]
fn a_profile_says_by_how_much_it_refutes_an_assumption() {
    let mut opened = Tables::example().open();
    opened.set("natural_mortality", 0.36).unwrap();
    let quantity = "natural_mortality".to_owned();
    let profiles = vec![ProfileRequest { quantity, range: Some((0.12, 0.36)) }];
    let options = Options { profiles, profile_points: 5, ..Options::only(&[Check::Profile]) };
    let checked = Checked::new(&opened, options);
    let profile = review(&checked).diagnosis.profiles.unwrap().remove(0);
    let ProfileFinding::Interval { refuted_by, .. } = profile.finding(checked.plan.base()) else {
        panic!("no interval");
    };
    assert_close("gain", refuted_by.unwrap(), profile.rises(|run| run.objective)[4].1, 1e-4);
    assert_eq!(first(&checked).0, Grade::Caution);
}

#[test]
fn the_second_opinion_is_worked_out_once_and_needs_a_status() {
    let opened = Tables::example().open();
    let checked = Checked::planned(&opened, small());
    let opinion = review(&checked).second_opinion.unwrap();
    assert!(std::ptr::eq(opinion, review(&checked).second_opinion.unwrap()));
    assert!(opinion.production.as_ref().unwrap().conversion.is_some());
    let Comparison::Near(medians) = Comparison::of(&opinion.catch_curves) else {
        panic!("{:?}", Comparison::of(&opinion.catch_curves));
    };
    assert!(medians.count > 0 && opinion.grades()[1] == Grade::Passed);
    assert_eq!(Comparison::of(&[]), Comparison::NoSamples);

    let mut failed = Checked::planned(&opened, small());
    failed.results.converged = false;
    let opinion = review(&failed).second_opinion.unwrap();
    assert!(matches!(opinion.production, Err(NoOpinion::NoStatus)));
    assert_eq!(opinion.grades()[0], Grade::Open);
}

#[test]
fn a_peel_says_why_it_cannot_be_made() {
    let assessment = Tables::example().open().assessment;
    assert_eq!(peeled(&assessment, assessment.years.count()), Err(RunError::TooFewYears));
}

#[test]
fn a_proof_is_graded_by_its_gravest_shortfall() {
    let mut proof = Proof::default();
    assert_eq!((proof.shortfall(), proof.grade()), (None, Grade::Passed));
    proof.cautions.push("no reference point".to_owned());
    assert_eq!((proof.shortfall(), proof.grade()), (Some(Shortfall::StatusRule), Grade::Caution));
    proof.benchmarks.push(Pair { subject: "F".to_owned(), bam: 0.2, ours: None, agrees: false });
    assert_eq!((proof.shortfall(), proof.grade()), (Some(Shortfall::Benchmarks), Grade::Caution));
    proof.refitting_off = Some("why".to_owned());
    assert_eq!(proof.shortfall(), Some(Shortfall::RefittingOff("why")));
    assert_eq!(proof.grade(), Grade::Failed);
}

#[test]
fn a_series_that_is_left_out_stays_out_of_every_run() {
    let runs = "sensitivity,change,target,value\n\
                Reread,emphasis,index.commercial,2\n\
                Dropped,drop,index.commercial,\n";
    let mut opened = Tables::example().with("sensitivities", runs).open();
    opened.leave_out("index", "commercial").unwrap();
    let base = opened.assessment.values();
    let emphases = sensitivity::read(&opened, &base).unwrap().runs.into_iter().map(|run| {
        let variant = run.apply(&opened).unwrap().assessment;
        Some(variant.fleet("commercial").unwrap().weighting(DataKind::Index)?.emphasis)
    });
    assert_eq!(Vec::from_iter(emphases), [Some(0.0), None]);

    let mut opened = Tables::example().open();
    let drops_it = |opened: &_| {
        let usual = sensitivity::read(opened, &base).unwrap().runs;
        usual.iter().any(|run| run.name == "Without the commercial index")
    };
    assert!(drops_it(&opened));
    opened.leave_out("index", "commercial").unwrap();
    assert!(!drops_it(&opened));
    let checked = Checked::new(&opened, Options::only(&[Check::RunsTest]));
    let tested = review(&checked).diagnosis.runs_test.unwrap();
    assert!(!tested.is_empty() && tested.iter().all(|one| one.series != "index.commercial"));
}

#[test]
fn only_an_index_or_samples_can_be_left_out() {
    let mut opened = Tables::example().open();
    let before = opened.assessment.clone();
    let misspelt = opened.leave_out("index", "comercial").unwrap_err().to_string();
    assert!(misspelt.ends_with("the nearest is \"index.commercial\""), "{misspelt}");
    assert!(opened.leave_out("removals", "commercial").is_err());
    assert!(opened.assessment == before && opened.left_out.is_empty());
}
