//! The names of a figure's colours, each beside a sample of its marks.

use super::labels::Rect;
use super::layers::{BAND_OPACITY, BAR_OPACITY, BUBBLE_OPACITY};
use super::painter::{Drawn, Painter, Type};
use super::{Figure, Layer, Point, Tone};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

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
        let samples = layers.iter().rev().filter_map(|layer| match *layer {
            Layer::Line { tone, .. } => Some((tone, Self::Line { is_dashed: tone.is_repeat() })),
            Layer::Dashes { tone, .. } => Some((tone, Self::Line { is_dashed: true })),
            Layer::Dots { tone, .. } | Layer::Cloud { tone, .. } => {
                Some((tone, Self::Disc { opacity: 1.0 }))
            }
            Layer::Bubbles { tone, .. } => Some((tone, Self::Disc { opacity: BUBBLE_OPACITY })),
            Layer::Bars { tone, .. } => Some((tone, Self::Square { opacity: BAR_OPACITY })),
            Layer::Band { tone, .. } => Some((tone, Self::Square { opacity: BAND_OPACITY })),
            _ => None,
        });
        let mut matching = samples.filter(|&(tone, _)| tone == wanted);
        matching.next().map_or(Self::Square { opacity: 1.0 }, |(_, sample)| sample)
    }

    /// In multiples of the text's size.
    fn width(self) -> f64 {
        match self {
            Self::Square { .. } => 0.8,
            Self::Disc { .. } => 0.6,
            Self::Line { .. } => 1.25,
        }
    }

    fn draw<B: DrawingBackend>(
        self,
        painter: &Painter<B>,
        (left, y): Point,
        size: f64,
        tone: Tone,
    ) -> Drawn<B> {
        let reach = self.width() * size / 2.0;
        let middle = (left + reach, y);
        match self {
            Self::Square { opacity } => {
                painter.rectangle(Rect::around(middle, reach), tone, opacity)
            }
            Self::Disc { opacity } => painter.disc(middle, reach, tone, opacity),
            Self::Line { is_dashed } => {
                painter.path(&[(left, y), (left + 2.0 * reach, y)], tone, size / 5.0, is_dashed)
            }
        }
    }
}

/// Returns the top of the room that is left. A legend that would take over a third of the room is
/// set smaller.
pub fn draw_legend<B: DrawingBackend>(
    painter: &Painter<B>,
    figure: &Figure,
    size: f64,
    room: Rect,
) -> Drawn<B, f64> {
    let lowest = room.top + 0.36 * (room.bottom - room.top);
    let style = |size| Type::plain(size, Tone::Ink);
    let fits = |&size: &f64| {
        lay_out(painter, figure, style(size), room).last().is_none_or(|(_, (_, y))| *y <= lowest)
    };
    let size = [size, 0.9 * size].into_iter().find(fits).unwrap_or(0.8 * size);
    let (mut top, middle) = (room.top, (room.top + room.bottom) / 2.0);
    for ((name, (x, y)), &(_, tone)) in
        lay_out(painter, figure, style(size), room).into_iter().zip(&figure.legend)
    {
        if y > middle {
            painter.text("…", (room.right, top - 0.5 * size), HPos::Right, style(size))?;
            break;
        }
        let sample = Sample::of(figure, tone);
        sample.draw(painter, (x, y), size, tone)?;
        painter.text(&name, (x + (sample.width() + 0.4) * size, y), HPos::Left, style(size))?;
        top = y + size;
    }
    Ok(top)
}

/// Each entry's name as it will be written, and where the entry starts.
fn lay_out<B: DrawingBackend>(
    painter: &Painter<B>,
    figure: &Figure,
    style: Type,
    room: Rect,
) -> Vec<(String, Point)> {
    let (mut x, mut y) = (room.left, room.top + 0.7 * style.size);
    let entries = figure.legend.iter().map(|(name, tone)| {
        let indent = (Sample::of(figure, *tone).width() + 0.4) * style.size;
        let name = painter.shortened(name, style, room.right - room.left - indent);
        let width = indent + painter.width(&name, style);
        if x > room.left && x + width > room.right {
            (x, y) = (room.left, y + 1.35 * style.size);
        }
        let start = (x, y);
        x += width + style.size;
        (name, start)
    });
    entries.collect()
}
