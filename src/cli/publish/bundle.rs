//! `otolith bundle`: what the page shows of a bundled stock before its engine has loaded.

use super::Refits;
use crate::cli::{Failure, output};
use otolith::bundle;
use otolith::ensemble::Ensemble;
use otolith::input::read_paths;
use std::ops::ControlFlow;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Folders of tables; each one's name is its address on the page
    #[arg(required = true)]
    stocks: Vec<PathBuf>,
    /// Refits that are already in this folder are kept, if their tables are unchanged
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    refits: Refits,
}

pub fn run(Arguments { stocks, out, refits }: &Arguments) -> Result<(), Failure> {
    let threads = refits.threads.unwrap_or_else(otolith::jobs::default_threads);
    let (mut listings, mut fits) = (Vec::new(), Vec::new());
    for folder in stocks {
        let (id, opened) =
            (folder.file_name().unwrap_or_default().to_string_lossy(), read_paths(&[folder])?);
        let failure = format!("{}: the fit did not converge.", opened.assessment.name);
        let earlier = std::fs::read(out.join(format!("{id}.refits"))).unwrap_or_default();
        let extend = |ensemble: &mut Ensemble| {
            let bar = output::progress_bar("Refitting", refits.trials);
            ensemble.extend(refits.trials, threads, |ensemble| {
                bar.set_position(ensemble.trials().len() as u64);
                ControlFlow::Continue(())
            });
        };
        let bundled = bundle::stock(&id, opened, (refits.seed, refits.trials), &earlier, extend)
            .ok_or(Failure::NotConverged(failure))?;
        output::write_files(out, &bundled.files)?;
        listings.push(bundled.listing);
        fits.push(bundled.results);
    }
    output::write_files(out, &[bundle::catalogue(&listings, &fits)])
}
