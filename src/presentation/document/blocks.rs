//! Text and charts as blocks of known height, which no page break passes through.

use super::html::{element, escaped, tag};
use super::style::{self, Style, WIDTH};
use crate::chart::{Figure, Frame, svg_in};
use std::rc::Rc;

/// The space between two charts, in points, as in the style sheet.
const GUTTER: f64 = 14.0;
/// The size of a chart's text in its own pixels, which are then scaled to the page.
const CHART_TEXT: f64 = 13.0;

#[derive(Clone, Default)]
pub struct Block {
    pub html: String,
    /// The most that it takes, in points.
    pub height: f64,
    /// Whether the next block belongs on the same page.
    pub keeps_next: bool,
    /// The table or the list that it is a row of.
    pub holder: Option<Rc<Holder>>,
    pub entry: Option<Entry>,
}

/// What stands around a run of rows, on each page that has any of them.
pub struct Holder {
    /// Where the rows begin, and where they go on.
    pub openings: [String; 2],
    pub closing: &'static str,
    pub height: f64,
}

/// A line of the contents.
#[derive(Clone)]
pub struct Entry {
    pub title: String,
    pub is_part: bool,
}

/// How large a page is set.
#[derive(Clone, Copy)]
pub struct Setter {
    /// Of its plain type, in points.
    pub size: f64,
    /// Multiplies the height of its charts; at 0 they are left out.
    pub charts: f64,
}

impl Block {
    /// Gives it a line in the contents, if there is a title.
    pub fn list(&mut self, title: &str, is_part: bool) {
        self.entry = (!title.is_empty()).then(|| Entry { title: title.to_owned(), is_part });
    }
}

impl Setter {
    pub const USUAL: Self = Self { size: 9.0, charts: 1.0 };

    /// Nothing for no text. A heading stays with what follows it.
    pub fn text(self, style: &Style, text: &str) -> Block {
        let height = style.height(text, WIDTH, self.size);
        let html = if height > 0.0 { tag(&style.opening(), text) } else { String::new() };
        Block { html, height, keeps_next: style.element != "p", ..Block::default() }
    }

    /// The same, after a few words in bold.
    pub fn led(self, style: &Style, lead: &str, text: &str) -> Block {
        let html = element(&style.opening(), &format!("{} {}", tag("strong", lead), escaped(text)));
        // The two letters stand for the bold type's greater width.
        Block { html, ..self.text(style, &format!("{lead}mm {text}")) }
    }

    /// In rows, with this many across.
    pub fn figures(self, figures: &[Figure], across: usize) -> Vec<Block> {
        let across = across.min(figures.len().max(2));
        let width = (WIDTH + GUTTER) / across as f64 - GUTTER;
        let rows = figures.chunks(across).filter(|_| self.charts > 0.0).map(|row| {
            let (mut html, mut captions, mut pictures) = (String::new(), 0.0, 0.0);
            for figure in row {
                let (text, caption, picture) = self.figure(figure, width);
                html += &text;
                (captions, pictures) = (f64::max(captions, caption), f64::max(pictures, picture));
            }
            let opening = format!("div class=\"figures\" style=\"--across:{across}\"");
            Block {
                html: element(&opening, &html),
                height: captions + pictures,
                ..Block::default()
            }
        });
        rows.collect()
    }

    /// With the heights of its caption and of its picture.
    fn figure(self, figure: &Figure, width: f64) -> (String, f64, f64) {
        let parts = [(&style::FIGURE_TITLE, &figure.title), (&style::FIGURE_KEY, &figure.key)];
        let parts = parts.into_iter().filter(|(_, text)| !text.is_empty());
        let above =
            parts.clone().map(|(style, text)| style.height(text, width, self.size)).sum::<f64>();
        let caption = String::from_iter(parts.map(|(style, text)| tag(&style.opening(), text)));
        let wanted = 160.0 * self.charts * figure.tallness.unwrap_or(1.0);
        let height = wanted.min(0.8 * style::ROOM);
        let pixels = CHART_TEXT / (0.8 * self.size).clamp(5.8, 7.2);
        let frame = Frame {
            width: (width * pixels).ceil(),
            height: (height * pixels).floor(),
            text_size: CHART_TEXT,
            stands_alone: false,
            ..Frame::EXPORT
        };
        let label = escaped(&format!("{}. {}", figure.title, figure.alternative));
        let picture =
            element(&format!("div role=\"img\" aria-label=\"{label}\""), &svg_in(figure, &frame));
        (element("figure", &(element("figcaption", &caption) + &picture)), above + 3.0, height)
    }
}
