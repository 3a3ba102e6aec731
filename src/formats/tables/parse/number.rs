//! Numbers as people type them, with a decimal point or comma and perhaps thousands separators.

/// Which decimal marks a table's unambiguous numbers use.
#[derive(Clone, Copy, Default)]
pub struct Notation {
    has_points: bool,
    has_commas: bool,
    /// Semicolons between cells suggest a locale in which a point separates thousands.
    has_semicolons: bool,
}

#[derive(Clone, Copy)]
struct Readings {
    with_point: Option<f64>,
    with_comma: Option<f64>,
}

impl Notation {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        cells.filter(|cell| cell.contains(['.', ','])).map(Readings::of).fold(
            Self { has_semicolons: delimiter == b';', ..Self::default() },
            |seen, cell| Self {
                has_points: seen.has_points
                    || (cell.with_point.is_some() && cell.with_comma.is_none()),
                has_commas: seen.has_commas
                    || (cell.with_comma.is_some() && cell.with_point.is_none()),
                ..seen
            },
        )
    }

    /// The cause of an error follows the cell's text in a message.
    pub fn parse(self, text: &str) -> Result<f64, &'static str> {
        let Readings { with_point, with_comma } = Readings::of(text);
        match (with_point, with_comma) {
            (None, None) if is_date(text) => {
                Err("is a date, not a number; give the cell a number's format, and type it again")
            }
            (None, None) => Err("is not a number"),
            (Some(value), None) => Ok(value),
            (Some(value), Some(same)) if value == same => Ok(value),
            (_, Some(value)) if self.has_commas && !self.has_points && text.contains(',') => {
                Ok(value)
            }
            (None, Some(_)) => {
                Err("has a decimal comma, but other numbers here have a decimal point")
            }
            (Some(value), Some(_))
                if text.contains('.')
                    && (self.has_points || !(self.has_commas || self.has_semicolons)) =>
            {
                Ok(value)
            }
            (Some(_), Some(_)) => Err("is ambiguous, as its mark could be decimal or separate \
                thousands; write it without a thousands separator"),
        }
    }
}

impl Readings {
    fn of(text: &str) -> Self {
        Self { with_point: read(text, '.', ','), with_comma: read(text, ',', '.') }
    }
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
    if let [first, others @ ..] = &groups[..]
        && !others.is_empty()
        && (!(1..=3).contains(&first.len())
            || first.starts_with('0')
            || others.iter().any(|group| group.len() != 3)
            || rest.contains(['e', 'E']))
    {
        return None;
    }
    if rest.contains(grouping) {
        return None;
    }
    let plain = format!("{sign}{}{}", groups.concat(), rest.replace(decimal, "."));
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}
