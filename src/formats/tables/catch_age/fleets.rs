//! `fleets.csv`, and the fleet column of the other tables.

use crate::assessment::{Fleet, FleetKind, Unit, suggestion};
use crate::formats::cells::shown;
use crate::formats::limits::MOST_FLEETS;
use crate::formats::tables::parse::{Cell, Dated, NOT_USED, Row, Table, canonical};

pub struct FleetRow<'a> {
    pub row: Row<'a>,
    pub id: &'a str,
    key: String,
    /// `None` after an error.
    pub kind: Option<FleetKind>,
    pub unit: Option<Unit>,
    fished_before: bool,
}

pub struct FleetList<'a> {
    pub rows: Vec<FleetRow<'a>>,
    pub is_sound: bool,
}

impl<'a> FleetList<'a> {
    pub fn read(table: &'a Table<'a>) -> Self {
        let mut rows: Vec<FleetRow> = Vec::new();
        let is_too_long = table.rows().count() > MOST_FLEETS;
        table.whole().error_if(is_too_long, format!("there may be at most {MOST_FLEETS} fleets"));
        for row in table.rows().take(MOST_FLEETS) {
            let Some(id) = row.cell("fleet").required().text() else { continue };
            if let Some(first) = rows.iter().find(|known| known.id.eq_ignore_ascii_case(id)) {
                let line = first.row.line();
                row.cell("fleet").error(format!("\"{}\" is also in row {line}", shown(id)));
                continue;
            }
            let kind = row.cell("kind").required().keyword();
            let (unit, early) = (row.cell("unit"), row.cell("initial_f"));
            let fished_before: Option<bool> = early.keyword();
            let is_survey = kind == Some(FleetKind::Survey);
            if is_survey && fished_before == Some(true) {
                early.error("a survey removes no fish, so it has no initial F");
            } else if is_survey {
                unit.unused("a survey removes no fish");
            } else if kind.is_some() && unit.is_empty() {
                unit.error("the unit of this fleet's removals is needed");
            } else if kind.is_some() && fished_before.is_none() && !row.has("released_by") {
                let reason = "not fishing before the first year";
                table.log().choose(&format!("{id}: initial_f"), "no", reason);
            }
            let unit = if is_survey { None } else { unit.keyword() };
            let (key, fished_before) = (canonical(id), fished_before == Some(true));
            rows.push(FleetRow { row, id, key, kind, unit, fished_before });
        }
        Self { rows, is_sound: table.is_sound() }
    }

    /// The position of the fleet that a row of another table names.
    pub fn find(&self, row: Row) -> Option<usize> {
        let cell = row.cell("fleet").required();
        self.named(cell.text()?, cell)
    }

    /// The fleet whose catch this fleet of discards is part of.
    pub fn releaser(&self, fleet: usize) -> Option<usize> {
        let cell = self.rows[fleet].row.cell("released_by");
        let catcher = self.named(cell.text()?, cell)?;
        let is_pair = [fleet, catcher].map(|each| self.rows[each].kind)
            == [FleetKind::Discards, FleetKind::Landings].map(Some);
        let mut earlier = self.rows[..fleet].iter().map(|other| other.row.cell("released_by"));
        let is_first = !earlier.any(|other| other.is(self.rows[catcher].id));
        let rule = "one fleet of discards may be released by each fleet of landings";
        cell.error_if(!is_pair || !is_first, format!("{rule}, and by no other kind"));
        (is_pair && is_first).then_some(catcher)
    }

    /// The position of the fleet of this name, which stands in `cell`.
    pub fn named(&self, id: &str, cell: Cell) -> Option<usize> {
        let exact = self.rows.iter().position(|fleet| fleet.id.eq_ignore_ascii_case(id));
        let position = exact.or_else(|| {
            // As a heading, `head_boat` may have become `Head Boat` or R's `head.boat`.
            let key = canonical(id);
            let mut alike = (0..self.rows.len()).filter(|&fleet| self.rows[fleet].key == key);
            alike.next().filter(|_| alike.next().is_none())
        });
        if position.is_none() && self.is_sound {
            // The search is slow, and a flood of problems is only counted.
            let known = if cell.can_be_listed() { &self.rows[..] } else { &[] };
            let nearest = suggestion(id, known.iter().map(|fleet| fleet.id));
            cell.error(format!("\"{}\" is not in fleets.csv{nearest}", shown(id)));
        }
        position
    }

    /// Gathers entries by fleet in order of year, and reports a year that comes twice.
    pub fn by_fleet<T>(&self, entries: Vec<(usize, Dated<'a, T>)>) -> Vec<Vec<Dated<'a, T>>> {
        let mut grouped: Vec<Vec<Dated<T>>> = self.rows.iter().map(|_| Vec::new()).collect();
        entries.into_iter().for_each(|(fleet, entry)| grouped[fleet].push(entry));
        for (entries, FleetRow { id, .. }) in grouped.iter_mut().zip(&self.rows) {
            entries.sort_by_key(|entry| entry.year);
            entries.dedup_by(|later, earlier| {
                let (is_repeat, line) = (later.year == earlier.year, earlier.row.line());
                let cause = format_args!("this year of {id} is also in row {line}");
                later.row.whole().error_if(is_repeat, cause);
                is_repeat
            });
        }
        grouped
    }

    /// The fleets of a sound list, without their data.
    pub fn fleets(&self) -> impl Iterator<Item = Fleet> {
        self.rows.iter().filter_map(|fleet| {
            Some(Fleet {
                id: fleet.id.to_owned(),
                name: fleet.row.cell("name").text().unwrap_or(fleet.id).to_owned(),
                kind: fleet.kind?,
                sector: self.sector(fleet).map(str::to_owned),
                fished_before_first_year: fleet.fished_before,
                blocks: Vec::new(),
                removals: None,
                derived_f: None,
                index: None,
                compositions: Vec::new(),
            })
        })
    }

    /// As it was first spelt, so that `Commercial` and `commercial` are one sector.
    fn sector(&self, fleet: &FleetRow<'a>) -> Option<&'a str> {
        let key = canonical(fleet.row.cell("sector").text()?);
        let mut all = self.rows.iter().filter_map(|other| other.row.cell("sector").text());
        all.find(|sector| canonical(sector) == key)
    }

    pub fn note_idle(&self, fleets: &[Fleet]) {
        for (fleet, FleetRow { row, id, .. }) in fleets.iter().zip(&self.rows) {
            let has_f = fleet.derived_f.is_some() || fleet.fished_years().next().is_some();
            if fleet.kind != FleetKind::Survey && !has_f {
                row.whole().note(format!("{id} has no removals, so its F is 0 in every year"));
            } else if fleet.blocks.is_empty() {
                row.whole().note_unused(format!("{id} has no data, and is {NOT_USED}"));
            }
        }
    }
}
