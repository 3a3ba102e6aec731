//! Charts, drawn by plotters on any backend: a canvas in the page, SVG for files.

mod axis;
mod draw;
mod figure;
mod labels;
mod painter;
mod plot;
mod theme;

pub use draw::{Frame, Spot, draw, svg};
pub use figure::{Axis, Column, Direction, Figure, Layer, Point};
pub use theme::Tone;
