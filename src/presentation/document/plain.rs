//! What the single file says of a stock where no script runs, as in an iPhone's preview of a file.

use super::html::{element, tag};
use super::{Body, subject};
use crate::presentation::chapter::Chapter;
use crate::presentation::presented::Presentation;
use crate::presentation::summary::{Gauge, Summary};
use crate::presentation::table::Table;
use serde::{Deserialize, Serialize};

/// A stock's status and its pinned options, as a section of the single file's HTML.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlainSection(pub(crate) String);

impl Presentation<'_> {
    /// The handout's words and tables, for [`Pack::fill_showing`](crate::presentation::Pack::fill_showing).
    pub fn plain_section(&self) -> PlainSection {
        let summary = self.summary();
        let mut html = status(&summary);
        html.extend(summary.now.iter().map(chapter));
        if let Some(Body::Handout(chapters)) = self.handout().map(|handout| handout.body) {
            html.extend(chapters.iter().map(chapter));
        }
        PlainSection(element("section", &html))
    }
}

fn paragraphs<'a>(class: &str, texts: impl IntoIterator<Item = &'a String>) -> String {
    texts.into_iter().map(|text| tag(&format!("p class=\"{class}\""), text)).collect()
}

fn status(summary: &Summary) -> String {
    let range = |Gauge { label, period, value, meaning, range, .. }: &Gauge| {
        let figure = format!("{}, {period}: {value} {meaning}.", label.text);
        tag(
            "li",
            &range
                .as_ref()
                .map_or(figure.clone(), |range| format!("{figure} Its likely range is {range}.")),
        )
    };
    [
        tag("h2", &format!("{}, {}", subject(summary), summary.years)),
        paragraphs("quiet", [&summary.standing]),
        paragraphs("notice", &summary.changes()),
        tag("h3", &summary.headline),
        tag("p", &summary.plain_sentence()),
        element("ul", &String::from_iter(summary.gauges.iter().map(range))),
        paragraphs("quiet", &summary.caveat),
        paragraphs("notice", &summary.warnings),
    ]
    .concat()
}

fn chapter(chapter: &Chapter) -> String {
    let heading = (!chapter.title.is_empty()).then(|| tag("h3", &chapter.title));
    let parts = heading.into_iter().chain(chapter.tables.iter().map(table));
    String::from_iter(parts)
        + &paragraphs("notice", &chapter.warnings)
        + &paragraphs("quiet", &chapter.paragraphs)
}

/// A list for each row, since a preview on a phone is too narrow for the columns.
fn table(Table { caption, header, rows, .. }: &Table) -> String {
    let rows = rows.iter().map(|row| {
        let mut cells = header.iter().zip(row.iter().map(ToString::to_string));
        let name = cells.next().map(|(_, name)| tag("h4", &name)).unwrap_or_default();
        let filled = cells.filter(|(_, cell)| !cell.is_empty());
        let pairs = filled.map(|(heading, cell)| tag("dt", heading) + &tag("dd", &cell));
        name + &element("dl", &String::from_iter(pairs))
    });
    paragraphs("quiet", [caption]) + &String::from_iter(rows)
}
