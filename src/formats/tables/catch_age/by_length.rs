//! The columns of `selectivity.csv` that select a catch by length.

use super::builder::Builder;
use super::curves::Starts;
use super::selectivity::BlockRow;
use super::spec::Spec;
use crate::assessment::{
    CurveForm, CurveRange, Domain, FleetKind, LengthForm, LengthPattern, LengthSelectivity,
    Logistic, Retention, Role,
};

impl Builder<'_> {
    pub fn by_length(
        &mut self,
        row: &BlockRow,
        kind: FleetKind,
        growth: usize,
        starts: &Starts,
    ) -> Option<LengthSelectivity> {
        if let Some(length) = row.cut_length.number(Domain::POSITIVE) {
            if row.is_by_length || !row.retention.is_empty() {
                row.cut_length
                    .error("a key cannot be cut where a curve by length already shapes it");
            }
            let [shortest, longest] = [f64::from(self.life.first_age), f64::INFINITY]
                .map(|age| self.length_at_age(growth, age));
            if self.parameters.is_sound() && length > 1.3 * longest {
                row.cut_length.error("no fish grow this long; the length must be in mm");
            } else if self.parameters.is_sound() && length < 0.3 * shortest {
                row.cut_length
                    .error("even the youngest fish are far longer; the length must be in mm");
            }
            return Some(LengthSelectivity {
                growth,
                sorting: LengthPattern::Cut { length, keeps_longer: kind != FleetKind::Discards },
            });
        }
        let ages = [starts.a50, starts.peak, f64::INFINITY];
        let [middle, peak, longest] = ages.map(|age| self.length_at_age(growth, age).round());
        let gear = row.is_by_length.then(|| {
            // A row with any other form has been refused.
            if row.form == CurveForm::DoubleNormal {
                let range = CurveRange { lowest: 0.0, a50: middle, peak, highest: longest };
                let ids = self.form_parameters(row, starts, &range);
                return LengthForm::DoubleNormal(std::array::from_fn(|at| ids[at]));
            }
            let prefix = format!("selectivity.{}", row.curve);
            LengthForm::Logistic(self.length_logistic(&prefix, middle, longest, starts))
        });
        let retention = row.retention.text().map(|name| {
            let spec = Spec::new(Role::Selectivity, Domain::SHARE)
                .bounded(0.01, 1.0)
                .starting(1.0, "all large fish are kept");
            Retention {
                rise: self.length_logistic(&format!("retention.{name}"), middle, longest, starts),
                asymptote: self.parameters.take(&format!("retention.{name}.asymptote"), spec),
                is_released: kind == FleetKind::Discards,
            }
        });
        (gear.is_some() || retention.is_some()).then_some(LengthSelectivity {
            growth,
            sorting: LengthPattern::Curves { gear, retention },
        })
    }

    fn length_logistic(
        &mut self,
        prefix: &str,
        middle: f64,
        longest: f64,
        starts: &Starts,
    ) -> Logistic {
        let steep = (25_000.0 / longest).round() / 1000.0;
        let [a50, slope] = [
            ("l50", middle, longest / 5.0, (1.0, 1.5 * longest)),
            ("slope", steep, steep, (steep / 20.0, 20.0 * steep)),
        ]
        .map(|(part, start, sd, (lower, upper))| {
            let spec = Spec::new(Role::Selectivity, Domain::POSITIVE)
                .bounded(lower, upper)
                .prior(start, sd);
            self.parameters.take(
                &format!("{prefix}.{part}"),
                spec.starting(start, starts.reason).estimated_if(starts.is_sampled),
            )
        });
        Logistic { a50, slope }
    }
}
