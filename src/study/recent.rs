//! The answers that were lately asked for.

use std::cell::RefCell;

/// The latest first.
pub(super) struct Recent<Question, Answer>(RefCell<Vec<(Question, Answer)>>);

impl<Question, Answer> Default for Recent<Question, Answer> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<Question: PartialEq, Answer: Clone> Recent<Question, Answer> {
    /// Works the answer out unless it is known, and keeps the `most` latest.
    pub fn recall<E>(
        &self,
        question: Question,
        most: usize,
        work_out: impl FnOnce() -> Result<Answer, E>,
    ) -> Result<Answer, E> {
        let position = self.0.borrow().iter().position(|(known, _)| *known == question);
        let known = position.map(|position| self.0.borrow_mut().remove(position).1);
        let answer = known.map_or_else(work_out, Ok)?;
        self.0.borrow_mut().insert(0, (question, answer.clone()));
        self.0.borrow_mut().truncate(most);
        Ok(answer)
    }
}
