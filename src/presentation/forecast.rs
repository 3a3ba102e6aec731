//! One forecast in words, charts and a table.

use super::chapter::Chapter;
use super::figures::Future;
use super::format::{Format, chance, count, odds, significant};
use super::outlook::{overfishing, timing};
use super::seasons;
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, period};
use crate::chart::Layer;
use crate::projection::Rebuild;
use crate::study::{Detail, Forecast, Grounds, SMALL_CHANCE, Target};

const MEDIANS: &str = "Medians, with the base projection in brackets. ";
const KNOWN_LIMIT: &str = "This scenario tells each projection its own true fishing limit, as the reports' do. No manager knows that, so it says nothing of the risk of overfishing. For that, choose Fishing pressure.";
const COLLAPSE: &str = "Collapse means that the fish run out: the catch cannot be taken, or the stock falls below a tenth of its target and of its last assessed size,";
const NO_YEAR_CLASSES: &str =
    "The model has no good or bad year classes, so the future is less sure than it looks.";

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
    /// When the chance wanted comes, and the catch in the first years.
    pub fn forecast_sentence(
        &self,
        forecast: &Forecast,
        target: Target,
        tells_days: bool,
    ) -> String {
        let (soon, catch) = (target.first_years(), self.terms.catch);
        let (landed, dead) =
            (forecast.catch.mean(soon), forecast.discards.as_ref().map(|dead| dead.mean(soon)));
        let dead = dead.filter(|&dead| dead > 0.0);
        let catches = match (landed > 0.0, dead) {
            (true, dead) => {
                let beside = dead.map(|dead| {
                    format!(
                        ", with {} more discarded dead",
                        significant(dead * self.terms.scale.factor, 3)
                    )
                });
                format!(
                    "{} average {} a year in {}{}.",
                    capitalized(catch),
                    self.amount(landed),
                    period(soon),
                    beside.unwrap_or_default()
                )
            }
            (false, Some(dead)) => format!(
                "Nothing is landed, but dead discards average {} a year in {}.",
                self.amount(dead),
                period(soon)
            ),
            (false, None) => "No fish is killed, not even as a bycatch.".to_owned(),
        };
        let is_named = forecast.sectors.len() > 1;
        let days = forecast.seasons.iter().filter(|_| tells_days).map(|season| {
            format!(" In {} that is {}.", target.start_year, seasons::first_year(season, is_named))
        });
        let doubt = " Too few refits have been kept so far, so this leaves out all doubt about the stock's present size.";
        let doubt = if forecast.is_draft() { doubt } else { "" };
        format!("{catches}{} {}{doubt}", String::from_iter(days), timing(forecast, target))
    }

    /// The stock under one option, and its chance of being rebuilt.
    pub fn outcome_chapter(&self, forecast: &Forecast, target: Target) -> Chapter {
        let future = Future { forecast, is_named: false };
        let rebuilt = self.rebuilt_figure(future, target.chance).map(|mut figure| {
            let deadline = format!("Target: {}", target.year);
            figure.layers.insert(0, Layer::upright(target.year.into(), true, true, deadline));
            figure
        });
        let known = forecast.knows_limit.then(|| KNOWN_LIMIT.to_owned());
        let collapse = (forecast.p_collapse >= SMALL_CHANCE)
            .then(|| format!("{COLLAPSE} by {}.", forecast.last_year()));
        Chapter {
            paragraphs: known.into_iter().chain(collapse).chain(forecast.notes.clone()).collect(),
            figures: self.stock_figure(Some(future)).into_iter().chain(rebuilt).collect(),
            ..Chapter::new("outcome", "")
        }
    }

    pub fn catches_chapter(&self, forecast: &Forecast) -> Chapter {
        let future = Future { forecast, is_named: false };
        let figures = [
            Some(self.catch_figure(Some(future))),
            self.landings_by_sector(forecast),
            self.discards_figure(future),
            self.fishing_figure(Some(future)),
        ];
        Chapter {
            figures: figures.into_iter().flatten().collect(),
            ..Chapter::new("catches", "What it means for catches")
        }
    }

    pub fn yearly_chapter(&self, forecast: &Forecast) -> Chapter {
        Chapter {
            paragraphs: rebuilding_f(forecast).into_iter().collect(),
            tables: vec![self.forecast_table(forecast)],
            is_folded: true,
            ..Chapter::new("year-by-year", "Year by year")
        }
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
        let target = Target {
            start_year: forecast.year[0] + forecast.sources.len() as i32,
            year: last,
            chance: wanted,
        };
        let collapse = (forecast.p_collapse >= SMALL_CHANCE)
            .then(|| format!(" The chance of collapse is {}.", chance(forecast.p_collapse)));
        let course = format!(
            "{}.{}",
            capitalized(&overfishing(forecast, target).full),
            collapse.unwrap_or_default()
        );
        chapter.paragraphs.extend(forecast.p_overfishing.first().map(|_| course));
        chapter.paragraphs.extend(rebuilding_f(forecast).into_iter().chain(forecast.notes.clone()));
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
        let sectors = Some(&forecast.sectors).filter(|sectors| sectors.len() > 1)?;
        let parts = sectors
            .iter()
            .map(|one| (capitalized(&one.name), one.landings.weight.clone()))
            .collect();
        let key = "The middle projection's landings, by each sector's part of them.";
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
        let risks = forecast.p_overfishing.iter().map(|&share| Cell::chance(share)).collect();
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
        columns.push(("Chance of overfishing".to_owned(), risks));
        columns.retain(|(_, cells)| !cells.is_empty());
        let rows = (0..forecast.year.len())
            .map(|row| columns.iter().map(|(_, cells)| cells[row].clone()).collect());
        let medians = forecast.p_rebuilt.first().map_or("", |_| MEDIANS);
        Table::new::<Cell>(format!("{medians}{units}"), columns.iter().map(|(name, _)| name), rows)
    }
}

/// The F that was solved for is the effort's. Discards that go on, and other measures, change what it kills.
fn rebuilding_f(forecast: &Forecast) -> Option<String> {
    let projection = forecast.catch_age()?;
    let Rebuild { probability, year, f, .. } =
        projection.rebuild.filter(|found| found.is_attainable)?;
    let (total, odds) = (projection.base["f"].last()?, odds(probability));
    let [f, total] = [f, *total].map(|f| significant(f, 3));
    let together = if f == total {
        String::new()
    } else {
        format!(" With the other measures, all deaths come to {total}.")
    };
    Some(format!(
        "The highest steady fishing pressure that gives {odds} in {year} is {f} a year.{together}"
    ))
}
