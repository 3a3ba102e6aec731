//! The page's types, which `make types` writes from the Rust ones.

use crate::assessment::{Assumption, ChosenDefault};
use crate::bundle::Listing;
use crate::chart::{Axis, Column, Direction, Figure, Frame, Layer, Panel, Spot, Tone};
use crate::diagnostics::Grade;
use crate::formats::Sheet;
use crate::presentation::*;
use crate::study::{Job, Work};
use ts_rs::{Config, TS};

const FILE: &str = "www/js/data.d.ts";

macro_rules! declarations {
    ($($name:ident)*) => { [$(format!("export {}\n", $name::decl(&Config::default()))),*] };
}

#[test]
fn the_pages_types_are_those_of_the_engine() {
    let declared = declarations!(
        Abilities AssumedYear Assumption Axis Benchmark Chapter ChosenDefault Column Control Direction Figure
        Frame Gauge Grade Input Job Layer Listing Pack PackedFile PackedRefits PackedStock Panel
        Phrase Request Section Sheet Spot StatusViews Summary Table Tone TypedRange Units UpdateProblem UpdateRow UpdateSeries UpdatesGrid Verdict View
        ViewContent Work
    );
    let text =
        format!("// Generated from Rust by `make types`. Do not edit.\n\n{}", declared.join("\n"));
    if std::env::var_os("WRITE_TYPES").is_some() {
        std::fs::write(FILE, &text).unwrap();
    }
    assert!(std::fs::read_to_string(FILE).unwrap() == text, "{FILE} is stale: run `make types`");
}
