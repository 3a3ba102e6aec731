//! `series.csv`: the options of each series of data.

use super::fleets::FleetList;
use crate::assessment::{DataKind, Domain, Keyword, Measure, OlderAges, Weighting};
use crate::formats::tables::parse::{Cell, NOT_USED, Row, Table, keywords};

keywords! {
    pub enum Likelihood {
        Lognormal = "lognormal",
        DirichletMultinomial = "dirichlet_multinomial",
        Multinomial = "multinomial",
        RobustMultinomial = "robust_multinomial",
    }
}

struct Options<'a> {
    row: Row<'a>,
    fleet: usize,
    data: DataKind,
    weighting: Weighting,
    measure: Option<Measure>,
    older_ages: Option<OlderAges>,
    is_used: std::cell::Cell<bool>,
}

pub struct SeriesOptions<'a> {
    table: &'a Table<'a>,
    rows: Vec<Options<'a>>,
}

impl<'a> SeriesOptions<'a> {
    pub fn read(table: &'a Table<'a>, fleets: &FleetList) -> Self {
        let mut rows: Vec<Options> = Vec::new();
        for entry in table.rows().filter_map(|row| read_row(row, fleets)) {
            let is_same = |known: &&Options| (known.fleet, known.data) == (entry.fleet, entry.data);
            match rows.iter().find(is_same).map(|first| first.row.line()) {
                Some(line) => entry.row.whole().error(format!("this series is also in row {line}")),
                None => rows.push(entry),
            }
        }
        if rows.is_empty() {
            let usual =
                "lognormal for removals and indices, Dirichlet-multinomial for compositions";
            let reason = "as in BAM, each with a weight and emphasis of 1";
            table.log().choose("likelihoods", usual, reason);
        }
        Self { table, rows }
    }

    fn find(&self, fleet: usize, data: DataKind) -> Option<&Options<'a>> {
        let found = self.rows.iter().find(|entry| entry.fleet == fleet && entry.data == data);
        found.inspect(|entry| entry.is_used.set(true))
    }

    pub fn weighting(&self, fleet: usize, data: DataKind) -> Weighting {
        let usual = Weighting { weight: 1.0, emphasis: 1.0, offset: usual_offset(data, None) };
        self.find(fleet, data).map_or(usual, |entry| entry.weighting)
    }

    pub fn measure(&self, fleet: usize, id: &str) -> Measure {
        self.find(fleet, DataKind::Index).and_then(|entry| entry.measure).unwrap_or_else(|| {
            let reason = "the index counts fish, not weight";
            self.table.log().choose(&format!("index.{id}: measure"), "numbers", reason);
            Measure::Numbers
        })
    }

    /// `has_older` says whether the model has ages beyond the series' last bin.
    pub fn older_ages(&self, fleet: usize, id: &str, has_older: bool) -> OlderAges {
        let choice = self.find(fleet, DataKind::Ages).and_then(|entry| entry.older_ages);
        if has_older && choice.is_none() {
            let name = format!("age_composition.{id}: older_ages");
            self.table.log().choose(&name, "pooled", "the last bin is a plus group");
        } else if has_older && choice == Some(OlderAges::Dropped) {
            self.table.whole().note(
                "older_ages = dropped leaves fish older than the last age bin out of the predicted \
                 compositions. If the samples' last bin is a plus group, \"pooled\" matches them \
                 better, and can change the stock's status",
            );
        }
        choice.unwrap_or(OlderAges::Pooled)
    }

    /// A cell of a series' row; an empty one if it has no row.
    pub fn cell(&self, fleet: usize, data: DataKind, column: &'static str) -> Cell<'a> {
        self.find(fleet, data).map_or(self.table.whole(), |entry| entry.row.cell(column))
    }

    pub fn note_unused(&self) {
        for entry in self.rows.iter().filter(|entry| !entry.is_used.get()) {
            let cause = format!("{NOT_USED}, because this fleet has no {} data", entry.data.word());
            entry.row.whole().note_unused(cause);
        }
    }
}

fn is_dirichlet(data: DataKind, likelihood: Option<Likelihood>) -> bool {
    matches!(data, DataKind::Ages | DataKind::Lengths)
        && likelihood.is_none_or(|given| given == Likelihood::DirichletMultinomial)
}

fn usual_offset(data: DataKind, likelihood: Option<Likelihood>) -> f64 {
    if is_dirichlet(data, likelihood) { 0.0 } else { 1e-4 }
}

fn read_row<'a>(row: Row<'a>, fleets: &FleetList) -> Option<Options<'a>> {
    let (fleet, data) = (fleets.find(row), row.cell("data").required().keyword::<DataKind>());
    let likelihood: Option<Likelihood> = row.cell("likelihood").keyword();
    let weight = row.cell("weight").number(Domain::Between(1e-6, 1e6)).unwrap_or(1.0);
    // Removals are all that pins each year's F.
    let lowest = if data == Some(DataKind::Removals) { 1e-6 } else { 0.0 };
    let emphasis = row.cell("emphasis").number(Domain::Between(lowest, 1e6)).unwrap_or(1.0);
    let (measure, older_ages) = (row.cell("measure").keyword(), row.cell("older_ages").keyword());
    let data = data?;
    let is_composition = matches!(data, DataKind::Ages | DataKind::Lengths);
    if likelihood.is_some_and(|given| (given == Likelihood::Lognormal) == is_composition) {
        let multinomials = "dirichlet_multinomial, multinomial or robust_multinomial";
        let needed = if is_composition { multinomials } else { "lognormal" };
        row.cell("likelihood").error(format!("{} data need {needed}", data.word()));
    }
    if data == DataKind::Removals {
        row.cell("measure").unused("the unit of removals is in fleets.csv");
    }
    if !is_composition {
        row.cell("stand_in").unused("it applies to compositions alone");
    }
    if weight != 1.0 && is_dirichlet(data, likelihood) {
        row.cell("weight").unused("the Dirichlet-multinomial estimates its own; see emphasis");
    }
    let belongs_to = |owner: DataKind, columns: &[&'static str]| {
        for &column in columns.iter().filter(|_| data != owner) {
            row.cell(column).unused(format!("it applies to {} data alone", owner.word()));
        }
    };
    let of_index = ["with_fleets", "q_blocks", "q_rises_until", "q_density", "q_walk_variance"];
    belongs_to(DataKind::Index, &of_index);
    belongs_to(DataKind::Lengths, &["growth"]);
    belongs_to(DataKind::Ages, &["older_ages"]);
    // A multinomial has no logarithm for an empty bin without it.
    let is_needed =
        matches!(likelihood, Some(Likelihood::Multinomial | Likelihood::RobustMultinomial));
    let offsets = Domain::Between(if is_needed { 1e-12 } else { 0.0 }, 0.1);
    let offset = row.cell("offset").number(offsets).unwrap_or(usual_offset(data, likelihood));
    let weighting = Weighting { weight, emphasis, offset };
    let (fleet, is_used) = (fleet?, false.into());
    Some(Options { row, fleet, data, weighting, measure, older_ages, is_used })
}
