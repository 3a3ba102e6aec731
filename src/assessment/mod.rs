//! The validated description of a stock: plain typed data, with no input or output.

mod assumption;
mod biology;
mod caveats;
mod effort;
mod fleet;
mod forms;
mod likelihood;
mod opened;
mod parameter;
mod problem;
pub mod production;
mod quantity;
mod recruitment;
mod reference;
mod scenario;
mod selectivity;
mod stock;
mod uncertainty;
mod unit;
mod usage;
mod words;
mod years;

pub use assumption::*;
pub use biology::*;
pub use caveats::*;
pub use effort::*;
pub use fleet::*;
pub use forms::*;
pub use likelihood::*;
pub use opened::*;
pub use parameter::*;
pub use problem::*;
pub(crate) use quantity::Cause as QuantityCause;
pub use quantity::QuantityError;
pub use recruitment::*;
pub use reference::*;
pub use scenario::*;
pub use selectivity::*;
pub use stock::*;
pub use uncertainty::*;
pub use unit::*;
pub use words::*;
pub use years::*;

pub use crate::deprecated::assessment::*;
