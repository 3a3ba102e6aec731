//! The CVs, weights and small constant of the likelihood of removals and indices.

use super::compare::{common_ratio, terms_agree};
use super::draft::{Draft, Point, Series, written};
use super::run::Run;

/// What BAM's programs add before taking logarithms; the first is the usual one.
const OFFSETS: [f64; 3] = [1e-4, 1e-5, 0.0];

fn term(points: &[Point], offset: f64) -> f64 {
    let each = |point: &Point| {
        let residual = libm::log((point.predicted + offset) / (point.observed + offset));
        residual * residual / (2.0 * libm::log1p(point.cv * point.cv))
    };
    points.iter().map(each).sum()
}

/// `name` is such as `L.cHL` or `U.sCT`.
pub fn series(run: &Run, name: &str) -> Option<Series> {
    let column = |part: &str| run.yearly(&format!("{name}.{part}"));
    let (observed, predicted) = (column("ob")?, column("pr")?);
    let cv = run.yearly(&format!("cv.{name}"));
    let point = |year: usize| {
        let cv = cv.as_ref().map(|cv| cv[year]).filter(|&cv| cv > 0.0).unwrap_or(0.05);
        Point { year, observed: observed[year], predicted: predicted[year], cv }
    };
    let years = (0..observed.len()).filter(|&year| observed[year] > 0.0 && predicted[year] > 0.0);
    let stated: Vec<Point> = years.map(point).collect();
    stated.first()?;
    let unweighted = run.yearly(&format!("cv.unwgted.{name}"));
    let ratio = |plain: Vec<f64>| common_ratio(stated.iter().map(|at| (plain[at.year], at.cv)));
    let implied = unweighted.and_then(ratio).map(|ratio| (ratio * 1e5).round() / 1e5);
    let listed = [name, &name[..1]].into_iter().find_map(|name| run.scalar(&format!("w.{name}")));
    let weight = implied.or(listed).filter(|&weight| weight > 0.0).unwrap_or(1.0);
    // The file's CVs may or may not have been divided by the weight.
    let divided = Vec::from_iter(stated.iter().map(|&at| Point { cv: at.cv / weight, ..at }));
    let gives = |points, stored| OFFSETS.iter().any(|&add| terms_agree(term(points, add), stored));
    let is_it = |&term: &f64| term != 0.0 && (gives(&stated, term) || gives(&divided, term));
    let stored = run.scalar(&format!("lk.{name}")).or_else(|| run.terms().find(is_it));
    let miss = |points: &[Point]| (term(points, OFFSETS[0]) - stored.unwrap_or(0.0)).abs();
    let is_divided = stored.is_some_and(|term| term > 0.0) && miss(&divided) < miss(&stated);
    let points = if is_divided { divided } else { stated };
    let emphasis = run.scalar(&format!("w.{name}.mult")).unwrap_or(1.0);
    Some(Series { points, weight, emphasis, term: stored, options: Vec::new() })
}

impl Draft {
    pub fn lognormal_offset(&mut self) {
        let mut all: Vec<&mut Series> = Vec::new();
        for gear in &mut self.gears {
            all.extend(gear.removals.iter_mut().map(|(_, series)| series).chain(&mut gear.index));
        }
        let miss = |offset: f64| -> f64 {
            let each = |series: &Series| Some((term(&series.points, offset) - series.term?).abs());
            all.iter().filter_map(|series| each(series)).sum()
        };
        let better = |best, other| if miss(other) < miss(best) - 2e-4 { other } else { best };
        let offset = OFFSETS.into_iter().fold(OFFSETS[0], better);
        if offset != OFFSETS[0] {
            all.into_iter().for_each(|series| series.options.push(("offset", written(offset))));
        }
    }
}
