//! Which fish BAM compares each series of ages or lengths with.

use super::compare::{distance, times};
use super::draft::{Draft, Sample, Samples, subject_of};
use super::error::MOST_SERIES;
use super::pooling::{Mixture, SAME_SHARE, mixture};
use super::run::{Rows, Run};
use crate::assessment::{FleetKind, Keyword};
use crate::formats::limits::MOST_BINS;
use crate::formats::proof::Standing;

/// Of one series; more are a sign of the wrong structure.
const MOST_POOLED_ROWS: usize = 12;

/// Why a series is left out.
#[derive(Debug, thiserror::Error)]
enum Unmatched {
    #[error("The file lacks their bins, sample sizes or predictions.")]
    Incomplete,
    #[error("Their bins are not those of the other fleets.")]
    OtherBins,
    #[error("No stored selectivity and growth curve give BAM's predictions.")]
    NoSource,
    #[error("Their fleet already has such samples.")]
    Second,
}

/// A guess at the fish that were sampled.
#[derive(Clone)]
struct Source {
    /// The fleet whose catch they are; `None` for a survey of the fish at mid-year.
    fleet: Option<usize>,
    curves: Vec<usize>,
    growth: Vec<usize>,
    is_by_weight: bool,
}

/// A guess at how ages become bins.
struct Binning {
    /// By age, then bin.
    shares: Rows,
    growth: Option<usize>,
    is_pooled: bool,
    ageing_error: Option<Rows>,
}

#[derive(Clone, Copy, PartialEq)]
enum Timing {
    OwnYear,
    AnyYear,
    Mixture,
}

type Guess<'a> = (Timing, &'a Source, &'a Binning);

fn stored(run: &Run, name: &str) -> Option<Samples> {
    let matrix = |part: &str| run.entry("comp.mats", &format!("{name}.{part}"))?.matrix();
    let (observed, predicted) = (matrix("ob")?, matrix("pr")?);
    let (sizes, fish) = (run.yearly(&format!("{name}.n"))?, run.yearly(&format!("{name}.nfish")));
    let bins = observed.column_labels;
    let is_sound = (2..=MOST_BINS).contains(&bins.len())
        && bins.is_sorted_by(|a, b| a < b)
        && observed.row_labels.is_sorted_by(|a, b| a < b)
        && [&observed.rows, &predicted.rows].iter().all(|rows| rows[0].len() == bins.len());
    let rows = observed.row_labels.iter().zip(observed.rows).zip(predicted.rows);
    let rows = rows.filter_map(|((&year, observed), predicted)| {
        let year = run.years.contains(year as i32).then(|| run.years.offset(year as i32))?;
        let (size, pooled) = (sizes[year], Vec::new());
        let fish = fish.as_ref().map(|fish| fish[year]).filter(|&fish| fish > 0.0).unwrap_or(size);
        let has_fish = size > 0.0 && observed.iter().sum::<f64>() > 0.0;
        has_fish.then_some(Sample { year, size, fish, pooled, observed, predicted })
    });
    let (is_ages, rows) = (name.starts_with('a'), rows.collect());
    is_sound.then_some(Samples { is_ages, bins, rows, emphasis: 1.0, ..Samples::default() })
}

fn age_binnings(run: &Run, bins: &[f64]) -> Vec<Binning> {
    let count = run.ages.len();
    if !run.ages.starts_with(bins) {
        return Vec::new();
    }
    let exactly = |age| (0..count).map(|read| f64::from(age == read)).collect();
    let exact: Rows = (0..count).map(exactly).collect();
    let stored = run.section("age.error").filter_map(|(_, entry)| Some(entry.matrix()?.rows));
    let is_error = |rows: &Rows| rows.len() == count && rows[0].len() == count && *rows != exact;
    let column = |rows: &Rows, age: usize| rows.iter().map(|row| row[age]).collect();
    let turned = |rows: &Rows| (0..count).map(|age| column(rows, age)).collect();
    let errors = stored.take(4).filter(is_error).flat_map(|rows| [Some(turned(&rows)), Some(rows)]);
    let binnings = std::iter::once(None).chain(errors).flat_map(|ageing_error: Option<Rows>| {
        [true, false].map(|is_pooled| {
            let cut = |readings: &Vec<f64>| {
                let (mut kept, older) = (readings[..bins.len()].to_vec(), &readings[bins.len()..]);
                kept[bins.len() - 1] += if is_pooled { older.iter().sum() } else { 0.0 };
                kept
            };
            let shares = ageing_error.as_ref().unwrap_or(&exact).iter().map(cut).collect();
            Binning { shares, growth: None, is_pooled, ageing_error: ageing_error.clone() }
        })
    });
    binnings.collect()
}

/// The first bin starts at 0 and the last is open.
fn length_key(lengths: &[f64], cv: f64, midpoints: &[f64]) -> Rows {
    let inner = midpoints.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
    let edges: Vec<f64> = std::iter::once(0.0).chain(inner).chain([f64::INFINITY]).collect();
    let row = |length: &f64| {
        let above = |edge: &f64| libm::erfc((edge / length - 1.0) / cv / std::f64::consts::SQRT_2);
        let above: Vec<f64> = edges.iter().map(above).collect();
        above.windows(2).map(|pair| (pair[0] - pair[1]) / above[0]).collect()
    };
    lengths.iter().map(row).collect()
}

impl Draft {
    pub fn samples(&mut self, run: &Run) {
        let names = run.names("comp.mats").filter_map(|name| name.strip_suffix(".ob"));
        for name in names.take(2 * MOST_SERIES) {
            let Some((kind @ ("acomp" | "lcomp"), code)) = name.split_once('.') else { continue };
            let outcome = match stored(run, name) {
                Some(samples) if samples.rows.is_empty() => continue,
                Some(samples) => self.attach(run, code, samples),
                None => Err(Unmatched::Incomplete),
            };
            if let Err(cause) = outcome {
                let text = format!("{cause} They are left out.");
                self.find(Standing::Unmatched, subject_of(kind == "acomp", code), text);
            }
        }
    }

    fn attach(&mut self, run: &Run, code: &str, mut samples: Samples) -> Result<(), Unmatched> {
        let subject = &subject_of(samples.is_ages, code);
        let Some(theta) = super::sampling::choose(run, code, &mut samples) else {
            let text = "BAM predicts them but does not fit them, so they are left out.";
            self.find(Standing::Inferred, subject, text);
            return Ok(());
        };
        let clashes = |other: &Samples| {
            let is_nested = other.bins.iter().zip(&samples.bins).all(|(a, b)| a == b);
            other.is_ages == samples.is_ages && !is_nested
        };
        if self.gears.iter().flat_map(|gear| &gear.samples).any(clashes) {
            return Err(Unmatched::OtherBins);
        }
        let (is_ages, bins) = (samples.is_ages, &samples.bins);
        let binnings = if is_ages { age_binnings(run, bins) } else { self.length_binnings(bins) };
        let (named, others) = self.sources(run, code);
        let all = [&named[..], &others[..]].concat();
        let stages =
            [(Timing::OwnYear, &all), (Timing::AnyYear, &named), (Timing::Mixture, &named)];
        let found = stages.into_iter().find_map(|(timing, sources)| {
            let guesses = |source| binnings.iter().map(move |binning| (timing, source, binning));
            let attempt = |guess| Some((guess, self.years_of(run, guess, &samples.rows)?));
            sources.iter().flat_map(guesses).find_map(attempt)
        });
        let ((timing, source, binning), years) = found.ok_or(Unmatched::NoSource)?;
        samples.rows.iter_mut().zip(years).for_each(|(row, pooled)| row.pooled = pooled);
        let position = self.sampler(code, source, is_ages)?;
        if source.is_by_weight {
            let text =
                "BAM predicts shares of the fish's weight, not of their number. That is kept.";
            self.find(Standing::Unusual, subject, text);
        }
        self.describe_timing(run, subject, timing, &samples);
        if let Some(growth) = binning.growth {
            self.use_growth(growth, true);
            samples.options.push(("growth", self.growth[growth].name.clone()));
        } else {
            let older = if binning.is_pooled { "pooled" } else { "dropped" };
            samples.options.push(("older_ages", older.to_owned()));
        }
        samples.options.extend(source.is_by_weight.then(|| ("measure", "weight".to_owned())));
        samples.ageing_error.clone_from(&binning.ageing_error);
        if let Some(theta) = theta {
            let id = &self.gears[position].id;
            self.parameter(format!("{}.{id}.log_theta", samples.data().word()), theta);
        }
        self.gears[position].samples.push(samples);
        Ok(())
    }

    fn describe_timing(&mut self, run: &Run, subject: &str, timing: Timing, samples: &Samples) {
        let moved = Vec::from_iter(samples.rows.iter().filter(|row| !row.pooled.is_empty()));
        if let (Timing::AnyYear, Some(row)) = (timing, moved.first()) {
            let (count, year, other) = (moved.len(), run.year(row.year), run.year(row.pooled[0].0));
            let text = format!(
                "BAM compares {count} of these samples with another year's fish, such as {year} with {other}. That is kept."
            );
            self.find(Standing::Unusual, subject, text);
        } else if timing == Timing::Mixture {
            let text = "BAM pools years, with weights that the file does not give. The tables have weights that give its predictions, which need not be its own.";
            self.find(Standing::Held, subject, text);
        }
    }

    fn length_binnings(&self, midpoints: &[f64]) -> Vec<Binning> {
        let keys = self.growth.iter().enumerate().filter_map(|(position, growth)| {
            let shares = length_key(&growth.lengths, growth.cv.as_ref()?.value, midpoints);
            Some(Binning { shares, growth: Some(position), is_pooled: false, ageing_error: None })
        });
        keys.collect()
    }

    /// Those of this name, and the rest.
    fn sources(&self, run: &Run, code: &str) -> (Vec<Source>, Vec<Source>) {
        let (mut named, mut others) = (Vec::new(), Vec::new());
        let mut add = |is_named, fleet, curves: &Vec<usize>, growth| {
            let source = Source { fleet, curves: curves.clone(), growth, is_by_weight: false };
            if is_named { named.push(source) } else { others.push(source) }
        };
        for (position, gear) in self.gears.iter().enumerate() {
            let fleet = (gear.kind != FleetKind::Survey).then_some(position);
            add(gear.code == code, fleet, &gear.curves, gear.growth.clone());
        }
        // The pattern of this name comes first.
        for (position, curves) in self.patterns.candidates(code).enumerate() {
            let is_named = position == 0 && self.patterns.named(code).is_some();
            add(is_named, None, curves, run.every_year(0));
        }
        let by_weight = named.clone().into_iter().map(|one| Source { is_by_weight: true, ..one });
        (named.into_iter().chain(by_weight).collect(), others)
    }

    fn predict(&self, run: &Run, (_, source, binning): Guess, year: usize) -> Vec<f64> {
        let census = if source.fleet.is_some() { &run.mean } else { &run.mid_year };
        let mut fish = times(&census[year], self.patterns.curve(source.curves[year]));
        if source.is_by_weight {
            fish = times(&fish, &self.growth[source.growth[year]].weights);
        }
        let (total, mut bins) = (fish.iter().sum::<f64>(), vec![0.0; binning.shares[0].len()]);
        for (fish, shares) in fish.iter().zip(&binning.shares) {
            bins.iter_mut().zip(shares).for_each(|(bin, share)| *bin += fish / total * share);
        }
        bins
    }

    /// For each row, the other years that give its prediction; none if its own does.
    fn years_of(&self, run: &Run, guess: Guess, rows: &[Sample]) -> Option<Vec<Mixture>> {
        let ((timing, source, _), mut by_year, mut mixtures) = (guess, Vec::new(), 0);
        let is_open = |year: usize| source.fleet.is_none_or(|at| self.gears[at].f[year] > 0.0);
        let each = rows.iter().map(|row| {
            let gives = |shares: &[f64]| distance(shares, &row.predicted) < SAME_SHARE;
            if gives(&self.predict(run, guess, row.year)) {
                return Some(Vec::new());
            } else if timing == Timing::OwnYear {
                return None;
            } else if by_year.is_empty() {
                let shares = |year| is_open(year).then(|| self.predict(run, guess, year));
                by_year.extend((0..run.years.count()).map(shares));
            }
            let single = by_year.iter().position(|shares| shares.as_deref().is_some_and(gives));
            single.map(|year| vec![(year, 1.0)]).or_else(|| {
                mixtures += 1;
                (timing == Timing::Mixture && mixtures <= MOST_POOLED_ROWS)
                    .then(|| mixture(&by_year, row.year, &row.predicted))?
            })
        });
        each.collect()
    }

    /// The gear that takes these samples, which is a new survey if no other is free and fits.
    fn sampler(&mut self, code: &str, source: &Source, is_ages: bool) -> Result<usize, Unmatched> {
        let is_free = |&at: &usize| self.gears[at].samples.iter().all(|one| one.is_ages != is_ages);
        if let Some(fleet) = source.fleet {
            return Some(fleet).filter(is_free).ok_or(Unmatched::Second);
        }
        let known = (0..self.gears.len()).filter(is_free).find(|&position| {
            let gear = &self.gears[position];
            gear.kind == FleetKind::Survey
                && gear.code == code
                && gear.curves == source.curves
                && (!source.is_by_weight || gear.growth == source.growth)
        });
        let blocks = (source.curves.clone(), source.growth.clone());
        Ok(known.unwrap_or_else(|| self.add_gear(code, FleetKind::Survey, blocks)))
    }
}
