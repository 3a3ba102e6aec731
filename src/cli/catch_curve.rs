//! `otolith catch-curve`.

use super::stock::{Delivery, Session};
use super::{Failure, bundled};
use otolith::catch_curve::{chapman_robson, regression};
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
    /// In place of a stock: the fish counted at each age, from the first that is fully selected
    #[arg(long, value_delimiter = ',', conflicts_with_all = ["stock", "from_age"])]
    counts: Vec<f64>,
    /// The first age of every curve [default: where the model finds full selection]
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
        let line =
            regression(&self.counts).map_err(|cause| Failure::bad(format!("--counts: {cause}")))?;
        let counted = chapman_robson(&self.counts);
        let rate = |z: f64, error: f64| format!("Z {z:.6} ± {error:.6} a year");
        let first = match counted {
            Ok(one) => format!("{}, survival {:.6}", rate(one.z, one.standard_error), one.survival),
            Err(cause) => format!("none, since {cause}"),
        };
        let second = rate(line.z, line.standard_error);
        let text =
            printable(&[format!("Chapman-Robson: {first}"), format!("Regression: {second}")]);
        let warnings: Vec<String> = counted.err().iter().map(ToString::to_string).collect();
        let json = to_json(
            &json!({ "chapman_robson": counted.ok(), "regression": line, "warnings": warnings }),
        );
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
