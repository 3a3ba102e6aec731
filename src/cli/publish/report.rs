//! `otolith report`.

use super::Refits;
use crate::cli::options::Options;
use crate::cli::paths::OutFolder;
use crate::cli::stock::StockArguments;
use crate::cli::values::up_to;
use crate::cli::{Failure, output};
use otolith::File;
use otolith::fit::FitOptions;
use otolith::presentation::printable;
use otolith::projection::MOST_REPLICATES;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    stock: StockArguments,
    /// The folder for report.html, and for handout.html if any option is pinned
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: OutFolder,
    #[command(flatten)]
    refits: Refits,
    /// Random projections of each scenario
    #[arg(long, default_value_t = 20_000, value_parser = up_to(MOST_REPLICATES))]
    replicates: usize,
    #[command(flatten)]
    options: Options,
    /// Leave out the checks, which take longest
    #[arg(long)]
    no_checks: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut session = arguments.stock.session(arguments.stock.open()?, FitOptions::default())?;
    session.request.replicates = arguments.replicates;
    arguments.options.add_to(&mut session)?;
    arguments.refits.run(&mut session)?;
    if !arguments.no_checks {
        session.run_checks()?;
    }
    let (report, handout) = session.present(|shown| Ok((shown.report(), shown.handout())))?;
    let mut files = vec![File::new("report.html", report.html())];
    files.extend(handout.map(|handout| File::new("handout.html", handout.html())));
    output::write_files(&arguments.out, &files)?;
    let told = |file: &File| format!("Wrote {}", arguments.out.join(&file.name).display());
    output::print(&printable(&Vec::from_iter(files.iter().map(told))))?;
    session.require_convergence()
}
