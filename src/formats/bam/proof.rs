//! The inferred model at BAM's estimates, set beside what BAM stored.

use super::compare::{distance, gap, terms_agree};
use super::draft::{Draft, Series, subject_of};
use super::reference;
use super::run::Run;
use crate::assessment::{Assessment, DataKind, Keyword, LikelihoodTerm, ReferencePoint};
use crate::benchmarks::Benchmarker;
use crate::formats::proof::{Agreement, BENCHMARK_TOLERANCE, Pair, Proof};
use crate::model::{Model, SeriesFit, State};

pub fn ssb_gaps(run: &Run, state: &State) -> impl Iterator<Item = f64> {
    state.ssb().iter().zip(&run.ssb).map(|(&ours, &stored)| gap(ours, stored))
}

pub fn f_gaps(run: &Run, state: &State) -> impl Iterator<Item = f64> {
    let stored = run.apical_f().into_iter().enumerate();
    stored.map(|(year, stored)| gap(state.apical_f(year) + 1e-9, stored + 1e-9))
}

impl Proof {
    pub(super) fn new(run: &Run, draft: &Draft, assessment: &Assessment) -> Self {
        let mut model = Model::new(assessment);
        model.objective(&assessment.values());
        let (state, years) = (model.state(), 0..run.years.count());
        let numbers = years.flat_map(|year| state.numbers(year).iter().zip(&run.numbers[year]));
        let population = vec![
            Agreement::new("Numbers at age", numbers.map(|(&ours, &stored)| gap(ours, stored))),
            Agreement::new("Spawning stock", ssb_gaps(run, state)),
            Agreement::new("Fishing pressure (F)", f_gaps(run, state)),
        ];
        let mut proof = Self { population, findings: draft.findings.clone(), ..Self::default() };
        proof.data(draft, assessment, &model);
        proof.penalties(run, assessment, &model);
        proof.levels(run, assessment, state);
        proof
    }

    fn term(&mut self, subject: impl Into<String>, bam: Option<f64>, ours: f64) {
        let Some(bam) = bam else { return };
        let (agrees, ours) = (terms_agree(ours, bam), ours.is_finite().then_some(ours));
        self.likelihood.push(Pair { subject: subject.into(), bam, ours, agrees });
    }

    fn data(&mut self, draft: &Draft, assessment: &Assessment, model: &Model) {
        let (mut removals, mut indices) = (model.removal_fits(), model.index_fits());
        let mut counted = 0..;
        for (gear, fleet) in draft.gears.iter().zip(&assessment.fleets) {
            let ours = |data| {
                let term = LikelihoodTerm::Series(data, gear.id.clone());
                fleet.weighting(data).map_or(f64::NAN, |_| model.term(&term))
            };
            if let Some((_, series)) = &gear.removals {
                let fits = Vec::from_iter(removals.by_ref().take(fleet.fished_years().count()));
                let subject = format!("Removals of {}", gear.code);
                self.lognormal(subject, series, &fits, ours(DataKind::Removals));
            }
            if let Some((series, index)) = gear.index.as_ref().zip(fleet.index.as_ref()) {
                let fits = Vec::from_iter(indices.by_ref().take(index.years.len()));
                let subject = format!("Index {}", gear.code);
                self.lognormal(subject, series, &fits, ours(DataKind::Index));
            }
            for (built, position) in fleet.compositions.iter().zip(&mut counted) {
                let data = built.bins.kind();
                for samples in gear.samples.iter().filter(|samples| samples.data() == data) {
                    let rows = samples.rows.iter().zip(0..built.rows.len());
                    let shares = rows.flat_map(|(row, at)| {
                        model.predicted_composition(position, at).iter().zip(&row.predicted)
                    });
                    let subject = subject_of(samples.is_ages, &gear.code);
                    let gaps = shares.map(|(&ours, &stored)| distance(&[ours], &[stored]));
                    self.predictions.push(Agreement::new(&subject, gaps));
                    self.term(
                        subject,
                        samples.term.map(|term| term * samples.emphasis),
                        ours(data),
                    );
                }
            }
        }
    }

    fn lognormal(&mut self, subject: String, series: &Series, fits: &[SeriesFit], term: f64) {
        let ours =
            |year| fits.iter().find(|fit| fit.year == year).map_or(f64::NAN, |at| at.predicted);
        let gaps = series.points.iter().map(|point| gap(ours(point.year), point.predicted));
        self.predictions.push(Agreement::new(&subject, gaps));
        self.term(subject, series.term.map(|stored| stored * series.emphasis), term);
    }

    /// The total shows up any term of BAM's that the tables lack.
    fn penalties(&mut self, run: &Run, assessment: &Assessment, model: &Model) {
        let penalty = |term, weight| run.scalar(term).filter(|_| run.scalar(weight) != Some(0.0));
        let [early, late] = [penalty("lk.SRearly", "w.R.init"), penalty("lk.SRend", "w.R.end")];
        let ends = early.unwrap_or(0.0) + late.unwrap_or(0.0);
        let walks = run.names("like").filter(|name| name.starts_with("lk.") && name.contains("RW"));
        let walks = walks.filter_map(|name| run.scalar(name)).reduce(|a, b| a + b);
        let mut terms = assessment.likelihood_terms();
        for (subject, term, stored) in [
            ("Recruitment", LikelihoodTerm::Recruitment, run.scalar("lk.SRfit").map(|x| x + ends)),
            ("The first year's ages", LikelihoodTerm::InitialAges, run.scalar("lk.Nage.init")),
            ("Changes in catchability", LikelihoodTerm::Catchability, walks),
        ] {
            if terms.contains(&term) {
                self.term(subject, stored, model.term(&term));
            }
        }
        terms.retain(|term| *term != LikelihoodTerm::Priors);
        let stored = run.scalar("lk.total").map(|all| all - run.scalar("lk.priors").unwrap_or(0.0));
        self.term("Total without priors", stored, terms.iter().map(|term| model.term(term)).sum());
    }

    fn levels(&mut self, run: &Run, assessment: &Assessment, state: &State) {
        let found = Benchmarker::new(assessment).benchmarks(state);
        let mut compare = |subject: String, bam: Option<f64>, ours: Option<f64>| {
            let ours = ours.filter(|ours| ours.is_finite());
            let agrees = |bam| ours.is_some_and(|ours| gap(ours, bam) <= BENCHMARK_TOLERANCE);
            self.benchmarks.extend(bam.map(|bam| Pair { subject, bam, ours, agrees: agrees(bam) }));
        };
        let ssb_unit = &assessment.life.spawning_unit;
        let yield_unit = assessment.reference.yield_unit.word();
        for (point, level) in &found.points {
            let label = match point {
                ReferencePoint::Msy => "MSY".to_owned(),
                ReferencePoint::Spr(percent) => format!("{percent}% SPR"),
            };
            let [f, ssb, landings] = reference::stored(run, *point);
            compare(format!("F at {label} (per year)"), f, level.map(|at| at.f));
            compare(format!("Spawning stock at {label} ({ssb_unit})"), ssb, level.map(|at| at.ssb));
            let ours = level.map(|at| at.landings);
            compare(format!("Yield at {label} ({yield_unit})"), landings, ours);
        }
        let threshold = found.reference.map(|rule| rule.threshold * rule.level.ssb);
        compare(format!("Overfished threshold, MSST ({ssb_unit})"), run.scalar("msst"), threshold);
        let subject = format!("Recruits in {}, where projections start", run.years.last + 1);
        compare(subject, run.next_recruits, Some(state.numbers(run.years.count())[0]));
        compare("Current F (per year)".into(), reference::current_f(run), Some(found.f_current));
    }
}
