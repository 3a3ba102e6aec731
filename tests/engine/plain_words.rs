//! What the public reads is in words, and says when it was so.

use otolith::chart::{Figure, Layer};
use otolith::presentation::{Request, Selection, View};
use otolith::study::Studies;
use otolith::{Presentation, Sampling, Weights};

fn request(query: &str) -> Request {
    let settings = form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    Request { replicates: 50, settings, ..Request::default() }
}

fn words_of(figure: &Figure) -> Vec<String> {
    let labels = figure.layers.iter().filter_map(|layer| match layer {
        Layer::Rule { label, .. } | Layer::Marker { label, .. } => Some(label),
        _ => None,
    });
    let Figure { title, key, alternative, x, y, .. } = figure;
    [title, key, alternative, &x.label, &y.label].into_iter().chain(labels).cloned().collect()
}

fn bold_numbers(figure: &Figure) -> Vec<[&str; 2]> {
    let endings = figure.layers.iter().filter_map(|layer| match layer {
        Layer::Ending { value, caption, .. } => Some([&**value, caption]),
        _ => None,
    });
    endings.collect()
}

#[test]
fn no_symbol_or_keyword_stands_in_a_sentence_or_on_a_chart() {
    for path in ["stocks/gag", "stocks/red-snapper", "stocks/red-grouper/production.inp"] {
        let study = otolith::open_paths(&[path]).unwrap();
        let summary = Presentation::new(&study, Weights::AsReported, Sampling::default()).summary();
        let mut texts = vec![summary.plain_sentence(), summary.headline, summary.standing];
        let (studies, request) = (Studies::new(study), request(""));
        let views = [View::WhatIf, View::CatchLimits, View::Assumptions]
            .map(|view| Selection::new(&studies, &request).content(view));
        let chapters = views.into_iter().flat_map(|view| view.chapters);
        texts.extend(summary.figures.iter().flat_map(words_of));
        assert!(texts.iter().all(|text| !text.to_lowercase().contains("rebuilt")), "{texts:?}");
        for chapter in summary.chapters.into_iter().chain(chapters) {
            texts.extend(chapter.figures.iter().flat_map(words_of).chain(chapter.paragraphs));
        }
        for text in texts {
            assert!(
                ["_", "SSB", "MSY", "F/F", "1000 lb", "1000 fish"]
                    .iter()
                    .all(|jargon| !text.contains(jargon)),
                "{text}"
            );
        }
    }
}

#[test]
fn a_verdict_has_its_year_and_the_pressure_chart_shows_the_number_that_it_rests_on() {
    let studies = Studies::new(otolith::open_paths(&["stocks/gag"]).unwrap());
    let (base, changed) =
        (request(""), request("set.natural_mortality=0.13&use.index.headboat=no"));
    let summary = Selection::new(&studies, &base).summary();
    assert_eq!(summary.headline, "In 2019 the stock was overfished, and overfishing was occurring");
    assert_eq!(bold_numbers(&summary.figures[1]), [[&*summary.gauges[1].value, "2017–19"]]);

    let selection = Selection::new(&studies, &changed);
    let (content, summary) = (selection.content(View::Assumptions), selection.summary());
    assert_eq!(content.headline, summary.headline);
    assert_eq!(
        bold_numbers(&content.chapters[0].figures[1]),
        [[&*summary.gauges[1].value, "2017–19"]]
    );
    assert_eq!(
        summary.assumptions.unwrap(),
        "natural mortality 0.13; no abundance index from Headboats"
    );
}

#[test]
fn a_warning_says_what_a_parameter_describes_before_its_name() {
    let results = crate::support::full_fit(&crate::convergence::confounded().open());
    crate::support::assert_mentions(&results.warnings, "which fish a fleet catches (selectivity.");
}
