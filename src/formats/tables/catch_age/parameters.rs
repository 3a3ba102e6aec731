//! `parameters.csv`: its rows, and the parameters that the model draws from them or from defaults.

use super::spec::Spec;
use crate::assessment::{
    CurveForm, Domain, Keyword, Parameter, ParameterId, Prior, PriorShape, Role, nearest,
    suggestion,
};
use crate::formats::cells::shown;
use crate::formats::limits::MOST_PARAMETERS;
use crate::formats::tables::columns::{BadBounds, prior};
use crate::formats::tables::parse::{Cell, NOT_USED, Row, Table};
use indexmap::IndexMap;

/// The first and last words of the names that the model knows; `#` stands for a number.
const FAMILIES: [(&str, &[&str]); 11] = [
    ("growth", &["linf", "k", "t0", "cv", "weight_#"]),
    ("recruitment", &["log_r0", "steepness", "sigma", "autocorrelation"]),
    ("initial_f", &["initial_f"]),
    // And those of the forms.
    ("selectivity", &["l50", "age_#", "logit_age_#"]),
    ("retention", &["l50", "slope", "asymptote"]),
    ("index", &["log_q", "log_q_#", "q_rate", "q_beta", "q_step_#"]),
    ("age_composition", &["log_theta"]),
    ("length_composition", &["log_theta"]),
    ("log_f", &["#", "filled"]),
    ("recruit_deviation", &["#"]),
    ("initial_age_deviation", &["#"]),
];

/// Keeps a bound off the end of its prior's range, where the density has no logarithm.
const MARGIN: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Given<'a> {
    row: Row<'a>,
    name: &'a str,
    estimate: Option<bool>,
    prior: Option<Prior>,
}

/// Both maps are keyed by name in lower case.
pub struct ParameterBook<'a> {
    table: &'a Table<'a>,
    given: IndexMap<String, Given<'a>>,
    taken: IndexMap<String, Parameter>,
    /// Those that are the same as another, and were asked for.
    shared: Vec<String>,
    /// Whether every row could be read, so that an absent row is truly absent.
    is_complete: bool,
}

impl<'a> ParameterBook<'a> {
    pub fn read(table: &'a Table<'a>) -> Self {
        let is_complete = table.is_sound();
        let mut given: IndexMap<String, Given> = IndexMap::new();
        for entry in table.rows().filter_map(Given::read) {
            let Some(first) = given.insert(entry.name.to_lowercase(), entry) else { continue };
            entry.cell("parameter").error(format!("also given in row {}", first.row.line()));
        }
        Self { table, given, taken: IndexMap::new(), shared: Vec::new(), is_complete }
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
        if let Some(original) = self.original(name) {
            self.shared.push(key);
            return self.take(original, spec);
        }
        let mut parameter = Parameter {
            name: name.to_owned(),
            role: spec.role,
            value: spec.start.value.unwrap_or(1.0),
            has_start: !spec.start.is_from_data,
            estimate: spec.estimate,
            lower: spec.bounds.0,
            upper: spec.bounds.1,
            prior: spec.prior,
            domain: spec.domain,
        };
        let (given, is_needed) = (self.given.get(&key), spec.start.value.is_none());
        let is_missing = given.is_none() && is_needed && self.is_complete;
        self.table.whole().error_if(is_missing, format!("a row for {} is needed", shown(name)));
        let has_gaps = given.map_or(!is_missing, |given| given.apply(&mut parameter, &spec));
        if has_gaps && (spec.start.reason.is_some() || is_needed) {
            let reason = spec.start.reason.unwrap_or("its row leaves this open");
            self.table.log().choose(name, describe(&parameter), reason);
        }
        self.taken.insert_full(key, parameter).0
    }

    /// One that the model works out, and so has no row.
    pub fn derived(&mut self, name: &str) -> ParameterId {
        if self.given.shift_remove(&name.to_lowercase()).is_some() {
            let reason = "because that F follows from others";
            self.table.whole().note_unused(format!("{} is {NOT_USED}, {reason}", shown(name)));
        }
        let bounds = (f64::NEG_INFINITY, f64::INFINITY);
        self.take(name, Spec::fixed(Role::DerivedF, Domain::Any, bounds).unlisted(-100.0))
    }

    /// The parameter that this one's `same_as` names.
    fn original(&self, name: &str) -> Option<&'a str> {
        let cell = self.cell(name, "same_as");
        let original = cell.text()?;
        let ends = |name: &str| {
            [name.split('.').next(), name.rsplit('.').next()].map(|word| word.map(without_digits))
        };
        let is_yearly = name.starts_with("log_f") || name.contains("deviation");
        let cause = if !self.has(original) {
            format!("{} has no row", shown(original))
        } else if !self.cell(original, "same_as").is_empty() {
            format!("{} is itself the same as another; name that one", shown(original))
        } else if ends(name) != ends(original) || is_yearly {
            "only parameters of one kind, such as two selectivity slopes, can be the same".into()
        } else {
            self.cell(name, "value").unused("it is the same as another");
            return Some(original);
        };
        cell.error(cause);
        None
    }

    /// The parameters taken, after a word on each row that was not.
    pub fn finish(self) -> Vec<Parameter> {
        let count = self.taken.len();
        if count > MOST_PARAMETERS {
            let cause = format!("the model has {count} parameters; the limit is {MOST_PARAMETERS}");
            self.table.whole().error(cause);
            return Vec::new();
        }
        let rowless = self.taken.iter().filter(|(key, _)| !self.given.contains_key(*key));
        let rowless: Vec<&str> = rowless.map(|(_, parameter)| parameter.name.as_str()).collect();
        let is_used = |key: &String| self.taken.contains_key(key) || self.shared.contains(key);
        let unused = self.given.iter().filter(|(key, _)| !is_used(key));
        for (key, given) in unused.take(MOST_PARAMETERS) {
            let cell = given.cell("parameter");
            let alike = rowless.iter().copied().filter(|name| name.len().abs_diff(key.len()) <= 2);
            // Its default would stand in for a misspelt row, and give a fit that looks right.
            let near = nearest(key, alike).filter(|&(_, edits)| edits <= 2).map(|(name, _)| name);
            let is_misspelt = near.is_some_and(|name| without_digits(name) != without_digits(key));
            if is_misspelt || !is_well_formed(key) {
                let known = self.taken.values().map(|parameter| parameter.name.as_str());
                cell.error(format!("not a parameter of this model{}", suggestion(key, known)));
            } else {
                cell.note_unused(format!("{NOT_USED} by this model"));
            }
        }
        self.taken.into_values().collect()
    }
}

fn without_digits(name: &str) -> String {
    name.to_lowercase().replace(|c: char| c.is_ascii_digit(), "")
}

fn is_well_formed(name: &str) -> bool {
    let (first, last) = (name.split('.').next(), name.rsplit('.').next().unwrap_or(name));
    let numbered = format!("{}#", last.trim_end_matches(|c: char| c.is_ascii_digit()));
    let mut families = FAMILIES.iter().filter(|(family, _)| first == Some(family));
    let mut parts = CurveForm::WORDS.iter().flat_map(|(_, form)| form.parameters());
    families.any(|(_, endings)| endings.contains(&last) || endings.contains(&numbered.as_str()))
        || first == Some("selectivity") && parts.any(|part| part.name == last)
}

impl<'a> Given<'a> {
    fn read(row: Row<'a>) -> Option<Self> {
        let name = row.cell("parameter").required().text()?;
        let cell = |column| row.cell(column).about(name);
        for column in ["value", "lower", "upper"] {
            cell(column).number(Domain::Any);
        }
        let means = |shape| match shape {
            PriorShape::Normal => Domain::Between(-1e9, 1e9),
            _ => Domain::AboveAndAtMost(0.0, 1e9),
        };
        let estimate = cell("estimate").keyword();
        Some(Self { row, name, estimate, prior: prior(cell, means, Domain::Between(1e-9, 1e9)) })
    }

    fn cell(&self, column: &'static str) -> Cell<'a> {
        self.row.cell(column).about(self.name)
    }

    /// Lays the row over the defaults. Returns whether a default still shows through.
    fn apply(&self, parameter: &mut Parameter, spec: &Spec) -> bool {
        parameter.estimate = self.estimate.unwrap_or(spec.estimate);
        parameter.prior = self.prior;
        let cell =
            self.cell("value").required_if(spec.start.value.is_none() || !parameter.estimate);
        let value = cell.number(spec.domain);
        parameter.value = value.unwrap_or(parameter.value);
        parameter.has_start |= value.is_some();
        if !parameter.estimate {
            self.cell("prior").unused("the parameter is fixed");
            return self.estimate.is_none();
        }
        let bound = |column| self.cell(column).number(spec.domain.closed());
        let (lower, upper) = (bound("lower"), bound("upper"));
        let pulled = lower.map(|low| spec.domain.pull_inside(low));
        parameter.lower = pulled.unwrap_or(parameter.lower.min(parameter.value));
        parameter.upper = upper.unwrap_or(parameter.upper.max(parameter.value));
        let start = parameter.value;
        if let Some(Prior { shape, .. }) = self.prior.filter(|it| it.shape != PriorShape::Normal) {
            let highest = if shape == PriorShape::Beta { 1.0 - MARGIN } else { f64::INFINITY };
            let cause = format!("a {} prior rules out a start of {start}", shape.word());
            cell.error_if(!(MARGIN..=highest).contains(&start), cause);
            parameter.lower = parameter.lower.max(MARGIN);
            parameter.upper = parameter.upper.min(highest);
        }
        let Parameter { lower: low, upper: high, .. } = *parameter;
        if low >= high {
            self.cell("lower").error(BadBounds::Crossed(low, high));
        } else if value.is_some_and(|value| value < lower.unwrap_or(low) || value > high) {
            cell.error(BadBounds::Start(start, low, high));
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
    let prior = parameter.prior.map_or(String::new(), |Prior { shape, mean, sd }| {
        format!(", with a {} prior of {mean} ± {sd}", shape.word())
    });
    format!("estimated between {lower} and {upper}, starting from {start}{prior}")
}
