//! From a run's rows to the assessment that it fits.

use super::change::{Change, Sensitivity, SeriesName};
use super::fault::Fault;
use crate::assessment::CompositionLikelihood::DirichletMultinomial;
use crate::assessment::{Assessment, DataKind, Keyword, Opened, Problem, Problems, suggestion};
use crate::diagnostics::Variant;
use crate::formats::cells::shown;
use crate::formats::tables::identify::table_name;
use crate::formats::tables::parse::NOT_USED;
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
        let (mut reweighted, mut reweights_all) = (None::<Vec<String>>, false);
        self.try_each(|change| match change {
            Change::Set { quantity, value } => assessment
                .change(quantity, *value)
                .map_err(|cause| Fault::Quantity(quantity.clone(), cause)),
            Change::Weigh { series, column, .. } => {
                known_name(&assessment, series, *column == "weight").map(drop)
            }
            Change::Reweight { series } => {
                reweights_all |= series.is_none();
                let name = series.as_ref().map(|series| known_name(&assessment, series, true));
                reweighted.get_or_insert_default().extend(name.transpose()?);
                Ok(())
            }
            _ => Ok(()),
        })?;
        reweighted.iter_mut().filter(|_| reweights_all).for_each(Vec::clear);
        let (life, base) = (&assessment.life, &opened.assessment.life);
        let is_unscaled = life.natural_mortality == base.natural_mortality;
        if assessment == opened.assessment && reweighted.is_none() {
            notes.push("it changes nothing".to_owned());
        } else if is_unscaled && life.constant_mortality != base.constant_mortality {
            notes.push("M at age is unchanged; to scale it, use the change set".to_owned());
        }
        Ok(Variant { assessment, reweighted, notes })
    }

    /// Goes on after a fault, so that every row's is told.
    fn try_each(&self, mut make: impl FnMut(&Change) -> Result<(), Fault>) -> Result<(), Problems> {
        let faults = self.changes.iter().filter_map(|(row, edit)| Some((*row, make(edit).err()?)));
        let problems = Vec::from_iter(faults.map(|(row, fault)| self.problem(row, fault)));
        if problems.is_empty() { Ok(()) } else { Err(Problems(problems)) }
    }

    fn reopen(&self, opened: &Opened) -> Result<Opened, Problems> {
        let mut files = opened.files.clone();
        if self.changes.iter().any(|(_, change)| matches!(change, Change::Drop { .. })) {
            for chosen in opened.defaults.iter().filter(|chosen| PINNED.contains(&&*chosen.name)) {
                let pin =
                    Change::Setting { name: chosen.name.clone(), value: chosen.value.clone() };
                pin.edit(&mut files).map_err(|fault| self.problem(self.changes[0].0, fault))?;
            }
        }
        self.try_each(|change| change.edit(&mut files))?;
        let blame_all = |Problems(all)| Problems(all.iter().map(|one| self.blame(one)).collect());
        let mut changed = read_plain(&files).map_err(blame_all)?;
        for (quantity, value) in &opened.settings {
            let outcome = changed.set(quantity, *value);
            outcome.map_err(|error| self.blame(&Problem::new(error.to_string())))?;
        }
        for (data, fleet) in &opened.left_out {
            // It fails only if the run has dropped that series itself.
            changed.leave_out(data.word(), fleet).ok();
        }
        Ok(changed)
    }

    fn problem(&self, row: usize, fault: Fault) -> Problem {
        Problem { column: Some(fault.column().into()), ..Problem::at(&self.file, Some(row), fault) }
    }

    /// The rows that edit the table which a problem is in.
    fn edits_of(&self, problem: &Problem) -> impl Iterator<Item = &(usize, Change)> {
        let table = problem.file.as_deref().map(table_name).unwrap_or_default();
        self.changes.iter().filter(move |(_, edit)| edit.table().is_some_and(|of| of.name == table))
    }

    /// A table that was rewritten has no rows that its user could look up.
    fn placed(&self, problem: &Problem) -> Problem {
        let last = self.edits_of(problem).last().map(|(_, change)| change);
        let is_as_saved = matches!(last, None | Some(Change::Swap { is_whole: true, .. }));
        Problem { row: problem.row.filter(|_| is_as_saved), ..problem.clone() }
    }

    /// A fault in the changed tables, at the row that most likely made it.
    fn blame(&self, problem: &Problem) -> Problem {
        let edits = Vec::from_iter(self.edits_of(problem));
        let is_quoted = |change: &Change| match change {
            Change::Setting { name: text, .. }
            | Change::Form { form: text, .. }
            | Change::Cell { value: text, .. } => !text.is_empty() && problem.cause.contains(text),
            _ => false,
        };
        let edit = edits.iter().find(|(_, change)| is_quoted(change)).or(edits.last());
        let row = edit.map_or(self.changes[0].0, |(row, _)| *row);
        let (name, placed) = (shown(&self.name), self.placed(problem));
        Problem::at(&self.file, Some(row), format!("after the changes of \"{name}\", {placed}"))
    }

    /// Only what may show a slip in the run's own rows. Less data, other years or another form
    /// are bound to leave some rows idle.
    fn retell(&self, note: &Problem) -> Option<String> {
        let leaves_idle = self.changes.iter().any(|(_, change)| match change {
            Change::Setting { name, .. } => name == "first_year" || name == "last_year",
            other => matches!(other, Change::Drop { .. } | Change::Form { .. }),
        });
        let is_expected = leaves_idle && note.cause.contains(NOT_USED);
        let is_written = self.edits_of(note).any(|(_, edit)| !matches!(edit, Change::Drop { .. }));
        let is_told = is_written && !is_expected && !note.cause.starts_with("and ");
        is_told.then(|| self.placed(note).to_string())
    }
}

/// The series as the stock spells it. One that `is_weighed` must have a weight that acts.
fn known_name(stock: &Assessment, series: &SeriesName, is_weighed: bool) -> Result<String, Fault> {
    let known = stock.fleets.iter().flat_map(|fleet| {
        let present = DataKind::WORDS.iter().filter(|(_, data)| fleet.weighting(*data).is_some());
        present.map(|&(word, data)| (format!("{word}.{}", fleet.id), fleet.composition(data)))
    });
    let (known, given) = (Vec::from_iter(known), series.to_string());
    let found = known.iter().find(|(name, _)| name.to_lowercase() == given.to_lowercase());
    let Some((name, samples)) = found else {
        let nearest = suggestion(&given, known.iter().map(|(name, _)| name.as_str()));
        return Err(Fault::NoSeries { name: shown(&given), nearest });
    };
    match samples.filter(|_| is_weighed).map(|samples| samples.likelihood) {
        Some(DirichletMultinomial { .. }) => Err(Fault::WeighsItself(name.clone())),
        _ => Ok(name.clone()),
    }
}
