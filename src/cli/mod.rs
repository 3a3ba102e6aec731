//! The command line: a thin boundary around the library.

mod advice;
mod bundled;
mod catch_curve;
mod checks;
mod convert;
mod ensemble;
mod fit;
mod interrupt;
mod options;
mod output;
mod paths;
mod production;
mod project;
mod publish;
mod simulate;
mod stand_ins;
mod stock;
mod template;
mod values;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use otolith::{Problems, StudyError, presentation::printable};
use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

#[derive(Parser)]
#[command(version, about)]
#[command(
    after_help = "Exit status: 0 done, 1 the fit did not converge, 2 bad input, 130 stopped by Ctrl-C."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Fit an assessment, and report its status and benchmarks
    Fit(fit::Arguments),
    /// Measure the uncertainty with many refits to redrawn data and inputs
    Ensemble(ensemble::Arguments),
    /// Project each scenario, from the base fit and from the ensemble
    Project(project::Scenarios),
    /// Work out catch limits: the OFL, the ABC and each sector's ACL, and its days of season
    Advice(Box<advice::Arguments>),
    /// Find the time to rebuild, and the constant F and constant catch that just rebuild
    Rebuild(project::Rebuilding),
    #[command(flatten)]
    Checks(checks::Command),
    /// Fit a surplus production model (ASPIC) to catch and indices, and project it
    Production(Box<production::Arguments>),
    /// Estimate total mortality from age samples alone, beside the model's
    CatchCurve(catch_curve::Arguments),
    /// Turn BAM's .rdat output into tables, and show the proof that they are BAM's model
    Convert(convert::Arguments),
    /// Write one printable HTML report, and a one-page handout of pinned options
    Report(publish::report::Arguments),
    /// Write the single-file page with your own stocks, ensembles and pinned options inside
    Pack(publish::pack::Arguments),
    /// Fit stocks and run their ensembles for the site to carry
    Bundle(publish::bundle::Arguments),
    /// Make stand-ins for age and length samples, at which published estimates are the optimum
    StandIns(stand_ins::Arguments),
    /// Write the tables of a simulated stock, with its truth
    Simulate(simulate::Arguments),
    /// Write a workbook to fill in, with a worked example
    Template(template::Arguments),
}

/// Why a command could not be carried out.
enum Failure {
    /// A line for each problem.
    BadInput(Vec<String>),
    NotConverged(String),
    /// By Ctrl-C, with what was kept.
    Interrupted(String),
}

impl Failure {
    fn bad(problem: impl Display) -> Self {
        Self::BadInput(vec![problem.to_string()])
    }

    fn at(path: &Path, cause: impl Display) -> Self {
        Self::bad(format!("{}: {cause}", path.display()))
    }

    /// With another line after its own.
    fn and(mut self, line: Option<String>) -> Self {
        if let Self::BadInput(lines) = &mut self {
            lines.extend(line);
        }
        self
    }

    /// Fails with all the problems, each after the flag that it is about.
    fn unless_none(flag: &str, problems: impl IntoIterator<Item: Display>) -> Result<(), Self> {
        let lines = Vec::from_iter(problems.into_iter().map(|problem| format!("{flag}{problem}")));
        if lines.is_empty() { Ok(()) } else { Err(Self::BadInput(lines)) }
    }
}

impl From<Problems> for Failure {
    fn from(problems: Problems) -> Self {
        Self::BadInput(problems.0.iter().map(ToString::to_string).collect())
    }
}

impl From<StudyError> for Failure {
    fn from(error: StudyError) -> Self {
        match error {
            StudyError::Tables(problems) => problems.into(),
            StudyError::Year { role, year, first, last } => {
                Self::bad(format!("--{role}-year must be between {first} and {last}, not {year}"))
            }
            other => Self::bad(other),
        }
    }
}

pub fn run() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let checked = matches.subcommand().map_or(Ok(()), |(_, command)| paths::check(command));
    let outcome = checked.and_then(|()| match arguments.command {
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Ensemble(arguments) => ensemble::run(&arguments),
        Command::Project(arguments) => project::run(&arguments),
        Command::Advice(arguments) => advice::run(&arguments),
        Command::Rebuild(arguments) => project::rebuild(&arguments),
        Command::Checks(command) => checks::run(&command),
        Command::Production(arguments) => arguments.run(),
        Command::CatchCurve(arguments) => arguments.run(),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Report(arguments) => publish::report::run(&arguments),
        Command::Pack(arguments) => publish::pack::run(&arguments),
        Command::Bundle(arguments) => publish::bundle::run(&arguments),
        Command::StandIns(arguments) => stand_ins::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Template(arguments) => template::run(&arguments),
    });
    let (status, problems) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::NotConverged(cause)) => (1, vec![cause]),
        Err(Failure::BadInput(problems)) => (2, problems),
        Err(Failure::Interrupted(kept)) => (130, vec![kept]),
    };
    // There is nowhere left to report a failure of standard error.
    let _ = std::io::stderr().write_all(printable(&problems).as_bytes());
    ExitCode::from(status)
}

fn seed_or_fresh(seed: Option<u64>) -> Result<u64, Failure> {
    let fresh = seed.map_or_else(otolith::simulate::fresh_seed, Ok);
    fresh.map_err(|error| Failure::bad(format!("no seed could be drawn ({error}); give --seed")))
}
