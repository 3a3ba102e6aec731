//! `uncertainty.csv`.

use crate::assessment::{Assessment, Distribution, Domain, QuantityCause, Uncertainty};
use crate::formats::limits::MOST_QUANTITIES;
use crate::formats::tables::parse::{Row, Table, keywords};

/// An uncut distribution is taken to reach this many standard deviations.
const REACH: f64 = 7.0;
/// Bounds further than this from the mean leave too little to draw from.
const FURTHEST_CUT: f64 = 3.5;

keywords! {
    enum Shape {
        Uniform = "uniform",
        Beta = "beta",
        Normal = "normal",
        Lognormal = "lognormal",
    }
}

pub fn read(table: &Table, assessment: &Assessment) -> Vec<Uncertainty> {
    let names = table.rows().filter_map(|row| row.cell("quantity").text());
    if names.flat_map(str::split_whitespace).count() > MOST_QUANTITIES {
        table.whole().error(format!("at most {MOST_QUANTITIES} quantities may be drawn"));
        return Vec::new();
    }
    let mut drawn: Vec<Uncertainty> = Vec::new();
    for (row, entry) in table.rows().filter_map(|row| Some((row, read_row(row)?))) {
        for (index, quantity) in entry.quantities.iter().enumerate() {
            let mut earlier =
                drawn.iter().flat_map(|other| &other.quantities).chain(&entry.quantities[..index]);
            let is_repeat = earlier.any(|other| other.eq_ignore_ascii_case(quantity));
            row.cell("quantity").error_if(is_repeat, format!("{quantity} is drawn twice"));
            // A bound itself is never drawn.
            let margin = 1e-12 * (entry.upper - entry.lower);
            let change = |end| assessment.clone().change(quantity, end);
            let ends = [entry.lower + margin, entry.upper - margin];
            let Err(cause) = ends.into_iter().try_for_each(change) else { continue };
            let is_range = matches!(cause, QuantityCause::Value(_) | QuantityCause::NoThreshold(_));
            let advice = if is_range { "; set lower and upper to suit" } else { "" };
            row.cell("quantity").error(format!("{quantity}: {cause}{advice}"));
        }
        drawn.push(entry);
    }
    drawn
}

fn read_row(row: Row) -> Option<Uncertainty> {
    let names = row.cell("quantity").required().text();
    let shape: Shape = row.cell("distribution").required().keyword()?;
    let any = Domain::Between(-1e9, 1e9);
    let [lower, upper] = ["lower", "upper"]
        .map(|column| row.cell(column).required_if(shape == Shape::Uniform).number(any));
    let moments = |domain| {
        let mean = row.cell("mean").required().number(domain);
        mean.zip(row.cell("sd").required().number(Domain::AboveAndAtMost(0.0, 1e9)))
    };
    let (distribution, at): (_, &dyn Fn(f64) -> f64) = match shape {
        Shape::Uniform => {
            let reason = "a uniform draw has only bounds";
            ["mean", "sd"].into_iter().for_each(|column| row.cell(column).unused(reason));
            let (lower, upper) = lower.zip(upper)?;
            (Distribution::Uniform, &move |score| if score < 0.0 { lower } else { upper })
        }
        Shape::Beta => {
            let (mean, sd) = moments(Domain::SHARE)?;
            let cause = format!("a beta distribution with a mean of {mean} cannot be this wide");
            row.cell("sd").error_if(sd * sd >= mean * (1.0 - mean), cause);
            (Distribution::Beta { mean, sd }, &move |score| match score.abs() < REACH {
                true => (mean + score * sd).clamp(0.0, 1.0),
                false => f64::from(score > 0.0),
            })
        }
        Shape::Normal => {
            let (mean, sd) = moments(any)?;
            (Distribution::Normal { mean, sd }, &move |score| mean + score * sd)
        }
        Shape::Lognormal => {
            let (median, log_sd) = moments(Domain::POSITIVE)?;
            let distribution = Distribution::Lognormal { median, log_sd };
            (distribution, &move |score| median * libm::exp(score * log_sd))
        }
    };
    let lower = lower.map_or(at(-REACH), |low| low.max(at(-REACH)));
    let upper = upper.map_or(at(REACH), |high| high.min(at(REACH)));
    if lower >= upper || lower >= at(FURTHEST_CUT) || upper <= at(-FURTHEST_CUT) {
        row.whole().error("the bounds leave nothing, or next to nothing, to draw from");
        return None;
    }
    let quantities = names?.split_whitespace().map(str::to_owned).collect();
    Some(Uncertainty { quantities, distribution, lower, upper })
}
