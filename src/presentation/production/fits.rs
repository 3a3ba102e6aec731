//! How well a production model matches its data.

use crate::assessment::Keyword;
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::production_grade;
use crate::presentation::figures::{points, scaled, yearly};
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::unit_in_words;
use crate::presentation::{Cell, Chapter, Format, Table, Verdict, significant};
use crate::production::{Fit, IndexFit, Loss, Results, Shape};

const CURVE_POINTS: i32 = 80;

pub(crate) fn fit_line(Fit { stock, results, .. }: &Fit) -> String {
    let shape = match stock.shape() {
        Shape::Logistic => "logistic",
        Shape::Fox => "Fox",
        Shape::PellaTomlinson => "Pella-Tomlinson",
    };
    let loss = match stock.loss {
        Loss::Squares => "least squares",
        Loss::AbsoluteValues => "least absolute values",
        Loss::Lognormal => "lognormal likelihood",
    };
    let (reached, starts) = (results.starts_at_optimum, results.starts);
    let outcome = match results.converged {
        true => &format!("converged: {reached} of {starts} starts reached the best optimum"),
        false => "failed",
    };
    let objective = significant(results.objective, 6);
    format!("The {shape} model's fit by {loss} {outcome}. The objective is {objective}.")
}

fn search(fit @ Fit { stock, results, .. }: &Fit) -> Chapter {
    let rows = stock.parameters().into_iter().filter_map(|(name, parameter)| {
        let value = Cell::significant(*results.parameters.get(&name)?, 4);
        let bounds = match (parameter.estimate, parameter.upper < 1e99) {
            (false, _) => "fixed".into(),
            (true, false) => "none".into(),
            (true, true) => Cell::Range(parameter.lower, parameter.upper, Format::Significant(3)),
        };
        let prior = parameter.prior.filter(|_| parameter.estimate);
        let prior = prior.map(|it| format!("{} {} ± {}", it.shape.word(), it.mean, it.sd));
        Some(vec![name.into(), value, bounds, prior.as_deref().unwrap_or("none").into()])
    });
    let rule = "A fit passes when it converges, takes every year's catch, and has no warning.";
    let (grade, unit) =
        (production_grade(results), stock.unit.map_or("units of catch", unit_in_words));
    let verdict = Some(Verdict { grade, finding: fit_line(fit), rule: rule.to_owned() });
    let header = ["Parameter", "Value", "Bounds", "Prior"];
    let tables = vec![Table::new(format!("Parameters, with weights in {unit}"), header, rows)];
    let warnings = results.warnings.clone();
    Chapter { verdict, warnings, tables, ..Chapter::new("search", "The fit") }
}

fn index_tables(results: &Results) -> Vec<Table> {
    let fits = results.indices.iter().map(|index| {
        let q = Cell::Number(index.q, Format::With(|q| format!("{q:.3e}")));
        let miss = Cell::decimals(index.typical_miss(), 2);
        let loss = Cell::significant(index.loss, 4);
        vec![index.name.as_str().into(), index.year.len().into(), q, loss, miss]
    });
    let pairs = results.correlations.iter().map(|pair| {
        vec![pair.between.join(" and ").into(), pair.years.into(), Cell::decimals(pair.r, 3)]
    });
    let errors = results.combined.iter().flat_map(|combined| &combined.process_errors);
    let errors = errors.map(|(name, sd)| vec![name.as_str().into(), Cell::decimals(*sd, 2)]);
    let header =
        ["Index", "Years", "Catchability (q)", "Weighted loss", "Root mean square residual"];
    let combined = "The indices that were combined: a larger error means less say";
    let tables = [
        Table::new("Fit to each index", header, fits),
        Table::new("How the indices agree", ["Indices", "Years shared", "Correlation"], pairs),
        Table::new(combined, ["Index", "Process error (sd of the logarithm)"], errors),
    ];
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}

impl StockView<'_> {
    pub fn production_fit(&self, fit: &Fit) -> Vec<Chapter> {
        let all = &fit.results.indices;
        let figures = all.iter().zip(1..).map(|(index, number)| self.index(number, index));
        let figures = figures.chain([self.residuals(all)]).collect();
        let tables = index_tables(&fit.results);
        let indices = Chapter { figures, tables, ..Chapter::new("indices", "The indices") };
        let mut curve = Chapter::new("production", "Production and biomass");
        curve.figures.push(self.production_curve(fit));
        curve.tables.push(self.yearly_table(&fit.results));
        vec![search(fit), indices, Chapter { is_folded: true, ..curve }]
    }

    fn index(&self, number: usize, index: &IndexFit) -> Figure {
        let observed = yearly(&index.year, &index.observed, 1.0);
        let fitted = yearly(&index.year, &index.predicted, 1.0);
        let key = "The dots are the index, after any lag or rise in catchability, and the line is the model.";
        let mut figure = self.figure(format!("index-{number}"), &index.name, key);
        let miss = 100.0 * index.typical_miss();
        figure.alternative =
            format!("The model misses this index by about {miss:.0}% in a typical year.");
        figure.x = Axis::years(&[self.years.first, self.years.last]);
        figure.y = Axis::from_zero("Index", index.observed.iter().chain(&index.predicted).copied());
        figure.add_column("Observed", &observed);
        figure.add_column("Fitted", &fitted);
        figure.layers.push(Layer::Line { points: fitted, tone: Tone::Stock });
        figure.layers.push(Layer::Dots { points: observed, tone: Tone::Ink });
        figure
    }

    fn residuals(&self, indices: &[IndexFit]) -> Figure {
        let key = "Above zero, an index is higher than the model. Long runs on one side mean that the model misses a trend.";
        let mut figure = self.figure("residuals", "What the model misses", key);
        figure.alternative = "The residual of each index in each year.".to_owned();
        figure.x = Axis::years(&[self.years.first, self.years.last]);
        let all = indices.iter().flat_map(|index| &index.residual);
        figure.y = Axis::spanning("Residual, ln(observed/fitted)", all.flat_map(|&y| [y, -y]));
        let line = |index: &IndexFit| yearly(&index.year, &index.residual, 1.0);
        figure.add_lines(indices.iter().map(|index| (index.name.clone(), line(index))));
        figure
    }

    fn production_curve(&self, Fit { estimate, results, .. }: &Fit) -> Figure {
        let (unit, factor) = (&self.terms.scale.unit, self.terms.scale.factor);
        let biomass = |step| estimate.k * f64::from(step) / f64::from(CURVE_POINTS);
        let growth = |at: f64| (at * factor, estimate.production(at).max(0.0) * factor);
        let curve: Vec<Point> = (0..=CURVE_POINTS).map(biomass).map(growth).collect();
        let (biomasses, catches) = (&results.series.mean_biomass, &results.series.catch);
        let years = points(&scaled(biomasses, factor), &scaled(catches, factor));
        let key = "The curve is the stock's yearly growth at each biomass. The dots are the years' catches: above the curve, the stock fell.";
        let mut figure = self.figure("production-curve", "What the stock can replace", key);
        let [most, at] = [estimate.msy, estimate.b_msy].map(|amount| self.amount_cell(amount));
        figure.alternative = format!("Growth peaks at {most} {unit} a year, at a biomass of {at}.");
        let all = || curve.iter().chain(&years);
        figure.x = Axis::from_zero(format!("Biomass ({unit})"), all().map(|point| point.0));
        figure.y = Axis::holding(&format!("Growth or catch ({unit} a year)"), all());
        figure.add_column("Growth", &curve);
        let last = years[years.len() - 1];
        figure.layers = vec![
            Layer::upright(estimate.b_msy * factor, false, false, "Target"),
            Layer::Line { points: curve, tone: Tone::Stock },
            Layer::Dots { points: years, tone: Tone::Fishing },
            Layer::marker(last, Tone::Ink, true, self.years.last.to_string()),
        ];
        figure
    }

    fn yearly_table(&self, Results { series, .. }: &Results) -> Table {
        let amounts = [&series.biomass, &series.mean_biomass, &series.catch_taken];
        let rates = [&series.f, &series.f_ratio, &series.b_ratio];
        let rows = series.year.iter().enumerate().map(|(at, &year)| {
            let amounts = amounts.map(|all| self.amount_cell(all[at]));
            [&[year.into()], &amounts[..], &rates.map(|all| Cell::decimals(all[at], 3))].concat()
        });
        let [biomass, ratio] = ["Biomass at the start", "B/B_MSY at the start"];
        let header = ["Year", biomass, "Mean biomass", "Catch", "F", "F/F_MSY", ratio];
        Table::new(format!("By year, with weights in {}", self.terms.scale.unit), header, rows)
    }
}
