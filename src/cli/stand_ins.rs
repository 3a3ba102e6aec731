//! `otolith stand-ins`.

use super::paths::OutFolder;
use super::stock::Session;
use super::{Failure, bundled, output};
use otolith::assessment::{Parameter, Role};
use otolith::fit::FitOptions;
use otolith::formats::{Sheet, composition_sheets, open_catch_age};
use otolith::model::State;
use otolith::stand_in::match_estimates;
use otolith::study::Stock;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Tables whose parameters.csv holds the published estimates
    stock: PathBuf,
    /// The folder for the two composition tables, which are overwritten
    #[arg(long, value_name = "DIR")]
    out: OutFolder,
}

pub fn run(Arguments { stock, out }: &Arguments) -> Result<(), Failure> {
    let mut opened = open_catch_age(&bundled::load(std::slice::from_ref(stock))?)?;
    opened.assessment.caveats.require_refitting().map_err(Failure::bad)?;
    let scatter = match_estimates(&mut opened.assessment).map_err(Failure::bad)?;
    let sheets = composition_sheets(&opened.assessment);
    output::replace_files(out, &sheets.iter().map(Sheet::file).collect::<Vec<_>>())?;

    sheets.iter().for_each(|sheet| sheet.put_in(&mut opened.files));
    let mut session = Session::new(Stock::open(&opened.files)?, FitOptions::default())?;
    let (results, mut state) = (session.studies.base().results()?, State::new(&opened.assessment));
    state.run(&opened.assessment.values());
    let pairs = results.series.ssb.iter().zip(state.ssb());
    let gaps = pairs.map(|(refit, published)| (refit / published - 1.0).abs());
    let mut text = format!(
        "The stand-ins scatter about their expected values by {scatter:.2}, where real samples have about 1.\n\
         Refitted to them, spawning stock is within {:.2}% of that at the given values. These moved most:\n",
        100.0 * gaps.fold(0.0, f64::max)
    );
    let parameters = opened.assessment.parameters.iter();
    let given = parameters.filter(|one| one.estimate && one.has_start && one.role != Role::LogF);
    let refitted = given.filter_map(|given| Some((given, *results.parameters.get(&given.name)?)));
    let mut moved = Vec::from_iter(refitted);
    let distance = |&(given, now): &(&Parameter, f64)| (given.value - now).abs();
    moved.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
    text.extend(moved.iter().take(5).map(|(given, now)| {
        format!("  {}: {:.4} to {now:.4}\n", given.name.replace(char::is_control, " "), given.value)
    }));
    output::print(&text)?;
    session.require_convergence()
}
