//! `otolith fit`.

use super::Failure;
use super::stock::{StockArguments, base_fit, require_convergence};
use otolith::fit::FitOptions;
use otolith::report::{Summary, Weights, plain_text, result_files};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    stock: StockArguments,
    /// Skip the Hessian, and so the standard errors
    #[arg(long)]
    no_hessian: bool,
}

pub fn run(Arguments { stock, no_hessian }: &Arguments) -> Result<(), Failure> {
    let opened = stock.open()?;
    let (_, results) = base_fit(
        &opened,
        if *no_hessian { FitOptions::without_hessian() } else { FitOptions::default() },
    );
    let summary = Summary::new(&opened.assessment, &results, Weights::AsReported, None);
    stock.deliver(&results, plain_text(&summary), || result_files(&results, &summary.figures))?;
    require_convergence(&results)
}
