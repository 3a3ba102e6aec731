//! Writing to the terminal and to folders.

use super::Failure;
use otolith::input::File;
use std::io::{ErrorKind, Write};
use std::path::Path;

/// A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output ({error})").into())
        }
        _ => Ok(()),
    }
}

pub fn complain(problem: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "{}", problem.replace(char::is_control, " "));
}

pub fn write_files(folder: &Path, files: &[File]) -> Result<(), Failure> {
    let unwritable =
        |path: &Path, error| format!("{}: cannot be written ({error})", path.display());
    std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    for file in files {
        let path = folder.join(&file.name);
        std::fs::write(&path, &file.bytes).map_err(|error| unwritable(&path, error))?;
    }
    Ok(())
}

/// Drawn on standard error, and only when that is a terminal.
pub fn progress_bar(label: &'static str, length: usize) -> indicatif::ProgressBar {
    let style = indicatif::ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left");
    let bar =
        indicatif::ProgressBar::new(length as u64).with_finish(indicatif::ProgressFinish::AndClear);
    bar.with_style(style.expect("the template is well formed")).with_message(label)
}
