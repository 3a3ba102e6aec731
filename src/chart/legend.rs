//! The names of a figure's colours, each beside a sample of its marks.

use super::layers::{BAND_OPACITY, BAR_OPACITY, BUBBLE_OPACITY};
use super::painter::{Drawn, Painter, Type};
use super::rect::Rect;
use super::{Figure, Layer, Point, Tone};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;
use std::iter::zip;

#[derive(Clone, Copy)]
enum Sample {
    Square { opacity: f64 },
    Disc { opacity: f64 },
    Line { is_dashed: bool },
}

impl Sample {
    /// That of the uppermost layer of a tone.
    fn of(figure: &Figure, wanted: Tone) -> Self {
        let layers = figure.panels.first().map_or(&figure.layers, |panel| &panel.layers);
        let uppermost = layers.iter().rev().find_map(|layer| {
            let (tone, sample) = match *layer {
                Layer::Line { tone, .. } => (tone, Self::Line { is_dashed: tone.is_repeat() }),
                Layer::Dashes { tone, .. } => (tone, Self::Line { is_dashed: true }),
                Layer::Dots { tone, .. } => (tone, Self::Disc { opacity: 1.0 }),
                Layer::Cloud { tone, .. } => (tone, Self::Disc { opacity: 1.0 }),
                Layer::Bubbles { tone, .. } => (tone, Self::Disc { opacity: BUBBLE_OPACITY }),
                Layer::Bars { tone, .. } => (tone, Self::Square { opacity: BAR_OPACITY }),
                Layer::Band { tone, .. } => (tone, Self::Square { opacity: BAND_OPACITY }),
                _ => return None,
            };
            (tone == wanted).then_some(sample)
        });
        uppermost.unwrap_or(Self::Square { opacity: 1.0 })
    }

    /// In multiples of the text's size.
    fn width(self) -> f64 {
        match self {
            Self::Square { .. } => 0.8,
            Self::Disc { .. } => 0.6,
            Self::Line { .. } => 1.25,
        }
    }
}

impl<B: DrawingBackend> Painter<'_, B> {
    /// Returns the top of the room that is left. A legend that would take over a third of the room
    /// is set smaller.
    pub fn draw_legend(&self, room: Rect) -> Drawn<B, f64> {
        let (size, lowest) = (self.frame.text_size, room.top + 0.36 * (room.bottom - room.top));
        let fits = |&size: &f64| self.lay_out(size, room).last().is_none_or(|at| at.1.1 <= lowest);
        let size = [size, 0.9 * size].into_iter().find(fits).unwrap_or(0.8 * size);
        let (style, mut top) = (Type::plain(size, Tone::Ink), room.top);
        for ((name, (x, y)), &(_, tone)) in zip(self.lay_out(size, room), &self.figure.legend) {
            if y > (room.top + room.bottom) / 2.0 {
                self.text("…", (room.right, top - 0.5 * size), HPos::Right, style)?;
                break;
            }
            let sample = Sample::of(self.figure, tone);
            let reach = sample.width() * size / 2.0;
            let (middle, ends) = ((x + reach, y), [(x, y), (x + 2.0 * reach, y)]);
            let square = Rect::around(middle, reach);
            match sample {
                Sample::Square { opacity } => self.rectangle(square, tone, opacity)?,
                Sample::Disc { opacity } => self.disc(middle, reach, tone, opacity)?,
                Sample::Line { is_dashed } => self.path(&ends, tone, size / 5.0, is_dashed)?,
            }
            self.text(&name, (x + (sample.width() + 0.4) * size, y), HPos::Left, style)?;
            top = y + size;
        }
        Ok(top)
    }

    /// Each entry's name as it will be written, and where the entry starts.
    fn lay_out(&self, size: f64, room: Rect) -> Vec<(String, Point)> {
        let (style, mut entries) = (Type::plain(size, Tone::Ink), Vec::new());
        let (mut x, mut y) = (room.left, room.top + 0.7 * size);
        for (name, tone) in &self.figure.legend {
            let indent = (Sample::of(self.figure, *tone).width() + 0.4) * size;
            let name = self.shortened(name, style, room.right - room.left - indent);
            let width = indent + self.width(&name, style);
            if x > room.left && x + width > room.right {
                (x, y) = (room.left, y + 1.35 * size);
            }
            entries.push((name, (x, y)));
            x += width + size;
        }
        entries
    }
}
