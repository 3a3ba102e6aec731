//! Laying a figure out, and drawing its axes and layers.

use super::labels::{Placer, Rect, text_width, wrap};
use super::painter::{Drawn, Painter, Type};
use super::{Direction, Figure, Layer, Point, Tone};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use serde::{Deserialize, Serialize};

const SVG_TEXT_SCALE: f64 = 1.24;
const EXPORT_MARGIN: f64 = 28.0;

/// Sizes are in CSS pixels.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Frame {
    pub width: f64,
    pub height: f64,
    /// The backend's pixels to each CSS pixel.
    pub scale: f64,
    pub text_size: f64,
    pub is_dark: bool,
    /// Whether to add the title, key and credit, which the page sets in HTML.
    pub stands_alone: bool,
}

impl Frame {
    pub const EXPORT: Self = Self {
        width: 880.0,
        height: 600.0,
        scale: 2.0,
        text_size: 15.0,
        is_dark: false,
        stands_alone: true,
    };

    pub fn pixels(&self) -> (u32, u32) {
        ((self.width * self.scale).round() as u32, (self.height * self.scale).round() as u32)
    }
}

/// Where a row of a figure's columns was drawn, in CSS pixels.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
}

pub fn draw<B: DrawingBackend>(
    backend: B,
    figure: &Figure,
    frame: &Frame,
) -> Result<Vec<Spot>, DrawingAreaErrorKind<B::ErrorType>> {
    draw_scaled(backend, figure, frame, 1.0)
}

/// The figure as an SVG document that stands alone.
pub fn svg(figure: &Figure) -> String {
    // Plotters has whole coordinates only, so finer ones are drawn large and viewed small.
    let frame = Frame { scale: 10.0, ..Frame::EXPORT };
    let (mut text, (width, height)) = (String::new(), frame.pixels());
    draw_scaled(
        SVGBackend::with_string(&mut text, (width, height)),
        figure,
        &frame,
        SVG_TEXT_SCALE,
    )
    .expect("drawing into a string cannot fail");
    let size =
        format!(r#"width="{}" height="{}" stroke-linejoin="round""#, frame.width, frame.height);
    text.replacen(&format!(r#"width="{width}" height="{height}""#), &size, 1)
}

fn draw_scaled<B: DrawingBackend>(
    backend: B,
    figure: &Figure,
    frame: &Frame,
    text_scale: f64,
) -> Result<Vec<Spot>, DrawingAreaErrorKind<B::ErrorType>> {
    let painter = Painter {
        area: backend.into_drawing_area(),
        scale: frame.scale,
        text_scale,
        is_dark: frame.is_dark,
    };
    let mut room = Rect::at((0.0, 0.0), (frame.width, frame.height));
    painter.rectangle(room, Tone::Paper, 1.0)?;
    if frame.stands_alone {
        room = draw_captions(&painter, figure, frame)?;
    }
    let plot = Plot::new(&painter, figure, frame.text_size, room);
    plot.draw_axes(room)?;
    figure.layers.iter().try_for_each(|layer| plot.draw_layer(layer))?;
    plot.draw_labels()?;
    painter.area.present()?;
    Ok(figure
        .rows_at
        .iter()
        .map(|&point| plot.project(point))
        .map(|(x, y)| Spot { x, y })
        .collect())
}

/// Returns the room that is left for the chart.
fn draw_captions<B: DrawingBackend>(
    painter: &Painter<B>,
    figure: &Figure,
    frame: &Frame,
) -> Result<Rect, DrawingAreaErrorKind<B::ErrorType>> {
    let (size, width) = (frame.text_size, frame.width - 2.0 * EXPORT_MARGIN);
    let mut room =
        Rect::at((EXPORT_MARGIN, EXPORT_MARGIN), (width, frame.height - 2.0 * EXPORT_MARGIN));
    let (title, small) = (
        Type { size: size * 1.5, tone: Tone::Ink, is_bold: true },
        Type { size: size * 0.9, tone: Tone::Muted, is_bold: false },
    );
    for (text, style) in [(&figure.title, title), (&figure.key, small)] {
        for line in wrap(text, style.size, width) {
            painter.text(&line, (room.left, room.top + style.size / 2.0), HPos::Left, style)?;
            room.top += style.size * 1.45;
        }
    }
    for line in wrap(&figure.credit, small.size, width).iter().take(3).rev() {
        painter.text(line, (room.left, room.bottom - small.size / 2.0), HPos::Left, small)?;
        room.bottom -= small.size * 1.45;
    }
    Ok(Rect { top: room.top + size * 0.6, bottom: room.bottom - size * 0.6, ..room })
}

struct Plot<'a, B: DrawingBackend> {
    painter: &'a Painter<B>,
    figure: &'a Figure,
    plain: Type,
    rect: Rect,
    y_ticks: Vec<(f64, String)>,
}

impl<'a, B: DrawingBackend> Plot<'a, B> {
    fn new(painter: &'a Painter<B>, figure: &'a Figure, size: f64, room: Rect) -> Self {
        let (top, bottom) = (
            room.top + 2.2 * size,
            room.bottom - if figure.x.label.is_empty() { 1.9 } else { 3.4 } * size,
        );
        let y_ticks = figure.y.ticks(((bottom - top) / (2.2 * size)) as usize);
        let widest = y_ticks.iter().map(|(_, label)| text_width(label, size)).fold(size, f64::max);
        let rect = Rect {
            left: room.left + widest + 0.6 * size,
            top,
            right: room.right - 1.3 * size,
            bottom,
        };
        Self {
            painter,
            figure,
            plain: Type { size, tone: Tone::Muted, is_bold: false },
            rect,
            y_ticks,
        }
    }

    fn project(&self, (x, y): Point) -> Point {
        let Rect { left, top, right, bottom } = self.rect;
        (
            left + self.figure.x.share(x) * (right - left),
            bottom - self.figure.y.share(y) * (bottom - top),
        )
    }

    fn path<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Vec<Point> {
        points
            .into_iter()
            .filter(|(x, y)| !x.is_nan() && !y.is_nan())
            .map(|&point| self.project(point))
            .collect()
    }

    fn rule_ends(&self, direction: Direction, at: f64) -> Vec<Point> {
        let ends = [f64::NEG_INFINITY, f64::INFINITY];
        self.path(
            &ends.map(|end| if direction == Direction::Horizontal { (end, at) } else { (at, end) }),
        )
    }

    fn draw_axes(&self, room: Rect) -> Drawn<B> {
        let (painter, rect, size) = (self.painter, self.rect, self.plain.size);
        painter.text(
            &self.figure.y.label,
            (room.left, room.top + 0.7 * size),
            HPos::Left,
            self.plain,
        )?;
        for (value, label) in &self.y_ticks {
            let ends = self.rule_ends(Direction::Horizontal, *value);
            painter.path(
                &ends,
                if *value == 0.0 { Tone::Muted } else { Tone::Grid },
                1.0,
                false,
            )?;
            painter.text(label, (rect.left - 0.5 * size, ends[0].1), HPos::Right, self.plain)?;
        }
        for (value, label) in
            self.figure.x.ticks(((rect.right - rect.left) / (3.2 * size)).min(11.0) as usize)
        {
            let x = self.project((value, 0.0)).0;
            painter.path(
                &[(x, rect.bottom), (x, rect.bottom + 0.35 * size)],
                Tone::Muted,
                1.0,
                false,
            )?;
            painter.text(&label, (x, rect.bottom + 1.2 * size), HPos::Center, self.plain)?;
        }
        painter.text(
            &self.figure.x.label,
            (room.right, room.bottom - 0.7 * size),
            HPos::Right,
            self.plain,
        )
    }

    fn draw_layer(&self, layer: &Layer) -> Drawn<B> {
        let (painter, stroke) = (self.painter, self.plain.size / 5.5);
        match *layer {
            Layer::Region { corner, opposite, tone } => {
                painter.rectangle(spanned(self.project(corner), self.project(opposite)), tone, 0.08)
            }
            Layer::Band { ref low, ref high, tone } => {
                painter.polygon(&self.path(low.iter().chain(high.iter().rev())), tone, 0.17)
            }
            Layer::Rule { direction, at, is_dashed, .. } => {
                painter.path(&self.rule_ends(direction, at), Tone::Ink, 1.0, is_dashed)
            }
            Layer::Line { ref points, tone } => {
                let width =
                    if matches!(tone, Tone::Stock | Tone::Fishing) { stroke } else { 0.6 * stroke };
                painter.path(&self.path(points), tone, width, false)
            }
            Layer::Marker { at, tone, is_strong, .. } => {
                let radius = stroke * if is_strong { 2.2 } else { 1.5 };
                painter.disc(self.project(at), radius + 1.5, Tone::Paper)?;
                painter.disc(self.project(at), radius, tone)
            }
        }
    }

    /// Upper layers choose their places first.
    fn draw_labels(&self) -> Drawn<B> {
        let size = self.plain.size;
        let mut placer = Placer::new(Rect {
            top: self.rect.top - 0.6 * size,
            right: self.rect.right + size,
            ..self.rect
        });
        for layer in &self.figure.layers {
            match *layer {
                Layer::Line { ref points, .. } => placer.avoid(&self.path(points)),
                Layer::Rule { direction, at, .. } => placer.avoid(&self.rule_ends(direction, at)),
                _ => {}
            }
        }
        for layer in self.figure.layers.iter().rev() {
            let (label, style) = match *layer {
                Layer::Marker { ref label, tone, is_strong, .. } => {
                    (label, Type { size, tone, is_bold: is_strong })
                }
                Layer::Rule { ref label, .. } => (label, Type { tone: Tone::Ink, ..self.plain }),
                _ => continue,
            };
            let extent =
                (text_width(label, size) * if style.is_bold { 1.08 } else { 1.0 }, 1.15 * size);
            let corners =
                if label.is_empty() { Vec::new() } else { self.label_corners(layer, extent) };
            let Some((rect, is_clear)) =
                placer.place(corners.into_iter().map(|corner| Rect::at(corner, extent)))
            else {
                continue;
            };
            if !is_clear {
                self.painter.rectangle(rect, Tone::Paper, 0.8)?;
            }
            self.painter.text(
                label,
                ((rect.left + rect.right) / 2.0, (rect.top + rect.bottom) / 2.0),
                HPos::Center,
                style,
            )?;
        }
        Ok(())
    }

    /// Where the top left corner of a layer's label could go, best first.
    fn label_corners(&self, layer: &Layer, (width, height): Point) -> Vec<Point> {
        let (rect, gap) = (self.rect, 0.25 * self.plain.size);
        let along = |from: f64, to: f64| {
            (0..=8).map(move |step| from + (to - from) * f64::from(step) / 8.0)
        };
        match *layer {
            Layer::Rule { direction: Direction::Horizontal, at, labels_below, .. } => {
                let y = self.project((0.0, at)).1;
                let sides = if labels_below {
                    [y + gap, y - gap - height]
                } else {
                    [y - gap - height, y + gap]
                };
                sides
                    .into_iter()
                    .flat_map(|y| along(rect.left + gap, rect.right - width).map(move |x| (x, y)))
                    .collect()
            }
            Layer::Rule { direction: Direction::Vertical, at, labels_below, .. } => {
                let x = self.project((at, 0.0)).0;
                let sides = if labels_below {
                    [x - gap - width, x + gap]
                } else {
                    [x + gap, x - gap - width]
                };
                sides
                    .into_iter()
                    .flat_map(|x| along(rect.top, rect.bottom - height - gap).map(move |y| (x, y)))
                    .collect()
            }
            Layer::Marker { at, .. } => {
                let ((x, y), reach) = (self.project(at), 2.6 * gap);
                let (above, beside, below) = (y - reach - height, y - height / 2.0, y + reach);
                let (left, middle, right) = (x - reach - width, x - width / 2.0, x + reach);
                let flush = x + reach - width;
                vec![
                    (middle, above),
                    (flush, above),
                    (right, beside),
                    (middle, below),
                    (flush, below),
                    (left, beside),
                    (right, above),
                    (left, above),
                    (right, below),
                    (left, below),
                ]
            }
            Layer::Region { .. } | Layer::Band { .. } | Layer::Line { .. } => Vec::new(),
        }
    }
}

fn spanned(a: Point, b: Point) -> Rect {
    Rect { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
}
