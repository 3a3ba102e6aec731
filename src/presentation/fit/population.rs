//! The stock by age and by year.

use super::view::{AMOUNT, View, Yearly, amount, column, folded, stock_columns, table_of};
use crate::chart::{Column, Figure, Layer, Point, Tone};
use crate::presentation::{Chapter, figures::scaled, vocabulary::symbol};

const AGE_GROUPS: usize = 5;

impl View<'_> {
    pub fn abundance(&self) -> Chapter {
        let (scale, [numbers, tonnes]) = (&self.words.biomass, self.fit.abundance());
        let biomass: Vec<_> = tonnes.iter().map(|row| scaled(row, scale.factor)).collect();
        let last = |rows: &Vec<Vec<f64>>| amount(rows[rows.len() - 1].iter().sum());
        let (fish, weight, unit) = (last(&numbers), last(&biomass), &scale.unit);
        let opening = format!(
            "At the start of {} there were about {fish} thousand fish of age {} and over, weighing {weight} {unit}.",
            self.assessment.years.last, self.assessment.life.first_age
        );
        let (counted, weighed) = ("Fish (thousands)", format!("Biomass ({unit})"));
        let key = "A bubble's area is the number of fish. A strong year class climbs to the right.";
        let words = ["year-classes", "Year classes", key, counted];
        let key = "At the start of each year, with the youngest at the bottom.";
        let groups = [&numbers, &biomass].map(|rows| self.age_groups(rows, &biomass));
        let figures = vec![
            self.stack("numbers", "Numbers by age", key, counted, &groups[0]),
            self.stack("biomass", "Biomass by age", key, &weighed, &groups[1]),
            self.age_bubbles(words, Tone::Stock, &numbers),
        ];
        let caption = format!("Biomass at age at the start of each year ({unit})");
        let tables = vec![
            self.age_table("Fish at age at the start of each year (thousands)", true, &numbers),
            self.age_table(&caption, true, &biomass),
        ];
        Chapter { figures, tables, ..folded("abundance", "Numbers and biomass at age", opening) }
    }

    /// Runs of ages that hold about equal shares of the biomass over the years.
    fn age_groups(&self, rows: &[Vec<f64>], biomass: &[Vec<f64>]) -> Vec<Yearly> {
        let (names, total) = (self.age_labels(), biomass.iter().flatten().sum::<f64>());
        let (mut groups, mut first, mut held) = (Vec::new(), 0, 0.0);
        for (age, name) in names.iter().enumerate() {
            held += biomass.iter().map(|row| row[age]).sum::<f64>();
            let is_full = held * AGE_GROUPS as f64 >= total * (groups.len() + 1) as f64;
            let name = match age + 1 == names.len() {
                true => format!("Age {}+", self.assessment.life.first_age + first as i32),
                false if !is_full => continue,
                false if first == age => format!("Age {name}"),
                false => format!("Age {}–{name}", names[first]),
            };
            groups.push((name, rows.iter().map(|row| row[first..=age].iter().sum()).collect()));
            first = age + 1;
        }
        groups
    }

    pub fn age_bubbles(&self, words: [&str; 4], tone: Tone, rows: &[Vec<f64>]) -> Figure {
        let [id, title, key, quantity] = words;
        let cells = self.results.series.year.iter().zip(rows).flat_map(|(&year, row)| {
            self.by_age(row).into_iter().map(move |(age, value)| ((f64::from(year), age), value))
        });
        let cells: Vec<(Point, f64)> = cells.collect();
        let largest = cells.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
        let ((year, age), most) = largest.unwrap_or_default();
        let points = cells.iter().map(|&(at, value)| (at, value / most)).collect();
        Figure {
            alternative: format!("{quantity}: at most {}, at age {age} in {year}.", amount(most)),
            layers: vec![Layer::Bubbles { points, cell: (1.0, 1.0), tone }],
            columns: vec![
                Column::of("Year", cells.iter().map(|cell| cell.0.0)),
                Column::of("Age", cells.iter().map(|cell| cell.0.1)),
                Column::of(quantity, cells.iter().map(|cell| cell.1)),
            ],
            rows_at: cells.iter().map(|&(at, _)| at).collect(),
            ..self.figure(id, title, key, self.year_axis().padded(0.6), self.age_axis())
        }
    }

    pub fn history(&self) -> Chapter {
        let (series, words, life) = (&self.results.series, &self.words, &self.assessment.life);
        let [of_msst, of_unfished] = self.fit.relative_ssb();
        let relative =
            [column("SSB/MSST", &of_msst, 1.0), column("SSB/unfished", &of_unfished, 1.0)];
        let mut columns = stock_columns(series, words, "F (per year)", &relative);
        columns.push(column("SPR (%)", &series.spr, 100.0));
        columns.retain(|(_, values)| values.iter().any(|value| value.is_finite()));
        let mut biology = vec![
            column("Length (mm)", self.fit.state.length(0), 1.0),
            column("Weight (kg)", self.fit.state.weight(0), 1.0),
            column("Female (%)", &life.proportion_female, 100.0),
            column("Females mature (%)", &life.maturity_female, 100.0),
            column("Males mature (%)", &life.maturity_male, 100.0),
            column(&format!("Fecundity ({})", life.spawning_unit), &life.fecundity, 1.0),
            column("M (per year)", &life.natural_mortality, 1.0),
        ];
        biology.retain(|(_, values)| values.iter().any(|&value| value != 0.0));
        let [f, ssb] = ["F", "SSB"].map(|quantity| symbol(quantity, words.point));
        let opening = format!(
            "The first table has each year's fishing pressure (F) and spawning stock (SSB), beside \
             {f} and {ssb}. The second has the biology on which they rest."
        );
        let caption = "Life history at age, with sizes at mid-year; M is natural mortality";
        let by_age = table_of(caption, "Age", &self.age_labels(), &biology, AMOUNT);
        let tables = vec![self.year_table("The stock and its status by year", &columns), by_age];
        Chapter { tables, ..folded("history", "The stock year by year", opening) }
    }
}
