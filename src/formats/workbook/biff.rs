//! The records of an `.xls`, whose layout is that of Microsoft's [MS-XLS]. calamine trusts their
//! lengths, so it is given only those that hold values, once they have been checked.

use super::error::{Result, Unreadable, damaged};
use super::grid::Grid;
use crate::formats::limits::{Budget, check_count};

const BEGIN: usize = 0x809;
const END: usize = 0x0a;
const FILE_PASS: usize = 0x2f;
const CONTINUE: usize = 0x3c;
const BOUND_SHEET: usize = 0x85;
const SHARED_STRINGS: usize = 0xfc;
/// The beginning, the code page, the first day, and the formats that mark dates.
const SETTINGS: [usize; 5] = [BEGIN, 0x42, 0x22, 0x41e, 0xe0];

const ROW: usize = 0x208;
const COLUMN_INFO: usize = 0x7d;
const MERGED: usize = 0xe5;
const FORMULA: usize = 0x06;
const SHARED_LABEL: usize = 0xfd;
const NUMBER_RUN: usize = 0xbd;
/// Three kinds of number, two of label, an error, and a formula's text.
const PLAIN_CELLS: [usize; 7] = [0x203, 0x27e, NUMBER_RUN, 0x204, 0xd6, 0x205, 0x207];
/// A formula that is a constant, to stand for any other.
const CONSTANT: [u8; 5] = [3, 0, 0x1e, 0, 0];

type Record<'a> = (usize, &'a [u8]);
/// A sheet's records for calamine, and the sheet without its cells.
type Sifted = (Vec<u8>, Grid);

/// A little-endian number, or 0 past the end.
fn field(data: &[u8], at: usize, size: usize) -> usize {
    let bytes = data.get(at..at + size).unwrap_or_default();
    bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
}

fn put(stream: &mut Vec<u8>, (kind, data): Record) {
    stream.extend([kind, data.len()].into_iter().flat_map(|word| (word as u16).to_le_bytes()));
    stream.extend(data);
}

/// The records of the part that starts here, without those of its charts.
fn part<'a>(mut stream: &'a [u8], budget: &mut Budget) -> Result<Vec<Record<'a>>> {
    let (mut records, mut depth) = (Vec::new(), 0);
    loop {
        let (kind, size) = (field(stream, 0, 2), field(stream, 2, 2));
        let data = stream.get(4..4 + size).ok_or_else(|| damaged("it ends early"))?;
        budget.take(size_of::<Record>().max(size))?;
        stream = &stream[4 + size..];
        depth += i32::from(kind == BEGIN);
        match kind {
            END if depth <= 1 => return Ok(records),
            END => depth -= 1,
            FILE_PASS => return Err(Unreadable::Password),
            _ if depth <= 1 => records.push((kind, data)),
            _ => {}
        }
    }
}

/// The stream for calamine, and each sheet without its cells.
pub fn sift(stream: &[u8], budget: &mut Budget) -> Result<(Vec<u8>, Vec<Grid>)> {
    let globals = part(stream, budget)?;
    let of_kind = |wanted| globals.iter().filter(move |&&(kind, _)| kind == wanted);
    check_count(of_kind(BOUND_SHEET).count())?;
    let mut sifted = Vec::new();
    globals.iter().filter(|(kind, _)| SETTINGS.contains(kind)).for_each(|&r| put(&mut sifted, r));

    let from_strings = globals.iter().skip_while(|&&(kind, _)| kind != SHARED_STRINGS);
    let rest = from_strings.clone().skip(1).take_while(|&&(kind, _)| kind == CONTINUE);
    let rest: Vec<Record> = rest.copied().collect();
    let first = from_strings.clone().next().and_then(|(_, data)| data.get(8..)).unwrap_or_default();
    let lengths = string_lengths(first, &rest).ok_or_else(|| damaged("its text is damaged"))?;
    from_strings.take(1).chain(&rest).for_each(|&record| put(&mut sifted, record));

    let entries = of_kind(BOUND_SHEET).map(|(_, data)| 4 + data.len()).sum::<usize>();
    let start = sifted.len() + entries + 4;
    let (mut sheets, mut grids) = (Vec::new(), Vec::new());
    for &(_, entry) in of_kind(BOUND_SHEET) {
        let rest = entry.get(4..).ok_or_else(|| damaged("a sheet is missing"))?;
        let offset = ((start + sheets.len()) as u32).to_le_bytes();
        put(&mut sifted, (BOUND_SHEET, &[&offset, rest].concat()));
        let records = part(stream.get(field(entry, 0, 4)..).unwrap_or_default(), budget)?;
        let (sheet, grid) = sift_sheet(&records, &lengths, budget)?;
        sheets.extend(sheet);
        grids.push(grid);
    }
    put(&mut sifted, (END, &[]));
    Ok(([sifted, sheets].concat(), grids))
}

fn sift_sheet(records: &[Record], lengths: &[usize], budget: &mut Budget) -> Result<Sifted> {
    let (mut sifted, mut grid) = (Vec::new(), Grid::default());
    let bad_cell = || damaged("a cell is damaged");
    for &(kind, data) in records {
        let word = |at| field(data, at, 2);
        let is_whole_run = |size: usize| size >= 12 && word(size - 2) == word(2) + size / 6 - 2;
        match kind {
            ROW if word(12) & 0x20 != 0 => grid.hidden_rows.push(word(0)..=word(0)),
            COLUMN_INFO if word(8) & 1 != 0 => grid.hidden_columns.push(word(0)..=word(2)),
            MERGED => {
                let ranges = (2..data.len()).step_by(8).take(word(0));
                let corners = |at| ((word(at), word(at + 4)), (word(at + 2), word(at + 6)));
                grid.merged.extend(ranges.map(corners));
            }
            FORMULA => put(
                &mut sifted,
                (kind, &[data.get(..20).ok_or_else(bad_cell)?, &CONSTANT].concat()),
            ),
            SHARED_LABEL => {
                // calamine copies a shared string to every cell that has it.
                budget.take(*lengths.get(field(data, 6, 4)).ok_or_else(bad_cell)?)?;
                put(&mut sifted, (kind, data));
            }
            NUMBER_RUN if !is_whole_run(data.len()) => return Err(bad_cell()),
            _ if PLAIN_CELLS.contains(&kind) => put(&mut sifted, (kind, data)),
            _ => {}
        }
    }
    put(&mut sifted, (END, &[]));
    Ok((sifted, grid))
}

/// The characters in each shared string. A string may run on into the next record.
fn string_lengths<'a>(mut data: &'a [u8], rest: &[Record<'a>]) -> Option<Vec<usize>> {
    let (mut lengths, mut rest) = (Vec::new(), rest.iter().map(|&(_, data)| data));
    loop {
        while data.is_empty() {
            let Some(next) = rest.next() else { return Some(lengths) };
            data = next;
        }
        let (length, flags) = (field(data, 0, 2), *data.get(2)?);
        let runs = if flags & 8 == 0 { 0 } else { 2 };
        let extra = if flags & 4 == 0 { 0 } else { 4 };
        let mut trailing = field(data, 3 + runs, extra).checked_add(4 * field(data, 3, runs))?;
        data = data.get(3 + runs + extra..)?;
        let (mut left, mut width) = (length, 1 + usize::from(flags & 1));
        while left * width > data.len() {
            left -= data.len() / width;
            let (flags, next) = rest.next()?.split_first()?;
            (data, width) = (next, 1 + usize::from(flags & 1));
        }
        data = &data[left * width..];
        while trailing > data.len() {
            (trailing, data) = (trailing - data.len(), rest.next()?);
        }
        data = &data[trailing..];
        lengths.push(length);
    }
}
