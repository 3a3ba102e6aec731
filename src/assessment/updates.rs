//! What is known of the years after an assessment, and what could be.

use super::{Assessment, Fleet, FleetKind, Keyword, Measure, Unit, keywords, production};

/// What `updates.csv` gives.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Updates {
    /// Landings and dead discards. No two of one year share a fleet.
    pub catches: Vec<LaterCatch>,
    /// Index values.
    pub indices: Vec<LaterIndex>,
}

/// What some fleets landed, or discarded dead, in one year.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LaterCatch {
    /// After the assessment's last.
    pub year: i32,
    /// Landings or discards.
    pub kind: FleetKind,
    /// Positions in `Assessment::fleets`, all of that kind.
    pub fleets: Vec<usize>,
    /// In single fish, or in kg of whole fish.
    pub amount: f64,
    /// Which of the two.
    pub measure: Measure,
}

/// A new value of an index that the assessment fitted, on the same scale.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LaterIndex {
    /// After the assessment's last.
    pub year: i32,
    /// The position of its fleet, or of a production model's index.
    pub series: usize,
    /// Positive.
    pub value: f64,
    /// `None` for that of the series' last value.
    pub cv: Option<f64>,
}

keywords! {
    /// What a row of `updates.csv` gives.
    pub(crate) enum UpdateKind {
        Landings = "landings": "Fish that were kept.",
        Discards = "discards": "Fish that were thrown back and died.",
        Index = "index": "A value of an index.",
    }
}

keywords! {
    /// How many fleets a row is about.
    pub(crate) enum Scope {
        All = "all": "Every one of its kind.",
        Sector = "sector": "Those of a sector.",
        Fleet = "fleet": "One.",
    }
}

/// A series that updates may continue.
#[derive(Clone, Debug)]
pub(crate) struct OpenSeries {
    /// As the `fleet` column spells it.
    pub key: String,
    pub name: String,
    pub kind: UpdateKind,
    pub scope: Scope,
    pub members: Vec<usize>,
    /// The first is the usual one. An index has none.
    pub units: Vec<CatchUnit>,
    /// An index's last year and value.
    pub last_value: Option<(i32, f64)>,
}

/// A unit that a catch may be given in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CatchUnit {
    /// Empty where the stock's own unit is not known.
    pub word: &'static str,
    pub measure: Measure,
    /// How much of it is in one fish, or in one kg of whole fish.
    pub scale: f64,
}

impl Updates {
    /// The last year of which anything is given.
    pub fn last_year(&self) -> Option<i32> {
        let years = self.catches.iter().map(|catch| catch.year);
        years.chain(self.indices.iter().map(|index| index.year)).max()
    }

    pub(crate) fn catches_in(&self, year: i32) -> impl Iterator<Item = &LaterCatch> {
        self.catches.iter().filter(move |catch| catch.year == year)
    }
}

impl CatchUnit {
    pub fn of(unit: Unit, gutted_weight_ratio: f64) -> Self {
        let measure = if unit.is_weight() { Measure::Weight } else { Measure::Numbers };
        Self { word: unit.word(), measure, scale: unit.scale(gutted_weight_ratio) }
    }

    /// The usual one, and then the others that `admits` lets through.
    fn list(usual: Unit, gutted: f64, admits: impl Fn(Unit) -> bool) -> Vec<Self> {
        let others = Unit::WORDS.iter().map(|&(_, unit)| unit);
        let others = others.filter(|&unit| unit != usual && admits(unit));
        let listed = std::iter::once(usual).chain(others).flat_map(|unit| {
            let stated = Self::of(unit, gutted);
            // Quota reports give single gutted pounds, which no other table takes.
            let single = Self { word: "lb gutted", scale: 1000.0 * stated.scale, ..stated };
            std::iter::once(stated).chain((unit == Unit::ThousandPoundsGutted).then_some(single))
        });
        listed.collect()
    }
}

impl OpenSeries {
    fn index(key: &str, name: &str, position: usize, last_value: Option<(i32, f64)>) -> Self {
        let (key, name, members) = (key.to_owned(), name.to_owned(), vec![position]);
        Self {
            key,
            name,
            kind: UpdateKind::Index,
            scope: Scope::Fleet,
            members,
            units: Vec::new(),
            last_value,
        }
    }

    /// Each kind of catch for all fleets, by sector and by fleet, and then the indices.
    pub fn of_catch_age(assessment: &Assessment) -> Vec<Self> {
        let (fleets, gutted) = (&assessment.fleets, assessment.life.gutted_weight_ratio);
        let units = |usual| {
            CatchUnit::list(usual, gutted, |unit| {
                unit != Unit::ThousandPoundsGutted || gutted != 1.0
            })
        };
        let (yield_unit, mut all) = (assessment.reference.yield_unit, Vec::new());
        let kinds = [
            (UpdateKind::Landings, FleetKind::Landings),
            (UpdateKind::Discards, FleetKind::Discards),
        ];
        for (kind, of_fleet) in kinds {
            let mut add = |scope, key: &str, name: &str, unit, holds: &dyn Fn(&Fleet) -> bool| {
                let counts =
                    |fleet: &Fleet| fleet.kind == of_fleet && fleet.kills() && holds(fleet);
                let members = Vec::from_iter((0..fleets.len()).filter(|&at| counts(&fleets[at])));
                if !members.is_empty() {
                    let (key, name) = (key.to_owned(), name.to_owned());
                    all.push(Self {
                        key,
                        name,
                        kind,
                        scope,
                        members,
                        units: units(unit),
                        last_value: None,
                    });
                }
            };
            add(Scope::All, "", "all fleets", yield_unit, &|_| true);
            for sector in assessment.sectors() {
                let is_of = |fleet: &Fleet| fleet.sector.as_deref() == Some(sector);
                add(Scope::Sector, &format!("sector:{sector}"), sector, yield_unit, &is_of);
            }
            for Fleet { id, name, removals, .. } in fleets {
                let unit = removals.as_ref().map_or(yield_unit, |series| series.unit);
                add(Scope::Fleet, id, name, unit, &|fleet| fleet.id == *id);
            }
        }
        for (position, Fleet { id, name, index, .. }) in fleets.iter().enumerate() {
            let last = index.as_ref().and_then(|index| index.years.last());
            all.extend(
                last.map(|last| Self::index(id, name, position, Some((last.year, last.value)))),
            );
        }
        all
    }

    /// The model has one catch, and no weight of a fish.
    pub fn of_production(stock: &production::Stock) -> Vec<Self> {
        let is_gutted = |unit| unit == Unit::ThousandPoundsGutted;
        let units = match stock.unit {
            Some(usual) => CatchUnit::list(usual, 1.0, |unit| {
                unit.is_weight() == usual.is_weight() && is_gutted(unit) == is_gutted(usual)
            }),
            None => vec![CatchUnit { word: "", measure: Measure::Weight, scale: 1.0 }],
        };
        let (kind, scope) = (UpdateKind::Landings, Scope::All);
        let catch = Self { kind, scope, units, ..Self::index("", "all fleets", 0, None) };
        let indices = stock.indices.iter().enumerate().map(|(position, index)| {
            let last = index.readings.last().map(|last| (last.year, last.value));
            Self::index(&index.id, &index.name, position, last)
        });
        std::iter::once(catch).chain(indices).collect()
    }
}

impl Fleet {
    /// Whether it has an F, estimated or derived.
    pub(crate) fn kills(&self) -> bool {
        self.removals.is_some() || self.derived_f.is_some()
    }
}
