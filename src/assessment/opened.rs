//! An assessment as it was read, with its files and all that came with it.

use super::problem::{ChosenDefault, Problem, Problems, Read};
use super::{Assessment, DataKind, Keyword, QuantityError, Scenarios, Uncertainty, suggestion};
use serde::Serialize;

/// A file's name and content, wherever it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// May include folders, which are ignored.
    pub name: String,
    /// In whatever encoding it was saved.
    pub bytes: Vec<u8>,
}

impl File {
    /// A file in memory.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

/// An assessment, with what the reader wants its user to know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// What the model is built from.
    pub assessment: Assessment,
    /// Inputs that were adjusted, left out or unused.
    pub notes: Vec<Problem>,
    /// Everything that the tables left unsaid.
    pub defaults: Vec<ChosenDefault>,
    /// What an ensemble draws. It may be faulty without preventing a fit.
    pub uncertainty: Result<Read<Vec<Uncertainty>>, Problems>,
    /// What to project, which may be faulty too.
    pub scenarios: Result<Read<Scenarios>, Problems>,
    /// The report's own figures, to show beside ours.
    pub published: Vec<Published>,
    /// Where each input came from.
    pub provenance: Vec<Origin>,
    /// The tables, as CSV, out of their zips and workbooks.
    pub files: Vec<File>,
    /// What [`Opened::set`] has changed since, in order.
    pub settings: Vec<(String, f64)>,
    /// The series that [`Opened::leave_out`] has taken out of the fit, with their fleets' ids.
    pub left_out: Vec<(DataKind, String)>,
}

impl Opened {
    /// [`Assessment::set`], which also leaves a note, and stops an ensemble from drawing that quantity.
    pub fn set(&mut self, quantity: &str, value: f64) -> Result<(), QuantityError> {
        if let Err(off) = self.assessment.caveats.require_refitting() {
            return Err(QuantityError { quantity: quantity.to_owned(), cause: off.to_string() });
        }
        self.assessment.set(quantity, value)?;
        self.settings.push((quantity.to_owned(), value));
        if let Ok(uncertainty) = &mut self.uncertainty {
            // A draw would undo it.
            for row in &mut uncertainty.content {
                row.quantities.retain(|drawn| drawn != quantity);
            }
            uncertainty.content.retain(|row| !row.quantities.is_empty());
        }
        // The default M still matters, being what the ages are rescaled from.
        self.defaults.retain(|chosen| chosen.name != quantity || quantity == "natural_mortality");
        let note = format!("{quantity} was set to {value}, in place of the tables' own");
        self.notes.push(Problem::new(note));
        Ok(())
    }

    /// Takes a fleet's `index`, `age_composition` or `length_composition` out of the fit, by giving
    /// it an emphasis of 0, and leaves a note.
    pub fn leave_out(&mut self, data: &str, fleet: &str) -> Result<(), QuantityError> {
        let series = format!("{data}.{fleet}");
        let refusal = |cause: String| QuantityError { quantity: series.clone(), cause };
        self.assessment.caveats.require_refitting().map_err(|off| refusal(off.to_string()))?;
        let mut known = Vec::new();
        for candidate in &mut self.assessment.fleets {
            for kind in [DataKind::Index, DataKind::Ages, DataKind::Lengths] {
                let id = candidate.id.clone();
                let Some(weighting) = candidate.weighting_mut(kind) else { continue };
                if (kind.word(), id.as_str()) == (data, fleet) {
                    weighting.emphasis = 0.0;
                    self.left_out.push((kind, id));
                    self.notes.push(Problem::new(format!("{series} was left out of the fit")));
                    return Ok(());
                }
                known.push(format!("{}.{id}", kind.word()));
            }
        }
        let nearest = suggestion(&series, known.iter().map(String::as_str));
        Err(refusal(format!("not an index or a series of samples of this stock{nearest}")))
    }
}

/// One figure of the report, in the units of the JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Published {
    /// Such as `ssb_ratio`.
    pub quantity: &'static str,
    /// As the report prints it.
    pub value: f64,
    /// The sensitivity run or scenario; `None` for the base run.
    pub run: Option<String>,
    /// For a quantity that has a value each year.
    pub year: Option<i32>,
    /// The report's table or page.
    pub source: Option<String>,
}

/// Where one input came from: a row of `provenance.csv`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Origin {
    /// The table or value.
    pub subject: String,
    /// The document, and the place in it.
    pub source: String,
    /// What was supposed where the source is silent.
    pub assumption: String,
}
