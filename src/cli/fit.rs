//! `otolith fit`.

use super::Failure;
use super::stock::{Delivery, StockArguments};
use otolith::fit::FitOptions;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    stock: StockArguments,
    #[command(flatten)]
    delivery: Delivery,
    /// Skip the Hessian, and so the standard errors
    #[arg(long)]
    no_hessian: bool,
}

pub fn run(Arguments { stock, delivery, no_hessian }: &Arguments) -> Result<(), Failure> {
    let options = if *no_hessian { FitOptions::without_hessian() } else { FitOptions::default() };
    let mut session = stock.session(stock.open()?, options)?;
    session.present(|shown| {
        delivery.deliver(|| shown.fit_json(&[]), || shown.fit_text(&[]), || shown.export_with(&[]))
    })?;
    session.require_convergence()
}
