//! The reasons given for a verdict or an answer are this stock's own, and true of any stock.

use crate::support::{Tables, assert_all_close, assert_close, paired, quick_fit};
use otolith::chart::{Figure, svg};
use otolith::presentation::{Chapter, Request, Selection, View};
use otolith::study::Studies;
use otolith::{Assumption, Presentation, Sampling, Study, Weights};

fn gag() -> Tables {
    Tables::of(&otolith::formats::load(&["stocks/gag"]).unwrap())
}

fn study(tables: &Tables) -> Study {
    otolith::open(&tables.files()).unwrap()
}

fn assert_whole(chapter: &Chapter) {
    let pictures = chapter.figures.iter().map(|figure| svg(figure) + &figure.alternative);
    for text in pictures.chain([chapter.text()]) {
        assert!(
            ["NaN", " inf ", "none thousand", "none times"].iter().all(|gap| !text.contains(gap)),
            "{text}"
        );
    }
    assert!(!chapter.paragraphs.is_empty() && !chapter.figures.is_empty(), "{}", chapter.id);
}

/// On the stock, and on fishing.
fn reasons(study: &Study) -> [Chapter; 2] {
    let summary = Presentation::new(study, Weights::Pounds, Sampling::default()).summary();
    let found =
        |id| summary.chapters.iter().find(|one| one.id == id).expect(&summary.headline).clone();
    let both = ["why-stock", "why-fishing"].map(found);
    both.iter().for_each(assert_whole);
    both
}

fn reason_for(study: Study, query: &str) -> Chapter {
    let view = if query.starts_with("abc") { View::CatchLimits } else { View::WhatIf };
    let settings = form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    let request = Request { trials: usize::MAX, replicates: 300, settings, ..Request::default() };
    let content = Selection::new(&Studies::new(study), &request).content(view);
    assert_eq!(content.complaints, [""; 0]);
    let why = content.chapters.into_iter().find(|chapter| chapter.id == "why").unwrap();
    assert_whole(&why);
    why
}

fn figure<'a>(chapter: &'a Chapter, id: &str) -> &'a Figure {
    chapter.figures.iter().find(|figure| figure.id == id).unwrap()
}

#[track_caller]
fn assert_says(chapter: &Chapter, words: &str) {
    assert!(chapter.text().contains(words), "no \"{words}\" in {}", chapter.text());
}

/// The mean of some fleets' sum over some years, straight from a table.
fn tabled(
    tables: &Tables,
    table: &str,
    fleets: &[&str],
    years: std::ops::RangeInclusive<i32>,
) -> f64 {
    let rows = tables.text(table).lines().skip(1).map(|line| Vec::from_iter(line.split(',')));
    let rows =
        rows.filter(|row| fleets.contains(&row[0]) && years.contains(&row[1].parse().unwrap()));
    rows.map(|row| row[2].parse::<f64>().unwrap()).sum::<f64>() / years.clone().count() as f64
}

#[test]
fn the_reasons_are_the_numbers_of_the_tables_and_of_the_fit() {
    let (tables, study) = (gag(), study(&gag()));
    let ([stock, fishing], results) = (reasons(&study), study.results().unwrap());
    assert_eq!(
        [&stock.title, &fishing.title],
        ["Why was the stock overfished?", "Why was there overfishing?"]
    );
    let [early, late] =
        [1980..=1984, 2015..=2019].map(|years| tabled(&tables, "indices", &["headboat"], years));
    let fell = format!(
        "The “Headboats” index fell: in 2015–2019 it was {:.0}% of its level of 1980–1984",
        100.0 * late / early
    );
    assert_says(&stock, &fell);
    assert_says(&stock, "stand-in samples");
    let recruits = &results.series.recruits;
    let recent = recruits[recruits.len() - 5..].iter().sum::<f64>() / 5000.0;
    assert_says(
        &stock,
        &format!(
            "In 2015–2019, {} thousand young fish",
            otolith::presentation::significant(recent, 3)
        ),
    );
    let bars = &figure(&stock, "why-ages").columns[1].values;
    assert_close(
        "age 1",
        bars[0],
        100.0 * recruits[recruits.len() - 1] / results.benchmarks["r_reference"],
        1e-9,
    );

    let deaths = figure(&fishing, "why-deaths");
    let row = deaths.row_names.iter().position(|name| name == "Recreational landings").unwrap();
    let landed = tabled(&tables, "removals", &["headboat", "recreational"], 2017..=2019);
    assert_close("recreational landings", deaths.columns[0].values[row], landed, 0.02);
    let [_, killed, at_limit] = &figure(&fishing, "why-toll").columns[..] else { panic!() };
    let total: f64 = deaths.columns[0].values.iter().sum();
    assert_close("all deaths", killed.values[17..].iter().sum::<f64>() / 3.0, total, 1e-9);
    let ratios = &results.series.f_ratio[results.series.f_ratio.len() - 20..];
    for ((killed, at_limit), &ratio) in paired(paired(&killed.values, &at_limit.values), ratios) {
        // Twice the pressure kills more fish, but fewer than twice as many.
        assert!((ratio.min(1.0)..=ratio.max(1.0)).contains(&(killed / at_limit)));
    }
}

#[test]
fn a_healthy_stock_is_not_explained_as_a_sick_one() {
    let rising = Tables::example().edit("removals", |row| {
        let since = (row[1].parse::<f64>().unwrap() - 2004.0).max(0.0);
        row[2] = (row[2].parse::<f64>().unwrap() * libm::pow(0.7, since)).to_string();
        true
    });
    // The simulated stock's own parameters, under these catches, and with no data to contradict them.
    let values = quick_fit(&Tables::example().open()).parameters;
    let kept = values.iter().filter(|(name, _)| !name.contains("log_f"));
    let rows: String = kept.map(|(name, value)| format!("{name},{value},no\n")).collect();
    let tables = rising.with("parameters", format!("parameter,value,estimate\n{rows}"));
    let [stock, fishing] = reasons(&study(&tables));
    assert_eq!(
        [&stock.title, &fishing.title],
        ["Why was the stock not overfished?", "Why was there no overfishing?"]
    );
    assert_says(&fishing, "over the limit in none of the 10 years to 2024");
    assert_says(&stock, "times what such a stock holds");
}

#[test]
fn data_that_the_fit_lacks_are_not_given_as_evidence() {
    let (tables, base) = (Tables::example(), study(&Tables::example()));
    assert_says(&reasons(&base)[0], "That rests on the ages of fish sampled in");
    let without = |tables_left_out: &[(&str, &str)]| {
        let each = tables_left_out.iter().flat_map(|&(table, data)| {
            let fleets = tables.text(table).lines().skip(1).flat_map(|line| line.split(',').next());
            let fleets = std::collections::BTreeSet::from_iter(fleets);
            fleets.into_iter().map(move |fleet| Assumption::without(data, fleet))
        });
        reasons(&base.assuming(&Vec::from_iter(each)).unwrap())[0].clone()
    };
    let blind = without(&[("indices", "index")]);
    assert_says(&blind, "No index of abundance counts in this fit");
    assert!(blind.figures.iter().all(|figure| figure.id != "why-indices"));
    let (ages, lengths) =
        (("age_compositions", "age_composition"), ("length_compositions", "length_composition"));
    assert_says(&without(&[ages]), "inferred from the lengths of fish");
    assert_says(&without(&[ages, lengths]), "inferred and was not observed");
}

#[test]
fn stored_results_have_reasons_and_a_failed_fit_has_none() {
    let fitted = study(&Tables::example());
    let values = &fitted.results().unwrap().parameters;
    let rows: String = values.iter().map(|(name, value)| format!("{name},{value},no\n")).collect();
    let stored = Tables::example().with("parameters", format!("parameter,value,estimate\n{rows}"));
    let stored = study(&stored.row("stock", "refitting_off", "a test"));
    for (stored, fitted) in paired(reasons(&stored), reasons(&fitted)) {
        assert_eq!(stored.paragraphs, fitted.paragraphs);
    }
    assert_says(&reason_for(stored, "rule=closure"), "young fish a year");
    let failed = study(&crate::convergence::confounded());
    let summary = Presentation::new(&failed, Weights::Pounds, Sampling::default()).summary();
    assert!(summary.chapters.iter().all(|chapter| !chapter.id.starts_with("why")));
}

#[test]
fn a_production_stock_is_explained_by_its_growth_and_its_catch() {
    let mut study = otolith::open_paths(&["stocks/red-grouper/production.inp"]).unwrap();
    let ([stock, fishing], status) = (reasons(&study), study.status().unwrap());
    assert_says(&stock, "knows nothing of ages");
    assert_says(&stock, "” disagree, and the model cannot follow both");
    assert_says(&fishing, "cannot say whose fish they were");
    let [_, caught, at_limit] = &figure(&fishing, "why-toll").columns[..] else { panic!() };
    let ratios = Vec::from_iter(paired(&caught.values, &at_limit.values).map(|(a, b)| a / b));
    let yearly = &status.fishing.history.values;
    assert_all_close("F ratio", &ratios, &yearly[yearly.len() - 20..], 1e-6);
    let [_, growth, catch] = &figure(&stock, "why-growth").columns[..] else { panic!() };
    let sizes = &status.stock.history.values;
    for ((growth, catch), ends) in
        paired(paired(&growth.values, &catch.values), sizes[sizes.len() - 21..].windows(2))
    {
        assert_eq!(growth > catch, ends[1] > ends[0]);
    }
    study.refit(30).unwrap();
    assert_says(&reason_for(study, "rule=catch&catch=300000"), "and the catch is 300,000");
}

#[test]
fn indices_that_ran_opposite_ways_in_different_years_do_not_disagree() {
    let [stock, _] = reasons(&otolith::open_paths(&["stocks/red-snapper"]).unwrap());
    assert!(
        [" index rose: ", " index fell: "].iter().all(|course| stock.text().contains(course)),
        "{}",
        stock.text()
    );
    assert!(!stock.text().contains("disagree"), "{}", stock.text());
}

#[test]
fn an_option_says_when_it_counts_on_more_young_fish_than_of_late() {
    const CAUTION: &str = "If there are no more of them";
    let usual = reason_for(study(&gag()), "rule=catch&catch=200");
    assert_says(&usual, CAUTION);
    assert_says(&usual, "of those are thrown back dead");
    let low = reason_for(study(&gag()), "rule=catch&catch=200&low_recruitment=yes");
    let projected = |why: &Chapter| *why.figures[0].columns[2].values.last().unwrap();
    assert!(projected(&low) < 0.5 * projected(&usual));
}

#[test]
fn the_limits_are_explained_by_the_rule_that_sets_them() {
    let limits = |query: &str| {
        let mut study = study(&Tables::example());
        study.refit(24).unwrap();
        reason_for(study, query)
    };
    let cautious = limits("abc=p_star&abc.p=0.3&abc.buffer=0.1");
    for words in ["It rises from", "to cut that chance to 30%", "% of the OFL", "keep back 10%"] {
        assert_says(&cautious, words);
    }
    let even = limits("abc=p_star&abc.p=0.5");
    assert_says(&even, "leaves no margin for doubt. In 2027 it is the whole OFL.");
    assert_says(
        &limits("abc=rebuild&abc.chance=0.7&abc.target=2044"),
        "of rebuilding by 2044 needs lighter fishing",
    );

    let mut production = otolith::open_paths(&["stocks/red-grouper/production.inp"]).unwrap();
    production.refit(30).unwrap();
    assert_says(&reason_for(production, "abc=p_star&abc.constant=yes"), "held to one amount");
}
