//! One cell, read as the type that its column calls for.

use super::number::Notation;
use crate::assessment::{Domain, Keyword, Problem, Years, suggestion};
use crate::formats::cells::{is_fault, is_not_available, shown};
use crate::formats::log::Log;
use std::fmt::Display;

const MISSING: [&str; 6] = ["", "NA", "N/A", "NaN", "NULL", "."];

/// In every note on something that had no part in the result.
pub const NOT_USED: &str = "not used";

/// Lower case, with one underscore for each run of spaces, hyphens, dots and underscores.
pub fn canonical(text: &str) -> String {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| c.is_whitespace() || "_-.".contains(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

pub fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)) || is_not_available(text)
}

/// What follows a cell's quoted text in a message.
#[derive(Debug, thiserror::Error)]
pub enum Misread<'a> {
    #[error("is not {0}")]
    Not(&'a str),
    #[error("is not one of {}{}", .1.join(", "), suggestion(.0, .1.iter().copied()))]
    Keyword(&'a str, Vec<&'a str>),
    #[error("is not a quantity that can be compared{}", suggestion(.0, .1.iter().copied()))]
    Quantity(&'a str, &'a [&'a str]),
    #[error("is neither msy nor spr and a percentage, such as spr30")]
    ReferencePoint,
    #[error("gives no year any weight")]
    NoWeight,
    #[error("names no table that a fit reads{nearest}")]
    Table { nearest: String },
    #[error("names \"{name}\", which is no column of {table}{nearest}")]
    Column { name: String, table: &'a str, nearest: String },
}

/// Declares an enum whose variants the tables spell as words.
macro_rules! keywords {
    ($visibility:vis enum $name:ident { $($variant:ident = $word:literal,)* }) => {
        #[derive(Clone, Copy, PartialEq)]
        $visibility enum $name { $($variant,)* }

        impl crate::assessment::Keyword for $name {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant),)*];
        }
    };
}
pub(crate) use keywords;

/// What the cells of one table share.
pub(super) struct Source<'a> {
    pub file: String,
    pub notation: Notation,
    pub log: &'a Log,
}

impl Source<'_> {
    /// An empty cell, whose messages are about this place.
    pub fn place<'a>(&'a self, line: Option<usize>, column: Option<&'a str>) -> Cell<'a> {
        Cell { source: self, line, column, raw: "", subject: None }
    }
}

/// Each reading gives `None` for an empty cell, and logs an error and gives `None` for a bad one.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) line: Option<usize>,
    pub(super) column: Option<&'a str>,
    pub(super) raw: &'a str,
    /// The setting or parameter that the cell belongs to, which its messages name.
    pub(super) subject: Option<&'a str>,
}

impl<'a> Cell<'a> {
    pub fn about(self, subject: &'a str) -> Self {
        Self { subject: Some(subject), ..self }
    }

    /// The text as typed, even if it reads `NA`.
    pub fn label(self) -> Option<&'a str> {
        Some(self.raw).filter(|raw| !raw.is_empty())
    }

    pub fn text(self) -> Option<&'a str> {
        Some(self.raw).filter(|raw| !is_missing(raw))
    }

    pub fn is_empty(self) -> bool {
        self.text().is_none()
    }

    /// Logs an error if the cell is empty.
    pub fn required(self) -> Self {
        self.required_if(true)
    }

    pub fn required_if(self, is_needed: bool) -> Self {
        self.error_if(is_needed && self.is_empty(), "a value is needed here");
        self
    }

    /// Whether it holds this word, in any case.
    pub fn is(self, word: &str) -> bool {
        self.text().is_some_and(|text| text.eq_ignore_ascii_case(word))
    }

    /// Reads with `parse`, whose error follows the quoted text in the message.
    pub fn parsed<T, E: Display>(self, parse: impl FnOnce(&'a str) -> Result<T, E>) -> Option<T> {
        let complain = |cause| self.error(format!("\"{}\" {cause}", shown(self.raw)));
        // The table has already named a spreadsheet's faults.
        parse(self.text().filter(|text| !is_fault(text))?).map_err(complain).ok()
    }

    /// Where the one thing that can be wrong is that the text is not `expected`, such as "a year".
    pub fn as_a<T>(self, expected: &str, parse: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        self.parsed(|text| parse(text).ok_or(Misread::Not(expected)))
    }

    pub fn number(self, domain: Domain) -> Option<f64> {
        let value = self.parsed(|text| self.source.notation.parse(text))?;
        domain.validate(value).map_err(|cause| self.error(cause)).ok()
    }

    pub fn whole(self, lowest: i32, highest: i32) -> Option<i32> {
        let value = self.number(Domain::Between(lowest.into(), highest.into()))?;
        self.as_a("a whole number", |_| (value.fract() == 0.0).then_some(value as i32))
    }

    pub fn year(self) -> Option<i32> {
        self.whole(1, 9999)
    }

    pub fn years(self) -> Option<Years> {
        self.as_a("a span of years such as 1990-1999", Years::parse)
    }

    pub fn keyword<T: Keyword>(self) -> Option<T> {
        let (given, words) = (canonical(self.text()?), T::WORDS.iter().map(|&(word, _)| word));
        let choice = T::WORDS.iter().find(|(word, _)| canonical(word) == given);
        let choice = choice.map(|&(_, choice)| choice);
        self.parsed(|text| choice.ok_or_else(|| Misread::Keyword(text, words.collect())))
    }

    pub fn error(self, cause: impl Display) {
        self.source.log.error(self.problem(cause));
    }

    pub fn error_if(self, is_wrong: bool, cause: impl Display) {
        if is_wrong {
            self.error(cause);
        }
    }

    /// Whether an error here would be shown, and so is worth wording well.
    pub fn can_be_listed(self) -> bool {
        self.source.log.can_list(&self.source.file)
    }

    pub fn note(self, cause: impl Display) {
        self.source.log.note(self.problem(cause));
    }

    /// A note on something that had no part in the result.
    pub fn note_unused(self, cause: impl Display) {
        self.source.log.note_unused(self.problem(cause));
    }

    /// Notes that the cell has no effect, unless it is empty.
    pub fn unused(self, reason: impl Display) {
        if !self.is_empty() {
            self.note_unused(format!("{NOT_USED}, because {reason}"));
        }
    }

    fn problem(self, cause: impl Display) -> Problem {
        let subject = self.subject.map_or(String::new(), |name| format!("{}: ", shown(name)));
        let problem = Problem::at(&self.source.file, self.line, format!("{subject}{cause}"));
        Problem { column: self.column.map(shown), ..problem }
    }
}
