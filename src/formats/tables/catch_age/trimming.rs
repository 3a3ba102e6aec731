//! `trimming.csv`.

use crate::assessment::{Assessment, Domain, Keyword, Limits, TrialQuantity, TrialResult, Trim};
use crate::assessment::{Uncertainty, suggestion};
use crate::formats::cells::shown;
use crate::formats::limits::MOST_QUANTITIES;
use crate::formats::tables::parse::{Cell, Row, Table, keywords};

keywords! {
    enum Within {
        Bounds = "bounds",
        Values = "values",
        Percentiles = "percentiles",
    }
}

pub fn read(table: &Table, assessment: &Assessment, drawn: &[Uncertainty]) -> Vec<Trim> {
    if table.rows().count() > MOST_QUANTITIES {
        table.whole().error(format!("at most {MOST_QUANTITIES} rules may be given"));
        return Vec::new();
    }
    let rules = table.rows().filter_map(|row| {
        let (quantity, limits) = (quantity(row.cell("quantity"), assessment, drawn), limits(row));
        let (quantity, limits) = quantity.zip(limits)?;
        let is_unbounded = !matches!(quantity, TrialQuantity::Parameter(_));
        let cause = "only an estimated parameter has bounds; give values or percentiles";
        row.cell("keep_within").error_if(limits == Limits::Bounds && is_unbounded, cause);
        Some(Trim { quantity, limits })
    });
    rules.collect()
}

fn quantity(cell: Cell, assessment: &Assessment, drawn: &[Uncertainty]) -> Option<TrialQuantity> {
    let given = cell.required().text()?;
    let inputs = drawn.iter().flat_map(|row| &row.quantities);
    let inputs = inputs.map(|name| (name.as_str(), TrialQuantity::Drawn(name.clone())));
    let results = TrialResult::WORDS.iter().map(|&(word, of)| (word, TrialQuantity::Result(of)));
    let parameters = assessment.parameters.iter().enumerate();
    let parameters = parameters.map(|(id, one)| (one.name.as_str(), TrialQuantity::Parameter(id)));
    let known = Vec::from_iter(inputs.chain(results).chain(parameters));
    let Some((_, found)) = known.iter().find(|(name, _)| name.eq_ignore_ascii_case(given)) else {
        let nearest = suggestion(given, known.iter().map(|(name, _)| *name));
        let results = Vec::from_iter(TrialResult::WORDS.iter().map(|(word, _)| *word)).join(", ");
        cell.error(format!(
            "\"{}\" is not a parameter, a drawn input or one of {results}{nearest}",
            shown(given)
        ));
        return None;
    };
    if matches!(found, TrialQuantity::Parameter(id) if !assessment.parameters[*id].estimate) {
        cell.unused("that parameter is fixed, and so the same in every trial");
    }
    Some(found.clone())
}

fn limits(row: Row) -> Option<Limits> {
    let cells = ["lower", "upper"].map(|column| row.cell(column));
    let ends = |domain, [least, most]: [f64; 2]| {
        let [lower, upper] = cells.map(|cell| cell.number(domain));
        let ends = [lower.unwrap_or(least), upper.unwrap_or(most)];
        let is_blank = cells.iter().all(|cell| cell.is_empty());
        row.whole().error_if(is_blank, "a lower or an upper limit is needed");
        cells[1].error_if(ends[0] >= ends[1], "must be above the lower limit");
        ends
    };
    Some(match row.cell("keep_within").required().keyword()? {
        Within::Bounds => {
            cells.into_iter().for_each(|cell| cell.unused("the bounds are the parameter's own"));
            Limits::Bounds
        }
        Within::Values => Limits::Values(ends(Domain::Any, [f64::NEG_INFINITY, f64::INFINITY])),
        Within::Percentiles => {
            let ends = ends(Domain::Between(0.0, 100.0), [0.0, 100.0]);
            let cause = "percentiles run from 0 to 100, so this would keep next to nothing";
            cells[1].error_if(ends[0] < ends[1] && ends[1] <= 1.0, cause);
            Limits::Percentiles(ends)
        }
    })
}
