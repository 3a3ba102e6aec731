//! `otolith production`.

use super::stock::{Delivery, Session};
use super::values::{BadValue, keyword, number, pair, up_to};
use super::{Failure, bundled, seed_or_fresh};
use otolith::assessment::Keyword;
use otolith::fit::FitOptions;
use otolith::production::{self, Harvest, Loss, MOST_TRIALS, Plan, Shape};
use otolith::study::Stock;
use std::fmt::Display;
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// An ASPIC 5 .inp file, removals.csv and indices.csv, or a full assessment
    #[arg(required = true)]
    stock: Vec<PathBuf>,
    /// Use a full assessment's own removals and indices, even if it has an .inp file
    #[arg(long)]
    from_tables: bool,
    /// Leave out the data after this year
    #[arg(long, value_name = "YEAR")]
    last_year: Option<u16>,
    /// logistic, fox or pella_tomlinson
    #[arg(long, value_parser = keyword::<Shape>)]
    shape: Option<Shape>,
    /// least_squares, least_absolute_values or lognormal
    #[arg(long, value_parser = keyword::<Loss>)]
    objective: Option<Loss>,
    /// Make the indices into one, by Conn's hierarchical method
    #[arg(long)]
    combine: bool,
    /// Fix b1_over_k, msy, k, f_msy, exponent or index.INDEX.q, or set msst
    #[arg(long, value_name = "QUANTITY=VALUE", value_parser = pair::<f64>)]
    set: Vec<(String, f64)>,
    /// Weight an index, known by its name or number; 0 leaves it out
    #[arg(long, value_name = "INDEX=WEIGHT", value_parser = pair::<f64>)]
    weight: Vec<(String, f64)>,
    /// Compare an index with the biomass this many years later
    #[arg(long, value_name = "INDEX=YEARS", value_parser = pair::<i8>)]
    lag: Vec<(String, i8)>,
    /// Let an index's catchability rise each year by this share of its first year's
    #[arg(long, value_name = "INDEX=RATE", value_parser = pair::<f64>)]
    q_rise: Vec<(String, f64)>,
    /// The year in which those rises end
    #[arg(long, value_name = "YEAR", requires = "q_rise")]
    q_rises_until: Option<u16>,
    /// Bootstrap refits [default: as an .inp file asks, or none]
    #[arg(long, value_parser = clap::value_parser!(u32).range(0..=MOST_TRIALS as i64))]
    trials: Option<u32>,
    /// [default: an .inp file's, or a fresh one, which is shown]
    #[arg(long)]
    seed: Option<u64>,
    /// The results do not depend on it [default: all the machine's]
    #[arg(long, value_parser = up_to(1024))]
    threads: Option<usize>,
    /// How much of the trials each interval holds, in percent [default: 80]
    #[arg(long, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(1..100))]
    interval: Option<u8>,
    /// Project the stock's scenarios, or the usual ones
    #[arg(long)]
    project: bool,
    /// Project this yearly catch, in the stock's unit
    #[arg(long, value_parser = amount)]
    catch: Vec<f64>,
    /// Project this F
    #[arg(long, value_parser = amount)]
    f: Vec<f64>,
    /// How many years to project [default: 15]
    #[arg(long, value_parser = up_to(300))]
    years: Option<usize>,
    #[command(flatten)]
    delivery: Delivery,
}

fn amount(text: &str) -> Result<f64, BadValue> {
    let amount = Some(number(text)?).filter(|value| (0.0..=1e30).contains(value));
    amount.ok_or(BadValue::Range("a number, and not below 0"))
}

impl Arguments {
    fn open(&self) -> Result<Stock, Failure> {
        let mut stock = bundled::open(&self.stock)?;
        if stock.production_mut().is_some() {
            return Ok(stock);
        }
        let run = if self.from_tables { None } else { stock.production_run()? };
        run.map_or_else(|| Ok(Session::converged(stock)?.studies.base().in_weight()?), Ok)
    }

    /// Says which flags changed the data or the model, so that every result can.
    fn note_changes(&self, stock: &mut Stock) {
        let mut note = |name: &str, value: &dyn Display| stock.note_override(name, value);
        self.shape.inspect(|shape| note("shape", &shape.word()));
        self.objective.inspect(|loss| note("objective", &loss.word()));
        self.combine.then(|| note("indices", &"combined"));
        self.last_year.inspect(|year| note("last year", year));
        self.set.iter().for_each(|(quantity, value)| note(quantity, value));
        for (what, values) in [("weight", &self.weight), ("rise in catchability", &self.q_rise)] {
            values.iter().for_each(|(key, value)| note(&format!("{what} of index {key}"), value));
        }
        self.lag.iter().for_each(|(key, years)| note(&format!("lag of index {key}"), years));
    }

    fn change(&self, stock: &mut production::Stock) -> Result<(), Failure> {
        self.last_year.map_or(Ok(()), |year| stock.truncate(year.into())).map_err(Failure::bad)?;
        stock.exponent = self.shape.map_or(stock.exponent, Shape::exponent);
        stock.loss = self.objective.unwrap_or(stock.loss);
        stock.combines_indices |= self.combine;
        stock.interval_percent = self.interval.unwrap_or(stock.interval_percent);
        for (quantity, value) in &self.set {
            Failure::unless_none("--set ", stock.set_quantity(quantity, *value).err())?;
        }
        for (key, weight) in &self.weight {
            if !(*weight == 0.0 || (1e-6..=1e6).contains(weight)) {
                let rule = "must be 0, or between 0.000001 and 1000000";
                return Err(Failure::bad(format!("--weight {key}: {rule}")));
            }
            stock.find_index(key).map_err(Failure::bad)?.weighting.weight = *weight;
        }
        for (key, lag) in &self.lag {
            stock.find_index(key).map_err(Failure::bad)?.lag = i32::from(*lag);
        }
        for (key, rate) in &self.q_rise {
            if !(-0.5..=0.5).contains(rate) {
                let rule = "must be between -0.5 and 0.5, as 0.02 for 2%";
                return Err(Failure::bad(format!("--q-rise {key}: {rule}")));
            }
            let index = stock.find_index(key).map_err(Failure::bad)?;
            (index.q_rise, index.q_rises_until) = (*rate, self.q_rises_until.map(i32::from));
        }
        Ok(())
    }

    fn plans(&self, stock: &production::Stock) -> Vec<Plan> {
        let plan = |name: String, rule| Plan { name, steps: vec![(stock.years.last + 1, rule)] };
        let by_catch = |&catch| plan(format!("A catch of {catch}"), Harvest::Catch(catch));
        let mut plans = Vec::from_iter(self.catch.iter().map(by_catch));
        plans.extend(self.f.iter().map(|&f| plan(format!("F of {f}"), Harvest::F(f))));
        if self.project || plans.is_empty() && self.years.is_some() {
            plans.extend(production::usual_plans(stock));
        }
        plans
    }

    pub fn run(&self) -> Result<(), Failure> {
        let mut stock = self.open()?;
        self.note_changes(&mut stock);
        let read = stock.production_mut().expect("`open` gives a production model's stock");
        self.change(&mut read.content)?;
        read.defaults.retain(|chosen| !self.overrides(&chosen.name));
        let given = read.content.clone();
        let mut session = Session::new(stock, FitOptions::default())?;
        session.threads = self.threads.unwrap_or(session.threads);
        let trials = self.trials.map_or(given.trials, |count| count as usize);
        session.refit(trials, seed_or_fresh(self.seed.or(given.seed))?)?;
        let last_year =
            self.years.map_or(given.projection_last_year, |years| given.years.last + years as i32);
        let follow = |plan: Plan| session.studies.base().follow(&plan, last_year);
        let forecasts = Vec::from_iter(self.plans(&given).into_iter().filter_map(follow));
        session.present(|shown| {
            let (json, text) = (|| shown.fit_json(&forecasts), || shown.fit_text(&forecasts));
            self.delivery.deliver(json, text, || shown.export_with(&forecasts))
        })?;
        session.require_convergence()
    }

    /// Whether a flag takes the place of this default.
    fn overrides(&self, default: &str) -> bool {
        let is_set = |name: &str| self.set.iter().any(|(quantity, _)| quantity == name);
        match default {
            "shape" => self.shape.is_some() || is_set("exponent"),
            "objective" => self.objective.is_some(),
            "f_msy" => is_set("f_msy") || is_set("k"),
            name => is_set(name),
        }
    }
}
