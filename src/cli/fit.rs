//! `otolith fit`.

use super::{Failure, output};
use indicatif::ProgressBar;
use otolith::fit::FitOptions;
use otolith::input::read_paths;
use otolith::report::{Summary, Weights, plain_text, result_files};
use otolith::results::assess;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of CSV tables, a zip of one, or the tables themselves
    #[arg(required = true)]
    stock: Vec<PathBuf>,
    /// Fix a parameter, or set natural_mortality, release_mortality.FLEET[.FIRST-LAST], or the
    /// multipliers removals.FLEET[.FIRST-LAST] and fecundity
    #[arg(long, value_name = "QUANTITY=VALUE", value_parser = parse_setting)]
    set: Vec<(String, f64)>,
    /// Skip the Hessian, and so the standard errors
    #[arg(long)]
    no_hessian: bool,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
    /// Also write the results to this folder, as CSV tables, JSON and SVG charts
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn parse_setting(text: &str) -> Result<(String, f64), String> {
    let (quantity, value) = text.rsplit_once('=').ok_or("write it as QUANTITY=VALUE")?;
    let number = value.trim().parse().map_err(|_| format!("\"{value}\" is not a number"))?;
    Ok((quantity.trim().to_owned(), number))
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let mut opened = read_paths(&arguments.stock)?;
    let refused =
        arguments.set.iter().filter_map(|(quantity, value)| opened.set(quantity, *value).err());
    let refused: Vec<String> = refused.map(|error| format!("--set {error}")).collect();
    if !refused.is_empty() {
        return Err(Failure(refused));
    }
    let options =
        if arguments.no_hessian { FitOptions::without_hessian() } else { FitOptions::default() };
    // It draws on standard error, and only when that is a terminal.
    let spinner = ProgressBar::new_spinner();
    let results = assess(&opened, options, &mut |progress| {
        spinner.set_message(format!(
            "{} ({} evaluations)",
            progress.stage.description(),
            progress.evaluations
        ));
    });
    spinner.finish_and_clear();

    let summary = Summary::new(&opened.assessment, &results, Weights::AsReported, None);
    if let Some(folder) = &arguments.out {
        output::write_files(folder, &result_files(&results, &summary.figures))?;
    }
    output::print(&if arguments.json { results.to_json() } else { plain_text(&summary) })?;
    if !results.converged {
        results.warnings.iter().take(1).for_each(|failure| output::complain(failure));
    }
    Ok(ExitCode::from(u8::from(!results.converged)))
}
