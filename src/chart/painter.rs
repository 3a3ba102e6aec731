//! Drawing in CSS pixels on a backend that has several whole pixels to each.

use super::rect::Rect;
use super::text::{BOLD, estimate_width};
use super::{Figure, Point, Tone};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::Deserialize;

/// Sizes are in CSS pixels.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Frame {
    /// Of the whole picture.
    pub width: f64,
    /// Likewise.
    pub height: f64,
    /// The backend's pixels to each CSS pixel.
    pub scale: f64,
    /// Of the plain labels.
    pub text_size: f64,
    /// Whether to use the colours of a dark page.
    pub is_dark: bool,
    /// Whether to add the title, key and credit, which the page sets in HTML.
    pub stands_alone: bool,
}

const FONT: &str = "system-ui, Segoe UI, Helvetica, Arial, sans-serif";

pub type Drawn<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

#[derive(Clone, Copy)]
pub struct Type {
    pub size: f64,
    pub tone: Tone,
    pub is_bold: bool,
}

impl Type {
    pub fn plain(size: f64, tone: Tone) -> Self {
        Self { size, tone, is_bold: false }
    }

    /// Its width over that of plain type.
    pub fn stretch(self) -> f64 {
        if self.is_bold { BOLD } else { 1.0 }
    }
}

/// From a text and a CSS font to its width.
pub type Measure<'a> = &'a dyn Fn(&str, &str) -> Option<f64>;

pub struct Painter<'a, B: DrawingBackend> {
    pub area: DrawingArea<B, Shift>,
    pub figure: &'a Figure,
    pub frame: &'a Frame,
    /// Plotters' SVG text comes out smaller than its canvas text.
    pub text_scale: f64,
    pub measure: Measure<'a>,
}

impl<B: DrawingBackend> Painter<'_, B> {
    pub fn width(&self, text: &str, style: Type) -> f64 {
        let weight = if style.is_bold { "bold" } else { "normal" };
        let measured = (self.measure)(text, &format!("{weight} {}px {FONT}", style.size));
        measured.unwrap_or_else(|| style.stretch() * estimate_width(text, style.size))
    }

    /// The text, or as much of its start as fits in `room`.
    pub fn shortened(&self, text: &str, style: Type, room: f64) -> String {
        let mut text = text.to_owned();
        while text.chars().count() > 2 && self.width(&text, style) > room {
            text = text.chars().take((text.chars().count() - 2).min(120)).chain(['…']).collect();
        }
        text
    }

    fn whole(&self, length: f64) -> i32 {
        (length * self.frame.scale).round() as i32
    }

    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        (self.whole(x), self.whole(y))
    }

    fn pixels(&self, points: &[Point]) -> Vec<(i32, i32)> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    fn color(&self, tone: Tone) -> RGBColor {
        tone.color(self.frame.is_dark)
    }

    pub fn rectangle(&self, rect: Rect, tone: Tone, opacity: f64) -> Drawn<B> {
        let corners = [self.pixel((rect.left, rect.top)), self.pixel((rect.right, rect.bottom))];
        self.area.draw(&Rectangle::new(corners, self.color(tone).mix(opacity).filled()))
    }

    pub fn polygon(&self, outline: &[Point], tone: Tone, opacity: f64) -> Drawn<B> {
        self.area.draw(&Polygon::new(self.pixels(outline), self.color(tone).mix(opacity).filled()))
    }

    pub fn path(&self, points: &[Point], tone: Tone, width: f64, is_dashed: bool) -> Drawn<B> {
        let style = self.color(tone).stroke_width(self.whole(width).max(1) as u32);
        let (points, dash, gap) = (self.pixels(points), self.whole(5.0), self.whole(4.0));
        match is_dashed {
            true => self.area.draw(&DashedPathElement::new(points, dash, gap, style)),
            false => self.area.draw(&PathElement::new(points, style)),
        }
    }

    pub fn disc(&self, centre: Point, radius: f64, tone: Tone, opacity: f64) -> Drawn<B> {
        let fill = self.color(tone).mix(opacity).filled();
        self.area.draw(&Circle::new(self.pixel(centre), self.whole(radius), fill))
    }

    /// `at` is the middle of the text's height, at its left, centre or right.
    pub fn text(&self, text: &str, at: Point, align: HPos, style: Type) -> Drawn<B> {
        let weight = if style.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        let size = style.size * self.frame.scale * self.text_scale;
        let font = FontDesc::new(FontFamily::Name(FONT), size, weight);
        let style = font.color(&self.color(style.tone)).pos(Pos::new(align, VPos::Center));
        // Control characters are not allowed in SVG.
        self.area.draw_text(&text.replace(char::is_control, " "), &style, self.pixel(at))
    }
}
