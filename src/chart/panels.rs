//! A grid of small charts with the same axes.

use super::painter::{Drawn, Painter, Type};
use super::plot::Plot;
use super::rect::Rect;
use super::{Point, Tone};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

/// The width over the height that a panel comes nearest to.
const SHAPE: f64 = 1.4;

impl<B: DrawingBackend> Painter<'_, B> {
    /// Returns where each row of the figure's columns lies.
    pub fn draw_panels(&self, room: Rect) -> Drawn<B, Vec<Point>> {
        let (figure, size, count) = (self.figure, self.frame.text_size, self.figure.panels.len());
        let [plain, small] = [size, 0.85 * size].map(|size| Type::plain(size, Tone::Muted));
        self.text(&figure.y.label, (room.left, room.top + 0.7 * size), HPos::Left, plain)?;
        self.text(&figure.x.label, (room.right, room.bottom - 0.7 * size), HPos::Right, plain)?;
        let y_ticks = figure.y.ticks(4);
        let widest = y_ticks.iter().map(|(_, label)| self.width(label, small)).fold(0.0, f64::max);
        let (left, top, gap) = (room.left + widest + 0.5 * size, room.top + 1.6 * size, 0.8 * size);
        let (width, height) = (room.right - left + 0.5 * gap, room.bottom - 2.8 * size - top);
        let across = (count as f64 * width / height / SHAPE).sqrt().round() as usize;
        let across = across.clamp(1, count);
        let cell = (width / across as f64, height / count.div_ceil(across) as f64);
        let x_ticks = figure.x.ticks((cell.0 / (2.4 * size)) as usize);

        let (mut rows, mut spots) = (figure.rows_at.iter(), Vec::new());
        for (index, panel) in figure.panels.iter().enumerate() {
            let (column, row) = (index % across, index / across);
            let (x, y) = (left + column as f64 * cell.0, top + row as f64 * cell.1);
            let rect = Rect::between((x, y + 1.3 * size), (x + cell.0 - gap, y + cell.1));
            let plot = Plot::panel(self, 0.7 * size, rect);
            let is_crowded = cell.1 < 1.7 * size * y_ticks.len() as f64;
            for (value, label) in y_ticks.iter().step_by(if is_crowded { 2 } else { 1 }) {
                let level = plot.draw_grid_line(*value)?;
                if column == 0 {
                    self.text(label, (x - 0.4 * size, level), HPos::Right, small)?;
                }
            }
            for (value, label) in &x_ticks {
                let x = plot.draw_tick(*value, 0.2 * size)?;
                if index + across >= count {
                    self.text(label, (x, rect.bottom + 0.85 * size), HPos::Center, small)?;
                }
            }
            panel.layers.iter().try_for_each(|layer| plot.draw_layer(layer))?;
            let style = Type { tone: Tone::Ink, ..small };
            let title = self.shortened(&panel.title, style, rect.right - rect.left);
            // It stands clear of the plot, where no curve can cross it.
            self.text(&title, (rect.right, rect.top - 0.5 * size), HPos::Right, style)?;
            spots.extend(rows.by_ref().take(panel.rows).map(|&point| plot.project(point)));
        }
        Ok(spots)
    }
}
