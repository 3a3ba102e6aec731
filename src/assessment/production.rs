//! A stock as a surplus production model sees it: one biomass, its removals and its indices.

use super::{Domain, OutOfDomain, Prior, Unit, Weighting, Years, keywords, suggestion};

/// The most trials in one bootstrap.
pub const MOST_TRIALS: usize = 20_000;

/// A stock's catch and indices, and how to fit a production model to them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stock {
    /// As it is shown to readers.
    pub name: String,
    /// Where the data come from.
    pub source: Option<String>,
    /// Those of the catch.
    pub years: Years,
    /// Landings and dead discards of all fleets, by year.
    pub catch: Vec<f64>,
    /// Of the catch, and so of the biomass. An ASPIC file does not say.
    pub unit: Option<Unit>,
    /// Of abundance, in weight.
    pub indices: Vec<Index>,
    /// The first year's biomass, as a share of K.
    pub b1_over_k: Parameter,
    /// In the unit of the catch.
    pub msy: Parameter,
    /// Either fixes the other, given MSY and the shape.
    pub size: Size,
    /// `n` in the production function: 2 is logistic, and 1 is Fox's.
    pub exponent: Parameter,
    /// What the fit minimises.
    pub loss: Loss,
    /// The weight of `ln(B1/K)` as a residual, when B1 exceeds K.
    pub b1_penalty: f64,
    /// A year's F stops here, even short of the catch.
    pub max_f: f64,
    /// Whether the indices are made into one before the fit.
    pub combines_indices: bool,
    /// The share of B_MSY below which the stock is overfished.
    pub msst: f64,
    /// The bootstrap that the input asks for.
    pub trials: usize,
    /// The bootstrap's, if the input gives one.
    pub seed: Option<u64>,
    /// How much its intervals hold.
    pub interval_percent: u8,
    /// Those to project.
    pub plans: Vec<Plan>,
    /// Where their projections end.
    pub projection_last_year: i32,
}

/// Which of K and F_MSY is a parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    /// The carrying capacity.
    K(Parameter),
    /// The F that gives MSY.
    FMsy(Parameter),
}

/// A positive number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    /// The fixed value, or the first of the starts.
    pub value: f64,
    /// Whether the fit may move it.
    pub estimate: bool,
    /// The least that an estimate may be.
    pub lower: f64,
    /// The most that an estimate may be.
    pub upper: f64,
    /// It counts only while the parameter is estimated.
    pub prior: Option<Prior>,
}

/// A series that follows the biomass.
#[derive(Clone, Debug, PartialEq)]
pub struct Index {
    /// As parameter names spell it.
    pub id: String,
    /// As it is shown to readers.
    pub name: String,
    /// Which of a year's biomasses it follows.
    pub timing: Timing,
    /// Under the lognormal likelihood `weight` divides the CVs. Otherwise both multiply the loss.
    pub weighting: Weighting,
    /// An observation is compared with the biomass this many years later.
    pub lag: i32,
    /// The yearly rise in catchability, as a share of that in the index's first year.
    pub q_rise: f64,
    /// The last year of that rise; `None` if it goes on.
    pub q_rises_until: Option<i32>,
    /// Its catchability in its first year.
    pub q: Parameter,
    /// In order of year, and all positive.
    pub readings: Vec<Reading>,
}

/// One year of an index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// In which it was observed, before any lag.
    pub year: i32,
    /// In the index's unit.
    pub value: f64,
    /// Its coefficient of variation, if known.
    pub cv: Option<f64>,
}

keywords! {
    /// Which of a year's biomasses an index follows.
    pub enum Timing {
        Start = "start": "On 1 January.",
        Mean = "mean": "Averaged over the year.",
        End = "end": "On 31 December.",
    }
}

keywords! {
    /// What a fit minimises, over the logarithms of the indices.
    pub enum Loss {
        Squares = "least_squares": "The sum of squared residuals.",
        AbsoluteValues = "least_absolute_values": "The sum of absolute residuals.",
        Lognormal = "lognormal": "The negative log-likelihood, from the CVs.",
    }
}

keywords! {
    /// The form of the production function.
    pub enum Shape {
        Logistic = "logistic": "Schaefer's, with B_MSY at half of K.",
        Fox = "fox": "With B_MSY at K/e.",
        PellaTomlinson = "pella_tomlinson": "With any exponent.",
    }
}

/// Rules for the years ahead, in order. Each holds from its year until the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// As it is shown to readers.
    pub name: String,
    /// Each rule with its first year.
    pub steps: Vec<(i32, Harvest)>,
}

/// How hard a projected year is fished.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Harvest {
    /// In the unit of the catch.
    Catch(f64),
    /// A fishing mortality, per year.
    F(f64),
    /// A multiple of each fit's own F in its last year.
    CurrentF(f64),
    /// A multiple of each fit's own F_MSY.
    FMsy(f64),
}

/// Why a stock cannot be changed as asked, or cannot be fitted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum StockError {
    /// The key that was given, and a [`suggestion`].
    #[error("there is no index \"{0}\"{1}")]
    UnknownIndex(String, String),
    /// The quantity that was given, and a [`suggestion`].
    #[error("{0}: not a quantity of the production model{1}")]
    UnknownQuantity(String, String),
    /// The quantity, and what is wrong with its value.
    #[error("{0}: {1}")]
    Value(String, OutOfDomain),
    /// Whichever of the two was set second.
    #[error("{0}: k and f_msy cannot both be fixed; fix msy and one")]
    SizeFixedTwice(String),
    /// The stock's years.
    #[error("the last year must be after the first and within {0}")]
    LastYear(Years),
    /// Every year's catch is 0.
    #[error("no fish were removed in the model's years, so nothing gives a scale")]
    NoCatch,
    /// The name of the index.
    #[error("the lognormal likelihood needs CVs, and {0} has none")]
    NoCvs(String),
    /// The name of the index.
    #[error("the catchability of {0} would fall to zero")]
    VanishingCatchability(String),
    /// The counts of parameters and of index values.
    #[error(
        "a production model with {0} estimated parameters needs more than {0} index values, and there are {1}"
    )]
    TooFewValues(usize, usize),
    /// Estimates of the biomass itself are never combined.
    #[error("combining indices needs at least two whose q is estimated")]
    TooFewToCombine,
    /// The indices to combine differ in their [`Timing`].
    #[error("indices of different times of the year cannot be combined")]
    MixedTimings,
    /// No search found a finite objective.
    #[error("the model is undefined at every start")]
    Undefined,
}

impl Parameter {
    /// One that the fit leaves alone.
    pub const fn fixed(value: f64) -> Self {
        Self { value, estimate: false, lower: value, upper: value, prior: None }
    }

    /// One that starts at `value`, with no prior.
    pub const fn estimated(value: f64, lower: f64, upper: f64) -> Self {
        Self { value, estimate: true, lower, upper, prior: None }
    }
}

impl Size {
    /// As `--set` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::K(_) => "k",
            Self::FMsy(_) => "f_msy",
        }
    }

    /// Whichever it holds.
    pub fn parameter(self) -> Parameter {
        let (Self::K(parameter) | Self::FMsy(parameter)) = self;
        parameter
    }
}

impl Shape {
    /// The exponents at which B_MSY is 13% and 74% of K.
    pub const EXPONENTS: (f64, f64) = (0.2, 8.0);

    /// The exponent `n` that this shape has, or starts from.
    pub fn exponent(self) -> Parameter {
        match self {
            Self::Logistic => Parameter::fixed(2.0),
            Self::Fox => Parameter::fixed(1.0),
            Self::PellaTomlinson => Parameter::estimated(2.0, Self::EXPONENTS.0, Self::EXPONENTS.1),
        }
    }
}

impl Index {
    /// A q needs no start, since each search works one out.
    pub const FREE_Q: Parameter = Parameter::estimated(1.0, 1e-100, 1e100);

    /// One that follows the year's mean biomass, with a weight of 1 and a free q.
    pub fn new(id: &str, name: &str, readings: Vec<Reading>) -> Self {
        Self {
            id: id.to_owned(),
            name: name.to_owned(),
            timing: Timing::Mean,
            weighting: Weighting { offset: 0.0, weight: 1.0, emphasis: 1.0 },
            lag: 0,
            q_rise: 0.0,
            q_rises_until: None,
            q: Self::FREE_Q,
            readings,
        }
    }

    /// The readings that enter a fit: each in the year that it speaks of, and at the catchability
    /// of the index's first year.
    pub fn used(&self, years: Years) -> impl Iterator<Item = Reading> {
        let counts = self.weighting.weight * self.weighting.emphasis > 0.0;
        let moved = self.readings.iter().map(|reading| Reading {
            year: reading.year + self.lag,
            value: reading.value / self.q_factor(reading.year),
            cv: reading.cv,
        });
        moved.filter(move |reading| counts && years.contains(reading.year))
    }

    fn q_factor(&self, year: i32) -> f64 {
        let risen = year.min(self.q_rises_until.unwrap_or(year)) - self.readings[0].year;
        1.0 + self.q_rise * f64::from(risen.max(0))
    }
}

impl Stock {
    /// The default start and bounds of B1/K.
    pub const B1_OVER_K: Parameter = Parameter::estimated(0.5, 0.001, 3.0);

    /// The logistic model by least squares, with wide bounds that follow from the catch.
    pub fn new(name: &str, years: Years, catch: Vec<f64>, indices: Vec<Index>) -> Self {
        let largest = catch.iter().copied().fold(0.0, f64::max);
        let mean = catch.iter().sum::<f64>() / catch.len() as f64;
        Self {
            name: name.to_owned(),
            source: None,
            years,
            catch,
            unit: None,
            indices,
            b1_over_k: Self::B1_OVER_K,
            msy: Parameter::estimated(mean, mean / 50.0, 20.0 * largest),
            size: Size::FMsy(Parameter::estimated(0.2, 0.01, 1.5)),
            exponent: Shape::Logistic.exponent(),
            loss: Loss::Squares,
            b1_penalty: 1.0,
            max_f: 8.0,
            combines_indices: false,
            msst: 0.75,
            trials: 0,
            seed: None,
            interval_percent: 80,
            plans: Vec::new(),
            projection_last_year: years.last + 15,
        }
    }

    /// What its exponent amounts to.
    pub fn shape(&self) -> Shape {
        let fixed = [Shape::Logistic, Shape::Fox].into_iter();
        let is_it = |shape: &Shape| shape.exponent().value == self.exponent.value;
        fixed.filter(|_| !self.exponent.estimate).find(is_it).unwrap_or(Shape::PellaTomlinson)
    }

    /// B1/K, MSY, K or F_MSY, the exponent, and then each index's q.
    pub fn parameters(&self) -> Vec<(String, Parameter)> {
        let dynamic = [
            ("b1_over_k", self.b1_over_k),
            ("msy", self.msy),
            (self.size.name(), self.size.parameter()),
            ("exponent", self.exponent),
        ];
        let qs = self.indices.iter().map(|index| (format!("index.{}.q", index.id), index.q));
        dynamic.map(|(name, value)| (name.to_owned(), value)).into_iter().chain(qs).collect()
    }

    /// The indices that have any readings in the fit.
    pub fn used_indices(&self) -> impl Iterator<Item = &Index> {
        self.indices.iter().filter(|index| index.used(self.years).next().is_some())
    }

    /// By its id, its name or its position from 1.
    pub fn find_index(&mut self, key: &str) -> Result<&mut Index, StockError> {
        let named = self.indices.iter().position(|index| {
            index.id.eq_ignore_ascii_case(key) || index.name.eq_ignore_ascii_case(key)
        });
        let numbered = key.parse().ok().filter(|n| (1..=self.indices.len()).contains(n));
        let position = named.or(numbered.map(|number: usize| number - 1)).ok_or_else(|| {
            let nearest = suggestion(key, self.indices.iter().map(|index| index.id.as_str()));
            StockError::UnknownIndex(key.to_owned(), nearest)
        })?;
        Ok(&mut self.indices[position])
    }

    /// Fixes a parameter by its name in [`Stock::parameters`], or sets `msst`.
    pub fn set_quantity(&mut self, quantity: &str, value: f64) -> Result<(), StockError> {
        let within = |low, high| {
            let checked = Domain::Between(low, high).validate(value);
            checked.map(Parameter::fixed).map_err(|cause| StockError::Value(quantity.into(), cause))
        };
        let index = quantity.strip_prefix("index.").and_then(|rest| rest.strip_suffix(".q"));
        match (quantity, self.size, index) {
            ("b1_over_k", ..) => self.b1_over_k = within(1e-6, 100.0)?,
            ("msy", ..) => self.msy = within(1e-30, 1e30)?,
            ("k", Size::FMsy(other), _) | ("f_msy", Size::K(other), _) if !other.estimate => {
                return Err(StockError::SizeFixedTwice(quantity.to_owned()));
            }
            ("k", ..) => self.size = Size::K(within(1e-30, 1e30)?),
            ("f_msy", ..) => self.size = Size::FMsy(within(1e-4, 10.0)?),
            ("exponent", ..) => self.exponent = within(Shape::EXPONENTS.0, Shape::EXPONENTS.1)?,
            ("msst", ..) => self.msst = within(0.01, 1.0)?.value,
            (.., Some(key)) => self.find_index(key)?.q = within(1e-30, 1e30)?,
            _ => {
                let parameters = self.parameters();
                let known = parameters.iter().map(|(name, _)| name.as_str());
                let nearest = suggestion(quantity, known.chain(["k", "f_msy", "msst"]));
                return Err(StockError::UnknownQuantity(quantity.to_owned(), nearest));
            }
        }
        Ok(())
    }

    /// Leaves out the later years, and the plans, which were made for the years after them.
    pub fn truncate(&mut self, last: i32) -> Result<(), StockError> {
        if !self.years.contains(last) || last == self.years.first {
            return Err(StockError::LastYear(self.years));
        }
        self.projection_last_year -= self.years.last - last;
        self.years.last = last;
        self.catch.truncate(self.years.count());
        self.indices.iter_mut().for_each(|index| index.readings.retain(|seen| seen.year <= last));
        self.plans.clear();
        Ok(())
    }

    /// Why the model cannot be fitted to this stock, if it cannot.
    pub fn validate(&self) -> Result<(), StockError> {
        if self.catch.iter().all(|&catch| catch == 0.0) {
            return Err(StockError::NoCatch);
        }

        let (mut readings, mut free) = (0, 0);
        for index in self.used_indices() {
            readings += index.used(self.years).count();
            free += usize::from(index.q.estimate);
            let lacks_cv = index.used(self.years).any(|reading| reading.cv.is_none());
            if self.loss == Loss::Lognormal && lacks_cv && !self.combines_indices {
                return Err(StockError::NoCvs(index.name.clone()));
            }
            if index.readings.iter().any(|reading| index.q_factor(reading.year) <= 0.0) {
                return Err(StockError::VanishingCatchability(index.name.clone()));
            }
        }
        free += self.parameters()[..4].iter().filter(|(_, parameter)| parameter.estimate).count();
        if readings > free { Ok(()) } else { Err(StockError::TooFewValues(free, readings)) }
    }
}
