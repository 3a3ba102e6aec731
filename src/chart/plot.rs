//! A figure's axes, within a rectangle.

use super::painter::{Drawn, Painter, Type};
use super::rect::Rect;
use super::{Direction, Figure, Layer, Point, Tone};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

pub struct Plot<'a, B: DrawingBackend> {
    pub painter: &'a Painter<'a, B>,
    figure: &'a Figure,
    pub plain: Type,
    /// With the axes' labels, and without.
    pub room: Rect,
    pub rect: Rect,
    pub y_ticks: Vec<(f64, String)>,
}

impl<'a, B: DrawingBackend> Plot<'a, B> {
    /// Margins are in multiples of the text's size.
    pub fn new(painter: &'a Painter<'a, B>, room: Rect) -> Self {
        let (figure, size) = (painter.figure, painter.frame.text_size);
        let plain = Type::plain(size, Tone::Muted);
        let mut above = size * if figure.y.label.is_empty() { 0.7 } else { 2.2 };
        let mut beside = 1.3 * size;
        for layer in &figure.layers {
            if let Layer::Rule { direction: Direction::Vertical, .. } = layer {
                above = if figure.y.label.is_empty() { 1.9 } else { 3.4 } * size;
            } else if let Layer::Ending { value, caption, .. } = layer {
                let width = painter.width(value, Type { is_bold: true, ..plain });
                beside = width.max(painter.width(caption, plain)) + 0.9 * size;
            }
        }
        let below = size * if figure.x.label.is_empty() { 1.9 } else { 3.4 };
        let (top, bottom) = (room.top + above, room.bottom - below);
        let y_ticks = match figure.lanes.len() {
            0 => figure.y.ticks(((bottom - top) / (2.2 * size)).min(9.0) as usize),
            _ => Vec::new(),
        };
        let widths = y_ticks.iter().map(|(_, label)| painter.width(label, plain));
        let left = room.left + widths.fold(size, f64::max) + 0.6 * size;
        let rect = Rect { left, top, right: room.right - beside, bottom };
        Self { painter, figure, plain, room, rect, y_ticks }
    }

    /// One of a figure's panels, which fills `rect` and leaves its axes to its owner.
    pub fn panel(painter: &'a Painter<'a, B>, size: f64, rect: Rect) -> Self {
        let plain = Type::plain(size, Tone::Muted);
        Self { painter, figure: painter.figure, plain, room: rect, rect, y_ticks: Vec::new() }
    }

    pub fn pixels_per_unit(&self) -> Point {
        let (Figure { x, y, .. }, Rect { left, top, right, bottom }) = (self.figure, self.rect);
        ((right - left) / (x.to - x.from).abs(), (bottom - top) / (y.to - y.from).abs())
    }

    pub fn project(&self, (x, y): Point) -> Point {
        let Rect { left, top, right, bottom } = self.rect;
        let (across, up) = (self.figure.x.share(x), self.figure.y.share(y));
        (left + across * (right - left), bottom - up * (bottom - top))
    }

    pub fn path<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Vec<Point> {
        let known = points.into_iter().filter(|(x, y)| !x.is_nan() && !y.is_nan());
        known.map(|&point| self.project(point)).collect()
    }

    pub fn rule_ends(&self, direction: Direction, at: f64) -> [Point; 2] {
        let Rect { left, top, right, bottom } = self.rect;
        let (x, y) = self.project((at, at));
        match direction {
            Direction::Horizontal => [(left, y), (right, y)],
            // It rises to its label, above the plot.
            Direction::Vertical => [(x, bottom), (x, top - 1.2 * self.plain.size)],
        }
    }

    /// Returns its height on the picture.
    pub fn draw_grid_line(&self, at: f64) -> Drawn<B, f64> {
        let ends = self.rule_ends(Direction::Horizontal, at);
        self.painter.path(&ends, if at == 0.0 { Tone::Muted } else { Tone::Grid }, 1.0, false)?;
        Ok(ends[0].1)
    }

    /// Under the x axis. Returns how far across the picture it is.
    pub fn draw_tick(&self, at: f64, length: f64) -> Drawn<B, f64> {
        let (x, y) = (self.project((at, 0.0)).0, self.rect.bottom);
        self.painter.path(&[(x, y), (x, y + length)], Tone::Muted, 1.0, false).map(|()| x)
    }

    pub fn draw_axes(&self) -> Drawn<B> {
        let Self { painter, figure, rect, room, plain, .. } = *self;
        let size = plain.size;
        let [x_label, y_label] = [&figure.x, &figure.y]
            .map(|axis| painter.shortened(&axis.label, plain, room.right - room.left));
        painter.text(&y_label, (room.left, room.top + 0.7 * size), HPos::Left, plain)?;
        for (value, label) in &self.y_ticks {
            let y = self.draw_grid_line(*value)?;
            painter.text(label, (rect.left - 0.5 * size, y), HPos::Right, plain)?;
        }
        for (lane, name) in self.figure.lanes.iter().enumerate() {
            let ends = self.rule_ends(Direction::Horizontal, lane as f64);
            painter.path(&ends, Tone::Grid, 1.0, false)?;
            let style = Type::plain(size.min(0.48 * self.pixels_per_unit().1), Tone::Ink);
            let name = painter.shortened(name, style, room.right - rect.left);
            painter.text(&name, (rect.left, ends[0].1 - 0.95 * style.size), HPos::Left, style)?;
        }
        let most = ((rect.right - rect.left) / (3.2 * size)).min(9.0) as usize;
        for (value, label) in figure.x.ticks(most) {
            let x = self.draw_tick(value, 0.35 * size)?;
            painter.text(&label, (x, rect.bottom + 1.2 * size), HPos::Center, plain)?;
        }
        painter.text(&x_label, (room.right, room.bottom - 0.7 * size), HPos::Right, plain)
    }
}
