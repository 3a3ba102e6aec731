//! `otolith convert`.

use super::paths::OutFolder;
use super::{Failure, output};
use otolith::results::to_json;
use otolith::{formats, presentation};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The .rdat, or a folder or zip that holds one
    file: PathBuf,
    /// The folder for the tables; nothing in it is overwritten. Without it, only the proof is shown
    #[arg(long, value_name = "DIR")]
    out: Option<OutFolder>,
    /// Print the proof as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(Arguments { file, out, json }: &Arguments) -> Result<(), Failure> {
    let conversion = formats::convert_bam(&formats::load(&[file])?)?
        .ok_or_else(|| Failure::at(file, "is not an .rdat, and holds none"))?;
    let mut text = presentation::bam::chapter(&conversion.proof).text();
    if let Some(folder) = out {
        // A table left from another stock would be read with these.
        let blanks = formats::Sheet::blanks().into_iter();
        output::require_new(blanks.map(|sheet| folder.join(sheet.name + ".csv")), "folder")?;
        output::write_files(folder, &conversion.files)?;
        text += &format!("\nWrote {} tables to {}\n", conversion.files.len(), folder.display());
    }
    output::print(&if *json { to_json(&conversion.proof) } else { text })
}
