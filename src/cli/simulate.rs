//! `otolith simulate`.

use super::paths::OutFolder;
use super::{Failure, output, seed_or_fresh};
use otolith::presentation::truth_csv;
use otolith::simulate::{Design, simulate};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder for the tables and truth.csv; nothing in it is overwritten
    #[arg(long, value_name = "DIR")]
    out: OutFolder,
    /// Without it, a fresh seed is drawn and shown
    #[arg(long)]
    seed: Option<u64>,
    #[arg(long, default_value_t = Design::default().years)]
    years: usize,
    /// Fleets that land fish
    #[arg(long, default_value_t = Design::default().fleets)]
    fleets: usize,
    /// Scales the error of every observation; 1 is usual for real data
    #[arg(long, default_value_t = Design::default().noise)]
    noise: f64,
}

pub fn run(&Arguments { ref out, seed, years, fleets, noise }: &Arguments) -> Result<(), Failure> {
    let seed = seed_or_fresh(seed)?;
    let mut simulation = simulate(&Design { seed, years, fleets, noise })?;
    simulation.files.push(truth_csv(&simulation.truth));
    output::require_new(simulation.files.iter().map(|file| out.join(&file.name)), "folder")?;
    output::write_files(out, &simulation.files)?;
    output::print(&format!("Wrote a simulated stock with seed {seed} to {}\n", out.display()))
}
