//! `parameters.csv`: its rows, and the parameters that the model draws from them or from defaults.

use super::spec::Spec;
use crate::assessment::{
    Domain, Keyword, NormalPrior, Parameter, ParameterId, nearest, suggestion,
};
use crate::input::limits::MOST_PARAMETERS;
use crate::input::log::Log;
use crate::input::table::{Cell, Row, Table, shown};
use indexmap::IndexMap;

/// The first and last words of the names that the model knows; `#` stands for a number.
const FAMILIES: [(&str, &[&str]); 10] = [
    ("growth", &["linf", "k", "t0", "cv"]),
    ("recruitment", &["log_r0", "steepness", "sigma", "autocorrelation"]),
    ("initial_f", &["initial_f"]),
    (
        "selectivity",
        &[
            "a50",
            "slope",
            "a50_offset",
            "descending_slope",
            "peak_age",
            "width",
            "age_#",
            "logit_age_#",
        ],
    ),
    ("index", &["log_q"]),
    ("age_composition", &["log_theta"]),
    ("length_composition", &["log_theta"]),
    ("log_f", &["#"]),
    ("recruit_deviation", &["#"]),
    ("initial_age_deviation", &["#"]),
];

#[derive(Clone, Copy, PartialEq)]
enum PriorKind {
    None,
    Normal,
}

impl Keyword for PriorKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("normal", Self::Normal), ("none", Self::None)];
    const UNSUPPORTED: &'static [&'static str] = &["lognormal", "beta"];
}

#[derive(Clone, Copy)]
struct Given<'a> {
    row: Row<'a>,
    name: &'a str,
    estimate: Option<bool>,
    prior: Option<NormalPrior>,
}

/// Both maps are keyed by name in lower case.
pub struct ParameterBook<'a> {
    table: &'a Table<'a>,
    log: &'a Log,
    given: IndexMap<String, Given<'a>>,
    taken: IndexMap<String, Parameter>,
    /// Whether every row could be read, so that an absent row is truly absent.
    is_complete: bool,
}

impl<'a> ParameterBook<'a> {
    pub fn read(table: &'a Table<'a>, log: &'a Log) -> Self {
        let is_complete = table.is_sound();
        let mut given: IndexMap<String, Given> = IndexMap::new();
        for entry in table.rows().filter_map(Given::read) {
            if let Some(first) = given.insert(entry.name.to_lowercase(), entry) {
                entry.cell("parameter").error(format!("also given in row {}", first.row.line()));
            }
        }
        Self { table, log, given, taken: IndexMap::new(), is_complete }
    }

    pub fn is_sound(&self) -> bool {
        self.table.is_sound()
    }

    pub fn has(&self, name: &str) -> bool {
        self.given.contains_key(&name.to_lowercase())
    }

    /// A cell of a parameter's row; an empty one if it has no row.
    pub fn cell(&self, name: &str, column: &'static str) -> Cell<'a> {
        self.given.get(&name.to_lowercase()).map_or(self.table.whole(), |given| given.cell(column))
    }

    pub fn get(&self, id: ParameterId) -> &Parameter {
        &self.taken[id]
    }

    /// The parameter of this name, made from its row and the spec if it is new.
    pub fn take(&mut self, name: &str, spec: Spec) -> ParameterId {
        let key = name.to_lowercase();
        if let Some(id) = self.taken.get_index_of(&key) {
            return id;
        }
        let mut parameter = Parameter {
            name: name.to_owned(),
            role: spec.role,
            value: spec.start.unwrap_or(1.0),
            has_start: !spec.is_from_data,
            estimate: spec.estimate,
            lower: spec.bounds.0,
            upper: spec.bounds.1,
            prior: spec.prior,
            domain: spec.domain,
        };
        let has_gaps = match self.given.get(&key) {
            Some(given) => given.apply(&mut parameter, &spec),
            None if spec.start.is_none() && self.is_complete => {
                self.table.whole().error(format!("a row for {} is needed", shown(name)));
                false
            }
            None => true,
        };
        if has_gaps && (spec.reason.is_some() || spec.start.is_none()) {
            self.log.choose(
                name,
                describe(&parameter),
                spec.reason.unwrap_or("its row leaves this open"),
            );
        }
        self.taken.insert_full(key, parameter).0
    }

    /// The parameters taken, after a word on each row that was not.
    pub fn finish(self) -> Vec<Parameter> {
        if self.taken.len() > MOST_PARAMETERS {
            let count = self.taken.len();
            self.table
                .whole()
                .error(format!("the model has {count} parameters; the limit is {MOST_PARAMETERS}"));
            return Vec::new();
        }
        let rowless = self.taken.iter().filter(|(key, _)| !self.given.contains_key(*key));
        let rowless: Vec<&str> = rowless.map(|(_, parameter)| parameter.name.as_str()).collect();
        let unused = self.given.iter().filter(|(key, _)| !self.taken.contains_key(*key));
        for (key, given) in unused.take(MOST_PARAMETERS) {
            let cell = given.cell("parameter");
            let without_digits =
                |name: &str| name.to_lowercase().replace(|c: char| c.is_ascii_digit(), "");
            let meant = nearest(
                key,
                rowless.iter().copied().filter(|name| name.len().abs_diff(key.len()) <= 2),
            );
            // Its default would stand in for a misspelt row, and give a fit that looks right.
            let is_misspelt = meant.is_some_and(|(name, edits)| {
                edits <= 2 && without_digits(name) != without_digits(key)
            });
            if is_misspelt || !is_well_formed(key) {
                let known = self.taken.values().map(|parameter| parameter.name.as_str());
                cell.error(format!("not a parameter of this model{}", suggestion(key, known)));
            } else {
                cell.note("not used by this model");
            }
        }
        self.taken.into_values().collect()
    }
}

fn is_well_formed(name: &str) -> bool {
    let (first, last) = (name.split('.').next(), name.rsplit('.').next().unwrap_or(name));
    let numbered = format!("{}#", last.trim_end_matches(|c: char| c.is_ascii_digit()));
    let mut families = FAMILIES.iter().filter(|(family, _)| first == Some(family));
    families.any(|(_, endings)| endings.contains(&last) || endings.contains(&numbered.as_str()))
}

impl<'a> Given<'a> {
    fn read(row: Row<'a>) -> Option<Self> {
        let name = row.cell("parameter").required().text()?;
        let mut given = Self { row, name, estimate: None, prior: None };
        for column in ["value", "lower", "upper"] {
            given.cell(column).number(Domain::Any);
        }
        given.estimate = given.cell("estimate").keyword();
        let (mean, sd) = (given.cell("prior_mean"), given.cell("prior_sd"));
        match given.cell("prior").keyword() {
            Some(PriorKind::Normal) => {
                let mean = mean.required().number(Domain::Between(-1e9, 1e9));
                let moments = mean.zip(sd.required().number(Domain::Between(1e-9, 1e9)));
                given.prior = moments.map(|(mean, sd)| NormalPrior { mean, sd });
            }
            _ => mean.unused("no prior is named"),
        }
        Some(given)
    }

    fn cell(&self, column: &'static str) -> Cell<'a> {
        self.row.cell(column).about(self.name)
    }

    /// Lays the row over the defaults. Returns whether a default still shows through.
    fn apply(&self, parameter: &mut Parameter, spec: &Spec) -> bool {
        parameter.estimate = self.estimate.unwrap_or(spec.estimate);
        parameter.prior = self.prior;
        let cell = self.cell("value");
        let cell = if spec.start.is_none() || !parameter.estimate { cell.required() } else { cell };
        let value = cell.number(spec.domain);
        parameter.value = value.unwrap_or(parameter.value);
        parameter.has_start |= value.is_some();
        if !parameter.estimate {
            self.cell("prior").unused("the parameter is fixed");
            return self.estimate.is_none();
        }
        let [lower, upper] =
            ["lower", "upper"].map(|column| self.cell(column).number(spec.domain.closed()));
        parameter.lower =
            lower.map_or(parameter.lower.min(parameter.value), |low| spec.domain.pull_inside(low));
        parameter.upper = upper.unwrap_or(parameter.upper.max(parameter.value));
        let Parameter { lower: low, upper: high, .. } = *parameter;
        if low >= high {
            self.cell("lower")
                .error(format!("the lower bound, {low}, must be below the upper, {high}"));
        } else if value.is_some_and(|value| value < lower.unwrap_or(low) || value > high) {
            cell.error(format!(
                "the starting value {} is outside its bounds, {low} to {high}",
                parameter.value
            ));
        } else {
            parameter.value = parameter.value.clamp(low, high);
        }
        self.estimate.is_none() || value.is_none() || lower.is_none() || upper.is_none()
    }
}

fn describe(parameter: &Parameter) -> String {
    let Parameter { value, lower, upper, .. } = parameter;
    if !parameter.estimate {
        return format!("fixed at {value}");
    }
    let start = if parameter.has_start { value.to_string() } else { "the data".to_owned() };
    let prior = parameter.prior.map_or(String::new(), |NormalPrior { mean, sd }| {
        format!(", with a normal prior of {mean} ± {sd}")
    });
    format!("estimated between {lower} and {upper}, starting from {start}{prior}")
}
