//! A span of calendar years.

use std::fmt;

/// Both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Years {
    /// The earliest.
    pub first: i32,
    /// The latest, which is not before `first`.
    pub last: i32,
}

impl Years {
    /// Reads `1974-2018`, or `2012` for one year.
    pub fn parse(text: &str) -> Option<Self> {
        let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
        let year = |text: &str| text.trim().parse::<u16>().ok().map(i32::from);
        let years = Self { first: year(first)?, last: year(last)? };
        (years.first <= years.last).then_some(years)
    }

    /// The shortest span that holds all the years.
    pub fn spanning(years: impl IntoIterator<Item = i32>) -> Option<Self> {
        let spans = years.into_iter().map(|year| Self { first: year, last: year });
        spans.reduce(|a, b| Self { first: a.first.min(b.first), last: a.last.max(b.last) })
    }

    /// At least 1.
    pub fn count(self) -> usize {
        self.offset(self.last) + 1
    }

    /// Whether a year is within the span.
    pub fn contains(self, year: i32) -> bool {
        self.iter().contains(&year)
    }

    /// The position of a year of this span, counted from its first.
    pub fn offset(self, year: i32) -> usize {
        (year - self.first) as usize
    }

    /// From first to last.
    pub fn iter(self) -> std::ops::RangeInclusive<i32> {
        self.first..=self.last
    }
}

impl fmt::Display for Years {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count() {
            1 => write!(out, "{}", self.first),
            _ => write!(out, "{}-{}", self.first, self.last),
        }
    }
}
