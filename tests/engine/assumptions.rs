//! An assumption reaches the refits, the projections, the documents and the files.

use crate::command_line::{folder_of, typed};
use crate::support::{Tables, assert_all_close, assert_close};
use otolith::formats::{Sheet, read_sheets};
use otolith::presentation::{Request, Selection, Settings, View};
use otolith::study::{Studies, with_edits};
use otolith::{
    Assumption, File, Goal, Presentation, Proposal, Sampling, Study, StudyError, Weights,
};
use serde_json::Value;

const FEW: Sampling = Sampling { trials: usize::MAX, replicates: 300, threads: 1 };

fn gag() -> Study {
    otolith::open_paths(&["stocks/gag"]).unwrap()
}

fn settings(query: &str) -> Settings {
    form_urlencoded::parse(query.as_bytes()).into_owned().collect()
}

fn request(query: &str, pins: &[&str]) -> Request {
    let (settings, pins) = (settings(query), pins.iter().copied().map(settings).collect());
    Request { trials: usize::MAX, replicates: 300, settings, pins, ..Request::default() }
}

fn text_of(files: &[File], name: &str) -> String {
    String::from_utf8(files.iter().find(|file| file.name == name).unwrap().bytes.clone()).unwrap()
}

/// The landings and the dead fish discarded in the first projected years, with no random recruits.
fn first_years(study: &Study) -> Value {
    let option = study.propose("", Proposal::new(2025, Goal::Effort(0.0))).unwrap();
    let shown = Presentation::new(study, Weights::AsReported, FEW).choose(option);
    let json: Value = serde_json::from_str(&shown.projections_json(&[], true)).unwrap();
    json["option"]["projection"]["base"].clone()
}

#[test]
fn an_assumption_is_the_fit_of_tables_that_were_changed_alike() {
    let is_recreational =
        |fleet: &str| fleet.starts_with("headboat") || fleet.starts_with("recreational");
    let tables = Tables::of(&otolith::formats::load(&["stocks/gag"]).unwrap());
    let cut = tables.edit("removals", |row| {
        if is_recreational(&row[0]) {
            row[2] = (0.7 * row[2].parse::<f64>().unwrap()).to_string();
        }
        true
    });
    let assumed = gag().assuming(&[Assumption::sector_catch("recreational", 0.7)]).unwrap();
    assert_all_close("SSB", &assumed.results().unwrap().series.ssb, &cut.fit().series.ssb, 1e-4);
}

#[test]
fn neither_the_order_of_assumptions_nor_earlier_ones_change_a_bit() {
    let all = [
        Assumption::sector_catch("recreational", 0.7),
        Assumption::value("removals.headboat", 1.3),
        Assumption::value("natural_mortality", 0.12),
    ];
    let direct = gag().assuming(&all).unwrap();
    let detour = gag().assuming(&[Assumption::without("index", "headboat")]).unwrap();
    let reversed = detour.assuming(&Vec::from_iter(all.into_iter().rev())).unwrap();
    assert_eq!(direct.results().unwrap().to_json(), reversed.results().unwrap().to_json());
}

#[test]
fn a_drawn_input_keeps_its_spread_around_its_changed_value() {
    let release = "release_mortality.headboat_discards";
    let changes = [Assumption::value("natural_mortality", 0.18), Assumption::value(release, 0.1)];
    let mut study = gag().assuming(&changes).unwrap();
    study.refit(60).unwrap();
    let draws = study.ensemble(60).unwrap().draws;
    // The tables draw M from 0.1 to 0.2 around 0.15, and release mortality from 0.15 to 0.35 around 0.25.
    let (mortality, moved) = (draws["natural_mortality"], draws[release]);
    assert!(
        mortality.p5 > 0.12 && mortality.p5 < 0.15 && mortality.p95 > 0.21 && mortality.p95 < 0.24
    );
    let partner = draws["release_mortality.recreational_discards"];
    let odds = |share: f64| share / (1.0 - share);
    assert!(partner.p5 > 0.15 && partner.p95 < 0.35);
    assert_close("odds", odds(moved.p95) / odds(partner.p95), odds(0.1) / odds(0.25), 1e-3);
}

#[test]
fn a_trial_is_fitted_to_the_moved_draw_and_set_still_fixes_it() {
    let tables = Tables::example().with(
        "uncertainty",
        "quantity,distribution,lower,upper\nnatural_mortality,uniform,0.15,0.25\n",
    );
    let scaled = tables.clone().replace("uncertainty", "0.15,0.25", "0.1875,0.3125");
    let run = |tables: &Tables, flags: &str| {
        let line = format!("ensemble . --trials 6 --seed 2 --json{flags}");
        serde_json::from_str::<Value>(&typed(folder_of(tables).path(), &line).1).unwrap()
    };
    assert_eq!(tables.open().assessment.life.constant_mortality, 0.18);
    let (assumed, by_hand) = (run(&tables, " --assume natural_mortality=0.225"), run(&scaled, ""));
    for key in ["/draws/natural_mortality/median", "/status/ssb_ratio/mean", "/benchmarks/f_msy/sd"]
    {
        let [found, expected] =
            [&assumed, &by_hand].map(|json| json.pointer(key).unwrap().as_f64().unwrap());
        assert_close(key, found, expected, 1e-3);
    }
    assert_eq!(run(&tables, " --set natural_mortality=0.25")["draws"], serde_json::json!({}));
}

#[test]
fn rescaling_a_history_rescales_the_catches_since() {
    let (base, first) =
        (gag(), |study: &Study| first_years(study)["landings"][0].as_f64().unwrap());
    assert_close("reported", first(&base), 539.0, 1e-6);
    let sectors =
        ["commercial", "recreational"].map(|sector| Assumption::sector_catch(sector, 0.5));
    assert_close("all halved", first(&base.assuming(&sectors).unwrap()), 269.5, 1e-6);

    let recent = |recreational: bool| -> f64 {
        let fleets = base.results().unwrap().fleets.iter().filter(|fleet| fleet.kind == "landings");
        let fleets = fleets
            .filter(|fleet| (fleet.sector.as_deref() == Some("recreational")) == recreational);
        fleets.flat_map(|fleet| fleet.removals.iter().rev().take(3)).sum()
    };
    let expected = 539.0 * (recent(false) + 0.5 * recent(true)) / (recent(false) + recent(true));
    assert_close("one sector", first(&base.assuming(&sectors[1..]).unwrap()), expected, 0.01);
    let long_ago = Assumption::value("removals.recreational.1962-1980", 0.5);
    assert_close("long ago", first(&base.assuming(&[long_ago]).unwrap()), 539.0, 1e-6);

    let snapper = otolith::open_paths(&["stocks/red-snapper"]).unwrap();
    let halved = first_years(&snapper.assuming(&sectors).unwrap());
    assert_close("discards", halved["discard_numbers"][0].as_f64().unwrap(), 35.21, 1e-6);
}

#[test]
fn each_kind_of_assumption_reaches_the_rebuilding_of_each_bundled_stock() {
    for folder in std::fs::read_dir("stocks").unwrap() {
        let base = otolith::open_paths(&[folder.unwrap().path()]).unwrap();
        let terms = &base.results().unwrap().likelihood;
        let index = terms.keys().find_map(|key| key.strip_prefix("index.")).unwrap().to_owned();
        let studies = Studies::new(base);
        let controls =
            Selection::new(&studies, &request("", &[])).content(View::Assumptions).controls;
        let otolith::presentation::Input::Slider { value: mortality, .. } = controls[0].input
        else {
            panic!()
        };
        let chances = |assumption: &str| {
            let asked = request(&format!("rule=f&f=0.5&{assumption}"), &[]);
            let content = Selection::new(&studies, &asked).content(View::WhatIf);
            assert!(content.headline.starts_with("First estimate: "), "{}", content.headline);
            content.chapters[0].figures[1].columns[1].values.clone()
        };
        let (usual, lower) = (chances(""), format!("set.natural_mortality={}", 0.9 * mortality));
        for assumption in
            [&lower, "set.removals.sector:recreational=0.7", &format!("use.index.{index}=no")]
        {
            let changed = chances(assumption);
            assert!(changed.len() == usual.len() && changed != usual, "{assumption}");
        }
    }
}

#[test]
fn options_under_different_assumptions_stand_side_by_side_and_say_so() {
    let pins = [
        "rule=f&f=0.5",
        "rule=f&f=0.5&set.natural_mortality=0.09",
        "rule=closure&set.recruitment.steepness=0.3",
    ];
    let mut studies = Studies::new(otolith::open_paths(&["stocks/snowy-grouper"]).unwrap());
    let asked = request("set.natural_mortality=0.1", &pins);
    let sets = Selection::new(&studies, &asked).assumption_sets();
    for assumptions in sets {
        studies.get_mut(&assumptions).unwrap().refit(40).unwrap();
    }
    let selection = Selection::new(&studies, &asked);
    let shown = selection.presentation().unwrap();
    let table = &shown.pinned().unwrap().tables[0];
    let cell = |row: usize, column: usize| table.rows[row][column].to_string();
    assert!(
        cell(0, 0).ends_with("; base assumptions")
            && cell(1, 0).ends_with("; assuming natural mortality 0.09")
    );
    assert_eq!(cell(2, 1), "no answer");
    for (row, pin) in pins[..2].iter().enumerate() {
        let alone = Selection::new(&studies, &request(pin, &[])).content(View::WhatIf);
        assert!(alone.headline.contains(&cell(row, 1)) && alone.headline.contains(&cell(row, 2)));
        assert!(alone.sentence.contains(&format!("comes in {}.", cell(row, 3))));
    }
    assert_ne!(cell(0, 3), cell(1, 3));
    let handout = shown.handout().unwrap().html();
    for words in [
        "Snowy grouper under other assumptions",
        "Your assumptions: natural mortality 0.1.",
        "No stock of a size",
    ] {
        assert!(handout.contains(words), "{words}");
    }
}

#[test]
fn a_pin_whose_refits_were_mostly_dropped_says_so_beside_one_that_is_firm() {
    let mut strict = otolith::formats::load(&["stocks/gag"]).unwrap();
    strict.push(File::new("trimming.csv", "quantity,keep_within\nrecruitment.steepness,bounds\n"));
    let (mut base, lower) =
        (otolith::open(&strict).unwrap(), [Assumption::value("natural_mortality", 0.11)]);
    let mut changed = base.assuming(&lower).unwrap();
    base.refit(48).unwrap();
    changed.refit(48).unwrap();
    let option = |study: &Study| study.scenario("No fishing").unwrap();
    let shown = Presentation::new(&base, Weights::Pounds, FEW);
    let chapter = shown.pin(&base, option(&base)).pin(&changed, option(&changed)).pinned().unwrap();
    let rows = chapter.tables[0].rows.iter();
    let drafts = rows.map(|row| row[0].to_string().ends_with("(a first estimate, without refits)"));
    assert_eq!(Vec::from_iter(drafts), [false, true]);
    for start in ["B: Most trials were dropped", "B: At a bound"] {
        assert!(chapter.warnings.iter().any(|told| told.starts_with(start)), "{start}");
    }
}

#[test]
fn assumptions_that_give_no_fit_show_none_of_the_bases_numbers() {
    let studies = Studies::new(otolith::open_paths(&["stocks/snowy-grouper"]).unwrap());
    let asked = request("set.recruitment.steepness=0.45", &[]);
    let selection = Selection::new(&studies, &asked);
    let summary = selection.summary();
    assert!(
        summary.gauges.is_empty() && summary.figures.is_empty() && summary.benchmarks.is_empty()
    );
    for view in [View::WhatIf, View::Fit, View::Checks] {
        let content = selection.content(view);
        assert!(content.headline == summary.headline && content.chapters.is_empty());
    }
    assert!(matches!(selection.presentation().err(), Some(StudyError::BeyondBounds)));
}

#[test]
fn every_file_of_a_changed_study_says_what_it_is_of_in_the_units_chosen() {
    let mut study = gag().assuming(&[Assumption::value("natural_mortality", 0.13)]).unwrap();
    study.refit(30).unwrap();
    let export = |weights| {
        let option =
            study.propose("Land 220", Proposal::new(2022, Goal::Landings(220.462))).unwrap();
        Presentation::new(&study, weights, FEW).choose(option.clone()).pin(&study, option).export()
    };
    let files = export(Weights::Tonnes).files();
    let names = std::collections::BTreeSet::from_iter(files.iter().map(|file| &file.name));
    assert!(names.len() == files.len() && files.len() > 60);
    for file in &files {
        // A picture's lines are broken between words.
        assert!(String::from_utf8_lossy(&file.bytes).contains("0.13"), "{}", file.name);
        assert!(String::from_utf8_lossy(&file.bytes).contains("mortality"), "{}", file.name);
    }
    assert!(text_of(&files, "option-outcome-table-1.csv").contains("Option: Land 220"));
    let landed = |weights| {
        let sheets = read_sheets(&export(weights).files()).unwrap();
        let sheet = sheets.iter().find(|sheet| sheet.name == "option_outcome_table_1").unwrap();
        sheet.rows[0][4].parse::<f64>().unwrap()
    };
    assert_close("pounds", landed(Weights::Pounds), 220.462, 1e-5);
    assert_close("tonnes", landed(Weights::Tonnes), 100.0, 1e-5);
}

#[test]
fn edited_tables_are_never_headed_as_the_published_assessment() {
    let tables = otolith::formats::load(&["stocks/gag"]).unwrap();
    let mut removals =
        read_sheets(&tables).unwrap().into_iter().find(|sheet| sheet.name == "removals").unwrap();
    removals.rows[5][2] = "400".to_owned();
    let edited = with_edits(tables, vec![removals.file()]);
    let sheets = Vec::from_iter(read_sheets(&edited).unwrap().iter().map(Sheet::file));
    let workbook = otolith::formats::workbook::from_csv(&sheets).unwrap();
    for files in [edited, vec![workbook]] {
        let study = otolith::open(&files).unwrap();
        let shown = Presentation::new(&study, Weights::Pounds, FEW);
        let notes = shown.summary().notes;
        assert!(notes.len() == 2 && notes.iter().all(|note| !note.contains("edits")), "{notes:?}");
        let handout =
            shown.pin(&study, study.scenario("No fishing").unwrap()).handout().unwrap().html();
        assert!(
            handout.contains("Gag, edited: the options")
                && handout.contains("Edited tables: removals.csv.")
        );
        assert!(
            handout.contains("Not the published assessment")
                && !handout.contains("A reconstruction of")
        );
    }
}

#[test]
fn a_command_refuses_an_assumption_that_it_cannot_follow() {
    let folder = folder_of(&Tables::example());
    for (line, cause) in [
        ("fit . --assume natural_mortality=9", "“Natural mortality” must be a number from"),
        ("fit . --assume natural_mortalty=0.1", "the nearest is \"natural_mortality\""),
        ("fit . --assume removals.sector:sport=0.7", "there is no sector \"sport\""),
        ("fit . --without index.surveys", "the nearest is \"index.survey\""),
        ("report . --pin use.index.survey=maybe", "must be yes or no"),
        ("project . --option cach=1", "\"cach\" is not a setting"),
        ("reweight . --without index.survey --tables new", "the tables would not hold"),
    ] {
        let (status, _, errors) = typed(folder.path(), line);
        assert!(status == 2 && errors.contains(cause), "{line}: {errors}");
    }
}

#[test]
fn the_rebuilding_analysis_is_told_in_the_units_chosen() {
    let folder = folder_of(&Tables::example());
    let constant_catch = |units: &str| {
        let line = format!("rebuild . --trials 4 --seed 1 --replicates 9 --units {units}");
        let text = typed(folder.path(), &line).1;
        let told = text.lines().find(|line| line.starts_with("Constant catch that")).unwrap();
        let amount = told.split("median ").nth(1).unwrap().split(' ').next().unwrap();
        amount.replace(',', "").parse::<f64>().unwrap()
    };
    assert_close("pounds", constant_catch("pounds"), 2.20462 * constant_catch("tonnes"), 0.01);
}

#[test]
fn saved_refits_open_only_under_their_own_assumptions() {
    let (mut base, changes) = (gag(), [Assumption::value("natural_mortality", 0.13)]);
    let mut changed = base.assuming(&changes).unwrap();
    changed.refit(3).unwrap();
    assert!(base.restore(&changed.save(None)).is_err());
    let mut again = base.assuming(&changes).unwrap();
    again.restore(&changed.save(Some(3))).unwrap();
    assert_eq!(again.save(None), changed.save(None));
}
