//! The command line: a thin boundary around the library.

mod fit;
mod output;
mod simulate;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

#[derive(Parser)]
#[command(
    version,
    about,
    after_help = "Exit status: 0 done, 1 the fit did not converge, 2 bad input."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Fit an assessment, and report its status and benchmarks
    Fit(fit::Arguments),
    /// Write the tables of a simulated stock, with its truth
    Simulate(simulate::Arguments),
}

/// Why a command could not be carried out: a line for each problem.
struct Failure(Vec<String>);

impl From<otolith::input::Problems> for Failure {
    fn from(problems: otolith::input::Problems) -> Self {
        Self(problems.0.iter().map(ToString::to_string).collect())
    }
}

impl From<String> for Failure {
    fn from(problem: String) -> Self {
        Self(vec![problem])
    }
}

pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
    };
    outcome.unwrap_or_else(|Failure(problems)| {
        problems.iter().for_each(|problem| output::complain(problem));
        ExitCode::from(2)
    })
}
