//! A draft as the ordinary tables.

use super::draft::{Draft, Gear, Options, written};
use super::reference;
use super::remainder::is_remainder;
use super::run::{Estimate, Run};
use crate::assessment::{Assessment, Domain, File, FleetKind, Keyword};
use crate::formats::tables::sheet::Sheet;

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
    match GEARS.iter().find(|(known, _)| *known == code) {
        Some((_, name)) => format!("{name}{part}{is_apart}"),
        None if is_remainder(code) => {
            format!("{code} {}", if part.is_empty() { "landings" } else { "discards" })
        }
        None => format!("{code}{part}{is_apart}"),
    }
}

/// A table from rows of named cells, with only the columns that some row fills.
fn table(name: &str, rows: impl IntoIterator<Item = Options>) -> Sheet {
    let rows: Vec<Options> = rows.into_iter().collect();
    let named: indexmap::IndexSet<&str> =
        rows.iter().flatten().map(|(column, _)| *column).collect();
    let is_kept = |column: &&str| {
        *column == "unit"
            || rows.iter().flatten().any(|(own, cell)| own == column && !cell.is_empty())
    };
    let columns: Vec<&str> = named.into_iter().filter(is_kept).collect();
    let cell = |row: &Options, column: &str| {
        row.iter().find(|(own, _)| *own == column).map_or(String::new(), |(_, cell)| cell.clone())
    };
    let cells =
        rows.iter().map(|row| columns.iter().map(|column| cell(row, column)).collect()).collect();
    Sheet { rows: cells, ..Sheet::new(name, &columns) }
}

fn yes_or_no(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.to_owned()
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
        let by_age = |age: usize| {
            self.life.iter().map(|(column, values)| (*column, written(values[age]))).collect()
        };
        let sheets = [
            table("life_history", (0..run.ages.len()).map(by_age)),
            table("fleets", self.gears.iter().map(fleet_row)),
            self.observations(run, false),
            self.observations(run, true),
            self.compositions(run, true),
            self.compositions(run, false),
            self.ageing_errors(run),
            table("selectivity", self.gears.iter().flat_map(|gear| self.blocks(run, gear))),
            table("series", self.gears.iter().flat_map(series_rows)),
            table(
                "parameters",
                self.parameters.iter().map(|(name, own)| self.parameter_row(name, own, held)),
            ),
            self.stock(reason),
        ];
        sheets.iter().filter(|sheet| !sheet.rows.is_empty()).map(Sheet::file).collect()
    }

    fn stock(&self, refitting_off: &str) -> Sheet {
        let settings = self.settings.iter().map(|(&name, value)| (name, value.as_str()));
        let given = settings
            .chain([("refitting_off", refitting_off)])
            .filter(|(_, value)| !value.is_empty());
        table(
            "stock",
            given.map(|(name, value)| {
                vec![("setting", name.to_owned()), ("value", value.to_owned())]
            }),
        )
    }

    fn observations(&self, run: &Run, is_index: bool) -> Sheet {
        let rows = self.gears.iter().flat_map(|gear| {
            let series = if is_index {
                gear.index.as_ref()
            } else {
                gear.removals.as_ref().map(|(_, own)| own)
            };
            let dying = gear.release_mortality.filter(|_| !is_index);
            series.into_iter().flat_map(move |series| {
                series.points.iter().map(move |point| {
                    vec![
                        ("fleet", gear.id.clone()),
                        ("year", run.year(point.year).to_string()),
                        ("value", written(point.observed / dying.unwrap_or(1.0))),
                        (
                            "cv",
                            written(
                                format!("{:.5e}", point.cv * series.weight)
                                    .parse()
                                    .unwrap_or(f64::NAN),
                            ),
                        ),
                        ("release_mortality", dying.map_or(String::new(), written)),
                    ]
                })
            })
        });
        table(if is_index { "indices" } else { "removals" }, rows)
    }

    fn compositions(&self, run: &Run, is_ages: bool) -> Sheet {
        let all =
            self.gears.iter().flat_map(|gear| gear.samples.iter().map(move |own| (gear, own)));
        let all: Vec<_> = all.filter(|(_, own)| own.is_ages == is_ages).collect();
        let bins = all
            .iter()
            .map(|(_, own)| &own.bins[..])
            .max_by_key(|bins| bins.len())
            .unwrap_or_default();
        let columns = ["fleet", "year", "sample_size", "fish", "pooled_years"].map(str::to_owned);
        let name = if is_ages { "age_compositions" } else { "length_compositions" };
        let mut sheet =
            Sheet::new(name, columns.into_iter().chain(bins.iter().copied().map(written)));
        for (gear, row) in
            all.iter().flat_map(|(gear, own)| own.rows.iter().map(move |row| (gear, row)))
        {
            let pooled: Vec<String> = row
                .pooled
                .iter()
                .map(|&(year, weight)| format!("{}:{}", run.year(year), written(weight)))
                .collect();
            let mut cells = vec![
                gear.id.clone(),
                run.year(row.year).to_string(),
                written(row.size),
                written(row.fish),
                pooled.join(" "),
            ];
            cells.extend(row.observed.iter().copied().map(written));
            cells.resize(sheet.header.len(), String::new());
            sheet.rows.push(cells);
        }
        sheet
    }

    fn ageing_errors(&self, run: &Run) -> Sheet {
        let columns = ["fleet", "age"]
            .map(str::to_owned)
            .into_iter()
            .chain(run.ages.iter().copied().map(written));
        let mut sheet = Sheet::new("ageing_error", columns);
        for gear in &self.gears {
            for (age, chances) in
                run.ages.iter().zip(gear.samples.iter().flat_map(|own| &own.ageing_error).flatten())
            {
                let numbers = std::iter::once(age).chain(chances).copied().map(written);
                sheet.rows.push(std::iter::once(gear.id.clone()).chain(numbers).collect());
            }
        }
        sheet
    }

    fn blocks(&self, run: &Run, gear: &Gear) -> Vec<Options> {
        let block = |year: usize| {
            let curve = &self.curves[&gear.curves[year]];
            (gear.curves[year], curve.size_limit.map_or(gear.growth[year], |(_, growth)| growth))
        };
        let starts =
            (0..gear.curves.len()).filter(|&year| year == 0 || block(year) != block(year - 1));
        let row = |year| {
            let (curve, growth) = (&self.curves[&block(year).0], block(year).1);
            vec![
                ("fleet", gear.id.clone()),
                ("from_year", run.year(year).to_string()),
                ("curve", curve.name.clone()),
                ("form", curve.form.to_owned()),
                ("flat_from_age", curve.flat_from_age.clone()),
                ("size_limit", curve.size_limit.map_or(String::new(), |(limit, _)| written(limit))),
                (
                    "growth",
                    if growth == 0 { String::new() } else { self.growth[growth].name.clone() },
                ),
            ]
        };
        starts.map(row).collect()
    }

    /// The first row that stands for the same parameter of BAM's, if that is another.
    pub fn original(&self, name: &str, own: &Estimate) -> Option<&String> {
        own.bounds.filter(|_| !own.name.is_empty())?;
        let (first, _) = self
            .parameters
            .iter()
            .find(|(_, other)| other.name == own.name && other.bounds.is_some())?;
        (first != name).then_some(first)
    }

    fn parameter_row(&self, name: &str, own: &Estimate, held: Option<&Assessment>) -> Options {
        let domain = held.and_then(|held| Some(held.parameters[held.parameter_id(name)?].domain));
        let free = own.bounds.zip(domain);
        if let Some(original) = free.and_then(|_| self.original(name, own)) {
            return vec![("parameter", name.to_owned()), ("same_as", original.clone())];
        }
        let mut row = vec![
            ("parameter", name.to_owned()),
            ("value", written(own.value)),
            ("estimate", yes_or_no(free.is_some())),
        ];
        if let Some(((lower, upper), domain)) = free {
            let [lower, upper] = [lower.min(own.value), upper.max(own.value)]
                .map(|bound| written(clamp_to(domain, bound)));
            row.extend([("lower", lower), ("upper", upper)]);
            row.extend(own.prior.iter().flat_map(|prior| {
                [
                    ("prior", prior.shape.word().to_owned()),
                    ("prior_mean", written(prior.mean)),
                    ("prior_sd", written(prior.sd)),
                ]
            }));
        }
        row
    }
}

fn fleet_row(gear: &Gear) -> Options {
    let spans = |years: &[i32]| {
        let runs = years
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| format!("{}-{}", run[0], run[run.len() - 1]));
        runs.collect::<Vec<_>>().join(" ")
    };
    let mut row = vec![
        ("fleet", gear.id.clone()),
        ("name", fleet_name(gear)),
        ("kind", gear.kind.word().to_owned()),
        ("sector", sector(gear).to_owned()),
    ];
    row.extend(gear.removals.iter().flat_map(|(unit, _)| {
        [("unit", unit.word().to_owned()), ("initial_f", yes_or_no(gear.is_early))]
    }));
    row.extend(gear.filled.iter().flat_map(|(years, from)| {
        [("filled_years", spans(years)), ("filled_from", from.to_string())]
    }));
    row
}

fn series_rows(gear: &Gear) -> Vec<Options> {
    let start = |data: &str, emphasis: f64| {
        vec![("fleet", gear.id.clone()), ("data", data.to_owned()), ("emphasis", written(emphasis))]
    };
    let removals = gear
        .removals
        .iter()
        .map(|(_, own)| ("removals", own))
        .filter(|(_, own)| own.weight != 1.0 || own.emphasis != 1.0 || !own.options.is_empty());
    let lognormal =
        removals.chain(gear.index.iter().map(|own| ("index", own))).map(|(data, own)| {
            [start(data, own.emphasis), vec![("weight", written(own.weight))], own.options.clone()]
                .concat()
        });
    lognormal
        .chain(
            gear.samples
                .iter()
                .map(|own| [start(own.data_name(), own.emphasis), own.options.clone()].concat()),
        )
        .collect()
}

/// BAM's own results, to be shown beside ours.
pub fn published(run: &Run) -> Sheet {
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
    let yearly = [("ssb", run.ssb.clone()), ("f", run.apical_f())].into_iter().flat_map(
        |(quantity, values)| {
            run.years
                .iter()
                .zip(values)
                .map(move |(year, value)| (quantity, year.to_string(), value))
        },
    );
    let all = levels
        .into_iter()
        .filter_map(|(quantity, value)| Some((quantity, String::new(), value?)))
        .chain(yearly);
    let rows = all.filter(|(.., value)| value.is_finite() && *value >= 0.0).map(
        |(quantity, year, value)| {
            vec![
                ("quantity", quantity.to_owned()),
                ("year", year),
                ("value", written(value)),
                ("source", "BAM's output".to_owned()),
            ]
        },
    );
    table("published", rows)
}
