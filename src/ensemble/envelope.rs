//! What every file of saved trials has: a heading, and numbers that tie it to its stock.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;

/// Why a file of saved trials cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SavedError {
    /// What the parser found.
    #[error("this is not a saved ensemble, or it is damaged ({0})")]
    Damaged(String),
    /// The file's version.
    #[error("this ensemble is in version {0} of the format, from a newer Otolith")]
    Newer(u32),
    /// A part of the compact form is over its limit.
    #[error("this ensemble's {part} would unpack to more than the limit of {megabytes} MB")]
    TooLarge {
        /// Its name in the zip.
        part: &'static str,
        /// The limit.
        megabytes: u64,
    },
    /// What differs.
    #[error("this ensemble was run on other tables: {0}")]
    Foreign(&'static str),
}

pub fn damaged(cause: impl ToString) -> SavedError {
    SavedError::Damaged(cause.to_string())
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Serialize)]
struct Envelope<'a, T> {
    format: &'a str,
    version: u32,
    #[serde(flatten)]
    content: T,
}

pub fn write(format: &str, content: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(&Envelope { format, version: VERSION, content })
        .expect("it has only text keys")
}

/// Reads a file of this format and no later version. One of another gives the error `foreign`.
pub fn read<T: DeserializeOwned>(
    json: &[u8],
    format: &str,
    foreign: SavedError,
) -> Result<T, SavedError> {
    let heading: Heading = serde_json::from_slice(json).map_err(damaged)?;
    if heading.format != format {
        return Err(foreign);
    } else if heading.version > VERSION {
        return Err(SavedError::Newer(heading.version));
    }
    serde_json::from_slice(json).map_err(damaged)
}

/// Fails unless the numbers that a file was saved with are today's, to a relative tolerance.
pub fn compare(current: &[f64], saved: &[f64], tolerance: f64) -> Result<(), SavedError> {
    let is_same = |(now, then): (&f64, &f64)| (now - then).abs() <= tolerance * now.abs();
    let agrees = current.len() == saved.len() && current.iter().zip(saved).all(is_same);
    if agrees { Ok(()) } else { Err(SavedError::Foreign("its data or settings differ")) }
}
