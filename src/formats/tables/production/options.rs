//! What `stock.csv`, `series.csv`, `parameters.csv` and `scenarios.csv` say to a production model.

use crate::assessment::production::{Harvest, Index, Loss, Parameter, Plan, Shape, Size, Stock};
use crate::assessment::{Domain, PriorShape, Unit, suggestion};
use crate::formats::cells::shown;
use crate::formats::limits::{MOST_PROJECTED_YEARS, MOST_SCENARIOS};
use crate::formats::tables::columns::{BadBounds, prior};
use crate::formats::tables::parse::{Cell, NOT_USED, Row, Table, Tables, canonical};
use crate::formats::tables::schema::{self, PARAMETERS, SCENARIOS, Schema};
use crate::formats::tables::settings::{Kind, Settings, keyword};
use indexmap::IndexMap;

pub const SERIES: Schema = Schema {
    required: &["fleet"],
    optional: &["data", "weight", "emphasis", "timing", "lag", "q_rises_until"],
    ..schema::SERIES
};

pub const SETTINGS: [(&str, Kind); 14] = [
    ("name", Kind::Text),
    ("source", Kind::Text),
    ("first_year", Kind::Year),
    ("last_year", Kind::Year),
    ("shape", keyword::<Shape>()),
    ("objective", keyword::<Loss>()),
    ("combine_indices", keyword::<bool>()),
    ("b1_penalty", Kind::Number(Domain::Between(0.0, 1e9))),
    ("max_f", Kind::Number(Domain::Between(0.01, 100.0))),
    ("msst", Kind::Number(Domain::SHARE)),
    ("yield_unit", keyword::<Unit>()),
    ("gutted_weight_ratio", Kind::Number(Domain::SHARE)),
    ("interval_percent", Kind::Number(Domain::Between(1.0, 99.0))),
    ("projection_last_year", Kind::Year),
];
/// The rise in catchability that SEDAR assessments try.
const USUAL_Q_RATE: f64 = 0.02;

pub fn apply(stock: &mut Stock, tables: &Tables, settings: &Settings) {
    stock.name = settings.get("name").label().unwrap_or(&stock.name).to_owned();
    stock.source = settings.get("source").label().map(str::to_owned);
    stock.exponent = settings.keyword_or("shape", Shape::Logistic, "as in ASPIC").exponent();
    let mut readings = stock.indices.iter().flat_map(|index| &index.readings);
    stock.loss = match readings.all(|reading| reading.cv.is_some()) {
        true => settings.keyword_or("objective", Loss::Lognormal, "every index has CVs"),
        false => settings.keyword_or("objective", Loss::Squares, "not every index has CVs"),
    };
    stock.combines_indices = settings.get("combine_indices").keyword().unwrap_or(false);
    let reason = "a start above K counts as one residual";
    stock.b1_penalty = settings.number_or("b1_penalty", stock.b1_penalty, reason);
    stock.max_f = settings.number_or("max_f", stock.max_f, "a usual cap");
    stock.msst = settings.number_or("msst", stock.msst, "75% of B_MSY");
    let percent = settings.get("interval_percent").whole(1, 99);
    stock.interval_percent = percent.map_or(stock.interval_percent, |percent| percent as u8);
    let (next, farthest) = (stock.years.last + 1, stock.years.last + MOST_PROJECTED_YEARS as i32);
    let last = settings.get("projection_last_year").whole(next, farthest);
    stock.projection_last_year = last.unwrap_or(stock.projection_last_year);
    series(stock, tables.get(&SERIES));
    parameters(stock, tables.get(&PARAMETERS), settings);
    stock.plans = plans(stock, tables.get(&SCENARIOS));
}

fn index_of<'s>(stock: &'s mut Stock, id: &str, cell: Cell) -> Option<&'s mut Index> {
    let position = stock.indices.iter().position(|index| index.id.eq_ignore_ascii_case(id));
    if position.is_none() {
        let nearest = suggestion(id, stock.indices.iter().map(|index| index.id.as_str()));
        cell.error(format!("\"{}\" has no index in indices.csv{nearest}", shown(id)));
    }
    Some(&mut stock.indices[position?])
}

fn series(stock: &mut Stock, table: &Table) {
    let (years, mut seen) = (stock.years, IndexMap::new());
    for row in table.rows() {
        if row.cell("data").text().is_some_and(|data| canonical(data) != "index") {
            let reason = "a production model fits only indices";
            row.whole().note_unused(format!("{NOT_USED}, because {reason}"));
            continue;
        }
        let cell = row.cell("fleet").required();
        let Some(index) = cell.text().and_then(|id| index_of(stock, id, cell)) else { continue };
        if let Some(first) = seen.insert(index.id.clone(), row.line()) {
            row.whole().error(format!("this series is also in row {first}"));
        }
        let factor = |column, least| row.cell(column).number(Domain::Between(least, 1e6));
        index.weighting.weight = factor("weight", 1e-6).unwrap_or(1.0);
        index.weighting.emphasis = factor("emphasis", 0.0).unwrap_or(1.0);
        index.timing = row.cell("timing").keyword().unwrap_or(index.timing);
        index.lag = row.cell("lag").whole(-20, 20).unwrap_or(0);
        index.q_rises_until = row.cell("q_rises_until").year();
        index.q_rise = index.q_rises_until.map_or(0.0, |_| USUAL_Q_RATE);
        let given = index.readings.iter().map(|reading| reading.year);
        for year in given.filter(|year| !years.contains(year + index.lag)) {
            let cause = format!("this moves {year} out of the model's years, so it is left out");
            row.cell("lag").note(cause);
        }
    }
}

fn parameters(stock: &mut Stock, table: &Table, settings: &Settings) {
    let (log, mut given) = (table.log(), IndexMap::<String, usize>::new());
    let has_shape = !settings.get("shape").is_empty();
    let largest = stock.catch.iter().copied().fold(0.0, f64::max);
    let k = Parameter::estimated(10.0 * largest, largest / 2.0, 1000.0 * largest);
    let (starts, rates) = (Domain::Between(1e-6, 100.0), Domain::Between(1e-4, 10.0));
    let amount = Domain::Between(1e-30, 1e30);
    for row in table.rows() {
        let cell = row.cell("parameter").required();
        let Some(name) = cell.text().map(str::to_lowercase) else { continue };
        if let Some(first) = given.insert(name.clone(), row.line()) {
            cell.error(format!("also given in row {first}"));
        }
        let same_as = row.cell("same_as");
        same_as.error_if(!same_as.is_empty(), "a production model's parameters cannot be shared");
        let of_index = name.strip_prefix("index.").and_then(|rest| rest.rsplit_once('.'));
        match (name.as_str(), of_index) {
            ("k" | "f_msy", _) if given.contains_key("k") && given.contains_key("f_msy") => {
                cell.error("give k or f_msy, and not both: with msy, either sets the other");
            }
            ("b1_over_k", _) => stock.b1_over_k = lay(row, stock.b1_over_k, starts),
            ("msy", _) => stock.msy = lay(row, stock.msy, amount),
            ("f_msy", _) => stock.size = Size::FMsy(lay(row, stock.size.parameter(), rates)),
            ("k", _) => stock.size = Size::K(lay(row, k, amount)),
            ("exponent", _) if has_shape && stock.shape() != Shape::PellaTomlinson => {
                cell.error("only the shape pella_tomlinson has an exponent to give");
            }
            ("exponent", _) => {
                let exponents = Domain::Between(Shape::EXPONENTS.0, Shape::EXPONENTS.1);
                stock.exponent = lay(row, Shape::PellaTomlinson.exponent(), exponents);
            }
            (_, Some((id, "q"))) => {
                let Some(index) = index_of(stock, id, cell) else { continue };
                index.q = lay(row, index.q, amount);
            }
            (_, Some((id, "q_rate"))) => {
                let is_estimated = row.cell("estimate").keyword() == Some(true);
                let cause = "a production model cannot estimate q_rate";
                row.cell("estimate").error_if(is_estimated, cause);
                let rate = row.cell("value").required().number(Domain::Between(-0.5, 0.5));
                let Some(index) = index_of(stock, id, cell) else { continue };
                index.q_rise = rate.unwrap_or(index.q_rise);
            }
            _ => {
                let known = stock.parameters();
                let nearest = suggestion(&name, known.iter().map(|(name, _)| &**name).chain(["k"]));
                cell.error(format!("not a parameter of the production model{nearest}"));
            }
        }
    }
    let main = stock.parameters().into_iter().take(3).filter(|(name, _)| !given.contains_key(name));
    for (name, Parameter { lower, upper, .. }) in main {
        log.choose(&name, format!("estimated between {lower:.3e} and {upper:.3e}"), "wide bounds");
    }
    for index in stock.indices.iter().filter(|index| index.q_rises_until.is_some()) {
        let name = format!("index.{}.q_rate", index.id);
        if !given.contains_key(&name.to_lowercase()) {
            log.choose(&name, USUAL_Q_RATE, "the rise of 2% a year that SEDAR assessments try");
        }
    }
}

/// Lays a row over a parameter's defaults.
fn lay(row: Row, mut parameter: Parameter, domain: Domain) -> Parameter {
    let cell = |column| row.cell(column).about(row.cell("parameter").label().unwrap_or_default());
    if cell("estimate").keyword() == Some(false) {
        let value = cell("value").required().number(domain);
        cell("prior").unused("the parameter is fixed");
        return value.map_or(parameter, Parameter::fixed);
    }
    let value = cell("value").number(domain);
    // A lower bound of 0 is usual, and means none.
    let lower = cell("lower").number(Domain::NOT_NEGATIVE).filter(|&low| low > 0.0);
    let lower = lower.and_then(|_| cell("lower").number(domain));
    let upper = cell("upper").number(domain);
    parameter.lower = lower.unwrap_or(value.into_iter().fold(parameter.lower, f64::min));
    parameter.upper = upper.unwrap_or(value.into_iter().fold(parameter.upper, f64::max));
    parameter.prior = prior(cell, |_| Domain::POSITIVE, Domain::Between(1e-30, 1e30));
    if parameter.prior.is_some_and(|prior| prior.shape == PriorShape::Beta) {
        parameter.upper = parameter.upper.min(1.0 - 1e-6);
    }
    let Parameter { lower, upper, .. } = parameter;
    if lower >= upper {
        cell("lower").error(BadBounds::Crossed(lower, upper));
        return Parameter::fixed(upper);
    } else if let Some(value) = value.filter(|value| !(lower..=upper).contains(value)) {
        cell("value").error(BadBounds::Start(value, lower, upper));
        return parameter;
    }
    Parameter { value: value.unwrap_or(parameter.value).clamp(lower, upper), ..parameter }
}

fn plans(stock: &Stock, table: &Table) -> Vec<Plan> {
    let mut steps: IndexMap<&str, Vec<(i32, Harvest)>> = IndexMap::new();
    for row in table.rows() {
        for cell in SCENARIOS.optional.iter().map(|column| row.cell(column)) {
            cell.error_if(!cell.is_empty(), "a production model's scenarios cannot have this");
        }
        let expected = "a rule of the production model: f, f_current, f_reference or landings";
        let rule = row.cell("rule").required().as_a(expected, |text| match &*canonical(text) {
            "f" => Some(Harvest::F as fn(f64) -> Harvest),
            "f_current" => Some(Harvest::CurrentF),
            "f_reference" => Some(Harvest::FMsy),
            "landings" => Some(Harvest::Catch),
            _ => None,
        });
        let (first, last) = (stock.years.last + 1, stock.projection_last_year);
        let year = row.cell("from_year").required().whole(first, last);
        let value = row.cell("value").required().number(Domain::Between(0.0, 1e15));
        let name = row.cell("scenario").required().label();
        if let (Some(name), Some(year), Some(rule), Some(value)) = (name, year, rule, value) {
            steps.entry(name).or_default().push((year, rule(value)));
        }
    }
    let interim = steps.shift_remove("all").unwrap_or_default();
    if steps.len() > MOST_SCENARIOS {
        table.whole().error(format!("there may be at most {MOST_SCENARIOS} scenarios"));
    } else if steps.is_empty() && !interim.is_empty() {
        steps.insert("all", Vec::new());
    }
    let plan = |(name, later): (&str, Vec<_>)| {
        let mut steps = [interim.clone(), later].concat();
        steps.sort_by_key(|step| step.0);
        Plan { name: name.to_owned(), steps }
    };
    steps.into_iter().take(MOST_SCENARIOS).map(plan).collect()
}
