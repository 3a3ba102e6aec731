//! What the kept trials drew, beside what was meant to be drawn.

use super::trimming::Kept;
use super::{Ensemble, Spread};
use crate::math::{quantiles, share_of};
use crate::random::{Purpose, stream};
use indexmap::IndexMap;
use serde::Serialize;

/// A median has moved if the share of the kept draws below it is this many standard errors from
/// a half, which dropping trials at random would seldom bring about,
const BEYOND_LUCK: f64 = 3.0;
/// and if that share is at least this far from a half.
const NOTABLE_SHARE: f64 = 0.05;
/// The draws that stand for a distribution, whatever the seed and the count of trials.
const POOL: usize = 400;
/// A fit's own value should lie between these quantiles of what is drawn in its place.
const MIDDLE: [f64; 2] = [0.25, 0.75];

/// A drawn input whose median was moved by leaving trials out.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MovedDraw {
    /// Its key among the draws.
    pub quantity: String,
    /// Its median over all the trials.
    pub drawn: f64,
    /// Its median over those that were kept.
    pub kept: f64,
}

/// To three significant digits, or more for a number of a thousand and over.
fn rough(value: f64) -> String {
    let decimals = (2.0 - libm::log10(value.abs()).floor()).clamp(0.0, 9.0) as usize;
    let text = format!("{value:.decimals$}");
    text.parse::<f64>().map_or(text, |rounded| rounded.to_string())
}

fn column(kept: &Kept, row: usize) -> Vec<f64> {
    kept.iter().map(|(trial, _)| trial.draws[row]).collect()
}

impl Ensemble {
    /// By quantity, as the trials used them.
    pub(super) fn draws(&self, kept: &Kept) -> IndexMap<String, Spread> {
        let rows = 0..self.recipe.uncertainty.len();
        rows.flat_map(|row| self.spreads_of(row, &column(kept, row))).collect()
    }

    /// Of a row's draws as the trials used them. Its quantities part company if any was moved.
    fn spreads_of(&self, row: usize, drawn: &[f64]) -> Vec<(String, Spread)> {
        let quantities = &self.recipe.uncertainty[row].quantities;
        let shift_of = |name: &String| self.recipe.assessment.shift_of(name, *drawn.first()?);
        if quantities.iter().all(|quantity| shift_of(quantity).is_none()) {
            return vec![(quantities.join(" "), Spread::of(drawn.iter().copied()))];
        }
        let spreads = quantities.iter().map(|quantity| {
            let shift = shift_of(quantity);
            let used = drawn.iter().map(|&value| shift.map_or(value, |shift| shift.moved(value)));
            (quantity.clone(), Spread::of(used))
        });
        spreads.collect()
    }

    /// `kept` are of the first `count` trials.
    pub(super) fn moved_draws(&self, count: usize, kept: &Kept) -> Vec<MovedDraw> {
        let rows = (0..self.recipe.uncertainty.len()).filter(|_| !kept.is_empty());
        let moved = rows.filter_map(|row| {
            let all = self.trials.iter().take(count).filter_map(|trial| trial.draws.get(row));
            let (mut all, left) = (Vec::from_iter(all.copied()), column(kept, row));
            let [median] = quantiles(&mut all, [0.5]);
            let lean = (share_of(left.iter().map(|&value| value < median)) - 0.5).abs();
            let luck = 0.5 * (1.0 / left.len() as f64 - 1.0 / all.len() as f64).sqrt();
            // The middle one of an odd count lies on neither side.
            let luck = BEYOND_LUCK * luck + 1.0 / left.len() as f64;
            let pairs = || self.spreads_of(row, &all).into_iter().zip(self.spreads_of(row, &left));
            (lean > luck.max(NOTABLE_SHARE)).then(pairs)
        });
        let medians = |((quantity, drawn), (_, kept)): ((String, Spread), (String, Spread))| {
            MovedDraw { quantity, drawn: drawn.median, kept: kept.median }
        };
        moved.flatten().map(medians).collect()
    }

    pub(super) fn moved_warning(&self, moved: &[MovedDraw], lost_share: f64) -> Option<String> {
        let each = Vec::from_iter(moved.iter().map(|MovedDraw { quantity, drawn, kept }| {
            let name = self.recipe.assessment.describe(quantity);
            format!("of {name} from {} to {}", rough(*drawn), rough(*kept))
        }));
        let (percent, moves) = (100.0 * lost_share, each.join(", and "));
        (!each.is_empty()).then(|| format!("Leaving out {percent:.0}% of the refits moved the median {moves}. The ranges and chances rest on the refits that are left."))
    }

    /// Of each input whose draws are not centred on the value that the fit has.
    pub(super) fn off_centre_warnings(&self) -> Vec<String> {
        let (recipe, mut random) = (&self.recipe, stream(0, Purpose::Waypoint, 0));
        let pool: Option<Vec<_>> = (0..POOL).map(|_| recipe.draw_inputs(&mut random)).collect();
        let (Some(pool), mut warnings) = (pool, Vec::new()) else { return Vec::new() };
        for (index, row) in recipe.uncertainty.iter().enumerate() {
            let mut drawn = Vec::from_iter(pool.iter().map(|draws| draws[index]));
            let [low, high] = quantiles(&mut drawn, MIDDLE);
            warnings.extend(row.quantities.iter().find_map(|quantity| {
                let own = recipe.assessment.undrawn(quantity, low, &recipe.base)?;
                let share = if (row.lower..=row.upper).contains(&own) { "most" } else { "all" };
                let side = if own > high { "lower" } else { "higher" };
                let (name, shown) = (recipe.assessment.describe(quantity), rough(own));
                let meaning = if quantity == "natural_mortality" { SCALED_FROM } else { "" };
                (own < low || own > high).then(|| format!("The tables have {name} at {shown}, but {share} of the draws of uncertainty.csv are {side}, so the ranges and chances are not centred on the fit.{meaning}"))
            }));
        }
        warnings
    }
}

const SCALED_FROM: &str = " A draw scales every age by its ratio to natural_mortality in stock.csv, \
    which must be the value that the ages were scaled to.";
