//! What an option's answer rests on.

use super::{YEARS_DRAWN, against, fish, line_from, percent};
use crate::assessment::Years;
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::chapter::Chapter;
use crate::presentation::status::as_multiple;
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::period;
use crate::study::evidence::{Growth, Recruits};
use crate::study::{Estimates, Forecast, Status, Target, Trajectory};

/// Young fish are counted on to recover if they are this many times the recent ones.
const RECOVERY: f64 = 1.25;

impl StockView<'_> {
    /// `None` for a stock that has no status.
    pub fn why_option(&self, forecast: &Forecast, target: Target) -> Option<Chapter> {
        let mut chapter = Chapter::new("why", "What this answer rests on");
        chapter.paragraphs.push(self.pressure_ahead(self.judged().ok()?, forecast, target)?);
        self.with_foundations(chapter, forecast, target.first_years(), target.all_years())
    }

    /// Adds what feeds the stock through `all` the years, and what is taken from it `soon`.
    pub(super) fn with_foundations(
        &self,
        mut chapter: Chapter,
        forecast: &Forecast,
        soon: Years,
        all: Years,
    ) -> Option<Chapter> {
        match self.estimates {
            Estimates::CatchAge { assessment, results, .. } => {
                let (past, ahead) = (Recruits::new(assessment, results), forecast.recruits()?);
                chapter.paragraphs.push(young_fish_ahead(past.as_ref(), &ahead, all));
                chapter.paragraphs.extend(deaths_ahead(forecast, soon));
                let history = Trajectory::new(self.years.first, &results.series.recruits, None);
                chapter.figures.push(self.recruits_figure(&history, past.as_ref(), &ahead));
            }
            Estimates::Production { fit, .. } => {
                let growth = Growth::projected(fit, forecast)?;
                let [added, caught] = [&growth.added, &growth.caught].map(|all| all.mean(soon));
                chapter.paragraphs.push(format!(
                    "The stock gains only what it grows beyond the catch. In the best fit's own projection it grows by {} a year in {}, and the catch is {}. The model has no good or bad years for young fish, so real growth will be less even.",
                    self.amount(added),
                    period(soon),
                    self.amount(caught),
                ));
                chapter.figures.push(self.growth_figure("why-option", &growth));
            }
        }
        Some(chapter)
    }

    fn pressure_ahead(
        &self,
        status: &Status,
        forecast: &Forecast,
        target: Target,
    ) -> Option<String> {
        let (soon, reached) = (target.first_years(), forecast.stock.at(target.year)?);
        Some(format!(
            "In the middle projection, fishing pressure averages {} times its limit in {}, against {} in {}. The {} goes from {} times its target in {} to {} in {}.",
            self.ratio_text(forecast.fishing.mean(soon)),
            period(soon),
            as_multiple(&status.fishing),
            period(status.fishing.years),
            self.terms.stock,
            as_multiple(&status.stock),
            self.years.last,
            self.ratio_text(reached),
            target.year,
        ))
    }

    fn recruits_figure(
        &self,
        history: &Trajectory,
        past: Option<&Recruits>,
        ahead: &Trajectory,
    ) -> Figure {
        let first = self.last_years(YEARS_DRAWN).first;
        let [bars, line] = [history, ahead].map(|fish| line_from(first, fish, 0.001));
        let key = "The bars are the model's estimates, and the dashes are the middle projection.";
        let mut figure = self.figure("why-option", "The young fish that are counted on", key);
        let (year, last) = line[line.len() - 1];
        figure.x = Axis::years(&[first, year as i32]).padded(0.6);
        figure.y =
            Axis::holding("Young fish joining the stock (thousands)", bars.iter().chain(&line));
        figure.alternative = format!(
            "There were {} in {}, and the projection has {} in {year}.",
            fish(bars[bars.len() - 1].1),
            self.years.last,
            fish(last)
        );
        figure.add_column("Estimated", &bars);
        figure.add_column("Projected", &line);
        figure.layers.push(Layer::Bars { points: bars, width: 0.75, tone: Tone::Stock });
        figure.layers.extend(past.map(|&Recruits { recent: (years, fish), .. }| {
            Layer::level(fish / 1000.0, false, format!("Mean of {}", period(years)))
        }));
        figure.layers.push(Layer::Dashes { points: line, tone: Tone::Stock });
        figure
    }
}

fn young_fish_ahead(past: Option<&Recruits>, ahead: &Trajectory, years: Years) -> String {
    let mean = ahead.mean(years);
    let counted = format!(
        "The middle projection counts on {} young fish a year in {}",
        fish(mean / 1000.0),
        period(years)
    );
    let Some(&Recruits { recent: (recent_years, recent), .. }) = past else {
        return format!(
            "{counted}. The model has no good and bad years of the past to set that against."
        );
    };
    let ratio = mean / recent;
    let caution = match ratio {
        RECOVERY.. => {
            " If there are no more of them than there were then, the stock will do worse than this."
        }
        _ => "",
    };
    let (ratio, recent, recent_years) =
        (against(ratio), fish(recent / 1000.0), period(recent_years));
    format!("{counted}, which is {ratio} the {recent} of {recent_years}.{caution}")
}

fn deaths_ahead(forecast: &Forecast, years: Years) -> Option<String> {
    let (thousands, discarded) = forecast.deaths(years)?;
    let killed = format!("Fishing kills {} fish a year in {}", fish(thousands), period(years));
    Some(match discarded {
        // Less than half a fish.
        _ if thousands < 0.0005 => format!(
            "It takes fishing to kill no fish at all in {}, not even as discards.",
            period(years)
        ),
        1.0.. => format!("{killed}, all of them thrown back dead."),
        ..=0.0 => format!("{killed}, none of them counted as discards."),
        _ => format!("{killed}, and {} of those are thrown back dead.", percent(discarded)),
    })
}
