/// What must be said wherever a stock's results go.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Caveats {
    /// Why the model must not be fitted. Every parameter is then fixed at a stored value.
    pub refitting_off: Option<String>,
    /// A warning to show with every result.
    pub caution: Option<String>,
    /// The run whose spawning stock and F, in `published.csv`, a fit is meant to return.
    pub reproduces: Option<String>,
}

/// The refusal to fit a stock whose results are stored, with the reason.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Refitting is off for this stock: {0}.")]
pub struct RefittingOff(pub String);

impl Caveats {
    /// Fails for a stock that must not be fitted.
    pub fn require_refitting(&self) -> Result<(), RefittingOff> {
        self.refitting_off.clone().map(RefittingOff).map_or(Ok(()), Err)
    }
}
