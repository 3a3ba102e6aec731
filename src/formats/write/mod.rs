//! The one writer of tables: as CSV, as a workbook, and in a zip. The same tables give the same bytes.

mod archive;
mod table;
mod xlsx;

pub(crate) use archive::zipped;
pub(crate) use table::row;
pub use table::{Table, Value};
pub use xlsx::workbook;

use super::cells::guarded;
use crate::assessment::{File, Problem};

/// `NAME.csv`. A spreadsheet shows each cell as it is, and the reader gets the same cells back.
pub fn csv(table: &Table) -> File {
    let text = |value: &Value| match value {
        Value::Empty => String::new(),
        Value::Number(number) => number.to_string(),
        Value::Text(text) => guarded(text),
    };
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    let header = Vec::from_iter(table.header.iter().map(Value::from));
    for row in std::iter::once(&header).chain(&table.rows) {
        writer.write_record(row.iter().map(text)).expect("writing to memory cannot fail");
    }
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    File::new(format!("{}.csv", table.name), bytes)
}

/// The files in one archive. Two of one name are an error.
pub fn zip(files: &[File]) -> Result<Vec<u8>, Problem> {
    zipped(files).map_err(|error| Problem::new(format!("the zip cannot be made ({error})")))
}
