use crate::benchmarks::Benchmarks;
use serde::Serialize;

/// Where a stock stands against its benchmarks.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// The last year's SSB over the reference SSB.
    pub ssb_ratio: f64,
    /// Current F over the reference F.
    pub f_ratio: f64,
    /// Whether SSB is under MSST.
    pub overfished: bool,
    /// Whether current F is over the reference F.
    pub overfishing: bool,
    /// The last year's SSB over MSST.
    pub msst_ratio: f64,
    /// `msy`, or a proxy such as `spr30`.
    pub reference_point: String,
}

impl Status {
    pub(crate) fn new(levels: &Benchmarks, ssb: &[f64]) -> Option<Self> {
        let reference = levels.reference.as_ref()?;
        let (ssb_ratio, f_ratio) =
            (ssb.last()? / reference.level.ssb, levels.f_current / reference.level.f);
        (ssb_ratio.is_finite() && f_ratio.is_finite()).then(|| Self {
            ssb_ratio,
            f_ratio,
            overfished: ssb_ratio < reference.threshold,
            overfishing: f_ratio > 1.0,
            msst_ratio: ssb_ratio / reference.threshold,
            reference_point: reference.point.key(),
        })
    }
}
