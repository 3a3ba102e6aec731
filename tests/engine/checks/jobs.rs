//! A plan's jobs as the page runs them: anywhere, in any order, and cut short.

use super::{Checked, small};
use crate::support::Tables;
use otolith::chart::svg;
use otolith::diagnostics::Grade;
use otolith::diagnostics::{Check, Options, Outcome};
use otolith::presentation::Chapter;

fn grade(chapter: &Chapter) -> Grade {
    chapter.verdict.as_ref().unwrap().grade
}

#[test]
fn outcomes_survive_json_and_arrive_in_any_order() {
    let opened = Tables::example().open();
    let (whole, mut gradual) = (Checked::new(&opened, small()), Checked::planned(&opened, small()));
    let before = gradual.chapters();
    // The overview and the checks, then the production model and the catch curves.
    assert_eq!(before.len(), 1 + Check::ALL.len() + 2);
    let mut checks = before[..=Check::ALL.len()].iter();
    assert!(checks.all(|one| (grade(one) == Grade::Open) == (one.id != "runs_test")));

    for index in (0..gradual.plan.len()).rev() {
        let text = serde_json::to_string(&gradual.plan.run(index)).unwrap();
        assert!(text.len() < 15_000, "{} bytes", text.len());
        assert_eq!(gradual.findings.missing(), Vec::from_iter(0..=index));
        gradual.findings.accept(serde_json::from_str(&text).unwrap());
        let chapters = gradual.chapters();
        assert_eq!(grade(&chapters[0]) == Grade::Open, index > 0);
        assert_eq!(grade(&chapters[1]) == Grade::Open, index > 0);
        for table in chapters.iter().flat_map(|chapter| &chapter.tables) {
            assert!(table.rows.iter().all(|row| row.len() == table.header.len()));
        }
    }
    assert!(gradual.findings == whole.findings);
    for chapter in whole.chapters() {
        assert!(!chapter.text().contains("NaN") && !chapter.text().contains("inf "));
        assert!(
            chapter.figures.iter().all(|f| !f.alternative.is_empty() && !svg(f).contains("NaN"))
        );
    }
}

#[test]
fn jobs_that_crash_are_shown_as_failed() {
    let mut checked = Checked::planned(&Tables::example().open(), small());
    (0..=checked.plan.len()).for_each(|index| checked.findings.accept(Outcome::crashed(index)));
    assert_eq!(checked.findings.failed(), checked.plan.len());
    assert_ne!(grade(&checked.chapters()[0]), Grade::Passed);
    let has_jobs = |id: &str| id != "runs_test" && Check::ALL.iter().any(|check| check.key() == id);
    for chapter in checked.chapters().iter().filter(|one| has_jobs(&one.id)) {
        assert_eq!(grade(chapter), Grade::Open);
        assert!(chapter.id == "hindcast" || chapter.text().contains("stopped unexpectedly"));
    }
}

#[test]
fn the_seed_decides_the_draws() {
    let opened = Tables::example().open();
    let draw = |seed, index| {
        let options = Options { seed, ..Options::only(&[Check::SelfTest]) };
        Checked::planned(&opened, options).plan.run(index).result.unwrap().objective
    };
    let first = draw(1, 0);
    assert!(first == draw(1, 0) && first != draw(2, 0) && first != draw(1, 1));
}

#[test]
fn every_verdict_says_when_samples_are_stand_ins() {
    let series = Tables::example().text("series").replacen('\n', ",stand_in\n", 1);
    let tables = Tables::example().with("series", series).edit("series", |cells| {
        cells.push(if cells[1] == "index" { "" } else { "yes" }.to_owned());
        true
    });
    let checked = Checked::new(&tables.open(), small());
    // The production model reads no samples.
    for chapter in checked.chapters().iter().filter(|chapter| chapter.id != "production") {
        assert!(chapter.text().contains("stand-ins"), "{}", chapter.id);
    }
    checked.assert_verdict(Check::Retrospective, Grade::Caution, "can hide a real pattern");
    checked.assert_verdict(Check::RunsTest, Grade::Passed, "in the 2 series tested");
}
