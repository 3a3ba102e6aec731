//! Solving for F_MSY and for the F of a spawning potential ratio.

use super::equilibrium::Calculator;
use crate::assessment::ReferencePoint;
use crate::math::{find_root, largest};

/// Yield that still rises at this F, which takes 95% of the selected fish a year, has no maximum.
pub const HIGHEST_F_MSY: f64 = 3.0;
const HIGHEST_SPR_F: f64 = 10.0;
/// A scan finds the highest peak of yield, since several fleets can give it more than one.
const SCAN_POINTS: usize = 48;
const SCAN_RATIO: f64 = 0.8;

pub(super) type Rates = Vec<(ReferencePoint, Option<f64>)>;

/// The F of MSY, of SPR 30% and 40%, and of the chosen point.
pub(super) fn solve(calculator: &mut Calculator, chosen: ReferencePoint) -> Rates {
    let usual = [ReferencePoint::Msy, ReferencePoint::Spr(30), ReferencePoint::Spr(40)];
    let points = usual.into_iter().chain((!usual.contains(&chosen)).then_some(chosen));
    let solved = points.map(|point| match point {
        ReferencePoint::Msy => (point, f_msy(calculator)),
        ReferencePoint::Spr(percent) => (point, f_spr(calculator, f64::from(percent) / 100.0)),
    });
    solved.collect()
}

fn f_msy(calculator: &mut Calculator) -> Option<f64> {
    let falling = std::iter::successors(Some(HIGHEST_F_MSY), |f| Some(f * SCAN_RATIO));
    let rates: Vec<f64> = falling.take(SCAN_POINTS).chain([0.0]).collect();
    let (yields, slopes): (Vec<f64>, Vec<f64>) =
        rates.iter().map(|&f| calculator.yield_and_slope(f)).unzip();
    let (best, highest) = largest(&yields);
    if highest <= 0.0 || highest.is_nan() {
        return None;
    }
    let beyond = if slopes[best] > 0.0 { best.checked_sub(1)? } else { best + 1 };
    // Past the F that collapses the stock the slope is 0, which is not the peak.
    let slope = |f: f64| match calculator.yield_and_slope(f) {
        (0.0, _) if f > 0.0 => -highest / f,
        (_, slope) => slope,
    };
    Some(find_root(slope, rates[beyond], rates[best]))
}

fn f_spr(calculator: &mut Calculator, ratio: f64) -> Option<f64> {
    let target = ratio * calculator.fishery.stock_recruit.unfished_spawners;
    let mut excess = |f: f64| libm::log(calculator.spawners(f) / target);
    (excess(HIGHEST_SPR_F) < 0.0).then(|| find_root(excess, HIGHEST_SPR_F, 0.0))
}
