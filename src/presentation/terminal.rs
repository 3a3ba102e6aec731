//! What each command prints for a person to read.

use super::chapter::Chapter;
use super::presented::Presentation;
use super::text::{default_line, plain_text, printable};
use super::{bam, production, rebuilding};
use crate::ensemble::{Provenance, Rebuilding};
use crate::study::{Forecast, Model};

impl Presentation<'_> {
    /// Chapters, after a line that says what was changed.
    pub fn text(&self, chapters: &[Chapter]) -> String {
        let changes = self.view.changes.iter().map(|changes| printable(&[format!("{changes}.")]));
        changes.chain(chapters.iter().map(Chapter::text)).collect::<Vec<_>>().join("\n")
    }

    /// The status and the benchmarks; for a production model, its forecasts too.
    pub fn fit_text(&self, forecasts: &[Forecast]) -> String {
        let Model::Production(study) = &self.study.model else {
            let summary = self.summary();
            let now = String::from_iter(summary.now.iter().map(|now| format!("\n{}", now.text())));
            return plain_text(&summary) + &String::from_iter(self.proof().map(bam::brief)) + &now;
        };
        let (mut chapters, mut later) =
            (self.view.production_status(), self.scenario_chapters(forecasts));
        // On one screen, the warnings need saying only once.
        for chapter in &mut later {
            chapter.warnings.retain(|warning| !chapters[0].warnings.contains(warning));
        }
        chapters.extend(later.into_iter().chain(production::reading_chapter(&study.read)));
        chapters.splice(1..1, self.summary().now);
        let mut title = format!("{}, {}", self.view.name, self.view.years);
        title.extend((self.study.trials() > 0).then(|| format!(" (seed {})", self.study.seed())));
        printable(&[title, String::new()]) + &self.text(&chapters)
    }

    /// The refits.
    pub fn ensemble_text(&self) -> String {
        let ensemble = self.study.ensemble(self.sampling.trials).ok();
        let chapter = ensemble.and_then(|all| self.view.uncertainty(&all));
        chapter.map_or_else(|| self.fit_text(&[]), |chapter| self.text(&[chapter]))
    }

    /// The scenarios.
    pub fn scenarios_text(&self, forecasts: &[Forecast]) -> String {
        let chapters = || {
            Vec::from_iter(self.now_chapter().into_iter().chain(self.scenario_chapters(forecasts)))
        };
        match self.study.provenance(self.sampling) {
            Ok(provenance) => opening(&provenance) + &self.text(&chapters()),
            Err(_) => self.fit_text(forecasts),
        }
    }

    /// The chosen option's answer, and the pinned options.
    pub fn options_text(&self) -> String {
        let chosen = self.chosen().zip(self.option.as_ref()).map(|((found, _), option)| Chapter {
            paragraphs: std::iter::once(self.answer(option, &found))
                .chain(found.notes.clone())
                .collect(),
            warnings: [
                found.warnings.clone(),
                self.doubts_since(&found, &option.since),
                Vec::from_iter(self.size_under_a_limit(option, &found)),
            ]
            .concat(),
            ..Chapter::new("option", &found.name)
        });
        let origin = self.study.provenance(self.sampling).map(|provenance| opening(&provenance));
        origin.unwrap_or_default()
            + &self.text(&Vec::from_iter(chosen.into_iter().chain(self.pinned())))
    }

    /// The table of catch limits, and any that are pinned.
    pub fn advice_text(&self) -> String {
        let origin = self.study.provenance(self.sampling).map(|provenance| opening(&provenance));
        let mut chapters =
            Vec::from_iter(self.advice_chapters().into_iter().chain(self.pinned_limits()));
        chapters.retain(|chapter| !chapter.tables.is_empty());
        origin.unwrap_or_default() + &self.text(&chapters)
    }

    /// The checks, and then what is known of the fit that they are about.
    pub fn checks_text(&self, chapters: &[Chapter]) -> String {
        let warnings = self.study.results().map_or(Vec::new(), |results| results.warnings.clone());
        let title = "About the base fit and its tables";
        let about = Chapter { paragraphs: warnings, ..Chapter::new("fit", title) };
        let about = Some(about).filter(|about| !about.paragraphs.is_empty());
        self.text(&[chapters, about.as_slice()].concat())
    }

    /// The rebuilding analysis.
    pub fn rebuilding_text(&self, analysis: &Rebuilding) -> String {
        let chapter = rebuilding::chapter(analysis, &self.view.terms.scale);
        opening(&analysis.provenance) + &self.text(&[chapter])
    }
}

/// What projections rest on.
fn opening(provenance: &Provenance) -> String {
    let Provenance { name, trials, kept, replicates, seed, warnings, defaults, .. } = provenance;
    let origin = match trials {
        0 => "the stored results".to_owned(),
        _ => format!("the {kept} kept of {trials} trials"),
    };
    let mut lines = vec![format!("{name}: {replicates} replicates from {origin} (seed {seed})")];
    lines.extend(warnings.iter().map(|warning| format!("Warning: {warning}")));
    lines.extend(defaults.iter().map(default_line).chain([String::new()]));
    printable(&lines)
}
