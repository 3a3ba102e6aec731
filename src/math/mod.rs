//! Vector arithmetic and special functions, with no knowledge of fish.
//!
//! Every kernel works on four lanes in a fixed order and never fuses a multiply with an add, so
//! it gives the same bits under AVX2, SSE2, NEON and WebAssembly.

mod cholesky;
mod dual;
mod elementary;
mod gamma;
mod grid;
mod lanes;
mod normal;
mod product;
mod root;
mod rows;
mod statistics;
mod symmetric;
#[cfg(test)]
mod tests;

pub use dual::{Dual, Formula};
pub use elementary::{exp_in_place, ln_in_place};
pub use gamma::ln_rising_factorials;
pub use grid::Grid;
pub use lanes::padded;
pub use normal::normal_tails;
pub use product::transposed_product;
pub use root::find_root;
pub use rows::{
    Lanes, add_product, add_scaled, dot, dot3, lane_sum, largest, padded_row, update_rows,
};
pub use statistics::{beta_shapes, lognormal_interval, moments, quantiles, share_of};
pub use symmetric::Symmetric;
