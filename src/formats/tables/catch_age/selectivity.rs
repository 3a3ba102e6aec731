//! `selectivity.csv`: each fleet's blocks, and those that a fleet gets when it has no rows.

use super::builder::Builder;
use super::curves::{BlockRow, Draft, Starts};
use super::fleets::FleetList;
use crate::assessment::{
    Block, CurveForm, DerivedF, Flattening, Fleet, FleetKind, Keyword, SelectivityCurve,
};
use crate::formats::cells::shown;
use crate::formats::limits::MOST_BLOCKS;
use crate::formats::tables::parse::{Cell, Dated, Table};
use std::collections::BTreeMap;

/// By fleet and the block's first year.
type Curves = BTreeMap<(String, i32), SelectivityCurve>;

pub struct BlockRows<'a> {
    table: &'a Table<'a>,
    /// In order of year.
    by_fleet: Vec<Vec<BlockRow<'a>>>,
}

impl<'a> BlockRows<'a> {
    pub fn read(table: &'a Table<'a>, fleets: &FleetList<'a>) -> Self {
        let entries = table.rows().filter_map(|row| {
            let (fleet, content) = fleets.find(row).zip(BlockRow::read(row))?;
            Some((fleet, Dated { row, year: content.from_year.unwrap_or(0), content }))
        });
        let (mut by_fleet, mut is_by_length) = (Vec::new(), BTreeMap::new());
        for (entries, fleet) in fleets.by_fleet(entries.collect()).into_iter().zip(&fleets.rows) {
            let mut blocks = Vec::from_iter(entries.into_iter().map(|entry| entry.content));
            for (index, block) in blocks.iter_mut().enumerate() {
                if block.curve.is_empty() {
                    let year = block.from_year.filter(|_| index > 0);
                    let curve = year.map_or(fleet.id.into(), |year| format!("{}_{year}", fleet.id));
                    let name = format!("{}: curve of block {}", fleet.id, index + 1);
                    block.curve = table.log().choose(&name, curve, "a curve of its own");
                }
                // A slope per year of age is not one per mm, so no curve can be both.
                let first = is_by_length.entry(block.curve.to_lowercase());
                if *first.or_insert(block.is_by_length) != block.is_by_length {
                    let cause = "is by age in one row and by length in another";
                    block.cell("by").error(format!("the curve {} {cause}", shown(&block.curve)));
                }
            }
            by_fleet.push(blocks);
        }
        Self { table, by_fleet }
    }

    /// A fleet with samples gets a curve of its own, and one without borrows from the
    /// best-sampled fleet like it. Failing that, it gets a curve that is not estimated.
    fn add_defaults(&mut self, fleets: &[Fleet]) {
        let mut lacking = Vec::from_iter(fleets.iter().enumerate());
        lacking.retain(|&(position, _)| self.by_fleet[position].is_empty());
        lacking.retain(|(_, fleet)| first_data_year(fleet).is_some());
        lacking.sort_by_key(|(_, fleet)| fleet.compositions.is_empty());
        for (position, fleet) in lacking {
            let (log, name) = (self.table.log(), format!("selectivity.{}", fleet.id));
            if let Some(lender) = lender(fleet, fleets) {
                let reason = "this fleet has no age or length samples";
                log.choose(&name, format!("that of {}", fleets[lender].id), reason);
                self.by_fleet[position] = self.by_fleet[lender].clone();
                self.by_fleet[position].iter_mut().take(1).for_each(|first| first.from_year = None);
                continue;
            }
            let (form, reason) = if fleet.kind == FleetKind::Discards {
                (CurveForm::DoubleLogistic, "discards are mostly young fish")
            } else {
                (CurveForm::Logistic, "old fish stay fully vulnerable, in all years")
            };
            log.choose(&name, form.word(), reason);
            self.by_fleet[position].push(BlockRow::new(self.table.blank_row(), &fleet.id, form));
        }
    }

    /// Fish that are thrown back were caught by their fleet's gear, so they have its blocks.
    fn share_with_discards(&mut self, fleets: &[Fleet]) {
        let mut has_discards = vec![false; fleets.len()];
        for (position, fleet) in fleets.iter().enumerate() {
            let Some(DerivedF::Released { fleet: catcher, .. }) = fleet.derived_f else { continue };
            has_discards[catcher] = true;
            let (id, other) = (&fleet.id, &fleets[catcher].id);
            if let Some(first) = self.by_fleet[position].first() {
                let cause =
                    format!("{id} has the selectivity of {other}, and so no rows of its own");
                first.cell("from_year").error(cause);
            }
            let is_bare = self.by_fleet[catcher].is_empty() && self.table.is_sound();
            self.table
                .whole()
                .error_if(is_bare, format!("{other} needs a row with a retention curve"));
            self.by_fleet[position] = self.by_fleet[catcher].clone();
        }
        for ((fleet, blocks), has_discards) in fleets.iter().zip(&self.by_fleet).zip(has_discards) {
            let (id, needs) = (&fleet.id, "each of its blocks needs a retention curve");
            let cause = match has_discards {
                true => format!("{id} has a fleet of discards, so {needs}"),
                false => format!("no fleet of discards has released_by = {id} in fleets.csv"),
            };
            for cell in blocks.iter().map(|block| block.cell("retention")) {
                cell.error_if(!is_released(fleet) && cell.is_empty() == has_discards, &cause);
            }
        }
    }

    /// If so, that is an error.
    fn are_too_many(&self) -> bool {
        let are_too_many = self.by_fleet.iter().map(Vec::len).sum::<usize>() > MOST_BLOCKS;
        let cause = format!("the fleets may have at most {MOST_BLOCKS} blocks in all");
        self.table.whole().error_if(are_too_many, cause);
        are_too_many
    }

    /// The fish, of any fleet, that were sampled in the blocks which use a curve, summed by age.
    fn sampled(&self, curve: &str, fleets: &[Fleet], builder: &Builder) -> Vec<f64> {
        let mut fish = vec![0.0; builder.life.age_count()];
        for (fleet, blocks) in fleets.iter().zip(&self.by_fleet) {
            let block_in = |year| blocks.iter().rfind(|block| block.from_year <= Some(year));
            let is_curve = |block: &BlockRow| block.curve.eq_ignore_ascii_case(curve);
            for series in &fleet.compositions {
                let rows =
                    series.rows.iter().filter(|row| block_in(row.year).is_some_and(is_curve));
                rows.for_each(|row| builder.count_by_age(&mut fish, &series.bins, row));
            }
        }
        fish
    }
}

fn is_released(fleet: &Fleet) -> bool {
    matches!(fleet.derived_f, Some(DerivedF::Released { .. }))
}

fn first_data_year(fleet: &Fleet) -> Option<i32> {
    let removals = fleet.removals.iter().flat_map(|series| &series.years);
    let index = fleet.index.iter().flat_map(|series| &series.years).map(|seen| seen.year);
    let samples = fleet.compositions.iter().flat_map(|series| &series.rows).map(|row| row.year);
    let filled = match &fleet.derived_f {
        Some(DerivedF::Filled { years, .. }) => years.first().copied(),
        _ => None,
    };
    removals.map(|removal| removal.observed.year).chain(index).chain(samples).chain(filled).min()
}

/// The fleet whose selectivity one without samples takes: of its kind, then of its sector.
fn lender(fleet: &Fleet, fleets: &[Fleet]) -> Option<usize> {
    let is_discards = |fleet: &Fleet| fleet.kind == FleetKind::Discards;
    let sampled = fleets.iter().enumerate().filter(|(_, other)| !other.compositions.is_empty());
    let alike = sampled.filter(|(_, other)| is_discards(other) == is_discards(fleet));
    let best = alike.rev().max_by_key(|(_, other)| {
        let rows: usize = other.compositions.iter().map(|series| series.rows.len()).sum();
        (other.kind == fleet.kind, other.sector == fleet.sector, rows)
    });
    best.filter(|_| fleet.compositions.is_empty()).map(|(position, _)| position)
}

impl Builder<'_> {
    /// Gives the fleets their blocks, and returns the curves that a block cannot hold.
    pub fn selectivity(&mut self, mut rows: BlockRows, fleets: &mut [Fleet]) -> Curves {
        let (is_complete, mut curves) = (rows.table.is_sound(), BTreeMap::new());
        if rows.are_too_many() {
            return curves;
        }
        rows.share_with_discards(fleets);
        rows.add_defaults(fleets);
        if rows.are_too_many() {
            return curves;
        }
        for (position, blocks) in rows.by_fleet.iter().enumerate() {
            let fleet = &fleets[position];
            let (id, is_released) = (fleet.id.clone(), is_released(fleet));
            let is_discards = fleet.kind == FleetKind::Discards;
            let first_data = first_data_year(fleet).or(is_released.then_some(i32::MAX));
            let Some((first_data, first)) = first_data.zip(blocks.first()) else { continue };
            if is_complete && first.from_year > Some(first_data) {
                let cause = format!("{id} has data from {first_data}, before its first block");
                first.cell("from_year").error(cause);
            }
            for row in blocks {
                if row.from_year > Some(self.years.last) {
                    row.cell("from_year").unused("the block starts after the last year");
                    continue;
                }
                let fish = rows.sampled(&row.curve, fleets, self);
                let is_sorted = row.cells.has("cut_length") || row.cells.has("retention");
                let growth = match is_sorted || row.is_by_length || row.size_limit.is_some() {
                    true => self.growth_with_lengths(row.cell("growth")),
                    false => self.growth_named(row.cell("growth")),
                };
                let starts = Starts::of(&fish, &self.life, is_discards && !is_released);
                let draft = Draft { row, growth, starts };
                let (mut selectivity, curve) = self.curve(&draft);
                selectivity.sieve = self.by_length(&draft, is_discards);
                selectivity.flattening = self.flattening(row.cell("flat_from_age"));
                let from_year = row.from_year.unwrap_or(i32::MIN);
                curves.extend(curve.map(|curve| ((id.clone(), from_year), curve)));
                fleets[position].blocks.push(Block { from_year, selectivity, growth });
            }
        }
        curves
    }

    fn flattening(&self, cell: Cell) -> Option<Flattening> {
        if cell.is("peak") {
            return Some(Flattening::FromPeak);
        }
        let ages = self.life.ages();
        let age = cell.whole(ages.start, ages.end - 1)?;
        Some(Flattening::FromAge((age - ages.start) as usize))
    }
}
