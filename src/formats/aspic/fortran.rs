//! Values as Fortran reads them: each item starts a line, and what follows its values is a comment.

use crate::assessment::{Domain, Problem};
use crate::formats::cells::shown;
use crate::formats::log::Log;

pub type Result<T> = std::result::Result<T, Problem>;

/// The most times that `3*1d0` may repeat a value.
const MOST_REPEATS: usize = 1000;

pub struct Lines<'a> {
    file: &'a str,
    log: &'a Log,
    rest: std::iter::Enumerate<std::str::Lines<'a>>,
    /// The line last read, from 1.
    row: usize,
    last: &'a str,
    /// Whether the last list had more numbers than were asked for.
    pub has_surplus: bool,
}

/// Also `1d-8`.
pub fn number(word: &str) -> Option<f64> {
    word.replace(['d', 'D'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}

pub fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || c == ',');
    words.map(|word| word.trim_matches(['"', '\''])).filter(|word| !word.is_empty())
}

impl<'a> Lines<'a> {
    pub fn new(file: &'a str, text: &'a str, log: &'a Log) -> Self {
        Self { file, log, rest: text.lines().enumerate(), row: 0, last: "", has_surplus: false }
    }

    /// About the line last read.
    pub fn problem(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::at(self.file, Some(self.row.max(1)), cause)
    }

    pub fn note(&self, cause: impl std::fmt::Display) {
        self.log.note(self.problem(cause));
    }

    /// The next that is not blank.
    pub fn line(&mut self, subject: &str) -> Result<&'a str> {
        let (position, line) = (self.rest.find(|(_, line)| !line.trim().is_empty()))
            .ok_or_else(|| self.problem(format!("the file ends before {subject}")))?;
        (self.row, self.last) = (position + 1, line);
        Ok(line.trim())
    }

    /// What is in quotation marks, or else the line up to any `##`.
    pub fn title(&mut self, subject: &str) -> Result<Option<String>> {
        let line = self.line(subject)?;
        let title = match line.chars().next().filter(|mark| ['"', '\''].contains(mark)) {
            Some(mark) => line[1..].split(mark).next(),
            None => line.split("##").next(),
        };
        let title = title.map(str::trim).filter(|title| !title.is_empty());
        Ok(title.map(|title| title.chars().take(200).collect()))
    }

    /// In capitals.
    pub fn keyword(&mut self, subject: &str) -> Result<String> {
        Ok(words(self.line(subject)?).next().unwrap_or_default().to_uppercase())
    }

    /// At least `count`, over as many lines as they take, and any more on the last of those.
    pub fn numbers(&mut self, count: usize, subject: &str) -> Result<Vec<f64>> {
        let needed = if count > 1 { format!("; {count} are needed") } else { String::new() };
        let mut values = Vec::new();
        while values.len() < count {
            for word in words(self.line(subject)?) {
                let (repeats, text) = word.split_once('*').unwrap_or(("1", word));
                let repeats = repeats.parse().ok().filter(|&times| times <= MOST_REPEATS);
                match repeats.zip(number(text)) {
                    Some(_) if values.len() > count => break,
                    Some((repeats, value)) => values.extend(std::iter::repeat_n(value, repeats)),
                    None if values.len() >= count => break,
                    None => {
                        let cause = format!("\"{}\" is not a number{needed}", shown(word));
                        return Err(self.problem(format!("{subject}: {cause}")));
                    }
                }
            }
        }
        Ok(values)
    }

    pub fn within(&self, value: f64, domain: Domain, subject: &str) -> Result<f64> {
        domain.validate(value).map_err(|cause| self.problem(format!("{subject} {cause}")))
    }

    /// Exactly `count`, each in the domain. Fortran would pass over any more; here they are refused
    /// if they may be the rest of a number such as `1,5`.
    pub fn list(&mut self, count: usize, domain: Domain, subject: &str) -> Result<Vec<f64>> {
        let values = self.numbers(count, subject)?;
        let is_split = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']);
        let written = self.last.split('#').next().unwrap_or_default();
        if values.len() > count && written.as_bytes().windows(3).any(is_split) {
            return Err(self.problem(format!(
                "{subject}: there are more than {count} numbers here, since a comma separates \
                 values; write decimals with a point, and thousands with no separator"
            )));
        }
        self.has_surplus = values.len() > count;
        values[..count].iter().map(|&value| self.within(value, domain, subject)).collect()
    }

    pub fn one(&mut self, domain: Domain, subject: &str) -> Result<f64> {
        Ok(self.list(1, domain, subject)?[0])
    }

    pub fn count(&mut self, least: usize, most: usize, subject: &str) -> Result<usize> {
        let value = self.one(Domain::Any, subject)?;
        self.whole(value, least, most, subject)
    }

    pub fn whole(&self, value: f64, least: usize, most: usize, subject: &str) -> Result<usize> {
        self.within(value, Domain::Between(least as f64, most as f64), subject)?;
        if value.fract() != 0.0 {
            return Err(self.problem(format!("{subject} must be a whole number, not {value}")));
        }
        Ok(value as usize)
    }
}
