//! `otolith project`.

use super::options::Options;
use super::values::up_to;
use super::{Failure, ensemble};
use otolith::projection::MOST_REPLICATES;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    ensemble: ensemble::Arguments,
    /// Random projections of each scenario
    #[arg(long, default_value_t = 20_000, value_parser = up_to(MOST_REPLICATES))]
    replicates: usize,
    #[command(flatten)]
    options: Options,
}

pub fn run(Arguments { ensemble: shared, replicates, options }: &Arguments) -> Result<(), Failure> {
    let mut stock = shared.stock.open()?;
    stock.tables_mut().ok().map(|tables| tables.scenarios.clone()).transpose()?;
    let mut session = shared.session(stock)?;
    session.request.replicates = *replicates;
    options.add_to(&mut session)?;
    shared.refit(&mut session)?;
    ensemble::require_kept(&mut session)?;
    let sampling = session.sampling();
    let forecasts = session.study()?.scenarios(sampling)?;
    session.present(|shown| {
        let text = || match options.are_given() {
            true => shown.options_text(),
            false => shown.scenarios_text(&forecasts),
        };
        let json = || shown.projections_json(&forecasts, options.are_given());
        shared.delivery.deliver(json, text, || shown.export_with(&forecasts))
    })
}
