//! `otolith project` and `otolith rebuild`.

use super::options::Options;
use super::stock::Session;
use super::values::{keyword, up_to};
use super::{Failure, ensemble};
use otolith::assessment::Variation;
use otolith::projection::MOST_REPLICATES;
use otolith::projection::rebuilding::TMaxMethod;

#[derive(clap::Args)]
#[group(skip)]
pub struct Scenarios {
    #[command(flatten)]
    pub ensemble: ensemble::Arguments,
    /// Random projections of each scenario
    #[arg(long, default_value_t = 20_000, value_parser = up_to(MOST_REPLICATES))]
    replicates: usize,
    #[command(flatten)]
    pub options: Options,
}

impl Scenarios {
    /// With a fit, and with tables that can be projected.
    pub fn session(&self) -> Result<Session, Failure> {
        let mut stock = self.ensemble.stock.open()?;
        stock.tables_mut().ok().map(|tables| tables.scenarios.clone()).transpose()?;
        let mut session = self.ensemble.session(stock)?;
        session.request.replicates = self.replicates;
        session.selection().since()?;
        Ok(session)
    }
}

pub fn run(arguments: &Scenarios) -> Result<(), Failure> {
    let (Scenarios { ensemble: shared, options, .. }, mut session) =
        (arguments, arguments.session()?);
    options.add_to(&mut session)?;
    shared.refit(&mut session)?;
    ensemble::require_kept(&mut session)?;
    session.present(|shown| {
        let forecasts = shown.scenarios()?;
        let text = || match options.are_given() {
            true => shown.options_text(),
            false => shown.scenarios_text(&forecasts),
        };
        let json = || shown.projections_json(&forecasts, options.are_given());
        shared.delivery.deliver(json, text, || shown.export_with(&forecasts))
    })
}

#[derive(clap::Args)]
pub struct Rebuilding {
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
    /// How T_max is set when T_min is over 10 years: generation (T_min plus one), twice (T_min), or
    /// reduced-f (the time to rebuild at 75% of the fishing limit)
    #[arg(long, value_name = "METHOD", default_value = "generation", value_parser = keyword::<TMaxMethod>)]
    t_max: TMaxMethod,
    /// Draw lognormal recruitment, in place of resampling each fit's own deviations
    #[arg(long)]
    lognormal: bool,
}

pub fn rebuild(given: &Rebuilding) -> Result<(), Failure> {
    let arguments = &given.ensemble;
    let mut session = arguments.session(arguments.stock.open()?)?;
    session.request.replicates = given.replicates;
    let variation = given.lognormal.then_some(Variation::Lognormal);
    let options =
        session.study()?.rebuilding_options(given.start_year, given.target_year, variation)?;
    arguments.refit(&mut session)?;
    ensemble::require_kept(&mut session)?;
    let sampling = session.selection().sampling();
    let analysis =
        session.study()?.rebuilding(options, (given.target_year, given.t_max), sampling)?;
    session.present(|shown| {
        let (json, text) = (|| shown.json(&analysis), || shown.rebuilding_text(&analysis));
        arguments.delivery.deliver(json, text, || shown.export_rebuilding(&analysis))
    })
}
