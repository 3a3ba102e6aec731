//! The runs of a stock that has no `sensitivities.csv`, after those of the SEDAR reports.

use crate::assessment::{DataKind, DerivedF, Fleet, Opened, RecruitmentCurve, Years};
use crate::formats::tables::schema::SENSITIVITIES;
use crate::formats::tables::sheet::Sheet;

const MOST_DROPPED_INDICES: usize = 8;

struct Runs(Sheet);

impl Runs {
    fn add(&mut self, run: &str, change: &str, target: &str, value: &str, filter: &str) {
        self.0.rows.push([run, change, target, value, filter].map(str::to_owned).to_vec());
    }

    fn set(&mut self, run: &str, quantity: &str, value: f64) {
        let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
        self.add(run, "set", quantity, &rounded.to_string(), "");
    }

    /// A run below the base and one above, unless that is out of reach.
    fn bracket(&mut self, subject: &str, quantity: &str, base: f64, [low, high]: [f64; 2]) {
        if low < 0.995 * base {
            self.set(&format!("Low {subject}"), quantity, low);
        }
        if high > 1.005 * base {
            self.set(&format!("High {subject}"), quantity, high);
        }
    }
}

pub(super) fn sheet(opened: &Opened, base: &[f64]) -> Sheet {
    let assessment = &opened.assessment;
    let mut runs = Runs(Sheet::new(SENSITIVITIES.name, SENSITIVITIES.columns()));
    let mortality = assessment.life.constant_mortality;
    let about = |value: f64, share: f64| [(1.0 - share) * value, (1.0 + share) * value];
    runs.bracket("natural mortality", "natural_mortality", mortality, about(mortality, 0.25));
    if let Some(id) = assessment.recruitment.steepness {
        let values = match assessment.recruitment.curve {
            RecruitmentCurve::Ricker => about(base[id], 0.25),
            _ => [(base[id] - 0.1).max(0.25), (base[id] + 0.1).min(0.99)],
        };
        runs.bracket("steepness", &assessment.parameters[id].name, base[id], values);
    }
    if let Some(id) = assessment.initial_f {
        runs.bracket("initial F", &assessment.parameters[id].name, base[id], about(base[id], 0.5));
    }
    for (run, factor) in [("Low release mortality", 0.6), ("High release mortality", 1.4)] {
        for fleet in &assessment.fleets {
            for (years, mortality) in release_mortalities(fleet) {
                let quantity = format!("release_mortality.{}.{years}", fleet.id);
                runs.set(run, &quantity, (factor * mortality).min(1.0));
            }
        }
    }
    let mut indexed: Vec<&Fleet> = assessment.fleets.iter().filter(|f| f.index.is_some()).collect();
    indexed.retain(|fleet| !opened.left_out.contains(&(DataKind::Index, fleet.id.clone())));
    let has_other_data = indexed.len() + assessment.compositions().count() > 1;
    for fleet in indexed.iter().filter(|_| has_other_data).take(MOST_DROPPED_INDICES) {
        let run = format!("Without the {} index", fleet.id.replace('_', " "));
        runs.add(&run, "drop", &format!("index.{}", fleet.id), "", "");
    }
    for fleet in indexed {
        if fleet.index.as_ref().is_some_and(|index| index.weighting.weight != 1.0) {
            runs.add("Indices unweighted", "weight", &format!("index.{}", fleet.id), "1", "");
        }
    }
    if assessment.drops_older_ages() {
        runs.add("Older ages pooled", "cell", "series.older_ages", "pooled", "older_ages=dropped");
    }
    runs.0
}

/// Each span of years with one release mortality, where some of the fish survive and some die.
fn release_mortalities(fleet: &Fleet) -> Vec<(Years, f64)> {
    let yearly: Vec<(i32, f64)> = match &fleet.derived_f {
        Some(DerivedF::Released { years, .. }) => {
            years.iter().map(|release| (release.year, release.mortality)).collect()
        }
        _ => fleet.fished_years().map(|one| (one.observed.year, one.release_mortality)).collect(),
    };
    let spans = yearly.chunk_by(|a, b| a.1 == b.1);
    let spans = spans.filter(|span| span[0].1 > 0.0 && span[0].1 < 1.0);
    let years = |span: &[(i32, f64)]| Years { first: span[0].0, last: span[span.len() - 1].0 };
    spans.map(|span| (years(span), span[0].1)).collect()
}
