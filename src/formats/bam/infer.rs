//! From a run to tables: the live model if it is proven to be BAM's, and else BAM's stored results.

use super::dput::Value;
use super::draft::Draft;
use super::error::{CHANGING, Unproven, Unusable};
use super::patterns::Patterns;
use super::run::{Estimate, Run};
use super::tables::{self, Mode};
use super::{biology, optimum, reference};
use crate::assessment::{Assessment, File, Problem, Years};
use crate::formats::proof::{Optimum, Proof, Standing};
use crate::formats::tables::read::read_plain;
use crate::formats::write::{Table, csv};
use crate::production::listed;
use crate::results::REPRODUCTION_TOLERANCE;

const FEWEST_YEARS: i32 = 3;

type Result<T, E = Unusable> = std::result::Result<T, E>;

/// What an `.rdat` comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// Ordinary CSV tables.
    pub files: Vec<File>,
    /// How well they give BAM's numbers.
    pub proof: Proof,
}

fn open(files: &[File]) -> Result<Assessment> {
    Ok(read_plain(files).map_err(|problems| Unusable::Tables(problems.0[0].clone()))?.assessment)
}

/// How much of a run the tables try to hold. Each asks less of the file than the one before.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Whole,
    Fleets,
    TotalF,
}

/// A draft, the assessment of its tables with every parameter fixed, and the proof that this gives
/// BAM's numbers at age.
type Reproduction = (Draft, Assessment, Proof);

pub fn conversion(root: &Value, file: &str) -> Result<Conversion, Problem> {
    let whole = Run::new(root, None).map_err(|cause| Problem::at(file, None, cause))?;
    // So that a refusal still tells what BAM found.
    let status = reference::stored_status(&whole).map_or(String::new(), |text| format!(". {text}"));
    convert(root, &whole, file).map_err(|cause| Problem::in_file(file, format!("{cause}{status}")))
}

fn convert(root: &Value, whole: &Run, file: &str) -> Result<Conversion> {
    let lack = Unusable::NoValue("spawning output at age that gives its spawning stock");
    let output = &biology::spawning_output(whole).ok_or(lack)?;
    let from = biology::steady_from(whole, output);
    if from + FEWEST_YEARS > whole.years.last + 1 {
        return Err(Unusable::ChangingBiology);
    }
    let run = &Run::new(root, Some(from))?;
    let attempt = |depth| reproduce(run, output, file, depth);
    let mut found = attempt(Depth::Whole).or_else(|cause| {
        let text = format!("They are left out, because the file {cause}.");
        let lesser = [(Depth::Fleets, "The indices"), (Depth::TotalF, "The fleets, indices")];
        let found = lesser.into_iter().find_map(|(depth, lost)| Some((attempt(depth).ok()?, lost)));
        let (mut found, lost) = found.ok_or(cause)?;
        found.0.find_first(format!("{lost} and samples"), text);
        Ok::<_, Unusable>(found)
    })?;
    if from > whole.years.first {
        let subject = format!("The years {}", Years { first: whole.years.first, last: from - 1 });
        found.0.find_first(subject, format!("In them, {CHANGING}. The tables begin in {from}."));
    }
    let reason = try_refitting(run, &mut found).err().map(|reason| reason.to_string());
    let (mut draft, held, mut proof) = found;
    (proof.file, proof.refitting_off) = (file.to_owned(), reason.clone());
    proof.findings.clone_from(&draft.findings);
    proof.findings.sort_by_key(|finding| finding.standing as u8);
    proof.cautions = cautions(run, &proof);
    draft.set("caution", proof.cautions.join(" "));
    let mut files = draft.files(run, reason.as_deref().map_or(Mode::Live(&held), Mode::Stored));
    files.extend([provenance(&proof), tables::published(whole)].iter().map(csv));
    Ok(Conversion { files, proof })
}

fn reproduce(run: &Run, output: &[f64], file: &str, depth: Depth) -> Result<Reproduction> {
    let mut draft = Draft { patterns: Patterns::new(run), ..Draft::default() };
    let name = Some(run.info("species")).filter(|name| !name.is_empty());
    draft.set("name", name.unwrap_or(file.rsplit_once('.').map_or(file, |(stem, _)| stem)));
    draft.set("source", format!("{} (BAM output, {file})", run.info("title")).trim_start());
    draft.set("reproduces", "BAM");
    draft.set("first_year", run.years.first);
    draft.set("last_year", run.years.last);
    draft.biology(run, output, depth == Depth::Whole)?;
    draft.use_growth(0, false);
    let curve = draft.recruitment(run, output)?;
    if depth != Depth::TotalF {
        draft.fleets(run)?;
    }
    draft.remainder(run)?;
    draft.initial_f(run);
    if depth == Depth::Whole {
        draft.indices(run);
        draft.samples(run);
    }
    draft.selectivity(run, depth == Depth::Whole);
    draft.lognormal_offset();
    draft.reference(run, &curve);
    draft.account_for_parameters(run);
    let prove = |draft: &Draft| {
        let held = open(&draft.files(run, Mode::Stored("unproven")))?;
        Ok::<_, Unusable>((Proof::new(run, draft, &held), held))
    };
    let (mut proof, mut held) = prove(&draft)?;
    if !proof.has_population() {
        draft.pin_numbers(run, &curve, output);
        (proof, held) = prove(&draft)?;
    }
    proof.has_population().then_some((draft, held, proof)).ok_or(Unusable::Numbers)
}

fn try_refitting(run: &Run, (draft, held, proof): &mut Reproduction) -> Result<(), Unproven> {
    proof.findings.clone_from(&draft.findings);
    if run.estimates.is_empty() || run.scalar("lk.total").is_none() {
        return Err(Unproven::NoEstimates);
    } else if !proof.failures().is_empty() {
        return Err(Unproven::Parts(proof.failures().into_iter().map(String::from).collect()));
    }
    let live = |draft: &Draft| open(&draft.files(run, Mode::Live(held)));
    let is_proven = |draft: &Draft, live: &_| Proof::new(run, draft, live).failures().is_empty();
    let mut assessment = live(draft)?;
    if !is_proven(draft, &assessment) {
        return Err(Unproven::Deviations);
    }
    if !optimum::pulled(&assessment).is_empty() {
        let unbalanced = draft.gears.clone();
        if draft.balance_pooled_years(&assessment) {
            match live(draft).ok().filter(|balanced| is_proven(draft, balanced)) {
                Some(balanced) => assessment = balanced,
                None => draft.gears = unbalanced,
            }
        }
    }
    if draft.drop_idle_priors(&assessment) {
        assessment = live(draft)?;
    }
    match *proof.optimum.insert(optimum::test(run, &assessment)) {
        Optimum::NotFound => Err(Unproven::NoOptimum),
        Optimum::Moved(share) if share > REPRODUCTION_TOLERANCE => {
            Err(Unproven::Moved { percent: 100.0 * share })
        }
        _ => Ok(()),
    }
}

impl Draft {
    /// Completes the growth curves, and names each of BAM's estimates that the tables do not estimate.
    fn account_for_parameters(&mut self, run: &Run) {
        let used: indexmap::IndexSet<_> =
            self.gears.iter().flat_map(|gear| gear.growth.clone()).collect();
        used.into_iter().for_each(|growth| self.use_growth(growth, false));
        let is_unshared = |(name, estimate): &(&String, &Estimate)| {
            self.original(name, estimate).is_some_and(|first| !tables::can_share(name, first))
        };
        let unshared = self.parameters.iter().filter(is_unshared).map(|(name, _)| name.clone());
        for name in Vec::from_iter(unshared) {
            self.parameters[&name].bounds = None;
            let text = "BAM ties it to a parameter of another kind. It is held at BAM's value.";
            self.find(Standing::Held, name, text);
        }
        let placed = self.parameters.values().filter(|ours| ours.bounds.is_some());
        let moved = run.estimates.iter().filter(|bam| bam.has_moved && !bam.is_named("avg.f"));
        let lost = moved.filter(|bam| placed.clone().all(|ours| ours.name != bam.name));
        let names = Vec::from_iter(lost.map(|bam| bam.name.as_str()));
        if !names.is_empty() {
            let text =
                "BAM estimated this, and the tables do not. Its effect is held as BAM found it.";
            self.find(Standing::Held, names.join(", "), text);
        }
    }
}

/// What must stay with the results wherever they go.
fn cautions(run: &Run, proof: &Proof) -> Vec<String> {
    let held = proof.findings.iter().filter(|found| found.standing == Standing::Held);
    let held = Vec::from_iter(held.map(|found| found.subject.as_str())).join("; ");
    let differing = proof.benchmarks.iter().filter(|pair| !pair.agrees);
    let differing = listed(differing.map(|pair| &pair.subject), "; ");
    let mut cautions = Vec::new();
    if !held.is_empty() && proof.refitting_off.is_none() {
        let start = "Held at BAM's values, since the file does not show how they arise";
        cautions.push(format!("{start}: {held}."));
    }
    if !differing.is_empty() {
        let start = "These are Otolith's own, and differ from BAM's by over 2%";
        cautions.push(format!("{start}: {differing}."));
        cautions.extend(reference::stored_status(run).map(|status| status + "."));
    }
    cautions.extend(reference::doubt(run).map(str::to_owned));
    cautions
}

fn provenance(proof: &Proof) -> Table {
    let outcome = proof.refitting_off.as_ref().map_or(
        "At BAM's estimates the tables give its predictions and its likelihood.".to_owned(),
        |reason| format!("Every parameter is fixed, so that the results are BAM's stored ones. Refitting is off: {reason}."),
    );
    let first = format!("Their structure is inferred from BAM's output. {outcome}");
    let rows = proof.findings.iter().map(|found| [&*found.subject, &proof.file, &found.text]);
    let rows = std::iter::once(["All tables", &proof.file, &first]).chain(rows);
    Table::new("provenance", ["subject", "source", "assumption"], rows)
}
