//! The ensemble's statistics, in the shape of `otolith ensemble --json`.

use super::{Density, Dropped, Ensemble, Member, MovedDraw, Trimmed};
use crate::math::{moments, quantiles, share_of};
use crate::results::{Series, Units, keyed};
use indexmap::IndexMap;
use serde::Serialize;

const RUNNING_POINTS: usize = 60;
/// With fewer kept trials than this, tail percentiles are rough.
const FEW_MEMBERS: usize = 100;
/// A larger share lost to the fit itself may bias what is left.
const WORRYING_LOSS: f64 = 0.02;
/// The warning of a stock whose refitting is off.
pub const STORED_SPREAD: &str = "There are no refits, so only recruitment varies. The ranges and \
    chances leave out all doubt about the stock's present size and its benchmarks.";
const DENSITY_KEYS: [&str; 4] = ["f_reference", "ssb_reference", "yield_reference", "b_reference"];

/// The kept trials' statistics.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EnsembleSummary {
    /// The stock's.
    pub name: String,
    /// Of the trials.
    pub seed: u64,
    /// How many were run.
    pub trials: usize,
    /// How many of those the statistics are of.
    pub kept: usize,
    /// Of SSB and yield.
    pub units: Units,
    /// How many were lost for each reason.
    pub dropped: IndexMap<Dropped, usize>,
    /// How many more were left out by each of the stock's own rules.
    pub trimmed: Vec<Trimmed>,
    /// In the last year.
    pub status: StatusSpread,
    /// Under the keys that a fit's results have.
    pub benchmarks: IndexMap<String, Spread>,
    /// What was drawn in the kept trials, by quantity.
    pub draws: IndexMap<String, Spread>,
    /// Those of them whose medians were moved by leaving trials out.
    pub moved_draws: Vec<MovedDraw>,
    /// The years of the bands.
    pub year: Vec<i32>,
    /// Under the names of [`Series::COLUMNS`].
    pub series: IndexMap<&'static str, Band>,
    /// Of the main benchmarks and the two ratios.
    pub densities: IndexMap<&'static str, Density>,
    /// How the answers settled.
    pub running: Running,
    /// Reasons to doubt the spread.
    pub warnings: Vec<String>,
    /// Those of the warnings which say that the kept draws lean to one side.
    #[serde(skip)]
    pub(crate) leanings: Vec<String>,
    /// Each kept trial's SSB ratio and F ratio.
    #[serde(skip)]
    pub cloud: Vec<(f64, f64)>,
}

/// One quantity over the trials.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The 50th percentile.
    pub median: f64,
    /// The arithmetic mean.
    pub mean: f64,
    /// The sample's standard deviation.
    pub sd: f64,
    /// The 5th percentile.
    pub p5: f64,
    /// The lower quartile.
    pub p25: f64,
    /// The upper quartile.
    pub p75: f64,
    /// The 95th percentile.
    pub p95: f64,
}

/// The last year's status over the trials, each against its own benchmarks.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StatusSpread {
    /// SSB over the reference SSB.
    pub ssb_ratio: Spread,
    /// Current F over the reference F.
    pub f_ratio: Spread,
    /// SSB over MSST.
    pub msst_ratio: Spread,
    /// The chance of SSB being under MSST.
    pub p_overfished: f64,
    /// The chance of current F being over the reference F.
    pub p_overfishing: f64,
    /// Of SSB being under the reference SSB.
    pub p_below_reference: f64,
}

/// Percentiles by year.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Band {
    /// The 5th.
    pub p5: Vec<f64>,
    /// The lower quartile.
    pub p25: Vec<f64>,
    /// The 50th.
    pub median: Vec<f64>,
    /// The upper quartile.
    pub p75: Vec<f64>,
    /// The 95th.
    pub p95: Vec<f64>,
}

/// The answers as they stood after each count of kept trials.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Running {
    /// Those counts.
    pub kept: Vec<usize>,
    /// The chance of SSB being under MSST.
    pub p_overfished: Vec<f64>,
    /// The chance of current F being over the reference F.
    pub p_overfishing: Vec<f64>,
    /// The standard deviation of the SSB ratio.
    pub ssb_ratio_sd: Vec<f64>,
    /// The standard deviation of the F ratio.
    pub f_ratio_sd: Vec<f64>,
}

impl EnsembleSummary {
    /// The 95% sampling error of the least certain chance; for chances near 0 or 1, the rule of three.
    pub(crate) fn sampling_error(&self) -> f64 {
        let (status, kept) = (&self.status, self.kept as f64);
        let errors = [status.p_overfished, status.p_below_reference, status.p_overfishing]
            .map(|share| 1.96 * (share * (1.0 - share) / kept).sqrt());
        errors.into_iter().fold(3.0 / kept, f64::max).min(1.0)
    }
}

impl Spread {
    /// Of the values that exist.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
        let (mean, sd) = moments(&values);
        let [p5, p25, median, p75, p95] = quantiles(&mut values, [0.05, 0.25, 0.5, 0.75, 0.95]);
        Self { median, mean, sd, p5, p25, p75, p95 }
    }
}

impl Band {
    fn of(members: &[&Member], years: usize, series: fn(&Series) -> &[f64]) -> Self {
        let spread = |year: usize| Spread::of(members.iter().map(|fit| series(&fit.series)[year]));
        let percentiles = (0..years).map(spread).map(|s| (s.p5, s.p25, s.median, s.p75, s.p95));
        let (p5, p25, median, p75, p95) = percentiles.collect();
        Self { p5, p25, median, p75, p95 }
    }
}

impl Running {
    fn of(members: &[&Member], ssb_ratios: &[f64], f_ratios: &[f64]) -> Self {
        let counts = (1..=RUNNING_POINTS).map(|step| step * members.len() / RUNNING_POINTS);
        let mut kept: Vec<usize> = counts.filter(|&count| count > 1).collect();
        kept.dedup();
        let chance = |flag: fn(&&Member) -> bool| {
            kept.iter().map(|&count| share_of(members[..count].iter().map(flag))).collect()
        };
        let spread =
            |values: &[f64]| kept.iter().map(|&count| moments(&values[..count]).1).collect();
        Self {
            p_overfished: chance(|member| member.status.overfished),
            p_overfishing: chance(|member| member.status.overfishing),
            ssb_ratio_sd: spread(ssb_ratios),
            f_ratio_sd: spread(f_ratios),
            kept,
        }
    }
}

impl Ensemble {
    /// Of the first `count` trials, or as many as there are.
    pub fn summary(&self, count: usize) -> EnsembleSummary {
        let outcomes = &self.outcomes[..count.min(self.outcomes.len())];
        let (kept, trimmed) = self.trimmed(count);
        let members = Vec::from_iter(kept.iter().map(|&(_, member)| member));
        let reasons = || outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
        let tally = |reason| (reason, reasons().filter(|&&given| given == reason).count());
        let dropped = IndexMap::from(Dropped::ALL.map(tally));
        let lost = dropped[&Dropped::NotConverged] + dropped[&Dropped::Failed];
        let keys = self.base.as_ref().map_or(Vec::new(), |base| keyed::keys(&base.levels));
        let levels = Vec::from_iter(members.iter().map(|member| keyed::values(&member.levels)));
        let column = |index: usize| levels.iter().map(move |values| values[index]);
        let (ssb_ratios, f_ratios): (Vec<f64>, Vec<f64>) =
            members.iter().map(|member| (member.status.ssb_ratio, member.status.f_ratio)).unzip();
        let densities = DENSITY_KEYS.into_iter().filter_map(|key| {
            let values: Vec<f64> = column(keys.iter().position(|known| known == key)?).collect();
            Some((key, Density::of(&values)))
        });
        let moved_draws = self.moved_draws(count, &kept);
        let moved =
            self.moved_warning(&moved_draws, 1.0 - kept.len() as f64 / outcomes.len() as f64);
        let leanings = Vec::from_iter(moved.into_iter().chain(self.off_centre_warnings()));
        let years = self.recipe.assessment.years;
        let band = |(name, series)| (name, Band::of(&members, years.count(), series));
        let ratios = [("ssb_ratio", &ssb_ratios), ("f_ratio", &f_ratios)];
        EnsembleSummary {
            name: self.recipe.assessment.name.clone(),
            seed: self.recipe.seed,
            units: Units::of(&self.recipe.assessment),
            trials: outcomes.len(),
            kept: members.len(),
            status: StatusSpread {
                ssb_ratio: Spread::of(ssb_ratios.iter().copied()),
                f_ratio: Spread::of(f_ratios.iter().copied()),
                msst_ratio: Spread::of(members.iter().map(|member| member.status.msst_ratio)),
                p_overfished: share_of(members.iter().map(|member| member.status.overfished)),
                p_overfishing: share_of(members.iter().map(|member| member.status.overfishing)),
                p_below_reference: share_of(ssb_ratios.iter().map(|&ratio| ratio < 1.0)),
            },
            benchmarks: keys.iter().cloned().zip((0..).map(column).map(Spread::of)).collect(),
            draws: self.draws(&kept),
            year: years.iter().collect(),
            series: Series::COLUMNS.map(band).into(),
            densities: densities.chain(ratios.map(|(key, all)| (key, Density::of(all)))).collect(),
            running: Running::of(&members, &ssb_ratios, &f_ratios),
            warnings: self.warnings(outcomes.len(), members.len(), lost, &leanings),
            leanings,
            cloud: ssb_ratios.into_iter().zip(f_ratios).collect(),
            dropped,
            trimmed,
            moved_draws,
        }
    }

    /// `lost` are the trials that did not converge or failed.
    fn warnings(
        &self,
        trials: usize,
        kept: usize,
        lost: usize,
        leanings: &[String],
    ) -> Vec<String> {
        if self.recipe.assessment.caveats.refitting_off.is_some() {
            return vec![STORED_SPREAD.to_owned()];
        }
        let warnings = [
            (self.recipe.uncertainty.is_empty(), "No quantity is drawn from an uncertainty.csv, so only the data were bootstrapped. Doubt about fixed inputs, such as natural mortality, is left out.".to_owned()),
            (kept < FEW_MEMBERS, format!("Only {kept} trials were kept, too few for the percentiles and chances to be firm.")),
            (lost as f64 > WORRYING_LOSS * trials as f64, format!("{lost} of {trials} trials did not converge or failed, which may bias the rest.")),
            (2 * kept < trials, "Most trials were dropped, so the kept ones no longer follow the stated uncertainty.".to_owned()),
        ];
        let warnings = warnings.into_iter().filter_map(|(applies, text)| applies.then_some(text));
        warnings.chain(leanings.iter().cloned()).collect()
    }
}
