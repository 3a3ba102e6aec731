//! Numbers as people type them, with a decimal point or comma and perhaps thousands separators.

/// Which decimal marks a table's unambiguous numbers use.
#[derive(Clone, Copy, Default)]
pub struct Notation {
    has_points: bool,
    has_commas: bool,
    /// Semicolons between cells suggest a locale in which a point separates thousands.
    has_semicolons: bool,
}

/// Follows the cell's quoted text in a message.
#[derive(Debug, thiserror::Error)]
pub enum NotNumber {
    #[error("is not a number")]
    Text,
    #[error("is a date, not a number; give the cell a number's format, and type it again")]
    Date,
    #[error("has a decimal comma, but other numbers here have a decimal point")]
    Comma,
    #[error(
        "is ambiguous, as its mark could be decimal or separate thousands; write it without a \
         thousands separator"
    )]
    Ambiguous,
}

impl Notation {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let mut seen = Self { has_semicolons: delimiter == b';', ..Self::default() };
        for [point, comma] in cells.filter(|cell| cell.contains(['.', ','])).map(readings) {
            seen.has_points |= point.is_some() && comma.is_none();
            seen.has_commas |= comma.is_some() && point.is_none();
        }
        seen
    }

    pub fn parse(self, text: &str) -> Result<f64, NotNumber> {
        let means_comma = self.has_commas && !self.has_points && text.contains(',');
        let means_point =
            (self.has_points || !(self.has_commas || self.has_semicolons)) && text.contains('.');
        match readings(text) {
            [None, None] => Err(if is_date(text) { NotNumber::Date } else { NotNumber::Text }),
            [Some(value), other] if other.is_none_or(|same| same == value) => Ok(value),
            [_, Some(value)] if means_comma => Ok(value),
            [None, _] => Err(NotNumber::Comma),
            [Some(value), _] if means_point => Ok(value),
            _ => Err(NotNumber::Ambiguous),
        }
    }
}

/// With a decimal point, and with a decimal comma.
fn readings(text: &str) -> [Option<f64>; 2] {
    [read(text, '.', ','), read(text, ',', '.')]
}

/// Such as `2018-01-02` or `1/2/2018`.
fn is_date(text: &str) -> bool {
    let day = text.split([' ', 'T']).next().unwrap_or(text);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    day.split(['-', '/']).count() == 3 && day.split(['-', '/']).all(is_digits)
}

fn read(text: &str, decimal: char, grouping: char) -> Option<f64> {
    let text = text.replace('−', "-");
    let (sign, digits) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let (whole, rest) = digits.split_at(digits.find([decimal, 'e', 'E']).unwrap_or(digits.len()));
    let groups: Vec<&str> = whole.split([grouping, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let is_grouped_well = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3)
        && !rest.contains(['e', 'E']);
    if (groups.len() > 1 && !is_grouped_well) || rest.contains(grouping) {
        return None;
    }
    let plain = format!("{sign}{}{}", groups.concat(), rest.replace(decimal, "."));
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}
