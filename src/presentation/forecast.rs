//! One forecast in words, charts and a table.

use super::chapter::Chapter;
use super::figures::Future;
use super::format::{Format, chance, count, odds, significant};
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, in_sentence, period};
use crate::chart::Layer;
use crate::projection::{Rebuild, Sectors};
use crate::study::{Detail, Estimates, Forecast, Grounds, Target};

const MEDIANS: &str = "Medians, with the base projection in brackets. ";
const NO_YEAR_CLASSES: &str =
    "The model has no good or bad year classes, so the future is less sure than it looks.";

/// As "rebuilt by 2036".
pub fn outcome(forecast: &Forecast, target: Target) -> String {
    match forecast.rebuilt_by(target.chance) {
        Some(year) if year == forecast.year[0] => "the stock stays at its target".to_owned(),
        Some(year) => format!("rebuilt by {year}"),
        None => format!("not rebuilt by {}", forecast.last_year()),
    }
}

pub fn headline(forecast: &Forecast, target: Target) -> String {
    let told = outcome(forecast, target);
    if forecast.is_draft() { format!("First estimate: {told}") } else { capitalized(&told) }
}

/// What forecasts rest on, in a sentence or two.
pub fn grounds(subject: &str, forecast: &Forecast, replicates: usize) -> String {
    let origin = match (&forecast.detail, forecast.grounds) {
        (Detail::Production(_), Grounds::Refits(kept)) => {
            return format!(
                "{subject} rests on {} refits of a production model, and judges the biomass at the end of the year. {NO_YEAR_CLASSES}",
                count(kept)
            );
        }
        (_, Grounds::Refits(kept)) => format!("{} refits", count(kept)),
        (_, Grounds::FitAlone) => "the fit alone, which differ only in their recruits".to_owned(),
        (_, Grounds::StoredResults) => {
            "the stored results, which differ only in their recruits, so the future is less sure than it looks".to_owned()
        }
    };
    format!(
        "{subject} rests on {} projections from {origin}. Growth, natural mortality and each fleet's gear stay as they were, and every rule is kept exactly.",
        count(replicates)
    )
}

impl StockView<'_> {
    /// The chance in the target year, and the catch in the first years.
    pub fn forecast_sentence(&self, forecast: &Forecast, target: Target) -> String {
        let (reached, scale) = (forecast.chance_in(target.year).unwrap_or(0.0), &self.terms.scale);
        let (shown, wanted, soon) = (chance(reached), chance(target.chance), target.first_years());
        let against = match (reached >= target.chance, shown == wanted) {
            (true, _) => "which meets",
            (false, true) => "just short of",
            (false, false) => "short of",
        };
        let doubt = " Too few refits have been kept so far, so this leaves out all doubt about the stock's present size.";
        let doubt = if forecast.is_draft() { doubt } else { "" };
        let mean = significant(forecast.catch.mean(soon) * scale.factor, 3);
        let (catch, unit) = (capitalized(self.terms.catch), in_sentence(&scale.unit));
        let catches = format!("{catch} average {mean} {unit} a year in {}.{doubt}", period(soon));
        let chances = format!("{shown}, {against} the {wanted} wanted");
        format!("The chance of being rebuilt in {} is {chances}. {catches}", target.year)
    }

    /// The same, after the headline.
    pub fn answer(&self, forecast: &Forecast, target: Target) -> String {
        format!("{}. {}", headline(forecast, target), self.forecast_sentence(forecast, target))
    }

    /// The What if view of one option: the stock, the catches, and the table.
    pub fn option_chapters(&self, forecast: &Forecast, target: Target) -> Vec<Chapter> {
        let future = Future { forecast, is_named: false };
        let rebuilt = self.rebuilt_figure(future, target.chance).map(|mut figure| {
            let deadline = format!("Target: {}", target.year);
            figure.layers.insert(0, Layer::upright(target.year.into(), true, true, deadline));
            figure
        });
        let lead = Chapter {
            warnings: forecast.warnings.clone(),
            figures: self.stock_figure(Some(future)).into_iter().chain(rebuilt).collect(),
            ..Chapter::new("outcome", "")
        };
        let figures = [
            Some(self.catch_figure(Some(future))),
            self.landings_by_sector(forecast),
            self.discards_figure(future),
            self.fishing_figure(Some(future)),
        ];
        let catches = Chapter {
            figures: figures.into_iter().flatten().collect(),
            ..Chapter::new("catches", "What it means for catches")
        };
        let yearly = Chapter {
            paragraphs: rebuilding_f(forecast).into_iter().collect(),
            tables: vec![self.forecast_table(forecast)],
            is_folded: true,
            ..Chapter::new("year-by-year", "Year by year")
        };
        vec![lead, catches, yearly]
    }

    /// One of the stock's scenarios, for a document. Its figures' ids start with its own.
    pub fn scenario_chapter(&self, id: &str, forecast: &Forecast) -> Chapter {
        let rebuild = forecast.catch_age().and_then(|projection| projection.rebuild);
        let wanted = rebuild.map_or(0.5, |rebuild| rebuild.probability);
        let (odds, last) = (odds(wanted), forecast.last_year());
        let reached = match (forecast.rebuilt_by(wanted), forecast.chance_in(last).is_some()) {
            (Some(year), true) if year == forecast.year[0] => {
                format!("has at least {odds} of being at its target in every year")
            }
            (Some(year), true) => format!("has {odds} of being rebuilt by {year}"),
            (None, true) => format!("does not have {odds} of being at its target in {last}"),
            (Some(year), false) => format!("is first at its target in {year}"),
            (None, false) => "does not reach its target".to_owned(),
        };
        let ratio = self.ratio_text(forecast.stock.values[forecast.year.len() - 1]);
        let ending = match forecast.chance_in(last) {
            Some(share) => format!("The chance in {last} is {}.", chance(share)),
            None => format!("It ends {last} at {ratio} times its target."),
        };
        let mut chapter = Chapter::new(id, &forecast.name);
        chapter.paragraphs.push(format!("Under this scenario the stock {reached}. {ending}"));
        chapter.paragraphs.extend(rebuilding_f(forecast));
        chapter.warnings.clone_from(&forecast.warnings);
        if let Detail::Production(_) = forecast.detail {
            chapter.paragraphs.push(NO_YEAR_CLASSES.to_owned());
            chapter.warnings.extend(self.production_warnings());
        }
        let future = Future { forecast, is_named: true };
        let figures = [
            self.stock_figure(Some(future)),
            self.fishing_figure(Some(future)),
            self.rebuilt_figure(future, wanted),
            Some(self.catch_figure(Some(future))),
        ];
        chapter.figures.extend(figures.into_iter().flatten());
        chapter.figures.iter_mut().for_each(|figure| figure.id = format!("{id}-{}", figure.id));
        Chapter { tables: vec![self.forecast_table(forecast)], ..chapter }
    }

    fn landings_by_sector(&self, forecast: &Forecast) -> Option<crate::chart::Figure> {
        let Estimates::CatchAge { assessment, .. } = self.estimates else { return None };
        let sectors = Some(Sectors::new(assessment)).filter(|sectors| sectors.names.len() > 1)?;
        let names = sectors.names.iter().map(|name| capitalized(name));
        let parts = names.zip(sectors.landings(forecast.catch_age()?)).collect();
        let key = "Each sector's middle projection, stacked.";
        let figure = self.figure("landings-by-sector", "Landings by sector", key);
        self.stacked(figure, "Landings", &forecast.year, parts)
    }

    fn forecast_table(&self, forecast: &Forecast) -> Table {
        let (terms, unit) = (&self.terms, &self.terms.scale.unit);
        let paired = |median: &[f64], base: &[f64], factor: f64| -> Vec<Cell> {
            let cell = |(median, base): (&f64, &f64)| match forecast.p_rebuilt.is_empty() {
                true => Cell::significant(base * factor, 3),
                false => Cell::WithBase(median * factor, base * factor),
            };
            median.iter().zip(base).map(cell).collect()
        };
        let years = forecast.year.iter().map(|&year| year.into()).collect();
        let chances = forecast.p_rebuilt.iter().map(|&share| Cell::chance(share)).collect();
        let mut columns = vec![("Year".to_owned(), years), ("Chance rebuilt".to_owned(), chances)];
        let mut units = format!("Catches are in {unit}");
        if let Some((all, (_, words))) = forecast.catch_age().zip(self.catch_age()) {
            let quantities = [
                ("F", "f", 1.0),
                ("Spawning stock", "ssb", words.ssb.factor),
                ("Recruits", "recruits", 0.001),
                ("Landings", "landings", terms.scale.factor),
                ("Dead discards", "discards", terms.scale.factor),
            ];
            let shown = &quantities[..4 + forecast.discards.iter().len()];
            columns.extend(shown.iter().map(|&(name, key, factor)| {
                (name.to_owned(), paired(&all.median[key], &all.base[key], factor))
            }));
            let ssb = words.ssb.unit;
            units =
                format!("Spawning stock is in {ssb}, recruits in thousands, and catches in {unit}");
        } else if let Detail::Production(all) = &forecast.detail {
            let (Forecast { catch, fishing, stock, .. }, base) = (forecast, &all.base);
            let at_end = format!("{} at its end", terms.stock_symbol);
            columns.extend([
                ("Catch".to_owned(), paired(&catch.values, &base.catch, terms.scale.factor)),
                (terms.fishing_symbol.clone(), paired(&fishing.values, &base.f_ratio, 1.0)),
                (at_end, paired(&stock.values, &base.b_ratio, 1.0)),
            ]);
            columns.extend(stock.band.iter().map(|band| {
                let ends = band.low.iter().zip(&band.high);
                let cells = ends.map(|(&low, &high)| Cell::Range(low, high, Format::Decimals(2)));
                (format!("{}% range", band.percent), cells.collect())
            }));
        }
        columns.retain(|(_, cells)| !cells.is_empty());
        let rows = (0..forecast.year.len())
            .map(|row| columns.iter().map(|(_, cells)| cells[row].clone()).collect());
        let medians = forecast.p_rebuilt.first().map_or("", |_| MEDIANS);
        Table::new::<Cell>(format!("{medians}{units}"), columns.iter().map(|(name, _)| name), rows)
    }
}

fn rebuilding_f(forecast: &Forecast) -> Option<String> {
    let Rebuild { probability, year, f, .. } =
        forecast.catch_age()?.rebuild.filter(|found| found.is_attainable)?;
    let (odds, f) = (odds(probability), significant(f, 3));
    Some(format!("The highest steady fishing pressure that gives {odds} in {year} is {f} a year."))
}
