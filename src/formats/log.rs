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
    fn add(&mut self, problem: Problem) {
        let (listed, unlisted) = self.0.entry(problem.file.clone()).or_default();
        if listed.len() == MOST_PROBLEMS {
            *unlisted += 1;
        } else if !listed.contains(&problem) {
            listed.push(problem);
        }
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
    defaults: RefCell<Vec<ChosenDefault>>,
}

impl Log {
    pub fn error(&self, problem: Problem) {
        self.errors.borrow_mut().add(problem);
    }

    pub fn note(&self, problem: Problem) {
        self.notes.borrow_mut().add(problem);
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
        let errors = self.errors.take().into_problems();
        match built {
            Some(content) if errors.is_empty() => {
                let mut notes = self.notes.take().into_problems();
                // What changed the result matters more than what had no part in it.
                notes.sort_by_key(|note| note.cause.contains("not used"));
                Ok(Read { content, notes, defaults: self.defaults.take() })
            }
            _ => {
                debug_assert!(!errors.is_empty(), "reading stopped without saying why");
                Err(Problems(errors))
            }
        }
    }
}
