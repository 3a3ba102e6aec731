//! Numbers for reading.

/// How a number in a table is shown. One that does not exist reads "none".
#[derive(Clone, Copy, Debug)]
pub enum Format {
    /// To this many significant digits.
    Significant(i32),
    /// The same, with no zeros after the last digit.
    Trimmed(i32),
    /// With this many decimals.
    Decimals(usize),
    /// The same, with thousands separated.
    Grouped(usize),
    /// A share of random trials, as a percentage.
    Chance,
    /// In a way of its table's own.
    With(fn(f64) -> String),
}

impl Format {
    pub(crate) fn show(self, value: f64) -> String {
        match self {
            _ if !value.is_finite() => "none".to_owned(),
            Self::Significant(digits) => significant(value, digits),
            Self::Trimmed(digits) => trimmed(value, digits),
            Self::Decimals(decimals) => format!("{value:.decimals$}"),
            Self::Grouped(decimals) => grouped(value, decimals),
            Self::Chance => chance(value),
            Self::With(show) => show(value),
        }
    }
}

/// With up to this many significant digits, and no zeros after the last.
pub fn trimmed(value: f64, digits: i32) -> String {
    let text = significant(value, digits);
    let is_fraction = text.contains('.') && !text.contains('e');
    if is_fraction { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// To this many significant digits, with thousands separated; whole digits are never dropped.
pub fn significant(value: f64, digits: i32) -> String {
    if !value.is_finite() {
        return "none".to_owned();
    }
    let magnitude = if value == 0.0 { digits - 1 } else { libm::log10(value.abs()).floor() as i32 };
    if !(-6..15).contains(&magnitude) {
        return format!("{value:.*e}", digits as usize - 1);
    }
    grouped(value, (digits - 1 - magnitude).max(0) as usize)
}

fn grouped(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().flat_map(str::from_utf8).collect();
    format!("{}{}{fraction}", if value < 0.0 { "-" } else { "" }, groups.join(","))
}

/// Two decimals, or as many more as keep the number from reading as one of the `limits`, or as
/// lying on its other side.
pub fn decimals_against(value: f64, limits: &[f64]) -> usize {
    let is_faithful = |decimals: &usize| {
        let shown: f64 = format!("{value:.decimals$}").parse().unwrap_or(value);
        let is_same_side = |limit| shown.partial_cmp(limit) == value.partial_cmp(limit);
        limits.iter().chain(&[0.0]).all(is_same_side)
    };
    (2..6).find(is_faithful).unwrap_or(6)
}

pub fn count(number: usize) -> String {
    significant(number as f64, 1)
}

/// A share of random trials. It never reads as certain, which no count of trials can show.
pub fn chance(share: f64) -> String {
    match share {
        ..0.01 => "under 1%".to_owned(),
        ..=0.99 => format!("{:.0}%", 100.0 * share),
        _ => "over 99%".to_owned(),
    }
}

pub fn odds(share: f64) -> String {
    let shown = chance(share);
    let takes_an = shown.starts_with(['8', 'o', 'u']) || ["11%", "18%"].contains(&&*shown);
    let article = if takes_an { "an" } else { "a" };
    if share == 0.5 { "an even chance".to_owned() } else { format!("{article} {shown} chance") }
}
