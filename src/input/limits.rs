//! Sizes past which input is refused, before memory is spent on it.

/// Of all the files together, packed or unpacked.
pub const MOST_BYTES: usize = 32 << 20;
pub const MOST_FILES: usize = 1000;
/// In one table.
pub const MOST_CELLS: usize = 2_000_000;
pub const MOST_YEARS: usize = 1000;
pub const MOST_AGES: usize = 200;
pub const MOST_BINS: usize = 500;
pub const MOST_FLEETS: usize = 200;
/// The Hessian's memory grows with the square of this.
pub const MOST_PARAMETERS: usize = 6000;
pub const MOST_PROJECTED_YEARS: usize = 300;
pub const MOST_SCENARIOS: usize = 100;
/// Listed for one file; the rest are counted.
pub const MOST_PROBLEMS: usize = 50;
