//! `age_compositions.csv` and `length_compositions.csv`.

use super::builder::Builder;
use super::fleets::FleetList;
use super::series::Likelihood;
use super::spec::Spec;
use crate::assessment::CompositionLikelihood::*;
use crate::assessment::{
    CompositionBins, CompositionRow, CompositionSeries, DataKind, Domain, Keyword, Measure, Role,
};
use crate::formats::limits::MOST_BINS;
use crate::formats::tables::parse::{Cell, Dated, Misread, Row, Table};

const COUNT: Domain = Domain::Between(0.0, 1e9);

type Sample<'a> = Dated<'a, CompositionRow>;

pub struct Samples<'a> {
    table: &'a Table<'a>,
    data: DataKind,
    /// In order of year, and each fleet's with one number of bins.
    by_fleet: Vec<Vec<Sample<'a>>>,
}

impl<'a> Samples<'a> {
    pub fn read(table: &'a Table<'a>, data: DataKind, fleets: &FleetList<'a>) -> Self {
        let mut expected = table.bins().next().map_or(0.0, |(age, _)| age.round());
        for (bin, heading) in table.bins() {
            if data == DataKind::Ages && bin != expected {
                let rule = "ages must be whole and consecutive";
                heading.error(format!("{rule}, so {expected} should come here"));
            } else if data == DataKind::Lengths && !(bin > 0.0 && bin < 1e5) {
                heading.error("a length bin's midpoint must be between 0 and 100000 mm");
            }
            expected = bin.round() + 1.0;
        }
        let bins = table.bins().count();
        let has_bins = (2..=MOST_BINS).contains(&bins);
        let cause =
            format!("2 to {MOST_BINS} columns must be headed by an age or length, not {bins}");
        table.whole().error_if(!has_bins && table.rows().next().is_some(), cause);
        if table.rows().any(|row| !row.has("sample_size") && row.has("fish")) {
            let name = format!("sample_size in {}", table.file());
            table.log().choose(&name, "the number of fish", "where it is empty");
        }
        let rows = table.rows().filter(|_| has_bins);
        let samples = rows.filter_map(|row| fleets.find(row).zip(read_sample(row)));
        let mut by_fleet = fleets.by_fleet(samples.collect());
        for samples in &mut by_fleet {
            let widths = samples.iter().map(|sample| sample.content.proportions.len());
            let bins = widths.max().unwrap_or(0);
            for Sample { row, content, .. } in samples {
                content.proportions.resize(bins, 0.0);
                if let Some(empty) = row.bins().take(bins).find(|cell| cell.is_empty()) {
                    empty.note("the empty bins of this row are read as 0");
                }
            }
        }
        Self { table, data, by_fleet }
    }
}

fn read_sample(row: Row) -> Option<Sample> {
    let year = row.cell("year").required().year();
    let cells: Vec<_> = row.bins().collect();
    let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    let share = |cell: &Cell| if cell.is_empty() { Some(0.0) } else { cell.number(COUNT) };
    let shares: Vec<Option<f64>> = cells[..filled].iter().map(share).collect();
    let (size, fish) = (row.cell("sample_size"), row.cell("fish").number(COUNT));
    let sample_size = size.required_if(fish.is_none()).number(COUNT);
    let sample_size = if size.is_empty() { fish } else { sample_size };
    let pooled_years = row.cell("pooled_years").parsed(parse_pooled_years);

    let mut proportions: Vec<f64> = shares.into_iter().collect::<Option<_>>()?;
    let (year, sample_size, total) = (year?, sample_size?, proportions.iter().sum::<f64>());
    if total == 0.0 || sample_size == 0.0 {
        row.whole().note("this row has no fish, and is skipped");
        return None;
    }
    if !(0.9..=1.1).contains(&total) {
        proportions.iter_mut().for_each(|share| *share /= total);
        // Counts and percentages are expected; proportions that fall this short are not.
        if total < 0.9 {
            row.whole().note(format!("the proportions sum to {total:.3}, and were rescaled to 1"));
        }
    } else if (total - 1.0).abs() > 0.01 {
        row.whole().note(format!("the proportions sum to {total:.3}, and are used as given"));
    }
    let pooled_years = pooled_years.unwrap_or(vec![(year, 1.0)]);
    let fish = fish.filter(|&fish| fish > 0.0).unwrap_or(sample_size);
    let content = CompositionRow { year, sample_size, fish, pooled_years, proportions };
    Some(Sample { row, year, content })
}

/// Reads `2007:6 2008:1`; a year without a weight has a weight of 1.
fn parse_pooled_years(text: &str) -> Result<Vec<(i32, f64)>, Misread<'static>> {
    let pairs = text.split_whitespace().map(|pair| {
        let (year, weight) = pair.split_once(':').unwrap_or((pair, "1"));
        Some((year.parse::<u16>().ok()?.into(), COUNT.validate(weight.parse().ok()?).ok()?))
    });
    let expected = Misread::Not("a list of years and weights such as 2007:6 2008:1");
    let mut pairs: Vec<(i32, f64)> = pairs.collect::<Option<_>>().ok_or(expected)?;
    pairs.retain(|&(_, weight)| weight > 0.0);
    if pairs.is_empty() { Err(Misread::NoWeight) } else { Ok(normalised(pairs)) }
}

fn normalised(mut pairs: Vec<(i32, f64)>) -> Vec<(i32, f64)> {
    let total: f64 = pairs.iter().map(|&(_, weight)| weight).sum();
    pairs.iter_mut().for_each(|(_, weight)| *weight /= total);
    pairs
}

impl Builder<'_> {
    pub fn compositions(&mut self, fleet: usize, all: &Samples) -> Option<CompositionSeries> {
        let id = self.list.rows[fleet].id;
        let samples = self.keep(id, &all.by_fleet[fleet]);
        let rows: Vec<_> = samples.iter().filter_map(|sample| self.within_years(sample)).collect();
        let count = rows.first()?.proportions.len();
        if count < 2 {
            samples[0].row.whole().error(format!("{id}'s compositions have only one bin"));
            return None;
        }
        let bins = match all.data {
            DataKind::Ages => self.age_bins(fleet, all.table, count)?,
            _ => self.length_bins(fleet, all.table, count),
        };
        let spec = Spec::estimated(Role::LogTheta, Domain::Between(-20.0, 20.0), (-10.0, 10.0));
        let spec = spec.prior(0.0, 1.0).starting(0.0, "how far to trust the sample sizes");
        let name = format!("{}.{id}.log_theta", all.data.word());
        let option = |column| self.options.cell(fleet, all.data, column);
        let likelihood = match option("likelihood").keyword() {
            Some(Likelihood::Multinomial) => Multinomial,
            Some(Likelihood::RobustMultinomial) => RobustMultinomial,
            _ => DirichletMultinomial { log_theta: self.parameters.take(&name, spec) },
        };
        Some(CompositionSeries {
            bins,
            weighting: self.options.weighting(fleet, all.data),
            likelihood,
            measure: option("measure").keyword().unwrap_or(Measure::Numbers),
            ageing_error: None,
            is_stand_in: option("stand_in").keyword().unwrap_or(false),
            rows,
        })
    }

    fn within_years(&self, sample: &Sample) -> Option<CompositionRow> {
        let mut row = sample.content.clone();
        row.pooled_years.retain(|&(year, _)| self.years.contains(year));
        let cell = sample.row.cell("pooled_years");
        if row.pooled_years.is_empty() {
            cell.error(format!("these years are outside the model's, {}", self.years));
            return None;
        }
        if row.pooled_years.len() < sample.content.pooled_years.len() {
            cell.note(format!("the years outside the model's, {}, are left out", self.years));
            row.pooled_years = normalised(row.pooled_years);
        }
        Some(row)
    }

    fn age_bins(&self, fleet: usize, table: &Table, count: usize) -> Option<CompositionBins> {
        let (id, ages) = (self.list.rows[fleet].id, self.life.ages());
        let mut bins = table.bins().take(count);
        if let Some((age, heading)) = bins.find(|(age, _)| !ages.contains(&(*age as i32))) {
            let span = format!("{} to {}", ages.start, ages.end - 1);
            heading.error(format!("age {age} is not in the life history, which has {span}"));
            return None;
        }
        let (youngest, heading) = table.bins().next()?;
        let first = (youngest as i32 - ages.start) as usize;
        if first > 0 {
            heading.note("the model's younger fish are counted in this first bin");
        }
        let older_ages = self.options.older_ages(fleet, id, first + count < ages.len());
        Some(CompositionBins::Ages { first, count, older_ages })
    }

    fn length_bins(&mut self, fleet: usize, table: &Table, count: usize) -> CompositionBins {
        let cell = self.options.cell(fleet, DataKind::Lengths, "growth");
        let growth = self.growth_with_lengths(cell);
        let midpoints: Vec<f64> = table.bins().take(count).map(|(midpoint, _)| midpoint).collect();
        let (longest, linf) = (midpoints[count - 1], self.length_at_age(growth, f64::INFINITY));
        if self.parameters.is_sound() && !(linf / 5.0..linf * 5.0).contains(&longest) {
            let cause = format!("the last bin is {longest} but the fish grow to {linf}");
            table.whole().note(format!("{cause}; both must be in mm"));
        }
        CompositionBins::Lengths { midpoints, growth }
    }
}
