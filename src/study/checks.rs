//! A study's checks, and its second opinions.

use super::error::Result;
use super::fitted::{Model, Study};
use super::forecast::Forecast;
use super::stock::Stock;
use crate::assessment::Assumption;
use crate::catch_curve::{FleetCurves, catch_curves};
use crate::diagnostics::{Findings, Options, Plan};
use crate::{formats, production};
use std::cell::Ref;

impl Study {
    /// Plans these checks in place of the usual ones, and forgets any findings.
    pub fn plan_checks(&mut self, options: Options) -> Result<()> {
        let study = self.catch_age_mut()?;
        study.checks = study.plan_checks(options).into();
        Ok(())
    }

    /// The checks that are planned, and what has been found so far.
    pub fn checks(&self) -> Result<(&Plan, Ref<'_, Findings>)> {
        let (plan, findings) = self.catch_age()?.checks();
        Ok((plan, findings.borrow()))
    }

    /// Makes the checks' runs on threads, calling `on_run` after each. Stored results have none.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn run_checks(&mut self, threads: usize, on_run: impl FnMut()) {
        if let Some(study) = self.catch_age().ok().filter(|study| !study.is_stored()) {
            let (plan, findings) = study.checks();
            findings.replace(Findings::gather(plan, threads, on_run));
        }
    }

    /// Total mortality from the age samples alone, from this age or where the fit finds full selection.
    pub fn catch_curves(&self, from_age: Option<i32>) -> Result<Vec<FleetCurves>> {
        let study = self.catch_age()?;
        Ok(catch_curves(&study.opened.assessment, &study.fit.values, from_age))
    }

    /// A catch-age stock's removals and indices in weight, for a production model.
    pub fn in_weight(&self) -> Result<Stock> {
        let study = self.catch_age()?;
        let read = production::in_weight(&study.opened.assessment, &study.fit.values);
        let contents = formats::Stock::Production(Box::new(read));
        let mut stock = Stock { contents, ..(*self.stock).clone() };
        // The data now hold the assumptions, so every result must still state them.
        for assumption in self.assumptions() {
            match assumption {
                Assumption::Value { quantity, value } => stock.note_override(quantity, value),
                Assumption::Without { data, fleet } => {
                    stock.note_override(&format!("{data}.{fleet}"), "left out")
                }
            }
        }
        Ok(stock)
    }

    /// What follows from a plan of a production model's own kind; `None` for another model, or
    /// for updates that cannot be read.
    pub fn follow(&self, plan: &production::Plan, last_year: i32) -> Option<Forecast> {
        let Model::Production(study) = &self.model else { return None };
        Some(study.scenario(plan, (&self.since().ok()?.updates, last_year, usize::MAX)))
    }
}

impl Stock {
    /// The ASPIC run that came with a catch-age stock's tables, if one did.
    pub fn production_run(&self) -> Result<Option<Self>> {
        let formats::Stock::CatchAge { tables, .. } = &self.contents else { return Ok(None) };
        let run = formats::production_run(tables).transpose()?;
        // No edit of the tables reaches it.
        Ok(run.map(|read| Self::of(formats::Stock::Production(Box::new(read)), None)))
    }
}
