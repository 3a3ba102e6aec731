//! Chapters as one printable HTML document, with no script and nothing to fetch.
//!
//! A browser cannot tell a document on which page a heading falls, so the pages are made here.
//! Every block's height is worked out for a wide font, and a narrower one only leaves more paper.

mod blocks;
mod html;
mod outlook;
mod pages;
mod plain;
mod style;
mod tables;

pub(super) use outlook::outlook;
pub use plain::PlainSection;

use super::chapter::Chapter;
use super::summary::Summary;
use super::why::{WHY_FISHING, WHY_STOCK};
use blocks::{Block, Setter};
use html::tag;
use pages::{Page, contents, on_one_page, paginated};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
/// A chapter's tables of more rows than this follow its charts.
const SHORT_TABLE: usize = 12;

/// A report or a handout.
pub struct Document {
    title: String,
    standing: String,
    /// The study's edits and assumptions.
    changes: Option<String>,
    /// The verdicts, with the charts of the two ratios in a report.
    status: Chapter,
    body: Body,
}

enum Body {
    /// The chapters whose tables it sets out.
    Handout(Vec<Chapter>),
    Report {
        /// The reasons for the two verdicts, one for each page of the summary.
        reasons: Box<[Option<Chapter>; 2]>,
        /// What ends the summary.
        outlook: Vec<Chapter>,
        /// Each part's title, and its chapters.
        parts: Vec<(String, Vec<Chapter>)>,
    },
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

/// Chapters for one page, without any paragraph that an earlier one has.
fn said_once(mut chapters: Vec<Chapter>) -> Vec<Chapter> {
    let mut said = std::collections::HashSet::new();
    for chapter in &mut chapters {
        chapter.paragraphs.retain(|paragraph| said.insert(paragraph.clone()));
    }
    chapters
}

impl Document {
    fn new(summary: &Summary, title: String, body: Body) -> Self {
        let status = Chapter {
            paragraphs: vec![summary.plain_sentence()],
            warnings: summary.warnings.clone(),
            ..Chapter::new("status", &summary.headline)
        };
        Self { title, standing: summary.standing.clone(), changes: summary.changes(), status, body }
    }

    /// A summary that ends with the `outlook`, the contents, and then the parts.
    pub(crate) fn report(
        summary: &Summary,
        outlook: Vec<Chapter>,
        parts: Vec<(&str, Vec<Chapter>)>,
    ) -> Self {
        let ids = [WHY_STOCK, WHY_FISHING];
        let reason = |id| summary.chapters.iter().find(|one| one.id == id).cloned();
        let reasons = Box::new(ids.map(reason));
        let parts = parts.into_iter().filter_map(|(title, mut chapters)| {
            chapters.retain(|chapter| !ids.contains(&&*chapter.id));
            (!chapters.is_empty()).then(|| (title.to_owned(), chapters))
        });
        let body = Body::Report { reasons, outlook: said_once(outlook), parts: parts.collect() };
        let mut report =
            Self::new(summary, format!("{}, {}", subject(summary), summary.years), body);
        report.status.paragraphs.extend(summary.caveat.clone());
        report.status.figures.extend(summary.figures.iter().take(2).cloned());
        report
    }

    /// One page: how the stock stood, and these chapters' tables.
    pub(crate) fn handout(summary: &Summary, mut chapters: Vec<Chapter>) -> Self {
        // The table just above names the options.
        let options = chapters.iter_mut().filter(|chapter| chapter.id == "options");
        options.flat_map(|chapter| &mut chapter.figures).for_each(|figure| figure.key.clear());
        Self::new(
            summary,
            format!("{}: the options", subject(summary)),
            Body::Handout(said_once(chapters)),
        )
    }

    /// The whole page, which loads nothing else.
    pub fn html(&self) -> String {
        let (kind, pages) = match &self.body {
            Body::Handout(chapters) => ("handout", self.handout_pages(chapters)),
            Body::Report { reasons, outlook, parts } => {
                ("report", self.report_pages(reasons, outlook, parts))
            }
        };
        let (count, sheet) = (pages.len(), style::sheet());
        let pages = pages.iter().zip(1..).map(|(page, number)| page.html(number, count));
        format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
             {}<style>{sheet}</style></head>\n<body><main class=\"{kind}\">\n{}</main></body></html>\n",
            tag("title", &self.title),
            String::from_iter(pages),
        )
    }

    fn opening(&self, setter: Setter) -> Vec<Block> {
        let mut blocks = vec![
            setter.text(&style::TITLE, &self.title),
            setter.text(&style::STANDING, &self.standing),
        ];
        blocks.extend(self.changes.iter().map(|changes| setter.text(&style::WARNING, changes)));
        blocks.extend(setter.chapter(&style::HEADLINE, &self.status));
        blocks
    }

    fn handout_pages(&self, chapters: &[Chapter]) -> Vec<Page> {
        on_one_page(|setter| {
            let tables = chapters.iter().flat_map(|chapter| setter.brief(chapter));
            self.opening(setter).into_iter().chain(tables).collect()
        })
    }

    fn report_pages(
        &self,
        [stock, fishing]: &[Option<Chapter>; 2],
        outlook: &[Chapter],
        parts: &[(String, Vec<Chapter>)],
    ) -> Vec<Page> {
        let reason = |setter: Setter, why: &Option<Chapter>| {
            Vec::from_iter(why.iter().flat_map(|why| setter.chapter(&style::SECTION, why)))
        };
        let mut pages = on_one_page(|setter| {
            let mut blocks = [self.opening(setter), reason(setter, stock)].concat();
            blocks[0].list("Summary", true);
            blocks
        });
        pages.extend(on_one_page(|setter| {
            let ahead = outlook.iter().flat_map(|chapter| setter.brief(chapter));
            reason(setter, fishing).into_iter().chain(ahead).collect()
        }));
        let setter = Setter::USUAL;
        let body = parts.iter().flat_map(|(title, chapters)| {
            let mut blocks = vec![setter.text(&style::PART, title)];
            blocks[0].list(title, true);
            for chapter in chapters {
                let mut set = setter.chapter(&style::CHAPTER, chapter);
                set[0].list(&chapter.title, false);
                blocks.extend(set);
            }
            paginated(setter, blocks)
        });
        let body = Vec::from_iter(body);
        pages.extend(contents(&pages, &body));
        pages.extend(body);
        pages
    }
}

impl Setter {
    /// Its heading, which is always the first block, and its words.
    fn words(self, heading: &style::Style, chapter: &Chapter) -> Vec<Block> {
        let mut blocks = vec![self.text(heading, &chapter.title)];
        blocks.extend(chapter.verdict.iter().map(|verdict| {
            self.led(&style::PARAGRAPH, &format!("{}.", verdict.grade.word()), &verdict.finding)
        }));
        blocks
    }

    /// All of a chapter. Its charts come before any long table.
    fn chapter(self, heading: &style::Style, chapter: &Chapter) -> Vec<Block> {
        let Chapter { verdict, paragraphs, warnings, tables, figures, .. } = chapter;
        let mut blocks = self.words(heading, chapter);
        blocks.extend(verdict.iter().map(|verdict| self.text(&style::NOTE, &verdict.rule)));
        blocks.extend(paragraphs.iter().map(|text| self.text(&style::PARAGRAPH, text)));
        blocks.extend(warnings.iter().map(|text| self.text(&style::WARNING, text)));
        // An introduction stays with what it introduces.
        let introduces = blocks.len() <= 3 && !(tables.is_empty() && figures.is_empty());
        blocks.iter_mut().for_each(|block| block.keeps_next |= introduces);
        let short = tables.iter().take_while(|table| table.rows.len() <= SHORT_TABLE).count();
        blocks.extend(tables[..short].iter().flat_map(|table| self.table(table)));
        blocks.extend(self.figures(figures, 2));
        blocks.extend(tables[short..].iter().flat_map(|table| self.table(table)));
        blocks
    }

    /// A chapter for a crowded page: its warnings stand right under the tables that they are of. With
    /// no room for charts, it has only its first table, which the others restate.
    fn brief(self, chapter: &Chapter) -> Vec<Block> {
        let mut blocks = self.words(&style::SECTION, chapter);
        blocks.extend(chapter.paragraphs.iter().map(|text| self.text(&style::PARAGRAPH, text)));
        blocks.iter_mut().for_each(|block| block.keeps_next = !chapter.tables.is_empty());
        let tables = chapter.tables.iter().take(if self.charts > 0.0 { usize::MAX } else { 1 });
        blocks.extend(tables.flat_map(|table| self.table(table)));
        blocks.extend(chapter.warnings.iter().map(|text| self.text(&style::WARNING, text)));
        blocks.extend(self.figures(&chapter.figures, 3));
        blocks
    }
}
