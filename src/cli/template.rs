//! `otolith template`.

use super::paths::OutFile;
use super::{Failure, bundled, output};
use otolith::simulate::template;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A stock whose tables take the place of the worked example
    stock: Vec<PathBuf>,
    /// The workbook to write, which must not exist
    #[arg(long, value_name = "FILE", default_value = "template.xlsx", value_parser = output::xlsx_path)]
    out: OutFile,
}

pub fn run(Arguments { stock, out }: &Arguments) -> Result<(), Failure> {
    output::require_new([out.to_path_buf()].into_iter(), "name")?;
    let workbook = match stock.is_empty() {
        true => template::workbook()?,
        false => template::workbook_of(&otolith::formats::plain_tables(&bundled::load(stock)?)?)?,
    };
    output::write_file(out, &workbook.bytes)?;
    output::print(&format!("Wrote {}; its first sheet is a guide\n", out.display()))
}
