//! Sizes past which input is refused, before memory is spent on it.

/// Of all the files together, packed or unpacked.
pub const MOST_BYTES: usize = 32 << 20;
/// Of the XML inside all the workbooks, which is several times the size of the same tables as CSV.
pub const MOST_WORKBOOK_BYTES: usize = 64 << 20;
/// In a zip or a workbook, and in all.
pub const MOST_FILES: usize = 1000;
/// In the tables of a fit together, and in a workbook's.
pub const MOST_CELLS: usize = 2_000_000;
/// These three are a spreadsheet's own.
pub const MOST_ROWS: usize = 1 << 20;
pub const MOST_COLUMNS: usize = 1 << 14;
pub const MOST_CHARACTERS: usize = 32_767;
pub const MOST_YEARS: usize = 1000;
pub const MOST_AGES: usize = 200;
pub const MOST_BINS: usize = 500;
pub const MOST_FLEETS: usize = 200;
/// Of selectivity, borrowed ones included. Each may have an age-length key of its own.
pub const MOST_BLOCKS: usize = 2000;
/// Drawn by an ensemble.
pub const MOST_QUANTITIES: usize = 2000;
/// The Hessian's memory grows with the square of this.
pub const MOST_PARAMETERS: usize = 6000;
pub const MOST_PROJECTED_YEARS: usize = 300;
pub const MOST_SCENARIOS: usize = 100;
/// Listed for one file; the rest are counted.
pub const MOST_PROBLEMS: usize = 50;

/// A limit that the input would pass.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Excess {
    #[error("the tables exceed the limit of {} MB", MOST_BYTES >> 20)]
    Bytes,
    #[error(
        "unpacked, it would exceed the limit of {} MB; copy the tables to a new workbook",
        MOST_WORKBOOK_BYTES >> 20
    )]
    WorkbookBytes,
    #[error("the tables exceed the limit of {MOST_CELLS} cells")]
    Cells,
    #[error("there are more than {MOST_FILES} files")]
    Files,
}

pub fn check_count(files: usize) -> Result<(), Excess> {
    if files <= MOST_FILES { Ok(()) } else { Err(Excess::Files) }
}

/// What is left of a limit.
pub struct Budget {
    pub left: usize,
    excess: Excess,
}

/// What all the files together may still take as they are unpacked.
pub struct Budgets {
    pub bytes: Budget,
    pub xml: Budget,
    pub cells: Budget,
}

impl Budget {
    pub const BYTES: Self = Self { left: MOST_BYTES, excess: Excess::Bytes };
    pub const XML: Self = Self { left: MOST_WORKBOOK_BYTES, excess: Excess::WorkbookBytes };
    pub const CELLS: Self = Self { left: MOST_CELLS, excess: Excess::Cells };

    pub fn check(&self, amount: usize) -> Result<(), Excess> {
        if amount <= self.left { Ok(()) } else { Err(self.excess) }
    }

    pub fn take(&mut self, amount: usize) -> Result<(), Excess> {
        self.check(amount).map(|()| self.left -= amount)
    }

    /// A reader for as much as is left and one byte more, which is enough to tell that it is too much.
    pub fn cap<R: std::io::Read>(&self, source: R) -> std::io::Take<R> {
        source.take(self.left as u64 + 1)
    }
}
