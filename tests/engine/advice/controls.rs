//! No control is idle or unexplained.

use super::*;
use otolith::presentation::Input;

#[test]
fn every_control_says_what_it_assumes_and_moves_something() {
    let studies = example();
    let facts =
        "since=,2025,landings,100&season.days.commercial=99&season.daily_fish.recreational=900";
    for (view, start) in [
        (View::WhatIf, "plan=catch&catch=150&start=2029"),
        (
            View::WhatIf,
            "plan=catch&catch_by=sector&catch.commercial=50&catch_in.recreational=fish&fish.recreational=9000",
        ),
        (View::WhatIf, "plan=f&f=0.5&release=0.6"),
        (View::WhatIf, "plan=closure&discarded=0.5"),
        (View::WhatIf, "plan=trade"),
        (View::WhatIf, "plan=rebuild"),
        (View::CatchLimits, "abc=p_star&abc.start=2029&abc.phase=3"),
        (View::CatchLimits, "abc=rebuild"),
    ] {
        let answer = |query: String| {
            let request = Request { replicates: 60, ..request(&format!("{facts}&{query}")) };
            let content = Selection::new(&studies, &request).content(view);
            assert_eq!(content.complaints, [""; 0], "{query}");
            let tables = content.chapters.iter().flat_map(|chapter| &chapter.tables);
            let rows = Vec::from_iter(tables.map(|table| &table.rows));
            (format!("{} {} {rows:?}", content.headline, content.sentence), content)
        };
        let (before, content) = answer(start.to_owned());
        for control in &content.controls {
            let value = match &control.input {
                &Input::Slider { min, max, step, factor, value, .. } => {
                    let stop = |share: f64| min + step * (share * (max - min) / step).round();
                    (if stop(0.37) == value { stop(0.8) } else { stop(0.37) } / factor).to_string()
                }
                Input::Choice { value, options, .. } => {
                    options.iter().find(|(other, _)| other != value).unwrap().0.clone()
                }
                Input::Switch { is_on } => if *is_on { "no" } else { "yes" }.to_owned(),
            };
            let (key, is_choice) = (&control.key, matches!(control.input, Input::Choice { .. }));
            assert!(is_choice || control.note.len() > 30, "{key}");
            assert!(
                answer(format!("{start}&{key}={value}")).0 != before,
                "{start}: {key} does nothing"
            );
        }
    }
}
