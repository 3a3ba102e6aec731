//! The rules by which BAM judged the stock's status, and the benchmarks that it found.

use super::compare::{ROUNDING, agree, gap, geometric_mean, run_with_mean};
use super::draft::{Draft, written};
use super::run::Run;
use crate::assessment::{Keyword, ReferencePoint, Unit, Years};
use crate::model::StockRecruit;

const PROXIES: [u8; 6] = [30, 40, 50, 45, 35, 20];
/// What BAM's grid of F can leave in a spawning stock at a proxy.
const GRID_ERROR: f64 = 2e-3;

/// BAM's F, spawning stock and yield at a reference point.
pub fn stored(run: &Run, point: ReferencePoint) -> [Option<f64>; 3] {
    let names = match point {
        ReferencePoint::Msy => ["Fmsy", "SSBmsy", "msy.klb"].map(str::to_owned),
        ReferencePoint::Spr(at) => [format!("F{at}"), format!("SSB.F{at}"), format!("L.F{at}.klb")],
    };
    let is_msy = matches!(point, ReferencePoint::Msy);
    let grid =
        if is_msy { run.entry("eq.series", "F.eq") } else { run.entry("pr.series", "F.spr") };
    let levels = names.map(|name| run.scalar(&name));
    // BAM reports the end of its search when it finds nothing.
    let end = grid.and_then(|grid| grid.numbers.last());
    if levels[0].zip(end).is_some_and(|(f, &end)| agree(f, end)) { [None; 3] } else { levels }
}

/// The points that BAM stored, each with its threshold as a share of that spawning stock.
fn shares(run: &Run) -> Vec<(ReferencePoint, Option<f64>)> {
    let points = std::iter::once(ReferencePoint::Msy).chain(PROXIES.map(ReferencePoint::Spr));
    let msst = run.scalar("msst");
    let share = |point| stored(run, point)[1].map(|ssb| (point, msst.map(|msst| msst / ssb)));
    points.filter_map(share).collect()
}

fn usual_rule(run: &Run) -> Option<(ReferencePoint, Option<f64>)> {
    let stated = ["smsy2msst75", "smsy2msst", "smsy2msstM"].map(|name| run.scalar(name));
    let common = [Some(0.75), Some(0.5), run.scalar("M.constant").map(|rate| 1.0 - rate)];
    let shares = shares(run);
    stated.into_iter().chain(common).flatten().find_map(|usual| {
        let found = shares.iter().find(|(_, share)| share.is_some_and(|share| agree(share, usual)));
        Some((found?.0, Some(usual)))
    })
}

/// The point whose spawning stock BAM's threshold is a share of, and that share.
pub fn rule(run: &Run) -> (ReferencePoint, Option<f64>) {
    usual_rule(run).or(shares(run).first().copied()).unwrap_or((ReferencePoint::Msy, None))
}

pub fn current_f(run: &Run) -> Option<f64> {
    let from_ratio = || Some(run.scalar("Fend.Fmsy.mean")? * run.scalar("Fmsy")?);
    run.scalar("Fend.mean").or(run.scalar("Fcurrent")).or_else(from_ratio)
}

/// A proxy's SPR, the recruits that BAM gave it, and how closely those are known.
fn proxy_recruits(run: &Run, curve: &StockRecruit) -> Option<(f64, f64, f64)> {
    let listed = |prefix: &str| {
        let level = |percent| run.scalar(&format!("{prefix}.F{percent}"));
        PROXIES.into_iter().find_map(|percent| Some((f64::from(percent) / 100.0, level(percent)?)))
    };
    let implied = |(spr, ssb)| (spr, ssb / spr / curve.unfished_spawners, GRID_ERROR);
    listed("R").map(|(spr, recruits)| (spr, recruits, ROUNDING)).or(listed("SSB").map(implied))
}

/// The stock's status by BAM's own numbers, as a sentence without its full stop.
pub fn stored_status(run: &Run) -> Option<String> {
    let [f, ssb, _] = stored(run, rule(run).0);
    let (ssb, f) = (run.ssb.last()? / ssb?, current_f(run)? / f?);
    (ssb + f).is_finite().then(|| {
        format!("By BAM's own numbers, the spawning stock in {} was {ssb:.2} times its target, and fishing pressure {f:.2} times its limit", run.years.last)
    })
}

/// What the file leaves unsaid of how BAM judged the stock.
pub fn doubt(run: &Run) -> Option<&'static str> {
    let [f, ssb, _] = stored(run, rule(run).0);
    let doubt = if f.is_none() || ssb.is_none() {
        "No reference point was found in BAM's output, so the status is by Otolith's own, and may not be the assessment's."
    } else if run.scalar("msst").is_none() || current_f(run).is_none() {
        "BAM's output lacks its overfished threshold or its current F, so the status rests on Otolith's defaults for them."
    } else {
        "BAM's overfished threshold is no usual share of any reference point, so check that the one used here is the assessment's."
    };
    let is_known = f.and(ssb).and(current_f(run)).is_some() && usual_rule(run).is_some();
    (!is_known).then_some(doubt)
}

impl Draft {
    pub fn reference(&mut self, run: &Run, curve: &StockRecruit) {
        let (point, share) = rule(run);
        self.set("reference_point", point.key());
        let constant = run.scalar("M.constant").filter(|rate| (0.001..1.0).contains(rate));
        constant.into_iter().for_each(|rate| self.set("natural_mortality", written(rate)));
        if let Some(share) = share.filter(|&share| share > 0.0 && share <= 1.0) {
            let follows_m = share != 0.75 && constant.is_some_and(|rate| agree(1.0 - rate, share));
            self.set("msst", if follows_m { "1-M".to_owned() } else { written(share) });
        }
        let apical = run.apical_f();
        let recent = |count: usize| geometric_mean(&apical[apical.len() - count..]);
        let is_current = |&count: &usize| current_f(run).is_some_and(|f| agree(recent(count), f));
        if let Some(count) = (1..=apical.len().min(20)).find(is_current) {
            self.set("recent_years", count);
        }

        let recruits: Vec<f64> = run.numbers.iter().map(|fish| fish[0]).collect();
        if let Some((spr, mean, tolerance)) = proxy_recruits(run, curve) {
            let is_mean = |ours: f64| gap(ours, mean) < tolerance;
            let period = run_with_mean(&recruits, |ours| gap(ours, mean) < 1e-6);
            let on_curve = curve.equilibrium(spr * curve.unfished_spawners, curve.bias_correction);
            if is_mean(curve.r0 * curve.bias_correction) {
                self.set("spr_recruitment", "expected");
            } else if let Some((first, last)) = period {
                self.set("spr_recruitment", Years { first: run.year(first), last: run.year(last) });
            } else if gap(on_curve.value, mean) < GRID_ERROR {
                self.set("spr_recruitment", "equilibrium");
            } else if is_mean(recruits.iter().sum::<f64>() / recruits.len() as f64) {
                self.set("spr_recruitment", run.years);
            }
        }
        let yields =
            run.names("eq.series").find(|name| name.starts_with("L.") && name.contains("lb"));
        let is_gutted = yields.unwrap_or(run.info("units.landings")).contains("gut");
        let unit = if is_gutted { Unit::ThousandPoundsGutted } else { Unit::ThousandPounds };
        self.set("yield_unit", unit.word());
        let mut removals = self.gears.iter().flat_map(|gear| &gear.removals);
        if is_gutted || removals.any(|(unit, _)| *unit == Unit::ThousandPoundsGutted) {
            let ratio = (self.gutted_ratio.unwrap_or(1.0) * 1e7).round() / 1e7;
            self.set("gutted_weight_ratio", written(ratio));
        }
    }
}
