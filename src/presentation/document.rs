//! Chapters as one printable HTML document, with no script and nothing to fetch.

use super::chapter::Chapter;
use super::summary::Summary;
use super::table::Table;
use crate::chart::{Figure, Frame, svg_in};

const STYLE: &str = include_str!("document.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const FOOTER: &str =
    "Made with Otolith, which is not a NOAA product. Nothing here is management advice.";
/// A table with more columns than this is set in smaller type.
const WIDE_TABLE: usize = 9;
const MOST_COLUMNS: usize = 12;

/// A report or a handout.
pub struct Document {
    title: String,
    standing: String,
    /// The study's edits and assumptions.
    changes: Option<String>,
    /// Each part's title, which may be empty, and its chapters.
    parts: Vec<(String, Vec<Chapter>)>,
    is_handout: bool,
}

fn escaped(text: &str) -> String {
    let marks = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    marks.iter().fold(text.to_owned(), |text, &(mark, entity)| text.replace(mark, entity))
}

/// An element that holds only text; nothing for no text. `opening` is its name and attributes.
fn tag(opening: &str, text: &str) -> String {
    let name = opening.split(' ').next().unwrap_or_default();
    if text.is_empty() && !["td", "th"].contains(&name) {
        return String::new();
    }
    format!("<{opening}>{}</{name}>", escaped(text))
}

/// A changed study is never headed as the assessment itself.
fn subject(Summary { name, edits, assumptions, .. }: &Summary) -> String {
    match (edits, assumptions) {
        (None, None) => name.clone(),
        (Some(_), None) => format!("{name}, edited"),
        (None, Some(_)) => format!("{name} under other assumptions"),
        (Some(_), Some(_)) => format!("{name}, edited and under other assumptions"),
    }
}

impl Document {
    pub(crate) fn report(summary: &Summary, parts: Vec<(&str, Vec<Chapter>)>) -> Self {
        let parts = parts.into_iter().filter(|(_, chapters)| !chapters.is_empty());
        Self {
            title: format!("{}, {}", subject(summary), summary.years),
            changes: summary.changes(),
            standing: summary.standing.clone(),
            parts: parts.map(|(title, chapters)| (title.to_owned(), chapters)).collect(),
            is_handout: false,
        }
    }

    /// One page: how the stock stands, and the options side by side.
    pub(crate) fn handout(summary: &Summary, mut options: Chapter) -> Self {
        let status = Chapter {
            paragraphs: vec![summary.plain_sentence()],
            warnings: summary.warnings.clone(),
            ..Chapter::new("status", &summary.headline)
        };
        // The table just above names the options.
        options.figures.iter_mut().for_each(|figure| figure.key.clear());
        Self {
            title: format!("{}: the options", subject(summary)),
            is_handout: true,
            ..Self::report(summary, vec![("", vec![status, options])])
        }
    }

    /// The whole page, which loads nothing else.
    pub fn html(&self) -> String {
        let kind = if self.is_handout { "handout" } else { "report" };
        let mut page = format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
             {}<style>{STYLE}</style></head>\n<body><main class=\"{kind}\">{}{}\n",
            tag("title", &self.title),
            tag("h1", &self.title),
            tag("p class=\"standing\"", &self.standing),
        );
        page.extend(self.changes.iter().map(|changes| tag("p class=\"warning changes\"", changes)));
        if !self.is_handout {
            page += "<nav aria-label=\"Contents\">";
            for (position, (title, _)) in self.parts.iter().enumerate() {
                page += &tag(&format!("a href=\"#part-{position}\""), title);
            }
            page += "</nav>\n";
        }
        for (position, (title, chapters)) in self.parts.iter().enumerate() {
            page += &tag(&format!("h2 class=\"part\" id=\"part-{position}\""), title);
            page.extend(chapters.iter().map(|chapter| self.chapter(chapter)));
        }
        page + &tag("p class=\"footer\"", FOOTER) + "</main></body></html>\n"
    }

    fn chapter(&self, chapter: &Chapter) -> String {
        let mut text =
            format!("<section>{}", tag(if self.is_handout { "h2" } else { "h3" }, &chapter.title));
        if let Some(verdict) = &chapter.verdict {
            let grade = tag("strong", &format!("{}.", verdict.grade.word()));
            text += &format!("<p>{grade} {}</p>", escaped(&verdict.finding));
            text += &tag("p class=\"quiet\"", &verdict.rule);
        }
        text.extend(chapter.paragraphs.iter().map(|paragraph| tag("p", paragraph)));
        text.extend(chapter.warnings.iter().map(|warning| tag("p class=\"warning\"", warning)));
        text.extend(chapter.tables.iter().filter(|table| !table.rows.is_empty()).map(table));
        let figures: String = chapter.figures.iter().map(|figure| self.figure(figure)).collect();
        format!("{text}<div class=\"figures\">{figures}</div></section>\n")
    }

    fn figure(&self, figure: &Figure) -> String {
        let (width, height) = if self.is_handout { (330.0, 300.0) } else { (460.0, 300.0) };
        let height = height * figure.tallness.unwrap_or(1.0);
        let frame = Frame { width, height, text_size: 13.0, stands_alone: false, ..Frame::EXPORT };
        let caption = tag("strong", &figure.title) + &tag("span class=\"quiet\"", &figure.key);
        let label = escaped(&format!("{}. {}", figure.title, figure.alternative));
        let picture =
            format!("<div role=\"img\" aria-label=\"{label}\">{}</div>", svg_in(figure, &frame));
        format!("<figure><figcaption>{caption}</figcaption>{picture}</figure>")
    }
}

/// One too wide for the paper is set in parts, each with the first column.
fn table(table: &Table) -> String {
    let others = table.header.len().saturating_sub(1);
    let width = others.div_ceil(others.div_ceil(MOST_COLUMNS).max(1)).max(1);
    (0..others.max(1)).step_by(width).map(|before| table_part(table, before, width)).collect()
}

fn part<T: Clone>(row: &[T], skipped: usize, width: usize) -> Vec<T> {
    row.iter().take(1).chain(row.iter().skip(1 + skipped).take(width)).cloned().collect()
}

fn table_part(table: &Table, before: usize, width: usize) -> String {
    let header = part(&table.header, before, width);
    let class = match table.is_prose {
        true => "prose",
        false if header.len() > WIDE_TABLE => "wide",
        false => "numbers",
    };
    let caption = table.caption.clone() + if before > 0 { ", continued" } else { "" };
    let header: String = header.iter().map(|name| tag("th scope=\"col\"", name)).collect();
    let rows = String::from_iter(table.rows.iter().map(|row| {
        let kinds = ["th scope=\"row\""].into_iter().chain(std::iter::repeat("td"));
        let cells = kinds.zip(part(row, before, width));
        let cells = cells.map(|(kind, cell)| tag(kind, &cell.to_string()));
        format!("<tr>{}</tr>", String::from_iter(cells))
    }));
    let content = format!("<thead><tr>{header}</tr></thead><tbody>{rows}</tbody>");
    format!("<table class=\"{class}\">{}{content}</table>", tag("caption", &caption))
}
