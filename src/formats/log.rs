//! The errors, notes and defaults that reading gathers.

use super::limits::MOST_PROBLEMS;
use crate::assessment::{ChosenDefault, Problem, Problems, Read};
use indexmap::IndexMap;
use std::cell::RefCell;
use std::fmt;

/// Problems by file, each with a count of those past the limit.
#[derive(Default)]
struct Listing(IndexMap<Option<String>, (Vec<Problem>, usize)>);

impl Listing {
    /// Returns whether it is listed.
    fn add(&mut self, problem: Problem) -> bool {
        let (listed, unlisted) = self.0.entry(problem.file.clone()).or_default();
        if listed.len() == MOST_PROBLEMS {
            *unlisted += 1;
            return false;
        } else if !listed.contains(&problem) {
            listed.push(problem);
        }
        true
    }

    fn into_problems(self) -> Vec<Problem> {
        let files = self.0.into_iter().flat_map(|(file, (mut listed, unlisted))| {
            listed.sort_by_key(|problem| problem.row);
            if unlisted > 0 {
                listed.push(Problem { file, ..Problem::new(format!("and {unlisted} more")) });
            }
            listed
        });
        files.collect()
    }
}

#[derive(Default)]
pub struct Log {
    errors: RefCell<Listing>,
    notes: RefCell<Listing>,
    /// Those of the notes that are of something with no part in the result.
    unused: RefCell<Vec<Problem>>,
    defaults: RefCell<Vec<ChosenDefault>>,
}

impl Log {
    pub fn error(&self, problem: Problem) {
        self.errors.borrow_mut().add(problem);
    }

    pub fn note(&self, problem: Problem) {
        self.notes.borrow_mut().add(problem);
    }

    pub fn note_unused(&self, problem: Problem) {
        if self.notes.borrow_mut().add(problem.clone()) {
            self.unused.borrow_mut().push(problem);
        }
    }

    /// Records a default, and returns it.
    pub fn choose<T: fmt::Display>(&self, name: &str, value: T, reason: &str) -> T {
        let (name, reason) = (name.to_owned(), reason.to_owned());
        self.defaults.borrow_mut().push(ChosenDefault { name, value: value.to_string(), reason });
        value
    }

    /// The errors so far, if there are any.
    pub fn check(&self) -> Result<(), Problems> {
        if self.has_errors() { Err(Problems(self.errors.take().into_problems())) } else { Ok(()) }
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.borrow().0.is_empty()
    }

    pub fn has_errors_in(&self, file: &str) -> bool {
        self.errors.borrow().0.contains_key(&Some(file.to_owned()))
    }

    /// Whether another error in this file would be listed, and not only counted.
    pub fn can_list(&self, file: &str) -> bool {
        let errors = self.errors.borrow();
        errors.0.get(&Some(file.to_owned())).is_none_or(|(listed, _)| listed.len() < MOST_PROBLEMS)
    }

    /// What was built, unless there were errors. After a success the log is empty again.
    pub fn finish<T>(&self, built: Option<T>) -> Result<Read<T>, Problems> {
        self.check()?;
        debug_assert!(built.is_some(), "reading stopped without saying why");
        let content = built.ok_or(Problems(Vec::new()))?;
        let (mut notes, unused) = (self.notes.take().into_problems(), self.unused.take());
        // What changed the result matters more than what had no part in it.
        notes.sort_by_cached_key(|note| unused.contains(note));
        Ok(Read { content, notes, defaults: self.defaults.take() })
    }
}
