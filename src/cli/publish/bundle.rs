//! `otolith bundle`: what the page shows of a bundled stock before its engine has loaded.

use super::Refits;
use crate::cli::paths::OutFolder;
use crate::cli::{Failure, output};
use otolith::bundle;
use otolith::ensemble::Ensemble;
use std::ops::ControlFlow;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Folders of tables; each one's name is its address on the page
    #[arg(required = true)]
    stocks: Vec<PathBuf>,
    /// Refits that are already in this folder are kept, if their tables are unchanged
    #[arg(long, value_name = "DIR")]
    out: OutFolder,
    #[command(flatten)]
    refits: Refits,
}

pub fn run(Arguments { stocks, out, refits }: &Arguments) -> Result<(), Failure> {
    let threads = refits.threads.unwrap_or_else(otolith::jobs::default_threads);
    let (mut listings, mut fits) = (Vec::new(), Vec::new());
    for folder in stocks {
        let id = folder.file_name().unwrap_or_default().to_string_lossy();
        let mut study = otolith::open_paths(&[folder])?;
        let earlier = std::fs::read(out.join(format!("{id}.refits"))).unwrap_or_default();
        let extend = |ensemble: &mut Ensemble| {
            let bar = output::progress_bar("Refitting", refits.trials);
            ensemble.extend(refits.trials, threads, |ensemble| {
                bar.set_position(ensemble.trials().len() as u64);
                ControlFlow::Continue(())
            });
        };
        let (listing, files) =
            bundle::stock(&id, &mut study, (refits.seed, refits.trials), &earlier, extend)
                .map_err(|error| Failure::NotConverged(format!("{id}: {error}")))?;
        output::write_files(out, &files)?;
        listings.push(listing);
        fits.push(study.results()?.clone());
    }
    output::write_files(out, &[bundle::catalogue(&listings, &fits)])
}
