//! Fishing pressure and what it removes, by fleet and by age.

use super::view::{View, Yearly, amount, column, folded};
use crate::assessment::{FleetKind, Keyword};
use crate::chart::Tone;
use crate::presentation::{Chapter, figures::scaled};

const KINDS: [(FleetKind, &str); 2] =
    [(FleetKind::Landings, "Landings"), (FleetKind::Discards, "Dead discards")];

impl View<'_> {
    pub fn fishing(&self) -> Chapter {
        let (fleets, last) = (&self.results.fleets, self.assessment.years.count() - 1);
        let mut rates = Vec::from_iter(fleets.iter().map(|of| column(&of.name, &of.f, 1.0)));
        let (year, f) = (self.assessment.years.last, amount(self.results.series.f[last]));
        let mut opening =
            format!("In {year} the fishing pressure on the most exposed age was {f} a year.");
        let hardest = rates.iter().max_by(|a, b| a.1[last].total_cmp(&b.1[last]));
        if let Some((name, f)) = hardest.filter(|(_, f)| rates.len() > 1 && f[last] > 0.0) {
            opening += &format!(" The fleet with the highest was {name}, at {}.", amount(f[last]));
        }
        let key = "Fleets bear on different ages, so the stack can be taller than the stock's F.";
        let (label, at_age) = ("Fishing pressure (F, per year)", self.fit.f_at_age());
        let by_fleet = self.stack("f-by-fleet", "Fishing pressure by fleet", key, label, &rates);
        let key = "A bubble's area is the F of all fleets on that age.";
        let words = ["f-at-age", "Fishing pressure by age", key, label];
        let mut figures = vec![by_fleet, self.age_bubbles(words, Tone::Fishing, &at_age)];
        rates.push(("The stock's F".to_owned(), self.results.series.f.clone()));
        let mut tables = vec![
            self.year_table("Fishing pressure by fleet (F, per year)", &rates),
            self.age_table("Fishing pressure at age (F, per year)", false, &at_age),
        ];
        for (kind, title) in KINDS {
            let counts = self.fit.catches(kind).into_iter().map(|(fleet, [thousands, _])| {
                (fleet.name.clone(), thousands.iter().map(|row| row.iter().sum()).collect())
            });
            let scale = &self.words.landings;
            let yields = fleets.iter().filter(|fleet| fleet.kind == kind.word());
            let yields = yields.map(|fleet| column(&fleet.name, &fleet.removals, scale.factor));
            let in_weight = self.assessment.reference.yield_unit.is_weight();
            let forms: [(&str, Vec<Yearly>); 2] =
                [(&scale.unit, yields.collect()), ("thousand fish", counts.collect())];
            let forms = forms.into_iter().skip(usize::from(!in_weight));
            let (id, heading) = (format!("{}-by-fleet", kind.word()), format!("{title} by fleet"));
            let key = "The model's estimates, with every fleet in one unit.";
            for (form, (unit, mut parts)) in forms.filter(|form| !form.1.is_empty()).enumerate() {
                let label = format!("{title} ({unit})");
                figures.extend((form == 0).then(|| self.stack(&id, &heading, key, &label, &parts)));
                parts.push(("Total".to_owned(), self.totals(&parts)));
                tables.push(self.year_table(format!("{heading} ({unit})"), &parts));
            }
        }
        Chapter { figures, tables, ..folded("fishing", "Fishing by fleet and age", opening) }
    }

    pub fn catch_at_age(&self) -> Chapter {
        let (mut tables, scale) = (Vec::new(), &self.words.biomass);
        for (kind, title) in KINDS {
            let Some([thousands, tonnes]) = self.fit.total_catch(kind) else { continue };
            let weight = tonnes.iter().map(|row| scaled(row, scale.factor)).collect();
            let whole = format!("{}, whole", scale.unit);
            for (unit, rows) in [("thousand fish", thousands), (&whole, weight)] {
                tables.push(self.age_table(&format!("{title} at age ({unit})"), true, &rows));
            }
        }
        let opening = "These are the model's estimates of the fish of each age that all fleets \
                       landed, or threw back dead.";
        Chapter { tables, ..folded("catch-at-age", "Removals at age", opening) }
    }
}
