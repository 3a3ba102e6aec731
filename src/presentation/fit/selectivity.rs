//! Which ages and lengths each fleet catches.

use super::{View, Yearly, chapter, slug, whole_axis};
use crate::assessment::{FleetKind, Years};
use crate::benchmarks::Benchmarker;
use crate::chart::{Axis, Figure, Point, Tone};
use crate::math::largest;
use crate::presentation::figures::points;
use crate::presentation::vocabulary::period;
use crate::presentation::{Chapter, Table};

const SELECTED: &str = "Selectivity (1 is fully exposed)";

/// A curve, with its name in the legend.
type Named = (String, Vec<Point>);

impl View<'_> {
    pub fn selectivity(&self) -> Chapter {
        let (years, mut columns) = self.recent_selectivity();
        let ages = self.ages();
        let opening = format!(
            "Selectivity is how exposed a fish of each age is to a fleet. In {}, the fishery as a \
             whole bore hardest on fish of age {}.",
            period(years),
            self.age_names()[largest(&columns[0].1).0]
        );
        let key = format!(
            "Every fleet's curve, weighted by its fishing pressure in {}. The benchmarks assume this mix.",
            period(years)
        );
        let curves = columns.iter().map(|(name, values)| (name.clone(), points(&ages, values)));
        let x = || whole_axis("Age (years)", ages[0], ages[ages.len() - 1]).padded(-0.6);
        let mut figures =
            vec![self.curves("selectivity", "The recent fishery", &key, x(), curves.collect())];
        for (position, fleet) in self.assessment.fleets.iter().enumerate() {
            let (mut by_age, mut by_length) = (Vec::new(), Vec::new());
            for (block, years) in self.blocks(position) {
                let values = self.state.selectivity(position, block);
                columns.push((format!("{}, {years}", fleet.name), values.to_vec()));
                by_age.push((years.clone(), points(&ages, values)));
                let lengths = self.state.selectivity_by_length(position, block);
                by_length.extend((!lengths.is_empty()).then_some((years, lengths)));
            }
            let id = format!("selectivity-{}", slug(self.assessment, position));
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
        let header = columns.iter().map(|(name, _)| name.as_str());
        let rows = self.age_names().into_iter().enumerate().map(|(age, name)| {
            let values = columns.iter().map(|(_, values)| format!("{:.3}", values[age]));
            std::iter::once(name).chain(values).collect()
        });
        let table = Table::new("Selectivity at age", ["Age"].into_iter().chain(header), rows);
        Chapter {
            figures,
            tables: vec![table],
            is_folded: true,
            ..chapter("selectivity", "Which fish are caught", opening)
        }
    }

    /// The whole fishery's curve and, if it has discards, its two parts.
    fn recent_selectivity(&self) -> (Years, Vec<Yearly>) {
        let recent = Benchmarker::new(self.assessment).recent;
        let [landed, discarded] = [FleetKind::Landings, FleetKind::Discards].map(|kind| {
            let mut sum = vec![0.0; self.assessment.life.age_count()];
            for (position, fleet) in self.assessment.fleets.iter().enumerate() {
                let f = recent.f(self.state, position);
                if fleet.kind == kind && f > 0.0 {
                    let own = self.state.selectivity(position, fleet.block_in(recent.years.last));
                    sum.iter_mut().zip(own).for_each(|(sum, own)| *sum += f * own);
                }
            }
            sum
        });
        let all: Vec<f64> = landed.iter().zip(&discarded).map(|(a, b)| a + b).collect();
        let (peak, count) = (largest(&all).1, if largest(&discarded).1 > 0.0 { 3 } else { 1 });
        let named =
            [("All deaths by fishing", all), ("Landings", landed), ("Dead discards", discarded)];
        let scaled = named.into_iter().take(count).map(|(name, values)| {
            (name.to_owned(), values.iter().map(|value| value / peak).collect())
        });
        (recent.years, scaled.collect())
    }

    /// The positions of a fleet's blocks that are in force in the model's years, and those years.
    fn blocks(&self, fleet: usize) -> Vec<(usize, String)> {
        let fleet = &self.assessment.fleets[fleet];
        let spans = (0..fleet.blocks.len()).filter_map(|block| {
            let years = self.assessment.years.iter().filter(|&year| fleet.block_in(year) == block);
            Some((block, period(Years::spanning(years)?)))
        });
        spans.collect()
    }

    fn curves(&self, id: &str, title: &str, key: &str, x: Axis, curves: Vec<Named>) -> Figure {
        let mut figure = self.figure(id, title, key, x, Axis::from_zero(SELECTED, [1.0]));
        let peaks = curves.iter().map(|(name, points)| {
            let values: Vec<f64> = points.iter().map(|point| point.1).collect();
            let (peak, most) = largest(&values);
            let half = values.iter().position(|&value| value >= most / 2.0).unwrap_or(peak);
            let [half, peak] = [half, peak].map(|index| points[index].0);
            format!("{name}: half of its height by {half:.0}, and highest at {peak:.0}.")
        });
        figure.alternative = format!("{}. {}", figure.x.label, peaks.collect::<Vec<_>>().join(" "));
        for (index, (name, points)) in curves.into_iter().enumerate() {
            figure.add_line(&name, points, Tone::Series(index));
        }
        figure
    }
}
