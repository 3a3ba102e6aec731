//! Why a workbook cannot be read.

use crate::formats::cells::shown;
use crate::formats::limits::Excess;

pub type Result<T, E = Unreadable> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("cannot be opened as a workbook ({0})")]
    Zip(#[from] zip::result::ZipError),
    #[error("cannot be opened as a workbook ({})", shown(&.0.to_string()))]
    Damaged(Box<dyn std::error::Error>),
    #[error("is protected by a password; save a copy without one")]
    Password,
    #[error("is not an .xlsx, .xls or .ods workbook; save it as one, or as CSV")]
    OtherKind,
    #[error("its styles exceed the limit of {megabytes} MB; copy the tables to a new workbook")]
    Styles { megabytes: u64 },
    #[error(transparent)]
    Excess(#[from] Excess),
}

pub fn damaged(cause: impl Into<Box<dyn std::error::Error>>) -> Unreadable {
    Unreadable::Damaged(cause.into())
}
