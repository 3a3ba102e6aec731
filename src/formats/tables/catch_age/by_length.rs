//! The columns of `selectivity.csv` that select a catch by length.

use super::builder::Builder;
use super::curves::{BlockRow, Starts};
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
        let (cut, retention) = (row.cell("cut_length"), row.cell("retention").text());
        let is_released = kind == FleetKind::Discards;
        if let Some(length) = cut.number(Domain::POSITIVE) {
            let is_shaped = row.is_by_length || retention.is_some();
            cut.error_if(
                is_shaped,
                "a key cannot be cut where a curve by length already shapes it",
            );
            let ages = [f64::from(self.life.first_age), f64::INFINITY];
            let [shortest, longest] = ages.map(|age| self.length_at_age(growth, age));
            if self.parameters.is_sound() && length > 1.3 * longest {
                cut.error("no fish grow this long; the length must be in mm");
            } else if self.parameters.is_sound() && length < 0.3 * shortest {
                cut.error("even the youngest fish are far longer; the length must be in mm");
            }
            let sorting = LengthPattern::Cut { length, keeps_longer: !is_released };
            return Some(LengthSelectivity { growth, sorting });
        }
        let ages = [starts.a50, starts.peak, f64::INFINITY];
        let [middle, peak, longest] = ages.map(|age| self.length_at_age(growth, age).round());
        let range = CurveRange { lowest: 0.0, a50: middle, peak, highest: longest };
        let gear = row.is_by_length.then(|| {
            // A row with any other form has been refused.
            if row.form == CurveForm::DoubleNormal {
                let ids = self.form_parameters(row, starts, &range);
                return LengthForm::DoubleNormal(std::array::from_fn(|at| ids[at]));
            }
            LengthForm::Logistic(self.logistic(
                &format!("selectivity.{}", row.curve),
                starts,
                &range,
            ))
        });
        let retention = retention.map(|name| {
            let rise = self.logistic(&format!("retention.{name}"), starts, &range);
            let spec = Spec::fixed(Role::Selectivity, Domain::SHARE, (0.01, 1.0));
            let spec = spec.starting(1.0, "all large fish are kept");
            let asymptote = self.parameters.take(&format!("retention.{name}.asymptote"), spec);
            Retention { rise, asymptote, is_released }
        });
        let has_curves = gear.is_some() || retention.is_some();
        let sorting = LengthPattern::Curves { gear, retention };
        has_curves.then_some(LengthSelectivity { growth, sorting })
    }

    fn logistic(&mut self, prefix: &str, starts: &Starts, lengths: &CurveRange) -> Logistic {
        let (longest, steep) = (lengths.highest, (25_000.0 / lengths.highest).round() / 1000.0);
        let l50 = starts.spec(Domain::POSITIVE, [lengths.a50, longest / 5.0, 1.0, 1.5 * longest]);
        let slope = starts.spec(Domain::POSITIVE, [steep, steep, steep / 20.0, 20.0 * steep]);
        let mut take = |part, spec| self.parameters.take(&format!("{prefix}.{part}"), spec);
        Logistic { a50: take("l50", l50), slope: take("slope", slope) }
    }
}
