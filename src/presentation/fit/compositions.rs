//! The chapters on age and length samples.

use super::view::{View, amount, chapter, counted, folded};
use crate::diagnostics::SampleSeries;
use crate::presentation::{Cell, Chapter, Table};

pub const STAND_INS: &str = "Stand-in samples were never observed. They were made so that the \
    published estimates come back, and so their close fit shows nothing about the model.";

impl View<'_> {
    /// One for all years together, and then one for each series by year.
    pub fn compositions(&self) -> Option<Vec<Chapter>> {
        let all = Some(&self.fit.samples).filter(|all| !all.is_empty())?;
        let opening = "The ages and lengths of sampled fish tell the model which fish each fleet \
                       catches, and which years bred many. With all years together, the line \
                       should follow the bars.";
        let rows = all.iter().map(|series| {
            let (pooled, years) = (series.pooled(), series.rows.len().into());
            let [size, effective] = [pooled.size, pooled.effective_size].map(amount);
            let angle = Cell::decimals(series.mean_angle(), 1);
            vec![series.title("").into(), years, size, effective, angle]
        });
        let caption =
            "The samples of all years. The effective size is what the likelihood takes them for.";
        let angle = "Mean angular deviation (°)";
        let header = ["Series", "Years", "Sample size", "Effective size", angle];
        let mut together = chapter("samples", "Ages and lengths", opening);
        together.warnings = self.stand_ins(STAND_INS);
        together.figures = all.iter().map(|series| self.pooled(series)).collect();
        together.tables.push(Table::new(caption, header, rows));
        Some([together].into_iter().chain(all.iter().map(|series| self.by_years(series))).collect())
    }

    fn by_years(&self, series: &SampleSeries) -> Chapter {
        let worst = series.rows.iter().max_by(|a, b| a.angle().total_cmp(&b.angle()));
        let worst = worst.filter(|_| series.rows.len() > 1).map_or(String::new(), |row| {
            format!(" The worst year is {}, at {:.0}°.", row.year, row.angle())
        });
        let (years, angle) = (counted(series.rows.len(), "year", "years"), series.mean_angle());
        let opening = format!(
            "Over {years}, the samples and the model differ by an angle of {angle:.0}° on average, \
             where 0° is a perfect match and 90° none.{worst}"
        );
        let rows = series.rows.iter().map(|row| {
            let [observed, predicted, _] = series.means(row);
            let numbers = [row.size, row.effective_size, observed, predicted].map(amount);
            [&[row.year.into()], &numbers[..], &[Cell::decimals(row.angle(), 1)]].concat()
        });
        let (source, unit) = (series.source(), if series.is_ages() { "years" } else { "mm" });
        let [seen, model] = [source, "Model's"].map(|whose| format!("{whose} mean ({unit})"));
        let angle = "Angular deviation (°)";
        let header = ["Year", "Sample size", "Effective size", &seen, &model, angle];
        let (title, mut figures) = (series.title(" by year"), self.yearly_panels(series));
        figures.extend([self.bubbles(series), self.angles(series), self.means(series)]);
        let tables = vec![Table::new(&title, header, rows)];
        Chapter { figures, tables, ..folded(&series.id(), title, opening) }
    }
}
