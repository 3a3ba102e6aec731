//! Charts, drawn by plotters on any backend: a canvas in the page, SVG for files.

mod axis;
mod draw;
mod figure;
mod labels;
mod layers;
mod legend;
mod painter;
mod panels;
mod placer;
mod plot;
mod rect;
pub(crate) mod text;
mod theme;

pub use draw::{Spot, draw, svg, svg_in};
pub(crate) use figure::Curve;
pub use figure::{Axis, Column, Direction, Figure, Layer, Panel, Point};
pub use painter::Frame;
pub use theme::Tone;
