//! What the checks take from a stock's files.

use super::aspic::production_run;
use super::tables::sensitivity;
use crate::assessment::Opened;
use crate::diagnostics::{Options, Plan, PlanInputs};

/// The jobs for some checks of a stock, with its sensitivity runs and its ASPIC run. `base` is
/// every parameter's value in the base fit. Nothing is fitted here.
pub fn plan_checks(opened: &Opened, base: &[f64], options: Options) -> Plan {
    let inputs = PlanInputs {
        sensitivities: sensitivity::read(opened, base).map(Into::into),
        aspic_run: production_run(opened).map(|read| Ok(read?.content)),
    };
    Plan::with_inputs(opened, base, options, inputs)
}
