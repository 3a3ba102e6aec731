//! `otolith ensemble`, and the refits that the projections start from.

use super::interrupt::Watch;
use super::paths::{OutFile, Reopened, resolved};
use super::stock::{Delivery, Session, StockArguments};
use super::values::up_to;
use super::{Failure, output, seed_or_fresh};
use otolith::ensemble::MOST_TRIALS;
use otolith::fit::FitOptions;
use otolith::study::{Stock, Study};
use std::path::{Path, PathBuf};

const USUAL_TRIALS: usize = 4000;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    pub stock: StockArguments,
    #[command(flatten)]
    pub delivery: Delivery,
    /// Refits to make [default: 4000, or as many as --open has]
    #[arg(long, value_parser = up_to(MOST_TRIALS))]
    trials: Option<usize>,
    /// Without it, a fresh seed is drawn and shown
    #[arg(long, conflicts_with = "open")]
    seed: Option<u64>,
    /// The results do not depend on it [default: all the machine's]
    #[arg(long, value_parser = up_to(1024))]
    threads: Option<usize>,
    /// Start from a saved ensemble, and add only the trials that it lacks
    #[arg(long, value_name = "FILE")]
    open: Option<Reopened>,
    /// Save the ensemble
    #[arg(long, value_name = "FILE")]
    save: Option<OutFile>,
}

impl Arguments {
    /// With a fit that refits can start from.
    pub fn session(&self, mut stock: Stock) -> Result<Session, Failure> {
        if let Ok(tables) = stock.tables_mut() {
            tables.uncertainty.clone()?;
            if self.open.is_some() || self.save.is_some() {
                tables.assessment.caveats.require_refitting().map_err(Failure::bad)?;
            }
        }
        let mut session = self.stock.session(stock, FitOptions::default())?;
        session.threads = self.threads.unwrap_or(session.threads);
        session.require_convergence()?;
        let no_status =
            "the base fit has no reference point, so there is no status to be unsure of";
        session.study()?.status().ok_or(Failure::bad(no_status))?;
        Ok(session)
    }

    pub fn refit(&self, session: &mut Session) -> Result<(), Failure> {
        let (mut trials, mut seed) = (USUAL_TRIALS, self.seed);
        if let Some(path) = &self.open {
            let bytes = std::fs::read(&**path).map_err(|error| Failure::at(path, error))?;
            let study = session.study()?;
            study.restore(&bytes).map_err(|error| Failure::at(path, error))?;
            (trials, seed) = (study.trials(), Some(study.seed()));
        }
        let (seed, watch) = (seed_or_fresh(seed)?, Watch::start());
        session.refit_until(self.trials.unwrap_or(trials), seed, &|| watch.is_pressed())?;
        let study = session.study()?;
        // A run that was cut short must not take the place of another run's file.
        let is_extended = |path: &Path| self.open.as_deref().map(resolved) == Some(resolved(path));
        let is_free = |path: &&Path| !watch.is_pressed() || !path.exists() || is_extended(path);
        let path = self.save.as_deref().filter(is_free);
        if let Some(Err(failure)) = path.map(|path| output::write_file(path, &study.save(None))) {
            let kept = keep_aside(study).map(|spare| resumption(&spare));
            return Err(failure.and(kept.ok()));
        } else if !watch.is_pressed() {
            return Ok(());
        }
        let path = path.map_or_else(|| keep_aside(study), |path| Ok(path.to_owned()))?;
        Err(Failure::Interrupted(format!(
            "Stopped after {} trials. {}",
            study.trials(),
            resumption(&path)
        )))
    }
}

/// Saves trials that have no file of their own to go to.
fn keep_aside(study: &Study) -> Result<PathBuf, Failure> {
    let name = format!("otolith-ensemble-{}-{}.json", study.seed(), std::process::id());
    let path = std::env::temp_dir().join(name);
    output::write_file(&path, &study.save(None)).map(|()| path)
}

fn resumption(path: &Path) -> String {
    format!("The trials are saved: go on with --open {} and the --trials wanted.", path.display())
}

/// Stored results have no trials to lose.
pub fn require_kept(session: &mut Session) -> Result<(), Failure> {
    let wanted = session.request.trials;
    let Ok(all) = session.study()?.ensemble(wanted) else { return Ok(()) };
    let failure = Failure::NotConverged(format!("None of the {} trials was kept.", all.trials));
    if all.kept == 0 && all.trials > 0 { Err(failure) } else { Ok(()) }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut session = arguments.session(arguments.stock.open_to_refit()?)?;
    arguments.refit(&mut session)?;
    session.present(|shown| {
        let (json, text) = (|| shown.ensemble_json(), || shown.ensemble_text());
        arguments.delivery.deliver(json, text, || shown.export_with(&[]))
    })?;
    require_kept(&mut session)
}
