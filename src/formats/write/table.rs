//! A table whose cells are still numbers.

/// One cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// Also stands for a number that is not finite.
    #[default]
    Empty,
    /// Written in full precision.
    Number(f64),
    /// Never run as a formula.
    Text(String),
}

/// What becomes one CSV file, or one sheet.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// Without an extension.
    pub name: String,
    /// The columns' headings.
    pub header: Vec<String>,
    /// The cells under them.
    pub rows: Vec<Vec<Value>>,
}

impl Table {
    /// From rows of anything that can be a [`Value`].
    pub fn new(
        name: &str,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Value>>>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            header: header.into_iter().map(|heading| heading.to_string()).collect(),
            rows: rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect(),
        }
    }
}

/// A row of cells of mixed types.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::formats::write::Value::from($cell)),*] };
}
pub(crate) use row;

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Empty }
    }
}

impl From<Option<f64>> for Value {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::from)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&String> for Value {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}
