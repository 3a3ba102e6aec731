//! What the commands on a stock share: opening it with its changes, and where results go.

use super::paths::{OutFile, OutFolder};
use super::{Failure, bundled, output};
use indicatif::ProgressBar;
use otolith::fit::FitOptions;
use otolith::presentation::{Export, Request, Selection, Settings, Units};
use otolith::study::{Stock, Studies, Work};
use otolith::{Presentation, Sampling, Study};
use std::ops::ControlFlow;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct StockArguments {
    /// A folder of CSV tables, a zip of one, the tables themselves, a workbook, another program's
    /// file, or a bundled stock's name
    #[arg(required = true)]
    stock: Vec<PathBuf>,
    /// Fix a parameter, or set natural_mortality, release_mortality.FLEET[.FIRST-LAST], or the
    /// multipliers removals.FLEET[.FIRST-LAST], removals.sector:SECTOR and fecundity. Refits then do
    /// not draw it
    #[arg(long, value_name = "QUANTITY=VALUE", value_parser = super::values::pair::<f64>)]
    set: Vec<(String, f64)>,
    #[command(flatten)]
    assumptions: Assumptions,
    /// Weights in pounds or tonnes, in all that is for reading [default: as the tables report them]
    #[arg(long, value_parser = super::values::units)]
    units: Option<Units>,
}

#[derive(clap::Args)]
pub struct Assumptions {
    /// As --set, but refits keep their spread around the new value, as on the page
    #[arg(long, value_name = "QUANTITY=VALUE", value_parser = super::values::pair::<f64>)]
    assume: Vec<(String, f64)>,
    /// Leave out a series: index.FLEET, age_composition.FLEET or length_composition.FLEET
    #[arg(long, value_name = "DATA.FLEET")]
    without: Vec<String>,
}

#[derive(clap::Args)]
pub struct Delivery {
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
    /// Also write the results to this folder, as CSV tables, JSON and SVG charts
    #[arg(long, value_name = "DIR")]
    out: Option<OutFolder>,
    /// Also write the tables of results to this .xlsx, a sheet for each
    #[arg(long, value_name = "FILE", value_parser = output::results_workbook_path)]
    workbook: Option<OutFile>,
}

/// A stock's studies and what is asked of them, as the page would hold them.
pub struct Session {
    pub studies: Studies,
    pub request: Request,
    pub threads: usize,
}

impl Assumptions {
    /// As they stand in the page's address.
    pub fn settings(&self) -> Settings {
        let set = self.assume.iter().map(|(key, value)| (format!("set.{key}"), value.to_string()));
        let unused = self.without.iter().map(|series| (format!("use.{series}"), "no".to_owned()));
        set.chain(unused).collect()
    }
}

impl StockArguments {
    pub fn has_changes(&self) -> bool {
        !self.set.is_empty() || !self.assumptions.settings().is_empty()
    }

    pub fn open(&self) -> Result<Stock, Failure> {
        let mut stock = bundled::open(&self.stock)?;
        let refused =
            self.set.iter().filter_map(|(quantity, value)| stock.fix(quantity, *value).err());
        Failure::unless_none("--set ", refused)?;
        Ok(stock)
    }

    /// For a command that fits the model many times.
    pub fn open_to_refit(&self) -> Result<Stock, Failure> {
        let mut stock = self.open()?;
        if let Ok(tables) = stock.tables_mut() {
            tables.assessment.caveats.require_refitting().map_err(Failure::bad)?;
        }
        Ok(stock)
    }

    /// Fits the stock, and then fits it under the assumptions, if there are any.
    pub fn session(&self, stock: Stock, options: FitOptions) -> Result<Session, Failure> {
        let mut session = Session::new(stock, options)?;
        (session.request.units, session.request.settings) =
            (self.units, self.assumptions.settings());
        Failure::unless_none("", session.selection().faults())?;
        Ok(session)
    }
}

impl Session {
    pub fn new(stock: Stock, options: FitOptions) -> Result<Self, Failure> {
        // It draws on standard error, and only when that is a terminal.
        let spinner = ProgressBar::new_spinner();
        let study = Study::new(stock, options, &mut |progress| {
            let (stage, evaluations) = (progress.stage.description(), progress.evaluations);
            spinner.set_message(format!("{stage} ({evaluations} evaluations)"));
        });
        spinner.finish_and_clear();
        let Sampling { trials, replicates, threads } = Sampling::default();
        let request = Request { trials, replicates, ..Request::default() };
        Ok(Self { studies: Studies::new(study?), request, threads })
    }

    /// For a command that needs only the optimum of the tables as they stand.
    pub fn converged(stock: Stock) -> Result<Self, Failure> {
        let mut session = Self::new(stock, FitOptions::without_hessian())?;
        session.require_convergence()?;
        Ok(session)
    }

    pub fn selection(&self) -> Selection<'_> {
        let mut selection = Selection::new(&self.studies, &self.request);
        (selection.threads, selection.this_year) = (self.threads, this_year());
        selection
    }

    /// The study under the command's own assumptions.
    pub fn study(&mut self) -> Result<&mut Study, Failure> {
        let assumptions = self.selection().assumptions().to_vec();
        Ok(self.studies.get_mut(&assumptions)?)
    }

    /// Gives this study, and those of the pinned options, the refits that they lack.
    pub fn refit(&mut self, trials: usize, seed: u64) -> Result<(), Failure> {
        self.refit_until(trials, seed, &|| false)
    }

    /// The same, but it stops early once `is_stopped`.
    pub fn refit_until(
        &mut self,
        trials: usize,
        seed: u64,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<(), Failure> {
        self.request.trials = trials;
        self.studies.use_seed(seed);
        let (sampling, sets) = (self.selection().sampling(), self.selection().assumption_sets());
        for assumptions in sets {
            let study = self.studies.get_mut(&assumptions)?;
            let bar = output::progress_bar("Refitting", study.pending(Work::Trials, trials).len());
            study.run_trials(sampling, || {
                bar.inc(1);
                if is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            if is_stopped() {
                break;
            }
        }
        Ok(())
    }

    pub fn run_checks(&mut self) -> Result<(), Failure> {
        let (threads, study) = (self.threads, self.study()?);
        let bar = output::progress_bar("Checking", study.pending(Work::Checks, 0).len());
        study.run_checks(threads, || bar.inc(1));
        Ok(())
    }

    pub fn require_convergence(&mut self) -> Result<(), Failure> {
        self.study()?.failure().map_or(Ok(()), |cause| Err(Failure::NotConverged(cause.to_owned())))
    }

    pub fn present<T>(
        &self,
        make: impl FnOnce(&Presentation) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        make(&self.selection().presentation()?)
    }
}

/// In UTC, by the mean length of a year, which is right to within a day of New Year.
fn this_year() -> Option<i32> {
    const SECONDS_A_YEAR: u64 = 31_556_952;
    Some(1970 + (std::time::UNIX_EPOCH.elapsed().ok()?.as_secs() / SECONDS_A_YEAR) as i32)
}

impl Delivery {
    /// Each form is made only if it is wanted.
    pub fn deliver(
        &self,
        json: impl FnOnce() -> String,
        text: impl FnOnce() -> String,
        export: impl FnOnce() -> Export,
    ) -> Result<(), Failure> {
        let is_written = self.out.is_some() || self.workbook.is_some();
        let export = if is_written { export() } else { Export::default() };
        if let Some(folder) = &self.out {
            output::write_files(folder, &export.files())?;
        }
        if let Some(path) = &self.workbook {
            output::write_file(path, &export.workbook().map_err(Failure::bad)?)?;
        }
        output::print(&if self.json { json() } else { text() })
    }
}
