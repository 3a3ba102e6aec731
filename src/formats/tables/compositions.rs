//! An assessment's samples, written back as tables.

use super::schema::AGE_COMPOSITIONS;
use super::sheet::Sheet;
use crate::assessment::{Assessment, CompositionBins, CompositionRow, DataKind, Keyword};

/// Of a stand-in's proportions.
const DECIMALS: usize = 6;

/// `age_compositions` and `length_compositions`, as far as the assessment has them.
pub fn composition_sheets(assessment: &Assessment) -> Vec<Sheet> {
    let sheets = [DataKind::Ages, DataKind::Lengths].into_iter().filter_map(|data| {
        let fleets = assessment.fleets.iter();
        let sampled = fleets.filter_map(|fleet| Some((fleet, fleet.composition(data)?)));
        let (_, widest) = sampled.clone().max_by_key(|(_, series)| series.bins.count())?;
        let bins: Vec<String> = match &widest.bins {
            &CompositionBins::Ages { first, count, .. } => {
                assessment.life.ages().skip(first).take(count).map(|age| age.to_string()).collect()
            }
            CompositionBins::Lengths { midpoints, .. } => {
                midpoints.iter().map(f64::to_string).collect()
            }
        };
        let leading = AGE_COMPOSITIONS.columns().map(str::to_owned);
        let mut sheet = Sheet::new(&format!("{}s", data.word()), leading.chain(bins));
        for (fleet, series) in sampled {
            let cells = |row| row_cells(&fleet.id, row, series.is_stand_in, sheet.header.len());
            sheet.rows.extend(series.rows.iter().map(cells));
        }
        Some(sheet)
    });
    sheets.collect()
}

fn row_cells(fleet: &str, row: &CompositionRow, is_rounded: bool, width: usize) -> Vec<String> {
    let short = |value: f64| {
        format!("{value:.DECIMALS$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let pooled = row.pooled_years.iter().filter(|_| row.pooled_years != [(row.year, 1.0)]);
    let pooled: Vec<String> =
        pooled.map(|&(year, weight)| format!("{year}:{}", short(weight))).collect();
    let mut cells = vec![fleet.to_owned()];
    cells.extend([f64::from(row.year), row.sample_size, row.fish].map(|number| number.to_string()));
    cells.push(pooled.join(" "));
    let written = |&share: &f64| if is_rounded { short(share) } else { share.to_string() };
    cells.extend(row.proportions.iter().map(written));
    cells.resize(width, String::new());
    cells
}
