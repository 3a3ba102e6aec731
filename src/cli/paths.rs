//! The paths that a command reads and writes, which are checked before its work starts.
//!
//! A flag's type says what it is: a plain `PathBuf` is an input, and is never written over.

use super::Failure;
use super::output::require_writable;
use clap::ArgMatches;
use otolith::formats::{Sheet, is_readable, load, read_sheets, table_name};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// The results' own file of that name, which is no saved ensemble.
const ENSEMBLE_RESULTS: &str = "ensemble.json";

macro_rules! paths {
    ($($(#[$doc:meta])* $name:ident;)+) => {$(
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name(PathBuf);

        impl From<OsString> for $name {
            fn from(text: OsString) -> Self {
                Self(text.into())
            }
        }

        impl std::ops::Deref for $name {
            type Target = Path;

            fn deref(&self) -> &Path {
                &self.0
            }
        }
    )+};
}

paths! {
    /// A file that is written.
    OutFile;
    /// A folder that files are written to, which is made if need be.
    OutFolder;
    /// A saved ensemble, which only its own extension may replace.
    Reopened;
}

/// The running command's.
static CLAIMS: OnceLock<Claims> = OnceLock::new();

struct Claims {
    /// Files and folders, each in full.
    inputs: Vec<PathBuf>,
    /// Files that other flags name, which a folder of results must leave alone.
    named: Vec<PathBuf>,
}

/// The one spelling of a path, with links followed, whether or not it exists yet.
pub fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
        let within = |name| resolved(parent.unwrap_or(Path::new("."))).join(name);
        path.file_name().map_or_else(|| path.to_owned(), within)
    })
}

fn given<T: Clone + Send + Sync + 'static>(matches: &ArgMatches) -> Vec<&T> {
    let of_flag = |id: &clap::Id| matches.try_get_many::<T>(id.as_str()).ok().flatten();
    matches.ids().filter_map(of_flag).flatten().collect()
}

fn is_table(name: &str) -> bool {
    let is_known = Sheet::blanks().iter().any(|table| table.name == name);
    is_known || name == "edits" || name.starts_with("alternative_")
}

/// Whether it is a workbook or a zip with any of a stock's tables in it.
pub fn holds_tables(path: &Path) -> bool {
    let sheets = load(&[path]).and_then(|files| read_sheets(&files)).unwrap_or_default();
    sheets.iter().any(|sheet| is_table(&sheet.name))
}

/// Whether a stock's folder would be read with this file, as it is not with earlier results.
fn is_part_of_stock(path: &Path) -> bool {
    let name = path.to_string_lossy();
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("csv" | "tsv" | "txt") => is_table(&table_name(&name)),
        Some("xlsx") => holds_tables(path),
        _ => path.exists() && is_readable(&name),
    }
}

impl Claims {
    fn require_no_input(&self, path: &Path) -> Result<(), Failure> {
        let target = resolved(path);
        // A table of the stock's folder may be a link to a file elsewhere.
        let entries = self.inputs.iter().flat_map(|input| input.read_dir()).flatten().flatten();
        let mut places = entries.map(|entry| entry.path()).filter(|at| resolved(at) == target);
        let is_beside = target.parent().is_some_and(|of| self.inputs.iter().any(|at| at == of));
        let is_input = self.inputs.contains(&target)
            || is_beside && is_part_of_stock(&target)
            || places.any(|place| is_part_of_stock(&place));
        let refusal = || Failure::at(path, "is an input of this command; choose another name");
        if is_input { Err(refusal()) } else { Ok(()) }
    }
}

fn named_twice(path: &Path) -> Failure {
    Failure::at(path, "would be used for two different files; choose another name")
}

/// Fails unless all that a command is to write can be written, and is none of what it reads.
pub fn check(command: &ArgMatches) -> Result<(), Failure> {
    let (files, folders) = (given::<OutFile>(command), given::<OutFolder>(command));
    let inputs = given::<PathBuf>(command).into_iter().map(|path| resolved(path)).collect();
    let mut claims = Claims { inputs, named: Vec::new() };
    let made = Vec::from_iter(folders.iter().map(|folder| resolved(folder)));
    for folder in &folders {
        require_writable(folder, true)?;
    }
    for file in files {
        let target = resolved(file);
        claims.require_no_input(file)?;
        if claims.named.contains(&target) || made.contains(&target) {
            return Err(named_twice(file));
        }
        let is_to_be_made = |of: &Path| !of.exists() && made.iter().any(|at| at.starts_with(of));
        if !target.parent().is_some_and(is_to_be_made) {
            require_writable(file, false)?;
        }
        claims.named.push(target);
    }
    claims.named.extend(given::<Reopened>(command).into_iter().map(|path| resolved(path)));
    let mut results = made.iter().map(|folder| folder.join(ENSEMBLE_RESULTS));
    if let Some(taken) = results.find(|path| claims.named.contains(path)) {
        return Err(named_twice(&taken));
    }
    CLAIMS.get_or_init(|| claims);
    Ok(())
}

/// For a file of a folder, whose name is not known until the work is done.
pub fn require_unclaimed(path: &Path) -> Result<(), Failure> {
    let Some(claims) = CLAIMS.get().filter(|_| path.exists()) else { return Ok(()) };
    claims.require_no_input(path)?;
    if claims.named.contains(&resolved(path)) { Err(named_twice(path)) } else { Ok(()) }
}
