//! A figure as a whole picture, with its captions if it is to stand alone.

use super::painter::{Drawn, Frame, Measure, Painter, Type};
use super::plot::Plot;
use super::rect::Rect;
use super::text::wrap;
use super::{Figure, Tone};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use serde::Serialize;

const SVG_TEXT: f64 = 1.24;
const MARGIN: f64 = 28.0;
const EXPORT_PLOT_HEIGHT: f64 = 440.0;

impl Frame {
    /// The frame of a picture that is saved.
    pub const EXPORT: Self = Self {
        width: 880.0,
        height: 600.0,
        scale: 2.0,
        text_size: 15.0,
        is_dark: false,
        stands_alone: true,
    };

    /// [`Frame::EXPORT`], as tall as the figure wants; its captions keep their room.
    pub fn export(figure: &Figure) -> Self {
        let added = EXPORT_PLOT_HEIGHT * (figure.tallness.unwrap_or(1.0) - 1.0);
        Self { height: (Self::EXPORT.height + added).round(), ..Self::EXPORT }
    }

    /// The width and the height, in the backend's pixels.
    pub fn pixels(&self) -> (u32, u32) {
        ((self.width * self.scale).round() as u32, (self.height * self.scale).round() as u32)
    }
}

/// Where a row of a figure's columns was drawn, in CSS pixels.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Spot {
    /// From the left.
    pub x: f64,
    /// From the top.
    pub y: f64,
}

/// Returns where each row of the figure's columns lies. `measure` gives the width of a text in a
/// CSS font, where the backend can tell; plotters would do that through the DOM.
pub fn draw<B: DrawingBackend>(
    backend: B,
    figure: &Figure,
    frame: &Frame,
    measure: Measure,
) -> Result<Vec<Spot>, DrawingAreaErrorKind<B::ErrorType>> {
    Painter { area: backend.into_drawing_area(), figure, frame, text_scale: 1.0, measure }.paint()
}

/// The figure as an SVG document that stands alone.
pub fn svg(figure: &Figure) -> String {
    svg_in(figure, &Frame::export(figure))
}

/// The figure as SVG, in exactly this frame but for its `scale`, which is ignored.
pub fn svg_in(figure: &Figure, frame: &Frame) -> String {
    // Plotters has whole coordinates only, so finer ones are drawn large and viewed small.
    let frame = &Frame { scale: 10.0, ..*frame };
    let (mut text, (width, height)) = (String::new(), frame.pixels());
    let area = SVGBackend::with_string(&mut text, (width, height)).into_drawing_area();
    let painter = Painter { area, figure, frame, text_scale: SVG_TEXT, measure: &|_, _| None };
    painter.paint().expect("drawing into a string cannot fail");
    let size =
        format!(r#"width="{}" height="{}" stroke-linejoin="round""#, frame.width, frame.height);
    text.replacen(&format!(r#"width="{width}" height="{height}""#), &size, 1)
}

impl<B: DrawingBackend> Painter<'_, B> {
    fn paint(self) -> Drawn<B, Vec<Spot>> {
        let Self { figure, frame, .. } = self;
        let mut room = Rect::at((0.0, 0.0), (frame.width, frame.height));
        self.rectangle(room, Tone::Paper, 1.0)?;
        if frame.stands_alone {
            room = self.draw_captions()?;
        }
        room.top = self.draw_legend(room)?;
        let spots = if figure.panels.is_empty() {
            let plot = Plot::new(&self, room);
            plot.draw_axes()?;
            figure.layers.iter().try_for_each(|layer| plot.draw_layer(layer))?;
            plot.draw_labels()?;
            figure.rows_at.iter().map(|&point| plot.project(point)).collect()
        } else {
            self.draw_panels(room)?
        };
        self.area.present()?;
        Ok(spots.into_iter().map(|(x, y)| Spot { x, y }).collect())
    }

    /// Returns the room that is left for the chart.
    fn draw_captions(&self) -> Drawn<B, Rect> {
        let [width, height] = [self.frame.width, self.frame.height].map(|all| all - 2.0 * MARGIN);
        let (size, mut room) = (self.frame.text_size, Rect::at((MARGIN, MARGIN), (width, height)));
        let title = Type { size: size * 1.5, tone: Tone::Ink, is_bold: true };
        let small = Type::plain(size * 0.9, Tone::Muted);
        for (text, style) in [(&self.figure.title, title), (&self.figure.key, small)] {
            for line in wrap(text, style.size * style.stretch(), width) {
                self.text(&line, (room.left, room.top + style.size / 2.0), HPos::Left, style)?;
                room.top += style.size * 1.45;
            }
        }
        for line in wrap(&self.figure.credit, small.size, width).iter().take(3).rev() {
            self.text(line, (room.left, room.bottom - small.size / 2.0), HPos::Left, small)?;
            room.bottom -= small.size * 1.45;
        }
        Ok(Rect { top: room.top + size * 0.6, bottom: room.bottom - size * 0.6, ..room })
    }
}
