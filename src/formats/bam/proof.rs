//! The inferred model at BAM's estimates, set beside what BAM stored.

use super::compare::{distance, gap, terms_agree};
use super::draft::{Draft, Series};
use super::reference;
use super::run::Run;
use crate::assessment::{Assessment, ReferencePoint};
use crate::benchmarks::Benchmarker;
use crate::formats::proof::{Agreement, BENCHMARK_TOLERANCE, Pair, Proof};
use crate::model::{Model, SeriesFit};

impl Proof {
    pub(super) fn new(run: &Run, draft: &Draft, assessment: &Assessment) -> Self {
        let mut model = Model::new(assessment);
        model.objective(&assessment.values());
        let (state, years) = (model.state(), 0..run.years.count());
        let numbers =
            years.clone().flat_map(|year| state.numbers(year).iter().zip(&run.numbers[year]));
        let population = vec![
            Agreement::new("Numbers at age", numbers.map(|(&ours, &stored)| gap(ours, stored))),
            Agreement::new(
                "Spawning stock",
                state.ssb().iter().zip(&run.ssb).map(|(&ours, &stored)| gap(ours, stored)),
            ),
            Agreement::new(
                "Fishing pressure (F)",
                years
                    .zip(run.apical_f())
                    .map(|(year, stored)| gap(state.apical_f(year) + 1e-9, stored + 1e-9)),
            ),
        ];
        let mut proof = Self { population, findings: draft.findings.clone(), ..Self::default() };
        proof.data(draft, assessment, &model);
        proof.penalties(run, &model);
        proof.levels(run, assessment, &model);
        proof
    }

    fn term(&mut self, subject: impl Into<String>, bam: Option<f64>, ours: f64) {
        let subject = subject.into();
        let pair = |bam| Pair {
            subject,
            bam,
            ours: Some(ours).filter(|own| own.is_finite()),
            agrees: terms_agree(ours, bam),
        };
        self.likelihood.extend(bam.map(pair));
    }

    fn data(&mut self, draft: &Draft, assessment: &Assessment, model: &Model) {
        let components = model.components();
        let component = |data: &str, id: &str| {
            components
                .iter()
                .find(|(name, _)| *name == format!("{data}.{id}"))
                .map_or(f64::NAN, |own| own.1)
        };
        let (mut removals, mut indices, mut position) =
            (model.removal_fits(), model.index_fits(), 0);
        for (gear, fleet) in draft.gears.iter().zip(&assessment.fleets) {
            let mut lognormal = |label: &str, data: &str, series: &Series, fits: Vec<SeriesFit>| {
                let ours = |year| {
                    fits.iter().find(|fit| fit.year == year).map_or(f64::NAN, |fit| fit.predicted)
                };
                let subject = format!("{label} {}", gear.code);
                self.predictions.push(Agreement::new(
                    &subject,
                    series.points.iter().map(|point| gap(ours(point.year), point.predicted)),
                ));
                self.term(
                    subject,
                    series.term.map(|term| term * series.emphasis),
                    component(data, &gear.id),
                );
            };
            if let Some((_, series)) = &gear.removals {
                lognormal(
                    "Removals of",
                    "removals",
                    series,
                    removals.by_ref().take(fleet.fished_years().count()).collect(),
                );
            }
            if let Some((series, index)) = gear.index.as_ref().zip(fleet.index.as_ref()) {
                lognormal(
                    "Index",
                    "index",
                    series,
                    indices.by_ref().take(index.years.len()).collect(),
                );
            }
            for built in &fleet.compositions {
                for samples in
                    gear.samples.iter().filter(|own| own.data_name() == built.bins.data_name())
                {
                    let subject = format!(
                        "{} of {}",
                        if samples.is_ages { "Ages" } else { "Lengths" },
                        gear.code
                    );
                    let gaps = samples.rows.iter().take(built.rows.len()).enumerate().flat_map(
                        |(row, stored)| {
                            let ours = model.predicted_composition(position, row);
                            ours.iter()
                                .zip(&stored.predicted)
                                .map(|(&ours, &stored)| distance(&[ours], &[stored]))
                        },
                    );
                    self.predictions.push(Agreement::new(&subject, gaps));
                    self.term(
                        subject,
                        samples.term.map(|term| term * samples.emphasis),
                        component(samples.data_name(), &gear.id),
                    );
                }
                position += 1;
            }
        }
    }

    /// The total shows up any term of BAM's that the tables lack.
    fn penalties(&mut self, run: &Run, model: &Model) {
        let components = model.components();
        let ours =
            |wanted: &str| components.iter().find(|(name, _)| name == wanted).map(|own| own.1);
        let penalty = |term: &str, weight: &str| {
            let is_counted = run.scalar(weight) != Some(0.0);
            run.scalar(term).filter(|_| is_counted).unwrap_or(0.0)
        };
        let ends = penalty("lk.SRearly", "w.R.init") + penalty("lk.SRend", "w.R.end");
        self.term(
            "Recruitment",
            run.scalar("lk.SRfit").map(|term| term + ends),
            ours("recruitment").unwrap_or(0.0),
        );
        if let Some(own) = ours("initial_ages") {
            self.term("The first year's ages", run.scalar("lk.Nage.init"), own);
        }
        if let Some(own) = ours("catchability") {
            let walks = run
                .section("like")
                .filter(|(name, _)| name.starts_with("lk.") && name.contains("RW"));
            self.term(
                "Changes in catchability",
                walks.filter_map(|(name, _)| run.scalar(name)).reduce(|a, b| a + b),
                own,
            );
        }
        let total: f64 =
            components.iter().filter(|(name, _)| name != "priors").map(|own| own.1).sum();
        let stored =
            run.scalar("lk.total").map(|total| total - run.scalar("lk.priors").unwrap_or(0.0));
        self.term("Total without priors", stored, total);
    }

    fn levels(&mut self, run: &Run, assessment: &Assessment, model: &Model) {
        let found = Benchmarker::new(assessment).benchmarks(model.state());
        let mut compare = |subject: String, bam: Option<f64>, ours: Option<f64>| {
            let ours = ours.filter(|own| own.is_finite());
            let agrees = |bam| ours.is_some_and(|ours| gap(ours, bam) <= BENCHMARK_TOLERANCE);
            self.benchmarks.extend(bam.map(|bam| Pair { subject, bam, ours, agrees: agrees(bam) }));
        };
        let (ssb_unit, yield_unit) = (
            &assessment.life.spawning_unit,
            crate::assessment::Keyword::word(assessment.reference.yield_unit),
        );
        for (point, level) in &found.points {
            let label = match point {
                ReferencePoint::Msy => "MSY".to_owned(),
                ReferencePoint::Spr(percent) => format!("{percent}% SPR"),
            };
            let [f, ssb, landings] = reference::stored(run, *point);
            compare(format!("F at {label} (per year)"), f, level.map(|own| own.f));
            compare(
                format!("Spawning stock at {label} ({ssb_unit})"),
                ssb,
                level.map(|own| own.ssb),
            );
            compare(
                format!("Yield at {label} ({yield_unit})"),
                landings,
                level.map(|own| own.landings),
            );
        }
        let threshold = found.reference.map(|own| own.threshold * own.level.ssb);
        compare(format!("Overfished threshold, MSST ({ssb_unit})"), run.scalar("msst"), threshold);
        let next = model.state().numbers(run.years.count())[0];
        compare(
            format!("Recruits in {}, where projections start", run.years.last + 1),
            run.next_recruits,
            Some(next),
        );
        compare(
            "Current F (per year)".to_owned(),
            reference::current_f(run),
            Some(found.f_current),
        );
    }
}
