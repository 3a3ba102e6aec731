//! The marks of each kind of layer.

use super::painter::{Drawn, Type};
use super::plot::Plot;
use super::rect::Rect;
use super::{Figure, Layer, Point, Tone};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

pub const BAND_OPACITY: f64 = 0.17;
pub const BAR_OPACITY: f64 = 0.42;
pub const BUBBLE_OPACITY: f64 = 0.75;

impl<B: DrawingBackend> Plot<'_, B> {
    pub fn draw_layer(&self, layer: &Layer) -> Drawn<B> {
        let (painter, size, stroke) = (self.painter, self.plain.size, self.plain.size / 5.5);
        let discs = |centres: Vec<Point>, radius, tone, opacity| {
            centres.into_iter().try_for_each(|centre| painter.disc(centre, radius, tone, opacity))
        };
        match *layer {
            Layer::Region { corner, opposite, tone } => self.draw_box(corner, opposite, tone, 0.08),
            Layer::Band { ref low, ref high, tone } => {
                painter.polygon(&self.path(low.iter().chain(high.iter().rev())), tone, BAND_OPACITY)
            }
            Layer::Area { ref low, ref high, tone } => {
                painter.polygon(&self.path(low.iter().chain(high.iter().rev())), tone, 1.0)?;
                painter.path(&self.path(high), Tone::Paper, 0.6, false)
            }
            Layer::Dots { ref points, tone } => discs(self.path(points), 1.1 * stroke, tone, 1.0),
            Layer::Bars { ref points, width, tone } => {
                points.iter().filter(|(_, y)| !y.is_nan()).try_for_each(|&(x, y)| {
                    self.draw_box((x - width / 2.0, 0.0), (x + width / 2.0, y), tone, BAR_OPACITY)
                })
            }
            Layer::Bubbles { ref points, cell, tone } => {
                let (across, up) = self.pixels_per_unit();
                let (wide, tall) = (cell.0 * across, cell.1 * up);
                let widest = (0.6 * (wide * tall).sqrt()).min(0.8 * wide.min(tall)).min(size);
                points.iter().filter(|(_, area)| *area > 0.0).try_for_each(|&(at, area)| {
                    let radius = widest * area.min(1.0).sqrt();
                    painter.disc(self.project(at), radius, tone, BUBBLE_OPACITY)
                })
            }
            Layer::Strokes { ref ends, tone } => ends
                .iter()
                .try_for_each(|ends| painter.path(&self.path(ends), tone, 0.4 * stroke, false)),
            Layer::Rule { direction, at, is_dashed, .. } => {
                painter.path(&self.rule_ends(direction, at), Tone::Ink, 1.0, is_dashed)
            }
            Layer::Line { ref points, tone } => {
                let width = match tone {
                    Tone::Stock | Tone::Fishing => stroke,
                    Tone::Series(_) => 0.85 * stroke,
                    _ => 0.6 * stroke,
                };
                self.draw_line(points, tone, width, tone.is_repeat())
            }
            Layer::Dashes { ref points, tone } => self.draw_line(points, tone, stroke, true),
            Layer::Cloud { ref points, tone } => {
                let Figure { x, y, .. } = painter.figure;
                let inside = points.iter().filter(|at| at.0 <= x.to && at.1 <= y.to);
                let opacity = (6.0 / (points.len() as f64).sqrt()).clamp(0.15, 0.5);
                discs(self.path(inside), 0.8 * stroke, tone, opacity)
            }
            Layer::Marker { at, tone, is_strong, .. } => {
                self.draw_dot(at, tone, stroke * if is_strong { 2.4 } else { 1.4 })
            }
            Layer::Ending { at, tone, ref value, ref caption } => {
                let (x, y) = self.project(at);
                let (x, y) = (x + 0.75 * size, y.min(self.rect.bottom - 0.5 * size));
                painter.text(caption, (x, y - 1.2 * size), HPos::Left, self.plain)?;
                painter.text(value, (x, y), HPos::Left, Type { size, tone, is_bold: true })?;
                self.draw_dot(at, tone, 1.8 * stroke)
            }
        }
    }

    fn draw_box(&self, corner: Point, opposite: Point, tone: Tone, opacity: f64) -> Drawn<B> {
        let rect = Rect::between(self.project(corner), self.project(opposite));
        self.painter.rectangle(rect, tone, opacity)
    }

    fn draw_dot(&self, at: Point, tone: Tone, radius: f64) -> Drawn<B> {
        self.painter.disc(self.project(at), radius + 1.5, Tone::Paper, 1.0)?;
        self.painter.disc(self.project(at), radius, tone, 1.0)
    }

    fn draw_line(&self, points: &[Point], tone: Tone, width: f64, is_dashed: bool) -> Drawn<B> {
        let mut runs = points.split(|(x, y)| x.is_nan() || y.is_nan());
        runs.try_for_each(|run| match *run {
            [] => Ok(()),
            [alone] => self.painter.disc(self.project(alone), 0.8 * width, tone, 1.0),
            _ => self.painter.path(&self.path(run), tone, width, is_dashed),
        })
    }
}
