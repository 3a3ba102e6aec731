//! From files of any kind to a stock, with every problem located, and from tables to files.
//!
//! ```
//! use otolith::formats::{Stock, load, open};
//!
//! let stock = open(&load(&["stocks/gag"])?)?;
//! assert!(matches!(stock, Stock::CatchAge { .. }));
//! # Ok::<(), otolith::assessment::Problems>(())
//! ```

/// Declares each format's module, and lists its `Reader`.
macro_rules! formats {
    ($($visibility:vis mod $name:ident;)*) => {
        $($visibility mod $name;)*
        const FORMATS: format::Formats = &[$(&$name::Reader),*];
    };
}

// The first that finds a stock among the files opens it.
formats! {
    pub mod aspic;
    pub mod bam;
    pub mod tables;
    pub mod workbook;
}

mod archive;
mod cells;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod format;
mod limits;
mod log;
mod names;
mod proof;
mod text;
pub mod write;

pub use aspic::production_run;
pub use format::Stock;
pub use limits::MOST_BYTES;
pub use tables::compositions::composition_sheets;
pub(crate) use tables::identify::is_table_file;
pub use tables::identify::table_name;
pub(crate) use tables::schema::{EDITS, UPDATES};
pub use tables::sheet::Sheet;
pub(crate) use tables::updates::{MOST_UPDATED_YEARS, read_updates, written_updates};

use crate::assessment::{self, File, Opened, Problems, Read};
use crate::diagnostics::{Options, Plan, PlanInputs};
use format::{Format, Found};
use log::Log;
use tables::production;
use tables::read::read_with_notes;

/// Reads whatever kind of stock the files hold, in any format, loose or zipped.
pub fn open(files: &[File]) -> Result<Stock, Problems> {
    let (files, log) = unpacked(files)?;
    let plain = |tables| Stock::CatchAge { tables: Box::new(tables), proof: None };
    let found = first_found(|format| format.open(&files, &log))?;
    found.map_or_else(|| read_with_notes(&files, &log).map(plain), Ok)
}

/// [`open`], where only a catch-age assessment will do. Other files are told what they lack.
pub fn open_catch_age(files: &[File]) -> Result<Opened, Problems> {
    let (files, log) = unpacked(files)?;
    let open = |format: &dyn Format| format.open(&files, &log);
    match if is_for_production(&files) { None } else { first_found(open)? } {
        Some(Stock::CatchAge { tables, .. }) => Ok(*tables),
        _ => read_with_notes(&files, &log),
    }
}

/// The ASPIC file among the files or, if there is none, their tables, for the production model.
pub fn open_production(files: &[File]) -> Result<Read<assessment::production::Stock>, Problems> {
    let (files, log) = unpacked(files)?;
    aspic::read_alone(&files, &log).unwrap_or_else(|| production::read(&files, &log))
}

/// Whether the files are for the production model alone, sound or not.
pub fn is_production_only(files: &[File]) -> bool {
    is_for_production(&archive::unpack(FORMATS, files, &Log::default()))
}

/// The bytes of the files that are named, and of those in the folders that some format reads.
#[cfg(not(target_arch = "wasm32"))]
pub fn load(paths: &[impl AsRef<std::path::Path>]) -> Result<Vec<File>, Problems> {
    Ok(disk::load(FORMATS, &Vec::from_iter(paths.iter().map(AsRef::as_ref)))?)
}

/// Whether a file of this name would be read, as some format or as a zip.
pub fn is_readable(name: &str) -> bool {
    archive::is_zip(name) || format::format_of(FORMATS, name).is_some()
}

/// The files as plain CSV, whatever they came in. Another program's file becomes the tables that
/// give the same fit.
pub fn plain_tables(files: &[File]) -> Result<Vec<File>, Problems> {
    let (files, log) = unpacked(files)?;
    Ok(first_found(|format| format.tables(&files, &log))?.unwrap_or(files))
}

/// The tables among the files as plain CSV, out of their zips and workbooks, with other programs'
/// files as they are. A sheet keeps its row numbers, and is named `BOOK.xlsx/SHEET.csv`.
pub fn unpack(files: &[File]) -> Result<Read<Vec<File>>, Problems> {
    let (files, log) = unpacked(files)?;
    log.finish(Some(files))
}

/// The tables among the files, as plain cells and in the order of the manual.
pub fn read_sheets(files: &[File]) -> Result<Vec<Sheet>, Problems> {
    let log = Log::default();
    let sheets = tables::sheets(&archive::unpack(FORMATS, files, &log), &log);
    log.check().map(|()| sheets)
}

/// The tables for the `.rdat` among the files, loose or zipped. `None` if there is none, or if they
/// hold an assessment's tables too.
pub fn convert_bam(files: &[File]) -> Result<Option<bam::Conversion>, Problems> {
    if !files.iter().any(|file| bam::Reader.reads(&file.name) || archive::is_zip(&file.name)) {
        return Ok(None);
    }
    bam::convert(&unpacked(files)?.0)
}

/// The jobs for some checks of a stock, with its sensitivity runs and its ASPIC run. `base` is
/// every parameter's value in the base fit. Nothing is fitted here.
pub fn plan_checks(opened: &Opened, base: &[f64], options: Options) -> Plan {
    let sensitivities = tables::sensitivity::read(opened, base).map(Into::into);
    let aspic_run = production_run(opened).map(|read| Ok(read?.content));
    Plan::of(opened, base, options, PlanInputs { sensitivities, aspic_run })
}

/// It stops at a file that cannot be unpacked, whose tables would only be reported again as missing.
fn unpacked(files: &[File]) -> Result<(Vec<File>, Log), Problems> {
    let log = Log::default();
    let files = archive::unpack(FORMATS, files, &log);
    log.check().map(|()| (files, log))
}

fn first_found<T>(find: impl Fn(&dyn Format) -> Found<T>) -> Found<T> {
    FORMATS.iter().find_map(|&format| find(format).transpose()).transpose()
}

fn is_for_production(files: &[File]) -> bool {
    aspic::is_meant(files) || production::is_meant(files)
}
