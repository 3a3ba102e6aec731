//! A subject's views, controls and documents.

use crate::{files, simulated};
use otolith::input::{File, read_files};
use otolith::report::{self, Chapter, Document, Grade, Phrase, Summary, Table, Verdict, Weights};
use otolith::study::panel::{Input, Panel, Slider};
use otolith::study::{self, Abilities, Board, CatchAge, Control, Request, Settings, Subject};
use otolith::study::{Units, View, Work};

fn settings<const COUNT: usize>(pairs: [(&str, &str); COUNT]) -> Settings {
    pairs.map(|(key, value)| (key.to_owned(), value.to_owned())).into()
}

fn with_trials(tables: &[File], count: usize) -> Box<dyn Subject> {
    let mut subject = study::open(tables, None, &mut |_stage: &str, _: usize| {}).unwrap();
    subject.restart(7);
    let runner: study::Runner = study::runner(tables, Work::Trials, subject.base(), 7).unwrap();
    (0..count).rev().for_each(|index| subject.accept(Work::Trials, index, Some(&runner(index))));
    assert_eq!(subject.trials(), (7, count));
    subject
}

#[test]
fn a_subject_answers_for_an_option() {
    let mut subject = with_trials(&simulated(), 24);
    let option = settings([("rule", "catch"), ("catch", "200"), ("start", "2028")]);
    let request = Request {
        units: Some(Units::Pounds),
        trials: 24,
        replicates: 200,
        is_draft: false,
        scenario: None,
        settings: option.clone(),
        pins: vec![option],
    };
    let Abilities { views, most_trials, scenarios, notes } = subject.abilities();
    assert!(views.contains(&"what-if") && most_trials > 0);
    assert!(!scenarios.is_empty() && notes.is_empty());

    let Board { headline, sentence, label, changes, complaints, controls, chapters, pins } =
        subject.board(View::WhatIf, &request);
    assert!(!headline.is_empty() && !sentence.is_empty() && complaints.is_empty());
    assert_eq!((&changes["catch"][..], pins), ("200", vec![label]));
    assert!(controls.iter().any(|control| control.key == "catch"));
    let ssb_ratio = &chapters[0].figures[0].columns[1];
    assert_eq!(ssb_ratio.values.last(), Some(&3.253215793860641));
    for view in [View::Assumptions, View::Fit, View::Checks] {
        assert!(!subject.board(view, &request).headline.is_empty(), "{view:?}");
    }

    assert!(subject.handout(&request).unwrap().html().contains("Simulated reef fish"));
    assert!(subject.handout(&Request::default()).is_none());
    assert!(subject.report(&request).html().contains("<svg"));
    let written = subject.files(&request);
    assert!(written.iter().any(|file| file.name == "fit.json"));
    assert!(!subject.pending_checks().is_empty());
    let refusal: String = subject.restore(b"[]").unwrap_err();
    assert!(refusal.starts_with("this is not a saved ensemble"), "{refusal}");
}

#[test]
fn a_production_model_is_a_subject_too() {
    let subject = with_trials(&files("stocks/red-grouper/production.inp"), 5);
    let summary: Summary = subject.status(&Request { trials: 5, ..Request::default() });
    assert!(summary.converged && summary.gauges.len() == 2);
    assert!(subject.json().contains("\"b_msy\""));
}

#[test]
fn a_chapter_of_the_program_s_own_goes_in_a_document() {
    let opened = read_files(&simulated()).unwrap();
    let stock = CatchAge::fit(opened.clone(), None, &mut |_, _| {});
    let summary = Summary::new(&opened.assessment, stock.results(), Weights::Pounds, None);
    let Phrase { text, term: _ } = &summary.gauges[0].verdict;
    assert!(!text.is_empty() && report::plain_text(&summary).contains(&summary.gauges[0].value));
    assert_eq!(summary.headline, stock.status(&Request::default()).headline);

    let table = Table {
        caption: "Catches".to_owned(),
        header: vec!["Year".to_owned(), "Catch".to_owned()],
        rows: vec![vec!["2020".to_owned(), report::significant(1234.56, 4)]],
        is_prose: false,
    };
    let verdict =
        Verdict { grade: Grade::Caution, finding: "High.".to_owned(), rule: "Mine.".to_owned() };
    let chapter = Chapter {
        id: "mine".to_owned(),
        title: "My chapter".to_owned(),
        verdict: Some(verdict),
        paragraphs: vec!["A < B.".to_owned()],
        warnings: Vec::new(),
        figures: vec![report::comparison(&[stock.results()])],
        tables: vec![table],
        is_folded: false,
    };
    assert!(chapter.text().contains("Take care: High.") && chapter.text().contains("1,235"));
    let File { name, bytes } = chapter.files().remove(0);
    let lines: Vec<&str> = std::str::from_utf8(&bytes).unwrap().lines().collect();
    assert_eq!((&name[..], lines), ("mine-table-1.csv", vec!["Year,Catch", "2020,1235"]));
    let html = Document::report(&summary, vec![("Mine", vec![chapter])]).html();
    assert!(html.contains("A &lt; B.") && html.contains("1,235"));
}

#[test]
fn a_panel_reads_its_settings() {
    let given = settings([("share", "0.25"), ("year", "1900"), ("low", "yes"), ("rule", "f")]);
    let mut panel = Panel::new(&given);
    panel.group = "Mine";
    assert_eq!(panel.slider("share", "Share", "", Slider::percent(0.5, 0.0..=1.0)), Some(0.25));
    assert_eq!(panel.slider("year", "Year", "", Slider::whole(2025, 2025..=2030, "")), None);
    assert!(panel.switch("low", "Low", "", false));
    let options = ["catch", "f"].map(|rule| (rule.to_owned(), rule.to_uppercase())).to_vec();
    assert_eq!(panel.choice("rule", "Rule", "", options, false), 1);

    let board: Board = panel.into_board("Label".to_owned());
    assert_eq!(
        board.complaints,
        ["“Year” must be a whole number from 2025 to 2030, so its usual setting is shown."]
    );
    let Control { key, label: _, note: _, group, input } = &board.controls[0];
    assert_eq!((&key[..], *group, board.changes.len()), ("share", "Mine", 3));
    match input {
        Input::Slider { value, factor, .. } => assert_eq!((*value, *factor), (25.0, 100.0)),
        Input::Choice { .. } | Input::Switch { .. } => panic!("it is not a slider"),
    }
    assert_eq!(Board::saying("Headline", "Sentence").sentence, "Sentence");
}
