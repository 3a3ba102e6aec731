//! The forms of selectivity: each one's word, and its parameters with their defaults.
//!
//! The readers and the model take all of that from here. The formulas are in
//! `model/selectivity/formula.rs`.

use super::{Domain, keywords};

keywords! {
    /// A word of the `form` column of `selectivity.csv`. docs/model.md has the formulas.
    #[non_exhaustive]
    pub enum CurveForm {
        Logistic = "logistic": "Rises to 1, and stays there.",
        DoubleLogistic = "double_logistic": "A rising logistic times a falling one.",
        LogisticExponential = "logistic_exponential": "A logistic to a peak, then half a normal.",
        BelowSizeLimit = "below_size_limit": "The fish that are too short to keep.",
        AtAge = "at_age": "No shape but what its overrides by age give it.",
        JointLogistic = "joint_logistic": "A logistic up to a peak, and another down to a floor.",
        DoubleNormal = "double_normal": "Stock Synthesis's pattern 24.",
    }
}

impl CurveForm {
    /// In the order in which its formula takes them.
    pub fn parameters(self) -> &'static [FormParameter] {
        match self {
            Self::Logistic => &[A50, SLOPE],
            Self::DoubleLogistic => &[A50, SLOPE, A50_OFFSET, FALL_SLOPE],
            Self::LogisticExponential => &[A50, SLOPE, PEAK_AGE, WIDTH],
            Self::BelowSizeLimit | Self::AtAge => &[],
            Self::JointLogistic => &[A50, SLOPE, PEAK_AGE, FALL_A50, FALL_SLOPE, FLOOR],
            Self::DoubleNormal => &[PEAK, TOP, RISE_WIDTH, FALL_WIDTH, FIRST, LAST],
        }
    }

    /// The same, as BAM lists them; none for a form that its output is not searched for.
    pub(crate) fn bam_parameters(self) -> &'static [FormParameter] {
        match self {
            Self::Logistic | Self::DoubleLogistic | Self::LogisticExponential => self.parameters(),
            Self::JointLogistic => &[A50, SLOPE, FALL_A50, FALL_SLOPE, PEAK_AGE, FLOOR],
            Self::BelowSizeLimit | Self::AtAge | Self::DoubleNormal => &[],
        }
    }

    /// Whether the curve is divided by its maximum over ages.
    pub fn is_scaled(self) -> bool {
        match self {
            Self::Logistic | Self::BelowSizeLimit | Self::AtAge => false,
            Self::DoubleLogistic | Self::LogisticExponential => true,
            Self::JointLogistic | Self::DoubleNormal => true,
        }
    }
}

/// The ages, or the lengths, from which a curve's defaults follow.
pub(crate) struct CurveRange {
    pub lowest: f64,
    /// Where the samples suggest that it rises, and that it peaks.
    pub a50: f64,
    pub peak: f64,
    pub highest: f64,
}

/// One parameter of a form.
#[derive(Clone, Copy, Debug)]
pub struct FormParameter {
    /// The end of its name, `selectivity.CURVE.NAME`.
    pub name: &'static str,
    /// Whether the curve jumps as it passes an age, so that it cannot be estimated.
    pub jumps: bool,
    pub(crate) domain: Domain,
    pub(crate) defaults: Defaults,
}

/// The start, the standard deviation of a normal prior about it, and the lower and upper bounds.
type Defaults = fn(&CurveRange) -> [f64; 4];

const fn smooth(name: &'static str, domain: Domain, defaults: Defaults) -> FormParameter {
    FormParameter { name, jumps: false, domain, defaults }
}

const AGE: Domain = Domain::Between(-1000.0, 1000.0);
const RATE: Domain = Domain::Between(0.0, 1000.0);
const LOG: Domain = Domain::Between(-50.0, 50.0);

const A50: FormParameter = smooth("a50", AGE, |ages| {
    [ages.a50, (ages.a50 / 2.0).max(1.0), ages.lowest - 2.0, ages.highest + 1.0]
});
const SLOPE: FormParameter = smooth("slope", RATE, |_| [2.0, 1.0, 0.1, 10.0]);
const A50_OFFSET: FormParameter = smooth("a50_offset", AGE, |ages| {
    let offset = ages.peak - ages.a50 + 2.0;
    [offset, offset / 2.0, 0.0, ages.highest + 3.0]
});
const FALL_A50: FormParameter =
    smooth("descending_a50", AGE, |ages| [ages.peak + 3.0, 2.0, ages.lowest, ages.highest + 5.0]);
const FALL_SLOPE: FormParameter = smooth("descending_slope", RATE, |_| [1.0, 0.5, 0.01, 10.0]);
const PEAK_AGE: FormParameter = FormParameter {
    jumps: true,
    ..smooth("peak_age", AGE, |ages| [ages.peak, 1.0, ages.lowest, ages.highest])
};
const WIDTH: FormParameter = smooth("width", Domain::POSITIVE, |ages| {
    [ages.highest / 2.0, ages.highest / 4.0, 0.1, 4.0 * ages.highest]
});
const FLOOR: FormParameter = smooth("floor", Domain::PROPORTION, |_| [0.3, 0.3, 0.0, 1.0]);
const PEAK: FormParameter = smooth("peak", Domain::Any, |range| {
    let (lowest, span) = (range.lowest, range.highest - range.lowest);
    [range.peak.max(lowest + span / 20.0), span / 5.0, lowest + span / 50.0, range.highest]
});
const TOP: FormParameter = smooth("top", LOG, |_| [-3.0, 1.0, -10.0, 5.0]);
const RISE_WIDTH: FormParameter = smooth("ascending_width", LOG, |range| log_width(range, 0.12));
const FALL_WIDTH: FormParameter = smooth("descending_width", LOG, |range| log_width(range, 0.25));
const FIRST: FormParameter = smooth("first", LOG, |_| [-4.0, 2.0, -15.0, 10.0]);
const LAST: FormParameter = smooth("last", LOG, |_| [-1.0, 2.0, -15.0, 10.0]);

/// The defaults of a side of the double normal that spans this share of the range.
fn log_width(range: &CurveRange, share: f64) -> [f64; 4] {
    let at = |share: f64| (20.0 * libm::log(share * (range.highest - range.lowest))).round() / 10.0;
    [at(share), 1.0, at(0.01), at(3.0)]
}
