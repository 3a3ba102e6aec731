//! A draft as the ordinary tables.

use super::draft::{Draft, Gear, Options, Point, Series, is_remainder, written};
use super::reference;
use super::run::{Estimate, Run};
use crate::assessment::{Assessment, DataKind, Domain, File, FleetKind, Keyword};
use crate::formats::write::{Table, csv};
use indexmap::IndexSet;
use std::iter::repeat;

/// The codes for gear that BAM's assessments share, after a letter for the sector.
const GEARS: [(&str, &str); 12] = [
    ("cHL", "Commercial handline"),
    ("cLL", "Commercial longline"),
    ("cDV", "Commercial diving"),
    ("cOT", "Commercial other"),
    ("cPT", "Commercial pot"),
    ("cTW", "Commercial trawl"),
    ("rHB", "Headboat"),
    ("rGN", "General recreational"),
    ("sCT", "Chevron trap survey"),
    ("sVD", "Video survey"),
    ("sVL", "Vertical longline survey"),
    ("sBL", "Bottom longline survey"),
];

fn sector(gear: &Gear) -> &'static str {
    match gear.code.as_bytes() {
        _ if gear.kind == FleetKind::Survey => "",
        [b'c', b'A'..=b'Z', ..] => "commercial",
        [b'r', b'A'..=b'Z', ..] => "recreational",
        _ => "",
    }
}

fn fleet_name(gear: &Gear) -> String {
    let code = gear.code.trim_end_matches(".D");
    let part = if code == gear.code { "" } else { " discards" };
    let is_apart = if gear.id.ends_with("_survey") { ", as observed" } else { "" };
    if is_remainder(code) {
        return format!("{code} {}", if part.is_empty() { "landings" } else { "discards" });
    }
    let name = GEARS.iter().find(|(known, _)| *known == code).map_or(code, |(_, name)| name);
    format!("{name}{part}{is_apart}")
}

/// A table from rows of named cells, with only the columns that some row fills.
fn table(name: &str, rows: impl IntoIterator<Item = Options>) -> Table {
    let rows: Vec<Options> = rows.into_iter().collect();
    let cell = |row: &Options, column: &str| {
        row.iter().find(|cell| cell.0 == column).map_or(String::new(), |cell| cell.1.clone())
    };
    let mut columns = IndexSet::<_>::from_iter(rows.iter().flatten().map(|cell| cell.0));
    columns.retain(|&name| name == "unit" || rows.iter().any(|row| !cell(row, name).is_empty()));
    let cells = rows.iter().map(|row| columns.iter().map(move |column| cell(row, column)));
    Table::new(name, &columns, cells)
}

/// A row of named cells, each of which may be anything that displays.
macro_rules! cells {
    ($($column:ident: $cell:expr),* $(,)?) => { vec![$((stringify!($column), $cell.to_string())),*] };
}

/// The first cells of a row, and then its numbers.
fn numbered(start: impl IntoIterator<Item = String>, numbers: &[f64]) -> Vec<String> {
    start.into_iter().chain(numbers.iter().copied().map(written)).collect()
}

fn clamp_to(domain: Domain, bound: f64) -> f64 {
    match domain.closed() {
        Domain::AtLeast(low) => bound.max(low),
        Domain::Between(low, high) => bound.clamp(low, high),
        _ => bound,
    }
}

/// Whether the tables let one parameter be the same as the other.
pub fn can_share(name: &str, other: &str) -> bool {
    name.split('.').next() == other.split('.').next()
        && name.rsplit('.').next() == other.rsplit('.').next()
}

#[derive(Clone, Copy)]
pub enum Mode<'a> {
    /// With every parameter fixed, for this reason.
    Stored(&'a str),
    /// With BAM's bounds and priors, within the domains of the same draft's stored form.
    Live(&'a Assessment),
}

impl Draft {
    pub fn files(&self, run: &Run, mode: Mode) -> Vec<File> {
        let (held, reason) = match mode {
            Mode::Stored(reason) => (None, reason),
            Mode::Live(held) => (Some(held), ""),
        };
        let by_age = |age: usize| self.life.iter().map(move |(of, all)| (*of, written(all[age])));
        let parameter = |(name, bam): (&String, _)| self.parameter_row(name, bam, held);
        let settings = self.settings.iter().map(|(&name, value)| [name, value]);
        let settings = settings.chain([["refitting_off", reason]]).filter(|row| !row[1].is_empty());
        let gears = || self.gears.iter();
        let observed = |data| gears().flat_map(move |gear| observations(run, gear, data));
        let tables = [
            table("life_history", (0..run.ages.len()).map(|age| by_age(age).collect())),
            table("fleets", gears().map(fleet_row)),
            table("removals", observed(DataKind::Removals)),
            table("indices", observed(DataKind::Index)),
            self.compositions(run, "age_compositions", DataKind::Ages),
            self.compositions(run, "length_compositions", DataKind::Lengths),
            self.ageing_errors(run),
            table("selectivity", gears().flat_map(|gear| self.blocks(run, gear))),
            table("series", gears().flat_map(series_rows)),
            table("parameters", self.parameters.iter().map(parameter)),
            Table::new("stock", ["setting", "value"], settings),
        ];
        tables.iter().filter(|table| !table.rows.is_empty()).map(csv).collect()
    }

    fn compositions(&self, run: &Run, name: &str, data: DataKind) -> Table {
        let all = self.gears.iter().flat_map(|gear| repeat(gear).zip(&gear.samples));
        let all = all.filter(|(_, samples)| samples.data() == data);
        let bins = all.clone().map(|(_, samples)| &samples.bins).max_by_key(|bins| bins.len());
        let start = ["fleet", "year", "sample_size", "fish", "pooled_years"].map(String::from);
        let header = numbered(start, bins.map_or(&[], |bins| bins));
        let rows = all.flat_map(|(gear, samples)| repeat(gear).zip(&samples.rows));
        let rows = rows.map(|(gear, sample)| {
            let weighed = |&(year, weight): &_| format!("{}:{}", run.year(year), written(weight));
            let pooled = Vec::from_iter(sample.pooled.iter().map(weighed)).join(" ");
            let [size, fish] = [sample.size, sample.fish].map(written);
            let start = [gear.id.clone(), run.year(sample.year).to_string(), size, fish, pooled];
            let mut cells = numbered(start, &sample.observed);
            cells.resize(header.len(), String::new());
            cells
        });
        Table::new(name, &header, rows)
    }

    fn ageing_errors(&self, run: &Run) -> Table {
        let rows = self.gears.iter().flat_map(|gear| {
            let matrix = gear.samples.iter().flat_map(|samples| &samples.ageing_error).flatten();
            let by_age = run.ages.iter().zip(matrix);
            by_age.map(|(&age, chances)| numbered([gear.id.clone(), written(age)], chances))
        });
        Table::new("ageing_error", numbered(["fleet", "age"].map(String::from), &run.ages), rows)
    }

    fn blocks(&self, run: &Run, gear: &Gear) -> Vec<Options> {
        let block = |year: usize| {
            let curve = &self.curves[&gear.curves[year]];
            (gear.curves[year], curve.size_limit.map_or(gear.growth[year], |(_, growth)| growth))
        };
        let starts = (0..gear.curves.len()).filter(|&at| at == 0 || block(at) != block(at - 1));
        let row = |year| {
            let (curve, growth) = (&self.curves[&block(year).0], block(year).1);
            cells! {
                fleet: gear.id,
                from_year: run.year(year),
                curve: curve.name,
                form: curve.form,
                flat_from_age: curve.flat_from_age,
                size_limit: curve.size_limit.map_or(String::new(), |(limit, _)| written(limit)),
                growth: if growth == 0 { "" } else { &self.growth[growth].name },
            }
        };
        starts.map(row).collect()
    }

    /// The first row that stands for the same parameter of BAM's, if that is another.
    pub fn original(&self, name: &str, estimate: &Estimate) -> Option<&String> {
        estimate.bounds.filter(|_| !estimate.name.is_empty())?;
        let mut rows = self.parameters.iter().filter(|(_, other)| other.bounds.is_some());
        let (first, _) = rows.find(|(_, other)| other.name == estimate.name)?;
        (first != name).then_some(first)
    }

    fn parameter_row(&self, name: &str, estimate: &Estimate, held: Option<&Assessment>) -> Options {
        let domain = held.and_then(|held| Some(held.parameters[held.parameter_id(name)?].domain));
        let free = estimate.bounds.zip(domain);
        if let Some(original) = free.and_then(|_| self.original(name, estimate)) {
            return cells! { parameter: name, same_as: original };
        }
        let is_free = free.is_some().word();
        let mut row = cells! { parameter: name, value: written(estimate.value), estimate: is_free };
        if let Some(((lower, upper), domain)) = free {
            let [lower, upper] = [lower.min(estimate.value), upper.max(estimate.value)]
                .map(|bound| written(clamp_to(domain, bound)));
            row.extend(cells! { lower: lower, upper: upper });
            if let Some(prior) = estimate.prior {
                let [mean, sd] = [prior.mean, prior.sd].map(written);
                row.extend(cells! { prior: prior.shape.word(), prior_mean: mean, prior_sd: sd });
            }
        }
        row
    }
}

fn removals(gear: &Gear) -> Option<&Series> {
    gear.removals.as_ref().map(|(_, series)| series)
}

fn observations(run: &Run, gear: &Gear, data: DataKind) -> Vec<Options> {
    let (series, dying) = match data {
        DataKind::Index => (gear.index.as_ref(), None),
        // BAM's values are of dead fish, which are this share of those released.
        _ => (removals(gear), gear.release_mortality),
    };
    let Some(series) = series else { return Vec::new() };
    let row = |point: &Point| {
        cells! {
            fleet: gear.id,
            year: run.year(point.year),
            value: written(point.observed / dying.unwrap_or(1.0)),
            cv: written(format!("{:.5e}", point.cv * series.weight).parse().unwrap_or(f64::NAN)),
            release_mortality: dying.map_or(String::new(), written),
        }
    };
    series.points.iter().map(row).collect()
}

fn fleet_row(gear: &Gear) -> Options {
    let (name, kind) = (fleet_name(gear), gear.kind.word());
    let mut row = cells! { fleet: gear.id, name: name, kind: kind, sector: sector(gear) };
    if let Some((unit, _)) = &gear.removals {
        row.extend(cells! { unit: unit.word(), initial_f: gear.is_early.word() });
    }
    if let Some((years, from)) = &gear.filled {
        let span = |run: &[i32]| format!("{}-{}", run[0], run[run.len() - 1]);
        let spans = Vec::from_iter(years.chunk_by(|a, b| a + 1 == *b).map(span));
        row.extend(cells! { filled_years: spans.join(" "), filled_from: from });
    }
    row
}

fn series_rows(gear: &Gear) -> Vec<Options> {
    let row = |data: DataKind, emphasis: f64, weight: Option<f64>, options: &Options| {
        let mut row = cells! { fleet: gear.id, data: data.word(), emphasis: written(emphasis) };
        row.extend(weight.map(|weight| ("weight", written(weight))));
        [row, options.clone()].concat()
    };
    let lognormal = |data, of: &Series| row(data, of.emphasis, Some(of.weight), &of.options);
    let is_usual = |it: &Series| it.weight == 1.0 && it.emphasis == 1.0 && it.options.is_empty();
    let removals = removals(gear).filter(|series| !is_usual(series));
    let mut rows = Vec::from_iter(removals.map(|series| lognormal(DataKind::Removals, series)));
    rows.extend(gear.index.iter().map(|series| lognormal(DataKind::Index, series)));
    rows.extend(gear.samples.iter().map(|one| row(one.data(), one.emphasis, None, &one.options)));
    rows
}

/// BAM's own results, to be shown beside ours.
pub fn published(run: &Run) -> Table {
    let (point, share) = reference::rule(run);
    let [f, ssb, landings] = reference::stored(run, point);
    let over = |value: Option<f64>, level: Option<f64>| Some(value? / level?);
    let (msst, last) = (share.zip(ssb).map(|(share, ssb)| share * ssb), run.ssb.last().copied());
    let levels = [
        ("f_reference", f),
        ("ssb_reference", ssb),
        ("yield_reference", landings),
        ("msst", msst),
        ("ssb_ratio", over(last, ssb)),
        ("msst_ratio", over(last, msst)),
        ("f_ratio", over(reference::current_f(run), f)),
    ];
    let row = |quantity: &str, year: &str, value: f64| {
        let row = cells! { quantity: quantity, year: year, value: written(value), source: "BAM's output" };
        (value.is_finite() && value >= 0.0).then_some(row)
    };
    let mut rows = Vec::from_iter(levels.map(|(quantity, value)| row(quantity, "", value?)));
    for (quantity, values) in [("ssb", run.ssb.clone()), ("f", run.apical_f())] {
        let yearly = run.years.iter().zip(values);
        rows.extend(yearly.map(|(year, value)| row(quantity, &year.to_string(), value)));
    }
    table("published", rows.into_iter().flatten())
}
