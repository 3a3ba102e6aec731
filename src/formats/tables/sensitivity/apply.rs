//! From a run's rows to the assessment that it fits.

use super::change::{Change, Sensitivity, SeriesName};
use super::fault::Fault;
use crate::assessment::{
    Assessment, CompositionLikelihood, DataKind, File, Keyword, Opened, Problem, Problems,
    suggestion,
};
use crate::diagnostics::Variant;
use crate::formats::cells::shown;
use crate::formats::tables::identify::table_name;
use crate::formats::tables::read::read_plain;

/// Defaults that follow from the data, and that must not move because some data are dropped.
const PINNED: [&str; 4] =
    ["first_year", "last_year", "first_recruit_deviation", "initial_age_deviations"];

const MOST_NOTES: usize = 3;

impl Sensitivity {
    /// Edits the tables in the order of the rows, reads them, and then sets the quantities.
    pub fn apply(&self, opened: &Opened) -> Result<Variant, Problems> {
        let (mut assessment, mut notes) = (opened.assessment.clone(), Vec::new());
        if self.changes.iter().any(|(_, change)| change.table().is_some()) {
            let changed = self.reopen(opened)?;
            let is_new = |note: &&Problem| opened.notes.iter().all(|old| old.cause != note.cause);
            let told = changed.notes.iter().filter(is_new).filter_map(|note| self.retell(note));
            notes.extend(told.take(MOST_NOTES));
            assessment = changed.assessment;
        }
        let (mut problems, mut reweighted) = (Vec::new(), None::<Vec<String>>);
        let mut reweights_all = false;
        for (row, change) in &self.changes {
            let outcome = match change {
                Change::Set { quantity, value } => assessment
                    .change(quantity, *value)
                    .map_err(|cause| Fault::Quantity(quantity.clone(), cause)),
                Change::Weigh { series, column, .. } => {
                    known_name(&assessment, series, *column == "weight").map(drop)
                }
                Change::Reweight { series } => {
                    reweights_all |= series.is_none();
                    let list = reweighted.get_or_insert_default();
                    series.iter().try_for_each(|series| {
                        known_name(&assessment, series, true).map(|name| list.push(name))
                    })
                }
                _ => Ok(()),
            };
            problems.extend(outcome.err().map(|fault| self.problem(*row, fault)));
        }
        if !problems.is_empty() {
            return Err(Problems(problems));
        }
        reweighted.iter_mut().filter(|_| reweights_all).for_each(Vec::clear);
        let (life, base) = (&assessment.life, &opened.assessment.life);
        if assessment == opened.assessment && reweighted.is_none() {
            notes.push("it changes nothing".to_owned());
        } else if life.constant_mortality != base.constant_mortality
            && life.natural_mortality == base.natural_mortality
        {
            notes.push("M at age is unchanged; to scale it, use the change set".to_owned());
        }
        Ok(Variant { assessment, reweighted, notes })
    }

    fn reopen(&self, opened: &Opened) -> Result<Opened, Problems> {
        let (mut files, first_row) = (opened.files.clone(), self.changes[0].0);
        let mut problems = Vec::new();
        if self.changes.iter().any(|(_, change)| matches!(change, Change::Drop { .. })) {
            pin_defaults(opened, &mut files).map_err(|fault| self.problem(first_row, fault))?;
        }
        for (row, change) in &self.changes {
            problems.extend(change.edit(&mut files).err().map(|fault| self.problem(*row, fault)));
        }
        if !problems.is_empty() {
            return Err(Problems(problems));
        }
        let mut changed = read_plain(&files).map_err(|found| {
            Problems(found.0.iter().map(|problem| self.blame(problem)).collect())
        })?;
        for (quantity, value) in &opened.settings {
            changed
                .set(quantity, *value)
                .map_err(|error| self.blame(&Problem::new(error.to_string())))?;
        }
        for (data, fleet) in &opened.left_out {
            // It fails only if the run has dropped that series itself.
            changed.leave_out(data.word(), fleet).ok();
        }
        Ok(changed)
    }

    fn problem(&self, row: usize, fault: Fault) -> Problem {
        let column = Some(fault.column().to_owned());
        Problem { row: Some(row), column, ..Problem::in_file(&self.file, fault.to_string()) }
    }

    /// The rows that edit the table which a problem is in.
    fn edits_of(&self, problem: &Problem) -> Vec<&(usize, Change)> {
        let table = problem.file.as_deref().map(table_name);
        let edits = |change: &Change| {
            change.table().is_some_and(|edited| Some(edited.name) == table.as_deref())
        };
        self.changes.iter().filter(|(_, change)| edits(change)).collect()
    }

    /// A table that was rewritten has no rows that its user could look up.
    fn placed(&self, problem: &Problem) -> Problem {
        let last = self.edits_of(problem).pop();
        let is_as_saved = last.is_none_or(|(_, change)| matches!(change, Change::Table { .. }));
        Problem { row: problem.row.filter(|_| is_as_saved), ..problem.clone() }
    }

    /// A fault in the changed tables, at the row that most likely made it.
    fn blame(&self, problem: &Problem) -> Problem {
        let edits = self.edits_of(problem);
        let is_quoted = |change: &Change| match change {
            Change::Setting { name: text, .. }
            | Change::Form { form: text, .. }
            | Change::Cell { value: text, .. } => !text.is_empty() && problem.cause.contains(text),
            _ => false,
        };
        let edit = edits.iter().find(|(_, change)| is_quoted(change)).or(edits.last());
        let row = edit.map_or(self.changes[0].0, |(row, _)| *row);
        let cause =
            format!("after the changes of \"{}\", {}", shown(&self.name), self.placed(problem));
        Problem { row: Some(row), ..Problem::in_file(&self.file, cause) }
    }

    /// Only what may show a slip in the run's own rows. Less data, other years or another form
    /// are bound to leave some rows idle.
    fn retell(&self, note: &Problem) -> Option<String> {
        let leaves_idle = self.changes.iter().any(|(_, change)| match change {
            Change::Setting { name, .. } => name == "first_year" || name == "last_year",
            other => matches!(other, Change::Drop { .. } | Change::Form { .. }),
        });
        let is_expected = leaves_idle && note.cause.contains("not used");
        let is_written =
            self.edits_of(note).iter().any(|(_, change)| !matches!(change, Change::Drop { .. }));
        (is_written && !is_expected && !note.cause.starts_with("and "))
            .then(|| self.placed(note).to_string())
    }
}

fn pin_defaults(opened: &Opened, files: &mut Vec<File>) -> Result<(), Fault> {
    let mut pinned = opened.defaults.iter().filter(|chosen| PINNED.contains(&chosen.name.as_str()));
    pinned.try_for_each(|chosen| {
        Change::Setting { name: chosen.name.clone(), value: chosen.value.clone() }.edit(files)
    })
}

/// The series as the stock spells it. One that `needs_weight` must have a weight that acts.
fn known_name(
    assessment: &Assessment,
    series: &SeriesName,
    needs_weight: bool,
) -> Result<String, Fault> {
    let known = assessment.fleets.iter().flat_map(|fleet| {
        let present = DataKind::WORDS.iter().filter(|(_, data)| fleet.weighting(*data).is_some());
        present.map(|&(word, data)| (format!("{word}.{}", fleet.id), fleet.composition(data)))
    });
    let (known, given) = (Vec::from_iter(known), series.to_string());
    let found = known.iter().find(|(name, _)| name.to_lowercase() == given.to_lowercase());
    let Some((name, samples)) = found else {
        let nearest = suggestion(&given, known.iter().map(|(name, _)| name.as_str()));
        return Err(Fault::NoSeries { name: shown(&given), nearest });
    };
    match samples.map(|samples| samples.likelihood) {
        Some(CompositionLikelihood::DirichletMultinomial { .. }) if needs_weight => {
            Err(Fault::WeighsItself(name.clone()))
        }
        _ => Ok(name.clone()),
    }
}
