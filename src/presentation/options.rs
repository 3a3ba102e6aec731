//! Management options side by side.

use super::chapter::Chapter;
use super::figures::yearly;
use super::format::{chance, odds, significant};
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, period};
use crate::chart::{Axis, Layer, Tone};
use crate::study::{Forecast, StudyError, Target};
use indexmap::IndexMap;

/// An option's name, and its forecast or why it has none.
pub type Compared = (String, Result<Forecast, StudyError>);

type Values = fn(&Forecast) -> &[f64];

fn letter(position: usize) -> char {
    char::from(b'A' + (position % 26) as u8)
}

impl StockView<'_> {
    /// A row for each option, all judged by one target.
    pub fn options_table(&self, options: &[Compared], target: Target) -> Table {
        let (scale, catch) = (&self.terms.scale, capitalized(self.terms.catch));
        let (soon, throughout) = (target.first_years(), target.all_years());
        let mut header = vec!["Option".to_owned(), "Rebuilt by".to_owned()];
        header.push(format!("Chance in {}", target.year));
        header.push("Highest chance of overfishing".to_owned());
        header.extend([soon, throughout].map(|years| format!("{catch}, {}", period(years))));
        let found = || options.iter().flat_map(|option| &option.1);
        let has_discards = found().any(|found| found.discards.is_some());
        let has_refits = found().any(|found| found.refits() > 0);
        header.extend(has_discards.then(|| format!("Dead discards, {}", period(throughout))));
        let rows = options.iter().enumerate().map(|(position, (name, forecast))| {
            let amount = |mean: f64| Cell::significant(mean * scale.factor, 3);
            let is_draft = forecast.as_ref().is_ok_and(Forecast::is_draft) && has_refits;
            let standing = if is_draft { " (a first estimate, without refits)" } else { "" };
            let mut row = vec![Cell::from(format!("{}. {name}{standing}", letter(position)))];
            if let Ok(forecast) = forecast {
                let never = || format!("after {}", forecast.last_year()).into();
                row.extend([
                    forecast.rebuilt_by(target.chance).map_or_else(never, Cell::from),
                    forecast.chance_in(target.year).map(Cell::chance).into(),
                    forecast.highest_overfishing(throughout).map(Cell::chance).into(),
                    amount(forecast.catch.mean(soon)),
                    amount(forecast.catch.mean(throughout)),
                    amount(forecast.discards.as_ref().map_or(0.0, |dead| dead.mean(throughout))),
                ]);
            }
            row.resize(header.len(), "no answer".into());
            row
        });
        let caption = format!(
            "Rebuilt means {} of the {} being at its target. Catches are yearly averages of the middle projection, in {}",
            odds(target.chance),
            self.terms.stock,
            scale.unit
        );
        Table::new(caption, &header, rows)
    }

    /// That table, and a line for each option on three charts.
    pub fn side_by_side(&self, options: &[Compared], target: Target) -> Chapter {
        let (terms, catch) = (&self.terms, capitalized(self.terms.catch));
        let draw = |names: [&str; 3], values: Values, factor, level: Option<(f64, &str)>| {
            let [id, title, axis] = names;
            let title = format!("{title} under each option");
            let mut figure = self.figure(format!("options-{id}"), title, "");
            figure.credit = format!("Exploratory options. {}", figure.credit);
            figure.layers.extend(level.map(|(at, label)| Layer::level(at, false, label)));
            let mut heights = Vec::from_iter(level.map(|(at, _)| 1.1 * at));
            for (position, (name, forecast)) in options.iter().enumerate() {
                let (Ok(forecast), letter) = (forecast, letter(position)) else { continue };
                let line = yearly(forecast.year.iter().copied(), values(forecast), factor);
                let Some(&(year, value)) = line.last() else { continue };
                figure.x = Axis::years(&forecast.year);
                figure.alternative +=
                    &format!("{letter} reaches {} in {year}. ", significant(value, 3));
                figure.key += &format!("{letter}: {name}. ");
                heights.extend(line.iter().map(|point| point.1));
                figure.add_line(&letter.to_string(), line, Tone::Series(position));
            }
            figure.y = Axis::from_zero(axis, heights);
            Some(figure).filter(|figure| !figure.legend.is_empty())
        };
        let times = terms.stock_axis.clone();
        let stock = ["spawning-stock", &capitalized(terms.stock), &times];
        let rebuilt = ["rebuilt", "Chance of being rebuilt", "Chance (%)"];
        let caught = ["landings", &catch, &format!("{catch} ({})", terms.scale.unit)];
        let wanted = (100.0 * target.chance, &*chance(target.chance));
        let figures = [
            draw(stock, |one| &one.stock.values, 1.0, Some((1.0, "Target"))),
            draw(rebuilt, |one| &one.p_rebuilt, 100.0, Some(wanted)),
            draw(caught, |one| &one.catch.values, terms.scale.factor, None),
        ];
        let mut warned = IndexMap::<String, Vec<String>>::new();
        for (position, (_, forecast)) in options.iter().enumerate() {
            let failure = forecast.as_ref().err().map(ToString::to_string);
            for warning in forecast.iter().flat_map(|found| found.warnings.clone()).chain(failure) {
                warned.entry(warning).or_default().push(letter(position).into());
            }
        }
        let warnings =
            warned.iter().map(|(told, letters)| format!("{}: {told}", letters.join(", ")));
        Chapter {
            warnings: warnings.collect(),
            tables: vec![self.options_table(options, target)],
            figures: figures.into_iter().flatten().collect(),
            ..Chapter::new("options", "Pinned options, side by side")
        }
    }
}
