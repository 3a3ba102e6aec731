//! Why there was overfishing, or was none.

use super::{WHY_FISHING, YEARS_DRAWN, YEARS_TOLD, fish, line_from, of_the_years, percent};
use crate::chart::{Axis, Column, Figure, Layer, Tone};
use crate::presentation::chapter::Chapter;
use crate::presentation::format::significant;
use crate::presentation::status::as_multiple;
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::{capitalized, period};
use crate::study::Ratio;
use crate::study::evidence::{Death, Evidence, Toll};

/// How many of the largest sources of deaths a sentence names.
const MOST_NAMED: usize = 3;
/// How thick a bar is, in lanes. It hangs from its lane, under its name.
const BAR: f64 = 0.28;

/// As "recreational landings".
fn source(Death { sector, is_discarded, .. }: &Death, all: &[Death]) -> String {
    let fate = if *is_discarded { "dead discards" } else { "landings" };
    match sector {
        Some(sector) => format!("{sector} {fate}"),
        None if all.iter().any(|other| other.sector.is_some()) => format!("other {fate}"),
        None => fate.to_owned(),
    }
}

impl StockView<'_> {
    pub(super) fn why_fishing(&self, fishing: &Ratio, evidence: &Evidence) -> Chapter {
        let Evidence { toll, deaths, .. } = evidence;
        let title = match fishing.is_adverse {
            true => "Why was there overfishing?",
            false => "Why was there no overfishing?",
        };
        let years = self.last_years(YEARS_TOLD);
        let standing = format!(
            "Overfishing is about the share of the stock that fishing kills, so even a small catch can be too much when fish are few. Fishing pressure in {} was {} times its limit. It was over the limit in {}.",
            period(fishing.years),
            as_multiple(fishing),
            of_the_years(toll.years_over(years), years),
        );
        let paragraphs = [Some(standing), self.last_toll(toll), self.sources(fishing, deaths)];
        let figures = [Some(self.toll_figure(toll)), self.deaths_figure(fishing, deaths)];
        Chapter {
            paragraphs: paragraphs.into_iter().flatten().collect(),
            figures: figures.into_iter().flatten().collect(),
            ..Chapter::new(WHY_FISHING, title)
        }
    }

    fn last_toll(&self, toll: &Toll) -> Option<String> {
        let year = self.years.last;
        let (killed, at_limit) = toll.killed.at(year).zip(toll.at_limit.at(year))?;
        Some(match self.production() {
            _ if killed <= 0.0 => format!("Nothing was caught in {year}."),
            Some(_) => format!(
                "The catch in {year} was {}. From a stock of that size, fishing at the limit takes {}.",
                self.amount(killed),
                self.amount(at_limit)
            ),
            None => format!(
                "In {year} fishing killed about {} fish. At the limit it would have killed {}.",
                fish(killed),
                fish(at_limit)
            ),
        })
    }

    fn sources(&self, fishing: &Ratio, deaths: &[Death]) -> Option<String> {
        if self.production().is_some() {
            let told = "This model has one catch for all fleets, so it cannot say whose fish they were, or how many were discards.";
            return Some(told.to_owned());
        }
        let (years, total) = (period(fishing.years), fish(Death::total(deaths)));
        let named = deaths.iter().take(MOST_NAMED);
        let named = named.map(|one| format!("{} were {}", percent(one.share), source(one, deaths)));
        let shares = match &Vec::from_iter(named)[..] {
            [] => return None,
            [_] => format!("all were {}", source(&deaths[0], deaths)),
            [others @ .., last] => format!("{} and {last}", others.join(", ")),
        };
        let discards = match Death::discarded(deaths).map(|shares| shares.map(percent)) {
            Some([number, weight]) => format!(
                "Fish that were thrown back and died make up {number} of the deaths by number, and {weight} by weight."
            ),
            None => "The data have no dead discards of their own for those years.".to_owned(),
        };
        Some(format!(
            "Of the {total} fish a year that fishing killed in {years}, {shares}. {discards}"
        ))
    }

    fn toll_figure(&self, toll: &Toll) -> Figure {
        let (years, scale) = (self.last_years(YEARS_DRAWN), &self.terms.scale);
        let (name, label, factor) = match self.production() {
            Some(_) => ("Caught", format!("Catch ({})", scale.unit), scale.factor),
            None => ("Killed by fishing", "Dead fish (thousands)".to_owned(), 1.0),
        };
        let key = "The line is what fishing at the limit would have taken from that year's stock. A bar that rises above it is a year over the limit.";
        let mut figure = self.figure("why-toll", "Fishing against its limit", key);
        let [bars, line] =
            [&toll.killed, &toll.at_limit].map(|all| line_from(years.first, all, factor));
        figure.x = Axis::years(&[years.first, years.last]).padded(0.6);
        figure.y = Axis::holding(&label, bars.iter().chain(&line));
        figure.alternative = format!(
            "Fishing was over the limit in {}.",
            of_the_years(toll.years_over(years), years)
        );
        figure.add_entry(name, &bars, Tone::Fishing);
        figure.layers.push(Layer::Bars { points: bars, width: 0.75, tone: Tone::Fishing });
        figure.add_line("At the limit", line, Tone::Ink);
        figure
    }

    /// `None` unless there are several sources to compare.
    fn deaths_figure(&self, fishing: &Ratio, deaths: &[Death]) -> Option<Figure> {
        deaths.get(1)?;
        let key = format!("In an average year of {}.", period(fishing.years));
        let mut figure = self.figure("why-deaths", "Sources of the dead fish", &key);
        let counts = Vec::from_iter(deaths.iter().map(|death| death.thousands));
        let label = "Dead fish (thousands a year)";
        (figure.x, figure.y) = (Axis::from_zero(label, counts.clone()), Axis::lanes(deaths.len()));
        for (death, lane) in deaths.iter().zip(0..) {
            let (name, lane) = (capitalized(&source(death, deaths)), f64::from(lane));
            let [low, high] = [lane, lane + BAR].map(|y| vec![(0.0, y), (death.thousands, y)]);
            let tone = if death.is_discarded { Tone::Muted } else { Tone::Fishing };
            figure.layers.push(Layer::Area { low, high, tone });
            figure.lanes.push(format!("{name}: {}", percent(death.share)));
            figure.alternative +=
                &format!("{name}: {} thousand. ", significant(death.thousands, 3));
            figure.rows_at.push((death.thousands, lane + BAR / 2.0));
            figure.row_names.push(name);
        }
        figure.tallness = (deaths.len() > 6).then(|| deaths.len() as f64 / 6.0);
        figure.columns = vec![
            Column::new(label, &counts),
            Column::of("Share by number (%)", deaths.iter().map(|one| 100.0 * one.share)),
            Column::of("Share by weight (%)", deaths.iter().map(|one| 100.0 * one.weight_share)),
        ];
        Some(figure)
    }
}
