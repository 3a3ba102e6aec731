//! `otolith rebuild`.

use super::Failure;
use super::ensemble::{self, up_to};
use super::project::opening;
use otolith::assessment::Variation;
use otolith::ensemble::{Provenance, Rebuilding};
use otolith::projection::MOST_REPLICATES;
use otolith::projection::rebuilding::{Analysis, LONGEST_WAIT, Options, Strategy};
use otolith::report::{passage_text, rebuilding_files, rebuilding_passage};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    ensemble: ensemble::Arguments,
    /// Random projections, each solved on its own
    #[arg(long, default_value_t = 2000, value_parser = up_to(MOST_REPLICATES))]
    replicates: usize,
    /// The plan's first year [default: that of the scenarios' own rules]
    #[arg(long)]
    start_year: Option<i32>,
    /// When the stock must be rebuilt [default: the start plus T_max]
    #[arg(long)]
    target_year: Option<i32>,
    /// Draw lognormal recruitment, in place of resampling each fit's own deviations
    #[arg(long)]
    lognormal: bool,
}

fn check_year(flag: &str, year: i32, first: i32) -> Result<i32, Failure> {
    let last = first + LONGEST_WAIT;
    if (first..=last).contains(&year) {
        Ok(year)
    } else {
        Err(format!("{flag} must be between {first} and {last}, not {year}").into())
    }
}

pub fn run(given: &Arguments) -> Result<(), Failure> {
    let (arguments, opened) = (&given.ensemble, given.ensemble.stock.open()?);
    let table = opened.scenarios.clone()?;
    let mut options = Options::usual(&opened.assessment, &table.content);
    options.start_year = check_year(
        "--start-year",
        given.start_year.unwrap_or(options.start_year),
        table.content.years.first,
    )?;
    let asked = given
        .target_year
        .map(|year| check_year("--target-year", year, options.start_year + 1))
        .transpose()?;
    if given.lognormal {
        options.variation = Variation::Lognormal;
    }

    let study = arguments.study(opened)?;
    let drawn = study.ensemble.replicates(study.summary.trials, given.replicates);
    let (base, drawn) = study.ensemble.base().zip(drawn).ok_or_else(|| study.none_kept())?;
    let analysis =
        Analysis::new(&study.opened.assessment, &table.content, options, &base.basis, &drawn);
    let timing = analysis.timing();
    let target_year =
        asked.or(timing.t_max.map(|years| options.start_year + years.min(LONGEST_WAIT)));
    let plans = target_year
        .into_iter()
        .flat_map(|year| Strategy::ALL.map(|strategy| (strategy, year)))
        .map(|(strategy, year)| {
            let solved = arguments.run_all(
                strategy.name(),
                &|replicate| analysis.solve(strategy, year, replicate),
                given.replicates,
            )?;
            Ok(analysis.outcome(strategy, year, &solved))
        });
    let plans = plans.collect::<Result<_, Failure>>()?;
    let rebuilding = Rebuilding {
        provenance: Provenance::new(&study.summary, given.replicates, &table),
        timing,
        target_year,
        plans,
    };
    let text =
        opening(&rebuilding.provenance) + "\n" + &passage_text(&rebuilding_passage(&rebuilding));
    arguments.stock.deliver(&rebuilding, text, || rebuilding_files(&rebuilding))
}
