//! `selectivity.csv`: each fleet's blocks, and those that a fleet gets when it has no rows.

use super::builder::Builder;
use super::curves::CurveHint;
use super::fleets::FleetList;
use crate::assessment::{
    Block, CurveForm, DerivedF, Domain, Flattening, Fleet, FleetKind, Keyword, SelectivityCurve,
};
use crate::formats::cells::shown;
use crate::formats::limits::MOST_BLOCKS;
use crate::formats::log::Log;
use crate::formats::tables::parse::{Cell, Row, Table};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct BlockRow<'a> {
    /// `None` for the first year.
    from_year: Option<i32>,
    pub curve: String,
    pub form: CurveForm,
    flat_from_age: Cell<'a>,
    pub size_limit: Option<f64>,
    pub growth: Cell<'a>,
    pub is_by_length: bool,
    by: Cell<'a>,
    pub cut_length: Cell<'a>,
    pub retention: Cell<'a>,
    year_cell: Cell<'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Age,
    Length,
}

impl Keyword for Dimension {
    const WORDS: &'static [(&'static str, Self)] = &[("age", Self::Age), ("length", Self::Length)];
}

pub struct BlockRows<'a> {
    table: &'a Table<'a>,
    /// In order of year.
    by_fleet: Vec<Vec<BlockRow<'a>>>,
}

impl<'a> BlockRows<'a> {
    pub fn read(table: &'a Table<'a>, fleets: &FleetList<'a>, log: &Log) -> Self {
        let entries = table.rows().filter_map(|row| {
            let fleet = fleets.find(row);
            let block = BlockRow::read(row);
            Some((fleet?, (row, block?)))
        });
        let grouped = fleets.by_fleet(entries, |(row, block)| (block.from_year.unwrap_or(0), *row));
        let by_fleet = grouped.into_iter().zip(&fleets.rows).map(|(blocks, fleet)| {
            let named = blocks.into_iter().enumerate().map(|(index, (_, mut block))| {
                if block.curve.is_empty() {
                    let year = block
                        .from_year
                        .filter(|_| index > 0)
                        .map_or(String::new(), |year| format!("_{year}"));
                    let name = format!("{}: curve of block {}", fleet.id, index + 1);
                    block.curve =
                        log.choose(&name, format!("{}{year}", fleet.id), "a curve of its own");
                }
                block
            });
            named.collect()
        });
        let rows = Self { table, by_fleet: by_fleet.collect() };
        rows.check_dimensions();
        rows
    }

    /// A slope per year of age is not one per mm, so no curve can be both.
    fn check_dimensions(&self) {
        let mut is_by_length = BTreeMap::new();
        for block in self.by_fleet.iter().flatten() {
            let first =
                is_by_length.entry(block.curve.to_lowercase()).or_insert(block.is_by_length);
            if *first != block.is_by_length {
                block.by.error(format!(
                    "the curve {} is by age in one row and by length in another",
                    shown(&block.curve)
                ));
            }
        }
    }

    /// A fleet with samples gets a curve of its own, and one without borrows from the
    /// best-sampled fleet like it. Failing that, it gets a curve that is not estimated.
    fn add_defaults(&mut self, fleets: &[Fleet], builder: &Builder) {
        let mut lacking: Vec<usize> = (0..fleets.len())
            .filter(|&f| self.by_fleet[f].is_empty() && first_data_year(&fleets[f]).is_some())
            .collect();
        lacking.sort_by_key(|&fleet| fleets[fleet].compositions.is_empty());
        for position in lacking {
            let fleet = &fleets[position];
            let name = format!("selectivity.{}", fleet.id);
            if let Some(lender) = lender(fleet, fleets) {
                builder.log.choose(
                    &name,
                    format!("that of {}", fleets[lender].id),
                    "this fleet has no age or length samples",
                );
                let borrowed = self.by_fleet[lender].iter().cloned().enumerate();
                let from_start = |(index, block): (usize, BlockRow<'a>)| BlockRow {
                    from_year: block.from_year.filter(|_| index > 0),
                    ..block
                };
                self.by_fleet[position] = borrowed.map(from_start).collect();
                continue;
            }
            let (form, reason) = match fleet.kind {
                FleetKind::Discards => {
                    (CurveForm::DoubleLogistic, "discards are mostly young fish")
                }
                _ => (CurveForm::Logistic, "old fish stay fully vulnerable, in all years"),
            };
            builder.log.choose(&name, form.word(), reason);
            let empty = self.table.whole();
            self.by_fleet[position].push(BlockRow {
                from_year: None,
                curve: fleet.id.clone(),
                form,
                flat_from_age: empty,
                size_limit: None,
                growth: empty,
                is_by_length: false,
                by: empty,
                cut_length: empty,
                retention: empty,
                year_cell: empty,
            });
        }
    }

    /// Fish that are thrown back were caught by their fleet's gear, so they have its blocks.
    fn share_with_discards(&mut self, fleets: &[Fleet]) {
        let mut has_discards = vec![false; fleets.len()];
        for (position, fleet) in fleets.iter().enumerate() {
            let Some(DerivedF::Released { fleet: catcher, .. }) = fleet.derived_f else { continue };
            has_discards[catcher] = true;
            if let Some(first) = self.by_fleet[position].first() {
                first.year_cell.error(format!(
                    "{} has the selectivity of {}, and so no rows of its own",
                    fleet.id, fleets[catcher].id
                ));
            }
            if self.by_fleet[catcher].is_empty() && self.table.is_sound() {
                self.table
                    .whole()
                    .error(format!("{} needs a row with a retention curve", fleets[catcher].id));
            }
            self.by_fleet[position] = self.by_fleet[catcher].clone();
        }
        let all = fleets.iter().zip(&self.by_fleet).zip(has_discards);
        for ((fleet, blocks), has_discards) in all
            .filter(|((fleet, _), _)| !matches!(fleet.derived_f, Some(DerivedF::Released { .. })))
        {
            for block in blocks.iter().filter(|block| block.retention.is_empty() == has_discards) {
                block.retention.error(match has_discards {
                    true => format!(
                        "{} has a fleet of discards, so each of its blocks needs a retention curve",
                        fleet.id
                    ),
                    false => {
                        format!("no fleet of discards has released_by = {} in fleets.csv", fleet.id)
                    }
                });
            }
        }
    }

    /// If so, that is an error.
    fn are_too_many(&self) -> bool {
        let are_too_many = self.by_fleet.iter().map(Vec::len).sum::<usize>() > MOST_BLOCKS;
        if are_too_many {
            let cause = format!("the fleets may have at most {MOST_BLOCKS} blocks in all");
            self.table.whole().error(cause);
        }
        are_too_many
    }

    /// The samples, of any fleet, that fall in the blocks which use a curve.
    fn hint(&self, curve: &str, fleets: &[Fleet], builder: &Builder) -> CurveHint {
        let mut hint = CurveHint::new(&builder.life);
        for (fleet, blocks) in fleets.iter().zip(&self.by_fleet) {
            for series in &fleet.compositions {
                for row in &series.rows {
                    let block = blocks
                        .iter()
                        .rfind(|block| block.from_year.is_none_or(|from| from <= row.year));
                    if block.is_some_and(|block| block.curve.eq_ignore_ascii_case(curve)) {
                        hint.add(&series.bins, row, builder);
                    }
                }
            }
        }
        hint
    }
}

impl<'a> BlockRow<'a> {
    fn read(row: Row<'a>) -> Option<Self> {
        let (year_cell, limit) = (row.cell("from_year"), row.cell("size_limit"));
        let (from_year, form) = (year_cell.year(), row.cell("form").required().keyword()?);
        let size_limit = match form {
            CurveForm::BelowSizeLimit => Some(limit.required().number(Domain::POSITIVE)?),
            _ => {
                limit.unused("only the form below_size_limit has one");
                None
            }
        };
        let is_by_length = row.cell("by").keyword() == Some(Dimension::Length);
        if is_by_length && !matches!(form, CurveForm::Logistic | CurveForm::DoubleNormal) {
            row.cell("by").error("only logistic and double_normal can be by length");
        }
        let curve = row.cell("curve").text().unwrap_or_default().to_owned();
        let (flat_from_age, growth) = (row.cell("flat_from_age"), row.cell("growth"));
        (from_year.is_some() || year_cell.is_empty()).then_some(Self {
            from_year,
            curve,
            form,
            flat_from_age,
            size_limit,
            growth,
            is_by_length,
            by: row.cell("by"),
            cut_length: row.cell("cut_length"),
            retention: row.cell("retention"),
            year_cell,
        })
    }
}

fn first_data_year(fleet: &Fleet) -> Option<i32> {
    let removals =
        fleet.removals.iter().flat_map(|series| &series.years).map(|year| year.observed.year);
    let index = fleet.index.iter().flat_map(|series| &series.years).map(|seen| seen.year);
    let samples = fleet.compositions.iter().flat_map(|series| &series.rows).map(|row| row.year);
    let filled = match &fleet.derived_f {
        Some(DerivedF::Filled { years, .. }) => years.first().copied(),
        _ => None,
    };
    removals.chain(index).chain(samples).chain(filled).min()
}

/// The fleet whose selectivity one without samples takes: of its kind, then of its sector.
fn lender(fleet: &Fleet, fleets: &[Fleet]) -> Option<usize> {
    let is_discards = |fleet: &Fleet| fleet.kind == FleetKind::Discards;
    let sampled = fleets.iter().enumerate().filter(|(_, other)| {
        fleet.compositions.is_empty()
            && !other.compositions.is_empty()
            && is_discards(other) == is_discards(fleet)
    });
    let best = sampled.rev().max_by_key(|(_, other)| {
        let rows: usize = other.compositions.iter().map(|series| series.rows.len()).sum();
        (other.kind == fleet.kind, other.sector == fleet.sector, rows)
    });
    best.map(|(position, _)| position)
}

impl Builder<'_> {
    /// Gives the fleets their blocks, and returns the curves that a block cannot hold.
    pub fn selectivity(
        &mut self,
        mut rows: BlockRows,
        fleets: &mut [Fleet],
    ) -> BTreeMap<(String, i32), SelectivityCurve> {
        let (is_complete, mut curves) = (rows.table.is_sound(), BTreeMap::new());
        if rows.are_too_many() {
            return curves;
        }
        rows.share_with_discards(fleets);
        rows.add_defaults(fleets, self);
        if rows.are_too_many() {
            return curves;
        }
        for (position, blocks) in rows.by_fleet.iter().enumerate() {
            let is_released = matches!(fleets[position].derived_f, Some(DerivedF::Released { .. }));
            let Some(first_data) =
                first_data_year(&fleets[position]).or(is_released.then_some(i32::MAX))
            else {
                continue;
            };
            if let Some(first) =
                blocks.first().filter(|block| is_complete && block.from_year > Some(first_data))
            {
                first.year_cell.error(format!(
                    "{} has data from {first_data}, before its first block",
                    fleets[position].id
                ));
            }
            for row in blocks {
                if row.from_year > Some(self.years.last) {
                    row.year_cell.unused("the block starts after the last year");
                    continue;
                }
                let hint = rows.hint(&row.curve, fleets, self);
                let is_sorted =
                    row.is_by_length || !row.cut_length.is_empty() || !row.retention.is_empty();
                let growth = match is_sorted || row.form == CurveForm::BelowSizeLimit {
                    true => self.growth_with_lengths(row.growth),
                    false => self.growth_named(row.growth),
                };
                let kind = fleets[position].kind;
                let starts = hint.starts(&self.life, kind == FleetKind::Discards && !is_released);
                let (mut selectivity, curve) = self.curve(row, growth, &starts);
                selectivity.sieve = self.by_length(row, kind, growth, &starts);
                selectivity.flattening = self.flattening(row.flat_from_age);
                let from_year = row.from_year.unwrap_or(i32::MIN);
                curves.extend(curve.map(|curve| ((fleets[position].id.clone(), from_year), curve)));
                fleets[position].blocks.push(Block { from_year, selectivity, growth });
            }
        }
        curves
    }

    fn flattening(&self, cell: Cell) -> Option<Flattening> {
        if cell.text()?.eq_ignore_ascii_case("peak") {
            return Some(Flattening::FromPeak);
        }
        let ages = self.life.ages();
        cell.whole(ages.start, ages.end - 1)
            .map(|age| Flattening::FromAge((age - ages.start) as usize))
    }
}
