//! `otolith retro`, `sensitivity`, `profile`, `jitter`, `reweight` and `check`.

use super::paths::OutFolder;
use super::stock::{Delivery, Session, StockArguments};
use super::values::{BadValue, number, one_of, up_to};
use super::{Failure, output, seed_or_fresh};
use clap::Args;
use otolith::Problems;
use otolith::assessment::Opened;
use otolith::diagnostics::{Attempt, Check, Options, ProfileRequest};
use otolith::fit::FitOptions;
use otolith::formats::tables::sensitivity::{attach, with_weights};
use std::path::PathBuf;

const MOST_RUNS: usize = 10_000;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Refit without the last years of data, and give Mohn's rho
    Retro(With<Peels>),
    /// Refit under the other assumptions of sensitivities.csv, or under a usual set
    Sensitivity(With<Runs>),
    /// Hold a quantity at a series of values, and show how each kind of data then fits
    Profile(With<Profiles>),
    /// Fit from scattered starting values, to see whether a better fit exists
    Jitter(With<Jitters>),
    /// Reweight the data until each series' normalised residuals have a standard deviation of 1
    Reweight(With<Tables>),
    /// Run every check, and give each one's verdict
    Check(With<All>),
}

#[derive(Args)]
#[group(skip)]
pub struct With<T: Args> {
    #[command(flatten)]
    stock: StockArguments,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    flags: T,
    /// The results do not depend on it [default: all the machine's]
    #[arg(long, value_parser = up_to(1024))]
    threads: Option<usize>,
}

#[derive(Args)]
pub struct Peels {
    /// The most years to remove
    #[arg(long, value_parser = up_to(1000), default_value_t = Options::default().peels)]
    peels: usize,
}

#[derive(Args)]
pub struct Runs {
    /// Take the runs from this table, with the alternative_*.csv and published.csv beside it
    #[arg(long, value_name = "FILE")]
    sensitivities: Option<PathBuf>,
}

#[derive(Args)]
pub struct Profiles {
    /// What to profile; it may be repeated [default: recruitment.log_r0 and natural_mortality]
    #[arg(long, value_name = "QUANTITY[=FROM:TO]", value_parser = parse_profile)]
    quantity: Vec<ProfileRequest>,
    /// Values in each profile
    #[arg(long, value_parser = clap::value_parser!(u16).range(3..=1000))]
    #[arg(default_value_t = Options::default().profile_points as u16)]
    points: u16,
}

#[derive(Args)]
pub struct Jitters {
    /// Scattered starts to fit from
    #[arg(long, value_parser = up_to(MOST_RUNS), default_value_t = Options::default().jitters)]
    jitters: usize,
    /// The standard deviation of a start's move, as a share of the span of its bounds
    #[arg(long, value_parser = parse_spread, default_value_t = Options::default().jitter_spread)]
    spread: f64,
    /// Without it, a fresh seed is drawn and shown
    #[arg(long)]
    seed: Option<u64>,
}

#[derive(Args)]
pub struct Tables {
    /// Write the stock's tables to this folder, with the new weights in series.csv
    #[arg(long, value_name = "DIR")]
    tables: Option<OutFolder>,
}

#[derive(Args)]
pub struct All {
    /// Run only these checks, separated by commas
    #[arg(long, value_name = "CHECKS", value_delimiter = ',', value_parser = parse_check)]
    only: Vec<Check>,
    #[command(flatten)]
    peels: Peels,
    #[command(flatten)]
    runs: Runs,
    #[command(flatten)]
    profiles: Profiles,
    #[command(flatten)]
    jitters: Jitters,
    /// Sets of data to draw from the fit, and refit
    #[arg(long, value_parser = up_to(MOST_RUNS), default_value_t = Options::default().self_tests)]
    self_tests: usize,
}

fn parse_profile(text: &str) -> Result<ProfileRequest, BadValue> {
    let Some((quantity, range)) = text.split_once('=') else {
        return Ok(ProfileRequest::of(text.trim()));
    };
    let (from, to) = range.split_once(':').ok_or(BadValue::Shape("QUANTITY=FROM:TO"))?;
    let range = Some((number(from)?, number(to)?));
    Ok(ProfileRequest { quantity: quantity.trim().to_owned(), range })
}

fn parse_spread(text: &str) -> Result<f64, BadValue> {
    let spread = Some(number(text)?).filter(|&spread| spread > 0.0 && spread <= 1.0);
    spread.ok_or(BadValue::Range("above 0 and at most 1"))
}

fn parse_check(text: &str) -> Result<Check, BadValue> {
    one_of(text, &Check::ALL.map(|check| (check.key(), check))).or(Err(BadValue::Check))
}

/// Puts the command's flags into the plan. `check` has those of all the others.
fn apply(command: &Command, options: &mut Options, opened: &mut Opened) -> Result<(), Failure> {
    let (peels, runs, profiles, jitters) = match command {
        Command::Retro(with) => (Some(&with.flags), None, None, None),
        Command::Sensitivity(with) => (None, Some(&with.flags), None, None),
        Command::Profile(with) => (None, None, Some(&with.flags), None),
        Command::Jitter(with) => (None, None, None, Some(&with.flags)),
        Command::Reweight(_) => return Ok(()),
        Command::Check(With { flags: all, .. }) => {
            options.checks.retain(|check| all.only.is_empty() || all.only.contains(check));
            options.self_tests = all.self_tests;
            (Some(&all.peels), Some(&all.runs), Some(&all.profiles), Some(&all.jitters))
        }
    };
    if let Some(&Peels { peels }) = peels {
        let years = opened.assessment.years.count();
        if peels >= years && peels != Options::default().peels {
            return Err(Failure::bad(format!("--peels {peels}: the stock has only {years} years")));
        }
        options.peels = peels;
    }
    if let Some(Runs { sensitivities: Some(path) }) = runs {
        attach(opened, path)?;
    }
    if let Some(&Profiles { ref quantity, points }) = profiles {
        (options.profiles, options.profile_points) = (quantity.clone(), points.into());
    }
    if let Some(&Jitters { jitters, spread, seed }) = jitters {
        (options.jitters, options.jitter_spread) = (jitters, spread);
        options.seed = seed_or_fresh(seed)?;
    }
    Ok(())
}

pub fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::Retro(with) => check(command, with, &[Check::Retrospective]).map(drop),
        Command::Sensitivity(with) => check(command, with, &[Check::Sensitivity]).map(drop),
        Command::Profile(with) => check(command, with, &[Check::Profile]).map(drop),
        Command::Jitter(with) => check(command, with, &[Check::Jitter]).map(drop),
        Command::Reweight(with) => reweight(command, with),
        Command::Check(with) => check(command, with, &Check::ALL).map(drop),
    }
}

fn check(command: &Command, with: &With<impl Args>, wanted: &[Check]) -> Result<Session, Failure> {
    let (mut stock, mut options) = (with.stock.open_to_refit()?, Options::only(wanted));
    apply(command, &mut options, stock.tables_mut()?)?;
    let mut session = with.stock.session(stock, FitOptions::default())?;
    session.threads = with.threads.unwrap_or(session.threads);
    // A jitter may find the optimum that the base fit missed.
    if options.checks != [Check::Jitter] || !session.study()?.results()?.objective.is_finite() {
        session.require_convergence()?;
    }
    session.study()?.plan_checks(options)?;
    Failure::unless_none("", session.study()?.checks()?.0.problems())?;
    session.run_checks()?;
    session.present(|shown| {
        let chapters = shown.check_chapters();
        let json = || shown.checks_json(&chapters).unwrap_or_default();
        with.delivery.deliver(json, || shown.checks_text(&chapters), || shown.export_with(&[]))
    })?;
    session.require_convergence()?;
    let failed = session.study()?.checks()?.1.failed();
    if failed > 0 && failed == session.study()?.checks()?.0.len() {
        return Err(Failure::NotConverged("No run gave a fit.".to_owned()));
    }
    Ok(session)
}

fn reweight(command: &Command, with: &With<Tables>) -> Result<(), Failure> {
    if with.flags.tables.is_some() && with.stock.has_changes() {
        return Err(Failure::bad(
            "--tables cannot go with --set, --assume or --without, which the tables would not hold",
        ));
    }
    let session = check(command, with, &[Check::Weights])?;
    let Some(folder) = &with.flags.tables else { return Ok(()) };
    let (plan, findings) = session.studies.base().checks()?;
    let reweighted = findings.diagnosis(plan).weights.and_then(|found| found.reweighted);
    let weights = reweighted.and_then(Attempt::run).into_iter().flat_map(|run| &run.weights);
    let weights = weights.map(|new| (new.series.as_str(), new.weight));
    let mut files = with_weights(&plan.opened().files, weights).map_err(Problems::from)?;
    for file in &mut files {
        file.name = file.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
    }
    output::write_files(folder, &files)
}
