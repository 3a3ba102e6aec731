//! Which ages and lengths each fleet catches.

use super::view::{View, Yearly, folded, slug, table_of};
use crate::assessment::Years;
use crate::chart::{Axis, Curve, Figure};
use crate::math::largest;
use crate::presentation::{Chapter, Format, vocabulary::period};

impl View<'_> {
    pub fn selectivity(&self) -> Chapter {
        let (years, recent) = self.fit.recent_selectivity();
        let count = if recent[2].iter().any(|&discarded| discarded > 0.0) { 3 } else { 1 };
        let names = ["All deaths by fishing", "Landings", "Dead discards"].map(str::to_owned);
        let mut columns: Vec<Yearly> = names.into_iter().zip(recent).take(count).collect();
        let (years, age) = (period(years), &self.age_labels()[largest(&columns[0].1).0]);
        let opening = format!(
            "Selectivity is how exposed a fish of each age is to a fleet. In {years}, the fishery \
             as a whole bore hardest on fish of age {age}."
        );
        let key = format!(
            "Every fleet's curve, weighted by its fishing pressure in {years}. The benchmarks assume this mix."
        );
        let curves = columns.iter().map(|(name, values)| (name.clone(), self.by_age(values)));
        let x = || self.age_axis().padded(-0.6);
        let mut figures =
            vec![self.curves("selectivity", "The recent fishery", &key, x(), curves.collect())];
        for (position, fleet) in self.assessment.fleets.iter().enumerate() {
            let (mut by_age, mut by_length) = (Vec::new(), Vec::new());
            for block in 0..fleet.blocks.len() {
                let years = self.assessment.years.iter().filter(|&at| fleet.block_in(at) == block);
                let Some(years) = Years::spanning(years).map(period) else { continue };
                let values = self.fit.state.selectivity(position, block);
                columns.push((format!("{}, {years}", fleet.name), values.to_vec()));
                by_age.push((years.clone(), self.by_age(values)));
                let lengths = self.fit.state.selectivity_by_length(position, block);
                by_length.extend((!lengths.is_empty()).then_some((years, lengths)));
            }
            let id = format!("selectivity-{}", slug(position, fleet));
            let key = "A curve for each run of years with its own selectivity.";
            if !by_age.is_empty() {
                figures.push(self.curves(&id, &fleet.name, key, x(), by_age));
            }
            if let Some((_, lengths)) = by_length.first() {
                let x = Axis::from_zero("Length (mm)", lengths.iter().map(|point| point.0 / 1.06));
                let key =
                    "The curve by length, after any retention, from which that by age follows.";
                let title = format!("{}, by length", fleet.name);
                figures.push(self.curves(&format!("{id}-lengths"), &title, key, x, by_length));
            }
        }
        let (ages, format) = (self.age_labels(), Format::Decimals(3));
        let tables = vec![table_of("Selectivity at age", "Age", &ages, &columns, format)];
        Chapter { figures, tables, ..folded("selectivity", "Which fish are caught", opening) }
    }

    fn curves(&self, id: &str, title: &str, key: &str, x: Axis, curves: Vec<Curve>) -> Figure {
        let y = Axis::from_zero("Selectivity (1 is fully exposed)", [1.0]);
        let mut figure = self.figure(id, title, key, x, y);
        let peaks = curves.iter().map(|(name, points)| {
            let values: Vec<f64> = points.iter().map(|point| point.1).collect();
            let (peak, most) = largest(&values);
            let half = values.iter().position(|&value| value >= most / 2.0).unwrap_or(peak);
            let [half, peak] = [half, peak].map(|index| points[index].0);
            format!("{name}: half of its height by {half:.0}, and highest at {peak:.0}.")
        });
        figure.alternative = format!("{}. {}", figure.x.label, peaks.collect::<Vec<_>>().join(" "));
        figure.add_lines(curves);
        figure
    }
}
