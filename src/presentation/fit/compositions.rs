//! The chapters on age and length samples.

use super::sample_figures::Samples;
use super::view::{View, amount, chapter, counted};
use crate::presentation::{Cell, Chapter, Table};

pub const STAND_INS: &str = "Stand-in samples were never observed. They were made so that the \
    published estimates come back, and so their close fit shows nothing about the model.";

impl View<'_> {
    /// One for all years together, and then one for each series by year.
    pub fn compositions(&self, all: &[Samples]) -> Vec<Chapter> {
        if all.is_empty() {
            return Vec::new();
        }
        let opening = "The ages and lengths of sampled fish tell the model which fish each fleet \
                       catches, and which years bred many. With all years together, the line \
                       should follow the bars.";
        let rows = all.iter().map(|series| {
            let pooled = series.pooled();
            vec![
                series.title("").into(),
                series.rows.len().into(),
                amount(pooled.size),
                amount(pooled.effective_size),
                Cell::decimals(series.mean_angle(), 1),
            ]
        });
        let table = Table::new(
            "The samples of all years. The effective size is what the likelihood takes them for.",
            ["Series", "Years", "Sample size", "Effective size", "Mean angular deviation (°)"],
            rows,
        );
        let together = Chapter {
            warnings: Vec::from_iter(self.words.has_stand_ins.then(|| STAND_INS.to_owned())),
            figures: all.iter().map(|series| self.pooled(series)).collect(),
            tables: vec![table],
            ..chapter("samples", "Ages and lengths", opening.to_owned())
        };
        std::iter::once(together).chain(all.iter().map(|series| self.by_years(series))).collect()
    }

    fn by_years(&self, series: &Samples) -> Chapter {
        let worst = series.rows.iter().max_by(|a, b| a.angle().total_cmp(&b.angle()));
        let opening = format!(
            "Over {}, the samples and the model differ by an angle of {:.0}° on average, where 0° \
             is a perfect match and 90° none.{}",
            counted(series.rows.len(), "year", "years"),
            series.mean_angle(),
            worst.filter(|_| series.rows.len() > 1).map_or(String::new(), |row| {
                format!(" The worst year is {}, at {:.0}°.", row.year, row.angle())
            })
        );
        let rows = series.rows.iter().map(|row| {
            let [observed, predicted, _] = series.means(row);
            let numbers = [row.size, row.effective_size, observed, predicted].map(amount);
            [&[row.year.into()], &numbers[..], &[Cell::decimals(row.angle(), 1)]].concat()
        });
        let (source, unit) = (series.source(), if series.is_ages() { "years" } else { "mm" });
        let header = [
            "Year",
            "Sample size",
            "Effective size",
            &format!("{source} mean ({unit})"),
            &format!("Model's mean ({unit})"),
            "Angular deviation (°)",
        ];
        let mut figures = self.yearly_panels(series);
        figures.extend([self.bubbles(series), self.angles(series), self.means(series)]);
        Chapter {
            figures,
            tables: vec![Table::new(series.title(" by year"), header, rows)],
            is_folded: true,
            ..chapter(&series.id, series.title(" by year"), opening)
        }
    }
}
