//! Reading the values of flags.

use clap::builder::RangedU64ValueParser;
use otolith::assessment::Keyword;
use otolith::diagnostics::Check;
use otolith::presentation::{Settings, Units};
use std::str::FromStr;

/// Why a flag's value is refused.
#[derive(Debug, thiserror::Error)]
pub enum BadValue {
    #[error("write it as {0}")]
    Shape(&'static str),
    #[error("\"{0}\" is not a number that suits it")]
    Number(String),
    #[error("it must be {0}")]
    Range(&'static str),
    #[error("it is not one of {}", .0.join(", "))]
    Word(Vec<&'static str>),
    #[error("the checks are {}", Check::ALL.map(Check::key).join(", "))]
    Check,
    #[error("its name must end in .xlsx")]
    NotXlsx,
    #[error("it holds a stock's tables; choose another name")]
    HoldsTables,
}

pub fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}

pub fn number<T: FromStr>(text: &str) -> Result<T, BadValue> {
    text.trim().parse().map_err(|_| BadValue::Number(text.to_owned()))
}

pub fn pair<T: FromStr>(text: &str) -> Result<(String, T), BadValue> {
    let (name, value) = text.rsplit_once('=').ok_or(BadValue::Shape("QUANTITY=VALUE"))?;
    Ok((name.trim().to_owned(), number(value)?))
}

/// The choice whose word this is, in any case and with hyphens or underscores.
pub fn one_of<T: Copy>(text: &str, words: &[(&'static str, T)]) -> Result<T, BadValue> {
    let wanted = text.trim().replace('-', "_");
    let found = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(&wanted));
    Ok(found.ok_or(BadValue::Word(words.iter().map(|&(word, _)| word).collect()))?.1)
}

pub fn keyword<T: Keyword>(text: &str) -> Result<T, BadValue> {
    one_of(text, T::WORDS)
}

pub fn units(text: &str) -> Result<Units, BadValue> {
    one_of(text, &[("pounds", Units::Pounds), ("tonnes", Units::Tonnes)])
}

/// An option's settings, as they stand in the page's address.
pub fn settings(query: &str) -> Settings {
    let fields = query.rsplit('#').next().unwrap_or_default();
    form_urlencoded::parse(fields.as_bytes()).into_owned().collect()
}
