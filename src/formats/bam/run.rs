//! What a BAM run stored, lined up by year and age.

use super::compare::{apex, cellwise, paired};
use super::dput::Value;
use super::error::Unusable::{self, Lacks};
use crate::assessment::{Prior, PriorShape, Years};
use crate::formats::limits::{MOST_AGES, MOST_YEARS};

/// What BAM writes for a value that does not exist.
const MISSING: f64 = -99999.0;

/// By year, then age.
pub type Rows = Vec<Vec<f64>>;

/// One of BAM's parameters, or a number that stands in for one.
#[derive(Clone, Debug)]
pub struct Estimate {
    /// BAM's; empty for a number that BAM does not list.
    pub name: String,
    pub value: f64,
    /// `None` if it was fixed.
    pub bounds: Option<(f64, f64)>,
    pub prior: Option<Prior>,
    /// Whether the data moved it from both its start and its prior's mean.
    pub has_moved: bool,
}

impl Estimate {
    pub fn fixed(value: f64) -> Self {
        Self { name: String::new(), value, bounds: None, prior: None, has_moved: false }
    }

    pub fn within(value: f64, bounds: Option<(f64, f64)>) -> Self {
        Self { bounds, ..Self::fixed(value) }
    }

    /// A column of `parm.cons`. A negative spread is a CV, and a positive one a variance.
    fn read(name: &str, column: &[f64]) -> Option<Self> {
        let [start, lower, upper, phase, mean, spread, density, value] = column.try_into().ok()?;
        let is_cv = spread < 0.0 && mean != 0.0;
        let sd = if is_cv { (spread * mean).abs() } else { spread.abs().sqrt() };
        let prior = match density as i32 {
            2 if spread < 0.0 => Some((PriorShape::Lognormal, libm::log1p(spread * spread).sqrt())),
            2 => Some((PriorShape::Lognormal, sd)),
            3 => Some((PriorShape::Normal, sd)),
            4 => Some((PriorShape::Beta, sd)),
            _ => None,
        };
        let is_far = |from: f64| (value - from).abs() > 1e-3 * value.abs().max(1.0);
        value.is_finite().then(|| Self {
            name: name.to_owned(),
            value,
            bounds: (phase > 0.0).then_some((lower, upper)),
            prior: prior.map(|(shape, sd)| Prior { shape, mean, sd }),
            has_moved: phase > 0.0 && is_far(start) && is_far(mean),
        })
    }

    pub fn is_named(&self, part: &str) -> bool {
        self.name.to_ascii_lowercase().contains(part)
    }
}

pub struct Run<'a> {
    root: &'a Value,
    pub years: Years,
    pub ages: Vec<f64>,
    /// At the start of the year, at its middle, at spawning, and averaged over it.
    pub numbers: Rows,
    pub mid_year: Rows,
    pub spawners: Rows,
    pub mean: Rows,
    /// `Z`, and the part of it that is fishing.
    pub mortality: Rows,
    pub fishing: Rows,
    pub ssb: Vec<f64>,
    pub spawning_time: f64,
    /// In the year after the last.
    pub next_recruits: Option<f64>,
    pub estimates: Vec<Estimate>,
    /// For each year, its row in `t.series`.
    positions: Vec<Option<usize>>,
}

fn whole(value: f64) -> Option<i32> {
    (value.fract() == 0.0 && (0.0..10_000.0).contains(&value)).then_some(value as i32)
}

/// The span of labels that rise by one.
fn consecutive(labels: &[f64], most: usize, what: &'static str) -> Result<Years, Unusable> {
    let is_sound = (2..=most).contains(&labels.len()) && labels.is_sorted_by(|a, b| a + 1.0 == *b);
    let span = || Some(Years { first: whole(labels[0])?, last: whole(*labels.last()?)? });
    is_sound.then(span).flatten().ok_or(Unusable::Labels { most, what })
}

impl<'a> Run<'a> {
    /// From the run's first year, or from a later one.
    pub fn new(root: &'a Value, from: Option<i32>) -> Result<Self, Unusable> {
        let mortality = root.get("Z.age").and_then(Value::matrix).ok_or(Lacks("Z.age"))?;
        let all = consecutive(&mortality.row_labels, MOST_YEARS, "years")?;
        consecutive(&mortality.column_labels, MOST_AGES, "ages")?;
        let years = Years { first: from.unwrap_or(all.first), ..all };
        let listed = root.get("t.series").and_then(|series| series.get("year"));
        let listed = listed.ok_or(Lacks("t.series"))?.numbers.iter().take(2 * MOST_YEARS);
        let position = |year| listed.clone().position(|&label| label == f64::from(year));
        let mut run = Self {
            root,
            years,
            ages: mortality.column_labels,
            numbers: Rows::new(),
            mid_year: Rows::new(),
            spawners: Rows::new(),
            mean: Rows::new(),
            mortality: Rows::new(),
            fishing: Rows::new(),
            ssb: Vec::new(),
            spawning_time: 0.0,
            next_recruits: None,
            estimates: Vec::new(),
            positions: years.iter().map(position).collect(),
        };
        run.numbers = run.matrix("N.age").ok_or(Lacks("N.age"))?;
        run.mortality = run.matrix("Z.age").ok_or(Lacks("Z.age"))?;
        let excess = |z: f64, m: f64| if z - m > 1e-6 { z - m } else { 0.0 };
        let beyond = |natural| run.mortality.iter().map(|z| paired(z, natural, excess)).collect();
        let fishing = run.matrix("F.age").or_else(|| run.at_age("M").map(beyond));
        run.fishing = fishing.ok_or(Lacks("F.age"))?;
        run.ssb = run.yearly("SSB").ok_or(Lacks("t.series$SSB"))?;
        let spawners = run.matrix("N.age.spawn");
        let oldest = |rows: &Rows| rows[years.count() - 1][run.ages.len() - 1];
        let time = |left| libm::log(oldest(&run.numbers) / oldest(left)) / oldest(&run.mortality);
        let time = run.scalar("spawn.time").or(spawners.as_ref().map(time));
        run.spawning_time = time.ok_or(Lacks("parms$spawn.time"))?;
        run.next_recruits = root.get("N.age").and_then(Value::matrix).and_then(|numbers| {
            let row = numbers.row_labels.iter().position(|&at| at == f64::from(years.last + 1))?;
            Some(numbers.rows.get(row)?[0]).filter(|&fish| fish > 0.0 && fish.is_finite())
        });
        let thinned = |left: &dyn Fn(f64, f64) -> f64| cellwise(&run.numbers, &run.mortality, left);
        let after = |time: f64| thinned(&|fish, z| fish * libm::exp(-z * time));
        run.mean = thinned(&|fish, z| fish * (-libm::expm1(-z) / z));
        run.mid_year = run.matrix("N.age.mdyr").unwrap_or_else(|| after(0.5));
        run.spawners = spawners.unwrap_or_else(|| after(run.spawning_time));
        let read = |(name, column): (_, &Value)| Estimate::read(name, &column.numbers);
        run.estimates = run.section("parm.cons").filter_map(read).collect();
        Ok(run)
    }

    /// One of the file's own matrices by year and age, if it has no gaps.
    pub fn matrix(&self, name: &str) -> Option<Rows> {
        let is_sound = |&cell: &f64| cell >= 0.0 && cell.is_finite();
        self.by_year(self.root.get(name)?).filter(|rows| rows.iter().flatten().all(is_sound))
    }

    pub fn year(&self, position: usize) -> i32 {
        self.years.first + position as i32
    }

    /// The same for every year.
    pub fn every_year<T: Clone>(&self, value: T) -> Vec<T> {
        vec![value; self.years.count()]
    }

    /// The names of a section's entries.
    pub fn names(&self, section: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.section(section).map(|(name, _)| name)
    }

    pub fn section(&self, name: &str) -> impl Iterator<Item = (&'a str, &'a Value)> + use<'a> {
        self.root.get(name).into_iter().flat_map(Value::entries)
    }

    pub fn entry(&self, section: &str, name: &str) -> Option<&'a Value> {
        self.root.get(section)?.get(name)
    }

    pub fn info(&self, name: &str) -> &'a str {
        let text = self.entry("info", name).and_then(|entry| entry.texts.first());
        text.map_or("", |text| text.trim())
    }

    /// A single number, wherever BAM keeps it.
    pub fn scalar(&self, name: &str) -> Option<f64> {
        let number = |part| self.root.get(part)?.number(name).filter(|&value| value != MISSING);
        ["parms", "spr.brps", "like"].into_iter().find_map(number)
    }

    /// The parameters with this in their names.
    pub fn named(&self, part: &str) -> impl Iterator<Item = &Estimate> {
        self.estimates.iter().filter(move |estimate| estimate.is_named(part))
    }

    /// The first of these that is a parameter or, failing that, a number.
    pub fn estimate(&self, names: &[&str]) -> Option<Estimate> {
        let listed = |name: &&str| self.estimates.iter().find(|known| known.name == *name).cloned();
        let number = || names.iter().find_map(|name| self.scalar(name)).map(Estimate::fixed);
        names.iter().find_map(listed).or_else(number)
    }

    /// The bounds of a vector of deviations; `None` if it was not estimated.
    pub fn deviation_bounds(&self, name: &str) -> Option<(f64, f64)> {
        let listed = self.entry("parm.tvec.cons", name).or(self.entry("parm.avec.cons", name));
        match listed.map(|entry| &entry.numbers[..]) {
            Some(&[lower, upper, phase]) => (phase > 0.0).then_some((lower, upper)),
            _ => Some((-5.0, 5.0)),
        }
    }

    /// The likelihood's terms, by name.
    pub fn terms(&self) -> impl Iterator<Item = f64> {
        let like = self.root.get("like");
        let names = like.into_iter().flat_map(|like| &like.names);
        names.filter(|name| name.starts_with("lk.")).filter_map(move |name| like?.number(name))
    }

    /// A column of `t.series`, with NaN where it has no value.
    pub fn yearly(&self, name: &str) -> Option<Vec<f64>> {
        let column = &self.entry("t.series", name)?.numbers;
        let value = |row: usize| column.get(row).copied().filter(|&cell| cell != MISSING);
        Some(self.positions.iter().map(|row| row.and_then(value).unwrap_or(f64::NAN)).collect())
    }

    /// The names in `t.series` that lie between a prefix and a suffix.
    pub fn series_named(&self, prefix: &str, suffix: &str) -> Vec<&'a str> {
        let names = self.names("t.series");
        names.filter_map(|name| name.strip_prefix(prefix)?.strip_suffix(suffix)).collect()
    }

    /// A column of `a.series`.
    pub fn at_age(&self, name: &str) -> Option<&'a [f64]> {
        let column = &self.entry("a.series", name)?.numbers;
        let is_whole = column.iter().all(|&value| value.is_finite() && value != MISSING);
        (is_whole && column.len() == self.ages.len()).then_some(column)
    }

    /// A matrix by year and age, or a vector by age that holds in every year. A year that the
    /// matrix lacks has its nearest row.
    pub fn by_year(&self, value: &Value) -> Option<Rows> {
        let Some(matrix) = value.matrix() else {
            let is_by_age = value.numbers.len() == self.ages.len();
            return is_by_age.then(|| self.every_year(value.numbers.clone()));
        };
        let first = whole(*matrix.row_labels.first()?)?;
        let row = |year: i32| ((year - first).max(0) as usize).min(matrix.rows.len() - 1);
        (matrix.rows[0].len() == self.ages.len())
            .then(|| self.years.iter().map(|year| matrix.rows[row(year)].clone()).collect())
    }

    /// Natural mortality at age in a year.
    pub fn natural_mortality(&self, year: usize) -> Vec<f64> {
        paired(&self.mortality[year], &self.fishing[year], |z, f| z - f)
    }

    pub fn apical_f(&self) -> Vec<f64> {
        self.fishing.iter().map(|rates| apex(rates)).collect()
    }
}
