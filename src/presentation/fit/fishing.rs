//! Fishing pressure and what it removes, by fleet and by age.

use super::{View, Yearly, cell, chapter};
use crate::assessment::{FleetKind, Keyword};
use crate::chart::Tone;
use crate::presentation::Chapter;

const KINDS: [(FleetKind, &str); 2] =
    [(FleetKind::Landings, "Landings"), (FleetKind::Discards, "Dead discards")];

/// One fleet's dead fish by year and age.
struct Catch {
    name: String,
    thousands: Vec<Vec<f64>>,
    /// Whole weight, in the unit of biomass.
    weight: Vec<Vec<f64>>,
}

impl View<'_> {
    pub fn fishing(&self) -> Chapter {
        let (fleets, last) = (&self.results.fleets, self.assessment.years.count() - 1);
        let mut rates: Vec<Yearly> =
            fleets.iter().map(|fleet| (fleet.name.clone(), fleet.f.clone())).collect();
        let mut opening = format!(
            "In {} the fishing pressure on the most exposed age was {} a year.",
            self.assessment.years.last,
            cell(self.results.series.f[last])
        );
        let hardest = rates.iter().max_by(|a, b| a.1[last].total_cmp(&b.1[last]));
        if let Some((name, own)) = hardest.filter(|(_, own)| rates.len() > 1 && own[last] > 0.0) {
            opening += &format!(" The fleet with the highest was {name}, at {}.", cell(own[last]));
        }
        let key = "Fleets bear on different ages, so the stack can be taller than the stock's F.";
        let label = "Fishing pressure (F, per year)";
        let natural = &self.assessment.life.natural_mortality;
        let at_age = self.at_age(|year, age| self.state.total_mortality(year)[age] - natural[age]);
        let mut figures = vec![
            self.stack("f-by-fleet", "Fishing pressure by fleet", key, label, &rates),
            self.age_bubbles(
                ("f-at-age", "Fishing pressure by age"),
                "A bubble's area is the F of all fleets on that age.",
                (label, Tone::Fishing),
                &at_age,
            ),
        ];
        rates.push(("The stock's F".to_owned(), self.results.series.f.clone()));
        let mut tables = vec![
            self.year_table("Fishing pressure by fleet (F, per year)", &rates),
            self.age_table("Fishing pressure at age (F, per year)", false, &at_age),
        ];
        for (kind, title) in KINDS {
            let catches = self.catches(kind);
            let summed = |rows: &[Vec<f64>]| rows.iter().map(|row| row.iter().sum()).collect();
            let counts = catches.iter().map(|own| (own.name.clone(), summed(&own.thousands)));
            let scale = &self.words.landings;
            let yields = fleets.iter().filter(|fleet| fleet.kind == kind.word()).map(|fleet| {
                (fleet.name.clone(), fleet.removals.iter().map(|own| own * scale.factor).collect())
            });
            let in_weight = self.assessment.reference.yield_unit.is_weight();
            let forms: [(&str, Vec<Yearly>); 2] =
                [(&scale.unit, yields.collect()), ("thousand fish", counts.collect())];
            let forms = forms.into_iter().skip(usize::from(!in_weight));
            for (form, (unit, mut parts)) in forms.enumerate().filter(|_| !catches.is_empty()) {
                if form == 0 {
                    let (id, label) =
                        (format!("{}-by-fleet", kind.word()), format!("{title} ({unit})"));
                    let key = "The model's estimates, with every fleet in one unit.";
                    figures.push(self.stack(
                        &id,
                        &format!("{title} by fleet"),
                        key,
                        &label,
                        &parts,
                    ));
                }
                parts.push(("Total".to_owned(), self.totals(&parts)));
                tables.push(self.year_table(format!("{title} by fleet ({unit})"), &parts));
            }
        }
        let chapter = chapter("fishing", "Fishing by fleet and age", opening);
        Chapter { figures, tables, is_folded: true, ..chapter }
    }

    pub fn catch_at_age(&self) -> Chapter {
        let mut tables = Vec::new();
        for (kind, title) in KINDS {
            let catches = self.catches(kind);
            let whole = format!("{}, whole", self.words.biomass.unit);
            type Form = fn(&Catch) -> &[Vec<f64>];
            let forms: [(&str, Form); 2] =
                [("thousand fish", |own| &own.thousands), (&whole, |own| &own.weight)];
            tables.extend(forms.iter().filter(|_| !catches.is_empty()).map(|(unit, form)| {
                let sum = self.at_age(|year, age| catches.iter().map(|c| form(c)[year][age]).sum());
                self.age_table(&format!("{title} at age ({unit})"), true, &sum)
            }));
        }
        let opening = "These are the model's estimates of the fish of each age that all fleets \
                       landed, or threw back dead.";
        let chapter = chapter("catch-at-age", "Removals at age", opening.to_owned());
        Chapter { tables, is_folded: true, ..chapter }
    }

    fn catches(&self, kind: FleetKind) -> Vec<Catch> {
        let fleets = self.assessment.fleets.iter().enumerate();
        let own = fleets.filter(|(_, fleet)| fleet.kind == kind).map(|(position, fleet)| {
            let (mut thousands, mut weight) = (self.at_age(|_, _| 0.0), self.at_age(|_, _| 0.0));
            for (year, log_f) in self.assessment.efforts(position) {
                let (row, block) = (self.assessment.years.offset(year), fleet.block_in(year));
                let exposed = self.state.mean_numbers(row).iter();
                for (age, (fish, share)) in
                    exposed.zip(self.state.selectivity(position, block)).enumerate()
                {
                    thousands[row][age] = self.state.exponential(log_f) * fish * share / 1000.0;
                    let tonnes =
                        thousands[row][age] * self.state.catch_weight(position, block)[age];
                    weight[row][age] = tonnes * self.words.biomass.factor;
                }
            }
            Catch { name: fleet.name.clone(), thousands, weight }
        });
        own.collect()
    }
}
