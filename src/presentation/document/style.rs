//! The sizes of the page and of its type. The style sheet and the making of pages both take them
//! from here. Lengths are in points.

use crate::chart::text::{BOLD, wrap};

/// What both A4 and Letter leave within the margins: 186 mm by 254 mm.
pub const WIDTH: f64 = 527.0;
const HEIGHT: f64 = 720.0;
/// The height that is left above the footer, less a little for a browser's rounding.
pub const ROOM: f64 = HEIGHT - 24.0;
/// A line's height over its type's size.
pub const LEADING: f64 = 1.3;
/// The headings' serif may be wider than any plain bold.
const SERIF: f64 = 1.08 * BOLD;

/// One kind of text. Its lengths are multiples of the page's type size.
pub struct Style {
    pub element: &'static str,
    pub class: &'static str,
    pub size: f64,
    /// The space above it.
    pub above: f64,
    /// Its width over that of plain type.
    pub stretch: f64,
    /// What is kept free at its left.
    pub indent: f64,
}

const fn style(
    element: &'static str,
    class: &'static str,
    size: f64,
    above: f64,
    stretch: f64,
) -> Style {
    Style { element, class, size, above, stretch, indent: 0.0 }
}

pub const TITLE: Style = style("h1", "title", 2.1, 0.0, SERIF);
pub const HEADLINE: Style = style("h2", "headline", 1.35, 1.0, SERIF);
pub const SECTION: Style = style("h2", "section", 1.25, 1.1, SERIF);
pub const PART: Style = style("h2", "part", 2.0, 0.0, SERIF);
pub const CHAPTER: Style = style("h3", "chapter", 1.35, 1.5, SERIF);
pub const STANDING: Style = style("p", "standing", 0.9, 0.2, BOLD);
pub const PARAGRAPH: Style = style("p", "paragraph", 1.0, 0.45, 1.0);
pub const NOTE: Style = style("p", "note", 0.88, 0.45, 1.0);
pub const WARNING: Style = Style { indent: 0.9, ..style("p", "warning", 0.95, 0.45, 1.0) };
pub const CAPTION: Style = style("caption", "caption", 0.88, 0.0, 1.0);
pub const FIGURE_TITLE: Style = style("strong", "figure-title", 0.95, 1.0, BOLD);
pub const FIGURE_KEY: Style = style("span", "figure-key", 0.82, 0.1, 1.0);
pub const PART_ENTRY: Style = style("a", "part-entry", 1.05, 0.9, BOLD);
pub const CHAPTER_ENTRY: Style =
    Style { indent: 1.2, ..style("a", "chapter-entry", 0.95, 0.1, 1.0) };

const ALL: [&Style; 14] = [
    &TITLE,
    &HEADLINE,
    &SECTION,
    &PART,
    &CHAPTER,
    &STANDING,
    &PARAGRAPH,
    &NOTE,
    &WARNING,
    &CAPTION,
    &FIGURE_TITLE,
    &FIGURE_KEY,
    &PART_ENTRY,
    &CHAPTER_ENTRY,
];

impl Style {
    /// The most height that a text takes in this width, on a page with this size of type.
    pub fn height(&self, text: &str, width: f64, size: f64) -> f64 {
        let lines = wrap(text, size * self.size * self.stretch, width - size * self.indent).len();
        if lines == 0 { 0.0 } else { size * (self.above + lines as f64 * LEADING * self.size) }
    }

    pub fn opening(&self) -> String {
        format!("{} class=\"{}\"", self.element, self.class)
    }
}

pub fn sheet() -> String {
    let rules = ALL.map(|Style { class, size, above, indent, .. }| {
        let [size, above, indent] =
            [size, above, indent].map(|share| format!("calc({share}*var(--size))"));
        format!(".{class}{{font-size:{size};margin-top:{above};--indent:{indent}}}\n")
    });
    let page = format!(":root{{--width:{WIDTH}pt;--height:{HEIGHT}pt;line-height:{LEADING}}}\n");
    [include_str!("style.css"), &page, &rules.concat()].concat()
}
