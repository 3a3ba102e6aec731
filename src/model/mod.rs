//! The Beaufort Assessment Model: its objective, and the exact gradient in reverse mode.
//!
//! Each part has a `forward` pass and, beside it, a `backward` pass that carries adjoints
//! (derivatives of the objective) from its outputs to its inputs. All buffers are made once.
//! Vectors by age are padded to whole lanes, with no fish in the padding.

mod binning;
mod catchability;
mod composition;
mod constraint;
mod dirichlet;
mod growth;
mod initial;
mod intern;
mod length_key;
mod lognormal;
mod mortality;
mod multinomial;
mod objective;
mod penalties;
mod per_recruit;
mod population;
mod recruitment;
mod selectivity;
mod state;
mod tracked;

pub(crate) use lognormal::IndexAhead;
pub use lognormal::SeriesFit;
pub use objective::Model;
pub(crate) use per_recruit::PerRecruit;
pub use recruitment::StockRecruit;
pub(crate) use selectivity::formula::selected;
pub use state::State;
