//! From a run to tables: the live model if it is proven to be BAM's, and else BAM's stored results.

use super::dput::Value;
use super::draft::Draft;
use super::patterns::Patterns;
use super::run::{Estimate, Run};
use super::tables::{self, Mode};
use super::{biology, optimum, reference};
use crate::assessment::{Assessment, File, Years};
use crate::formats::proof::{Optimum, Proof, Standing};
use crate::formats::tables::read::read_plain;
use crate::formats::tables::sheet::Sheet;
use crate::results::REPRODUCTION_TOLERANCE;

const FEWEST_YEARS: i32 = 3;

/// What an `.rdat` comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// Ordinary CSV tables.
    pub files: Vec<File>,
    /// How well they give BAM's numbers.
    pub proof: Proof,
}

fn listed(subjects: &[&str]) -> String {
    let more = if subjects.len() > 4 {
        format!("; and {} more", subjects.len() - 4)
    } else {
        String::new()
    };
    subjects[..subjects.len().min(4)].join("; ") + &more
}

fn open(files: &[File]) -> Result<Assessment, String> {
    let opened = read_plain(files)
        .map_err(|problems| format!("gives tables that cannot be used ({})", problems.0[0]))?;
    Ok(opened.assessment)
}

/// How much of a run the tables try to hold. Each asks less of the file than the one before.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Whole,
    Fleets,
    TotalF,
}

/// A draft whose tables, with every parameter fixed, give BAM's numbers at age.
struct Reproduction {
    draft: Draft,
    held: Assessment,
    proof: Proof,
}

pub fn conversion(root: &Value, file: &str) -> Result<Conversion, String> {
    let whole = Run::new(root, None)?;
    // So that a refusal still tells what BAM found.
    let with_status = |cause| [Some(cause), reference::stored_status(&whole)];
    convert(root, &whole, file)
        .map_err(|cause| with_status(cause).into_iter().flatten().collect::<Vec<_>>().join(". "))
}

fn convert(root: &Value, whole: &Run, file: &str) -> Result<Conversion, String> {
    let output = &biology::spawning_output(whole)
        .ok_or("has no spawning output at age that gives its spawning stock")?;
    let from = biology::steady_from(whole, output);
    let changing = "natural mortality or spawning output at age changes from year to year";
    if from + FEWEST_YEARS > whole.years.last + 1 {
        return Err(format!("is of a model that Otolith lacks: its {changing}"));
    }
    let run = &Run::new(root, Some(from))?;
    let Reproduction { mut draft, held, mut proof } = reproduce(run, output, file, Depth::Whole)
        .or_else(|cause| {
            let mut lesser = [
                (Depth::Fleets, "The indices and samples"),
                (Depth::TotalF, "The fleets, indices and samples"),
            ]
            .into_iter();
            let found = lesser
                .find_map(|(depth, lost)| Some((reproduce(run, output, file, depth).ok()?, lost)));
            let (mut found, lost) = found.ok_or(&cause)?;
            found.draft.find_first(lost, format!("They are left out, because the file {cause}."));
            Ok::<_, String>(found)
        })?;
    if from > whole.years.first {
        let subject = format!("The years {}", Years { first: whole.years.first, last: from - 1 });
        draft.find_first(subject, format!("In them, {changing}. The tables begin in {from}."));
    }
    proof.findings.clone_from(&draft.findings);
    let reason = try_refitting(run, &mut draft, &held, &mut proof).err();
    (proof.file, proof.refitting_off, proof.findings) =
        (file.to_owned(), reason.clone(), draft.findings.clone());
    proof.findings.sort_by_key(|finding| finding.standing as u8);
    proof.cautions = cautions(run, &proof);
    draft.set("caution", proof.cautions.join(" "));
    let mut files = draft.files(run, reason.as_deref().map_or(Mode::Live(&held), Mode::Stored));
    files.extend([provenance(&proof), tables::published(whole)].iter().map(Sheet::file));
    Ok(Conversion { files, proof })
}

fn reproduce(run: &Run, output: &[f64], file: &str, depth: Depth) -> Result<Reproduction, String> {
    let mut draft = Draft { patterns: Patterns::new(run), ..Draft::default() };
    draft.labels(run, file);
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
        Ok::<_, String>((Proof::new(run, draft, &held), held))
    };
    let (mut proof, mut held) = prove(&draft)?;
    if !proof.has_population() {
        draft.pin_numbers(run, &curve, output);
        (proof, held) = prove(&draft)?;
    }
    match proof.has_population() {
        true => Ok(Reproduction { draft, held, proof }),
        false => Err("has numbers at age that do not follow from its mortality".to_owned()),
    }
}

/// The error says why a refit cannot be trusted.
fn try_refitting(
    run: &Run,
    draft: &mut Draft,
    held: &Assessment,
    proof: &mut Proof,
) -> Result<(), String> {
    if run.estimates.is_empty() || run.scalar("lk.total").is_none() {
        return Err(
            "the file does not say which parameters BAM estimated, or what likelihood it reached"
                .to_owned(),
        );
    } else if !proof.failures().is_empty() {
        return Err(format!(
            "these parts of BAM's model could not be reproduced: {}",
            listed(&proof.failures())
        ));
    }
    let live = |draft: &Draft| {
        open(&draft.files(run, Mode::Live(held)))
            .map_err(|cause| format!("with BAM's bounds and priors, the file {cause}"))
    };
    let mut assessment = live(draft)?;
    if !Proof::new(run, draft, &assessment).failures().is_empty() {
        return Err("BAM's recruitment deviations do not sum to zero, as Otolith's must".to_owned());
    }
    if !optimum::pulled(&assessment).is_empty() {
        let unbalanced = draft.gears.clone();
        if draft.balance_pooled_years(&assessment) {
            match live(draft).ok().filter(|own| Proof::new(run, draft, own).failures().is_empty()) {
                Some(balanced) => assessment = balanced,
                None => draft.gears = unbalanced,
            }
        }
    }
    if draft.drop_idle_priors(&assessment) {
        assessment = live(draft)?;
    }
    match *proof.optimum.insert(optimum::test(run, &assessment)) {
        Optimum::NotFound => Err("a refit from BAM's estimates does not converge".to_owned()),
        Optimum::Moved(share) if share > REPRODUCTION_TOLERANCE => Err(format!(
            "a refit moves spawning stock or F by up to {:.1}% from BAM's, so something in BAM's model was not inferred",
            100.0 * share
        )),
        _ => Ok(()),
    }
}

impl Draft {
    fn labels(&mut self, run: &Run, file: &str) {
        let name = Some(run.info("species")).filter(|own| !own.is_empty());
        self.set("name", name.unwrap_or(file.rsplit_once('.').map_or(file, |(stem, _)| stem)));
        self.set("source", format!("{} (BAM output, {file})", run.info("title")).trim_start());
        self.set("reproduces", "BAM");
        self.set("first_year", run.years.first);
        self.set("last_year", run.years.last);
    }

    /// Completes the growth curves, and names each of BAM's estimates that the tables do not estimate.
    fn account_for_parameters(&mut self, run: &Run) {
        let used: indexmap::IndexSet<usize> =
            self.gears.iter().flat_map(|gear| gear.growth.iter().copied()).collect();
        used.into_iter().for_each(|growth| self.use_growth(growth, false));
        let is_unshared = |(name, own): &(&String, &Estimate)| {
            self.original(name, own).is_some_and(|first| !tables::can_share(name, first))
        };
        let unshared: Vec<String> =
            self.parameters.iter().filter(is_unshared).map(|(name, _)| name.clone()).collect();
        for name in unshared {
            self.parameters[&name].bounds = None;
            self.find(
                Standing::Held,
                name,
                "BAM ties it to a parameter of another kind. It is held at BAM's value.",
            );
        }
        let is_placed = |name: &str| {
            self.parameters.values().any(|own| own.name == name && own.bounds.is_some())
        };
        let unplaced = run
            .estimates
            .iter()
            .filter(|own| own.has_moved && !own.is_named("avg.f") && !is_placed(&own.name));
        let names: Vec<&str> = unplaced.map(|own| own.name.as_str()).collect();
        if !names.is_empty() {
            let text =
                "BAM estimated this, and the tables do not. Its effect is held as BAM found it.";
            self.find(Standing::Held, names.join(", "), text);
        }
    }
}

/// What must stay with the results wherever they go.
fn cautions(run: &Run, proof: &Proof) -> Vec<String> {
    let held = proof
        .findings
        .iter()
        .filter(|own| own.standing == Standing::Held && proof.refitting_off.is_none());
    let held: Vec<&str> = held.map(|own| own.subject.as_str()).collect();
    let differing = proof.benchmarks.iter().filter(|own| !own.agrees);
    let differing: Vec<&str> = differing.map(|own| own.subject.as_str()).collect();
    let mut cautions = Vec::new();
    if !held.is_empty() {
        cautions.push(format!(
            "Held at BAM's values, since the file does not show how they arise: {}.",
            held.join("; ")
        ));
    }
    if !differing.is_empty() {
        cautions.push(format!(
            "These are Otolith's own, and differ from BAM's by over 2%: {}.",
            listed(&differing)
        ));
        cautions.extend(reference::stored_status(run).map(|status| status + "."));
    }
    cautions.extend(reference::doubt(run).map(str::to_owned));
    cautions
}

fn provenance(proof: &Proof) -> Sheet {
    let outcome = proof.refitting_off.as_ref().map_or(
        "At BAM's estimates the tables give its predictions and its likelihood.".to_owned(),
        |reason| format!("Every parameter is fixed, so that the results are BAM's stored ones. Refitting is off: {reason}."),
    );
    let first = ("All tables", format!("Their structure is inferred from BAM's output. {outcome}"));
    let rows = std::iter::once(first)
        .chain(proof.findings.iter().map(|own| (own.subject.as_str(), own.text.clone())));
    let rows =
        rows.map(|(subject, text)| vec![subject.to_owned(), proof.file.clone(), text]).collect();
    Sheet { rows, ..Sheet::new("provenance", ["subject", "source", "assumption"]) }
}
