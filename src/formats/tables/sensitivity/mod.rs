//! `sensitivities.csv`: named runs, each of which changes the tables or some quantities.

mod apply;
mod change;
mod defaults;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod edit;
mod fault;
mod read;

pub use crate::diagnostics::Variant;
pub use change::Sensitivity;
#[cfg(not(target_arch = "wasm32"))]
pub use disk::attach;
pub use edit::with_weights;
pub use read::Sensitivities;

use super::schema::SENSITIVITIES;
use crate::assessment::{Opened, Problems};
use crate::diagnostics::{SensitivityCase, SensitivityCases};

/// The stock's own runs or, if it has no table, the usual ones about the estimates in `base`.
pub fn read(opened: &Opened, base: &[f64]) -> Result<Sensitivities, Problems> {
    let given = edit::find(&opened.files, SENSITIVITIES.name).map(read::parse).transpose()?;
    if let Some(table) = given.filter(|table| !table.runs.is_empty()) {
        return Ok(table);
    }
    let usual = read::parse(&defaults::sheet(opened, base).file())?;
    Ok(Sensitivities { are_defaults: true, notes: Vec::new(), ..usual })
}

impl From<Sensitivities> for SensitivityCases {
    fn from(Sensitivities { runs, are_defaults, notes }: Sensitivities) -> Self {
        let runs = runs.into_iter().map(|run| SensitivityCase {
            name: run.name.clone(),
            changes: run.description(),
            variant: Box::new(move |opened| run.apply(opened)),
        });
        Self { runs: runs.collect(), are_defaults, notes }
    }
}
