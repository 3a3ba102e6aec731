//! One stock under several sets of assumptions at once, as pinned options need.

use super::error::Result;
use super::fitted::{Study, in_order};
use crate::assessment::Assumption;
use std::cell::RefCell;
use std::rc::Rc;

/// Enough for every pinned option, the view, and a slider's last stop.
const MOST_CHANGED: usize = 8;
const BORROWED: &str = "whatever shares a study also borrows its `Studies`";

/// A base study, and those under the assumptions that were lately asked for.
pub struct Studies {
    base: Rc<Study>,
    /// The latest first.
    changed: RefCell<Vec<Rc<Study>>>,
}

impl Studies {
    /// With only the base so far.
    pub fn new(base: Study) -> Self {
        Self { base: Rc::new(base), changed: RefCell::default() }
    }

    /// The study without assumptions.
    pub fn base(&self) -> &Study {
        &self.base
    }

    /// The same, to add refits to.
    pub fn base_mut(&mut self) -> &mut Study {
        Rc::get_mut(&mut self.base).expect(BORROWED)
    }

    /// Fits it, unless it is known.
    pub(crate) fn get(&self, assumptions: &[Assumption]) -> Result<Rc<Study>> {
        if assumptions.is_empty() {
            return Ok(self.base.clone());
        }
        let (wanted, mut changed) = (in_order(assumptions), self.changed.borrow_mut());
        let study = match changed.iter().position(|study| study.assumptions() == wanted) {
            Some(position) => changed.remove(position),
            None => Rc::new(self.base.assuming(&wanted)?),
        };
        if changed.len() > MOST_CHANGED {
            // A fit is soon made again, and its refits are not.
            let cheapest = changed.iter().rposition(|study| study.trials() == 0);
            changed.remove(cheapest.unwrap_or(MOST_CHANGED));
        }
        changed.insert(0, study.clone());
        Ok(study)
    }

    /// The study under these assumptions, to add refits to.
    pub fn get_mut(&mut self, assumptions: &[Assumption]) -> Result<&mut Study> {
        if assumptions.is_empty() {
            return Ok(self.base_mut());
        }
        self.get(assumptions)?;
        Ok(Rc::get_mut(&mut self.changed.get_mut()[0]).expect(BORROWED))
    }

    /// Gives every study this seed. Those that had another forget their refits.
    pub fn use_seed(&mut self, seed: u64) {
        let all = self.changed.get_mut().iter_mut().chain([&mut self.base]);
        let others = all.filter_map(Rc::get_mut).filter(|study| study.seed() != seed);
        others.for_each(|study| study.restart(seed));
    }
}
