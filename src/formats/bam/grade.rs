//! How far a proof shows that the tables are BAM's model.

use crate::diagnostics::Grade;
use crate::formats::proof::{Proof, Standing};

/// The gravest thing that a proof found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall<'a> {
    /// The tables are another model, for this reason.
    RefittingOff(&'a str),
    /// The predictions and the likelihood are BAM's, but not all the benchmarks.
    Benchmarks,
    /// Some parts are held at BAM's values.
    HeldParts,
    /// The file leaves open how BAM judged the status.
    StatusRule,
}

impl Proof {
    /// `None` if the tables are BAM's model in full.
    pub fn shortfall(&self) -> Option<Shortfall<'_>> {
        let is_held = self.findings.iter().any(|finding| finding.standing == Standing::Held);
        match &self.refitting_off {
            Some(reason) => Some(Shortfall::RefittingOff(reason)),
            None if self.benchmarks.iter().any(|pair| !pair.agrees) => Some(Shortfall::Benchmarks),
            None if is_held => Some(Shortfall::HeldParts),
            None => (!self.cautions.is_empty()).then_some(Shortfall::StatusRule),
        }
    }

    /// It fails if refitting is off. Any other shortfall calls for care.
    pub fn grade(&self) -> Grade {
        match self.shortfall() {
            Some(Shortfall::RefittingOff(_)) => Grade::Failed,
            shortfall => Grade::passed_if(shortfall.is_none()),
        }
    }
}
