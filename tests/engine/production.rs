//! The surplus production model.

mod aspic;
mod command_line;
mod model;
mod tables;
mod warnings;

use crate::support::Tables;
use otolith::File;
use otolith::formats::open_production;
use otolith::production::{self, Fit, Stock};

const RED_GROUPER: &str = include_str!("../../stocks/red-grouper/production.inp");

fn open_aspic(text: &str) -> Result<Stock, String> {
    let read = open_production(&[File::new("run.inp", text)]);
    read.map(|read| read.content).map_err(|problems| problems.to_string())
}

#[track_caller]
fn open(tables: &Tables) -> Stock {
    open_production(&tables.files()).unwrap_or_else(|problems| panic!("{problems}")).content
}

/// A fit that must converge.
#[track_caller]
fn fitted(stock: &Stock) -> Fit {
    let fit = production::Fit::new(stock).unwrap();
    assert!(fit.results.converged, "{:#?}", fit.results.warnings);
    fit
}

/// A stock with a K of 1,000, an F_MSY of 0.25 and a B1/K of 0.8, fished down and let recover.
/// It is integrated in small steps, so that it shares no formula with the model.
struct Truth {
    msy: f64,
    /// By year from 1981: the biomass at its start, on average and at its end, and the catch.
    years: Vec<[f64; 4]>,
}

type Reading<'a> = &'a dyn Fn(usize, [f64; 4]) -> f64;

impl Truth {
    fn new(exponent: f64) -> Self {
        const STEPS: u32 = 4000;
        let peak = match exponent {
            1.0 => libm::exp(-1.0),
            _ => libm::pow(exponent, 1.0 / (1.0 - exponent)),
        };
        let growth = |share: f64| match exponent {
            1.0 => -0.25 * libm::log(share),
            _ => 0.25 * exponent / (exponent - 1.0) * (1.0 - libm::pow(share, exponent - 1.0)),
        };
        let (mut biomass, step) = (800.0, 1.0 / f64::from(STEPS));
        let years = (0..30).map(|year| {
            let f = if year < 18 { 0.03 * f64::from(year + 1) } else { 0.12 };
            let (start, mut mean) = (biomass, 0.0);
            for _ in 0..STEPS {
                let halfway = biomass * (1.0 + step / 2.0 * (growth(biomass / 1000.0) - f));
                biomass += step * halfway * (growth(halfway / 1000.0) - f);
                mean += step * halfway;
            }
            [start, mean, biomass, f * mean]
        });
        Self { msy: 250.0 * peak, years: years.collect() }
    }

    /// With an index of this name for each function of the year's position and biomasses.
    fn tables(&self, indices: &[(&str, Reading)]) -> Tables {
        let rows = |name: &str, value: Reading| -> String {
            let years = self.years.iter().enumerate();
            years.map(|(at, &year)| format!("{name},{},{}\n", 1981 + at, value(at, year))).collect()
        };
        let indices: String = indices.iter().map(|(name, value)| rows(name, value)).collect();
        Tables::default()
            .with("removals", format!("fleet,year,value\n{}", rows("all", &|_, year| year[3])))
            .with("indices", format!("fleet,year,value\n{indices}"))
    }

    fn exact(&self) -> Tables {
        self.tables(&[("survey", &|_, year| year[1] / 500.0)])
    }
}

/// A factor that jumps about from year to year, the same on every run.
fn noise(year: usize, size: f64) -> f64 {
    libm::exp(size * libm::sin((year * year) as f64 * 12.9898))
}
