//! `otolith catch-curve`.

use super::stock::{Delivery, Session};
use super::{Failure, bundled};
use otolith::catch_curve::{Counts, Mortality};
use otolith::presentation::production::{catch_curve_chapter, catch_curve_table};
use otolith::presentation::{Export, printable};
use otolith::results::to_json;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// An assessment with age samples
    #[arg(required_unless_present = "counts")]
    stock: Vec<PathBuf>,
    /// In place of a stock: the fish counted at each age, from the youngest
    #[arg(long, value_delimiter = ',', conflicts_with = "stock")]
    counts: Vec<f64>,
    /// The age of the first count [default: 1]
    #[arg(long, value_name = "AGE", conflicts_with = "stock")]
    first_age: Option<u16>,
    /// The last count holds all older fish too
    #[arg(long, conflicts_with = "stock")]
    plus_group: bool,
    /// The first age of every curve [default: where the model finds full selection, or the largest count]
    #[arg(long, value_name = "AGE")]
    from_age: Option<u16>,
    #[command(flatten)]
    delivery: Delivery,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        if self.stock.is_empty() { self.of_counts() } else { self.of_stock() }
    }

    fn of_counts(&self) -> Result<(), Failure> {
        let mut counts = Counts::new(self.counts.clone(), self.first_age.unwrap_or(1).into());
        (counts.from_age, counts.has_plus_group) =
            (self.from_age.map(usize::from), self.plus_group);
        let mut curve =
            counts.curve().map_err(|cause| Failure::bad(format!("--counts: {cause}")))?;
        if self.first_age.is_none() && (self.from_age.is_some() || curve.first_age > 1) {
            curve.warnings.push(
                "The first count was taken to be of age 1; --first-age gives another.".to_owned(),
            );
        }
        let rate = |one: Mortality| format!("Z {:.6} ± {:.6} a year", one.z, one.standard_error);
        let counted =
            curve.chapman_robson.map(|one| format!("{}, survival {:.6}", rate(one), one.survival));
        let mut lines = vec![
            format!("Chapman-Robson: {}", counted.as_deref().unwrap_or("none")),
            format!("Regression: {}", rate(curve.regression)),
        ];
        lines.extend(curve.warnings.iter().map(|warning| format!("Warning: {warning}")));
        let (text, json) = (printable(&lines), to_json(&curve));
        self.delivery.deliver(|| json.clone(), || text, || Export::of_json("catch_curves", &json))
    }

    fn of_stock(&self) -> Result<(), Failure> {
        let session = Session::converged(bundled::open(&self.stock)?)?;
        let study = session.studies.base();
        let (results, fleets) =
            (study.results()?, study.catch_curves(self.from_age.map(i32::from))?);
        if fleets.is_empty() {
            return Err(Failure::bad("a catch curve needs age samples, and this stock has none"));
        }
        let mut chapter = catch_curve_chapter(results, &fleets);
        let tables = fleets.iter().map(catch_curve_table);
        chapter.tables.extend(tables.filter(|table| !table.rows.is_empty()));
        let json = json!({ "name": results.name, "fleets": fleets, "verdict": chapter.verdict, "warnings": chapter.warnings });
        session.present(|shown| {
            let (json, chapters) = (shown.json(&json), [chapter]);
            let export = || shown.export_chapters("catch_curves", &json, chapters.to_vec());
            self.delivery.deliver(|| json.clone(), || shown.text(&chapters), export)
        })
    }
}
