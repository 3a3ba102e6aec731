//! The years since the assessment in words and tables, and where the stock probably is now.

use super::chapter::Chapter;
use super::figures::Future;
use super::format::{Format, chance, count, significant};
use super::presented::Presentation;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, period};
use crate::advice::{CatchSource, Evidence, Since};
use crate::assessment::{FleetKind, LaterCatch, OpenSeries, Scope, UpdateKind, Years};
use crate::study::{Forecast, Likely, Now};

/// Years in order, as "2020–2022 and 2025".
pub fn spans(years: impl IntoIterator<Item = i32>) -> Option<String> {
    let years = Vec::from_iter(years);
    let runs = years.chunk_by(|year, next| year + 1 == *next);
    let mut runs =
        Vec::from_iter(runs.filter_map(|run| Years::spanning(run.iter().copied())).map(period));
    let last = runs.pop()?;
    Some(if runs.is_empty() { last } else { format!("{} and {last}", runs.join(", ")) })
}

fn years_from(
    forecast: &Forecast,
    holds: impl Fn(CatchSource) -> bool,
) -> impl Iterator<Item = i32> {
    forecast
        .year
        .iter()
        .zip(&forecast.sources)
        .filter(move |(_, source)| holds(**source))
        .map(|(&year, _)| year)
}

/// The years before management whose catch nobody gave.
pub fn assumed_years(forecast: &Forecast) -> Option<String> {
    spans(years_from(forecast, |source| source != CatchSource::Given))
}

fn source_words(source: CatchSource) -> &'static str {
    match source {
        CatchSource::Given => "given",
        CatchSource::Tables => {
            "assumed, as in the stock's tables or else at its recent fishing pressure"
        }
        CatchSource::LastCatch => "assumed to repeat the last that were given",
        CatchSource::LastPressure => "assumed, at the fishing pressure of the year before",
    }
}

/// Where the catches before management come from; `None` if it starts at once.
pub fn sources_sentence(forecast: &Forecast) -> Option<String> {
    let kinds = [
        CatchSource::Given,
        CatchSource::Tables,
        CatchSource::LastCatch,
        CatchSource::LastPressure,
    ];
    let parts = kinds.into_iter().filter_map(|kind| {
        Some(format!(
            "of {} are {}",
            spans(years_from(forecast, |source| source == kind))?,
            source_words(kind)
        ))
    });
    Some(format!(
        "The catches {}.",
        parts.reduce(|before, next| format!("{before}; those {next}"))?
    ))
}

fn range(Likely { p5, p95, .. }: Likely) -> String {
    format!("{} to {}", significant(p5, 2), significant(p95, 2))
}

fn index_table(evidence: &Evidence) -> Table {
    let rows = evidence.values.iter().map(|one| {
        let [low, middle, high] = one.predicted;
        let name = format!("{}, {}", one.index, one.year).into();
        vec![
            name,
            Cell::Number(one.value, Format::Trimmed(4)),
            Cell::significant(middle, 3),
            Cell::Range(low, high, Format::Significant(3)),
        ]
    });
    let caption =
        "New index values, beside what the assessment and the catches alone led one to expect";
    Table::new(caption, ["Index", "Given", "Expected", "Likely (90%) range"], rows)
}

impl Presentation<'_> {
    /// What a reader must know of the updates behind a forecast.
    pub(super) fn doubts_since(&self, forecast: &Forecast, since: &Since) -> Vec<String> {
        let open = self.study.open_series();
        let unlikely = self.study.unlikely_catches(&since.updates);
        let (high, low): (Vec<_>, Vec<_>) =
            unlikely.into_iter().partition(|(_, multiple)| *multiple > 1.0);
        let mut doubts = Vec::from_iter([high, low].iter().filter_map(|alike| {
            let &(catch, multiple) = alike.first()?;
            let size = match multiple > 1.0 {
                true => format!("{} times", significant(multiple, 2)),
                false => format!("one part in {} of", significant(1.0 / multiple, 2)),
            };
            let others = (alike.len() > 1).then(|| format!(", and {} more are like it", alike.len() - 1));
            let (what, year, others) = (catch_name(catch, &open), catch.year, others.unwrap_or_default());
            Some(format!("Check the unit: {what} in {year} are {size} their mean in the assessment's last years{others}."))
        }));
        doubts.extend(self.notes_since.iter().cloned());
        doubts.extend(forecast.share_short_of_given().map(|share| format!(
            "{} of the projections had too few fish for the catches that were given. Those catches were taken, so unless they are wrong the stock was larger than such projections say, and the low end here is too low.",
            capitalized(&chance(share))
        )));
        let Some(evidence) = &forecast.evidence else { return doubts };
        let surprising = evidence.values.iter().filter(|one| one.is_surprising).map(|one| {
            let (value, expected) = (significant(one.value, 3), significant(one.predicted[1], 3));
            format!(
                " {} reads {value} in {}, where about {expected} was expected.",
                one.index, one.year
            )
        });
        doubts.extend(evidence.disagrees().then(|| format!(
            "The new index values disagree with the assessment: of {} projections, only about {} fit them.{} Check that they are on the assessment's scale. If they are, this needs a new assessment, and the ranges here are too narrow.",
            count(evidence.weighed), significant(evidence.effective, 1), String::from_iter(surprising)
        )));
        let unused = evidence.values.iter().find(|one| !one.is_used);
        doubts.extend(unused.map(|one| {
            format!("{} has no weight in this fit, so its new values change nothing.", one.index)
        }));
        doubts
    }

    /// What is assumed of the fleets that a year's updates leave out.
    fn unlisted(&self, since: &Since) -> Vec<String> {
        let (open, catches) = (self.study.open_series(), &since.updates.catches);
        let missing = |kind| {
            let all =
                open.iter().find(|series| series.kind == kind && series.scope == Scope::All)?;
            let is_listed = |year, fleet| {
                since.updates.catches_in(year).any(|catch| catch.fleets.contains(fleet))
            };
            let years =
                indexmap::IndexSet::<i32>::from_iter(catches.iter().map(|catch| catch.year));
            spans(
                years
                    .into_iter()
                    .filter(|&year| !all.members.iter().all(|fleet| is_listed(year, fleet))),
            )
        };
        let landings = missing(UpdateKind::Landings).map(|years| {
            format!("Fleets whose landings are not given for {years} are assumed to have fished as hard as in the year before.")
        });
        let rule = if since.discards_fall {
            "risen and fallen with the landings"
        } else {
            "gone on at their latest level, or more under harder fishing"
        };
        let discards = missing(UpdateKind::Discards).map(|years| {
            format!("Dead discards that are not given for {years} are assumed to have {rule}.")
        });
        let rescaled = (self.study.rescales_catches() && !catches.is_empty())
            .then(|| "Your changes rescale the catch history, so the catches that were given are rescaled alike.".to_owned());
        [landings, discards, rescaled].into_iter().flatten().collect()
    }

    /// The years before a forecast's management starts; `None` if there are none.
    pub(super) fn since_chapter(&self, forecast: &Forecast, since: &Since) -> Option<Chapter> {
        let (terms, mut paragraphs) = (&self.view.terms, vec![sources_sentence(forecast)?]);
        paragraphs.extend(self.unlisted(since));
        paragraphs.extend(forecast.evidence.iter().map(|all| format!(
            "The index values weigh {} projections by how well each predicts them, which leaves the worth of {}.",
            count(all.weighed), significant(all.effective, 1)
        )));
        let amount =
            |yearly: &[f64], step: usize| Cell::significant(yearly[step] * terms.scale.factor, 3);
        let rows =
            forecast.sources.iter().enumerate().map(|(step, &source)| {
                let standing = if source == CatchSource::Given { "given" } else { "assumed" };
                let mut row = vec![
                    forecast.year[step].into(),
                    standing.into(),
                    amount(&forecast.catch.values, step),
                ];
                row.extend(forecast.discards.iter().map(|dead| amount(&dead.values, step)));
                row.push(Cell::decimals(forecast.stock.values[step], 2));
                row.extend(
                    forecast.stock.band.iter().map(|band| {
                        Cell::Range(band.low[step], band.high[step], Format::Decimals(2))
                    }),
                );
                row
            });
        let mut header = vec!["Year".to_owned(), "Catch".to_owned(), capitalized(terms.catch)];
        header.extend(forecast.discards.iter().map(|_| "Dead discards".to_owned()));
        header.push(format!("{}, times its target", capitalized(terms.stock)));
        header.extend(forecast.stock.band.iter().map(|band| format!("{}% range", band.percent)));
        let table = Table::new(
            format!("Medians of the projections. Catches are in {}", terms.scale.unit),
            header,
            rows,
        );
        Some(Chapter {
            paragraphs,
            tables: std::iter::once(table)
                .chain(forecast.evidence.iter().map(index_table))
                .collect(),
            ..Chapter::new("since", "The years since the assessment")
        })
    }

    /// The median and the range, as "0.31 times its target in 2026 (likely 0.12 to 0.67)".
    pub(super) fn now_sentence(&self, now: &Now) -> String {
        let (stock, ratio) = (self.view.terms.stock, self.view.ratio_text(now.ssb_ratio.median));
        let likely = now.ssb_ratio.p5.is_finite().then(|| match now.has_range() {
            true => format!(" (likely {})", range(now.ssb_ratio)),
            false => ", though too few projections fit the new data to give a range".to_owned(),
        });
        format!(
            "In {} the {stock} was probably about {ratio} times its target{}.",
            now.year,
            likely.unwrap_or_default()
        )
    }

    /// Where the stock probably is now; `None` without updates, or without a status.
    pub(super) fn now_chapter(&self) -> Option<Chapter> {
        let blank = Chapter::new("now", "Where the stock probably is now");
        let since = match &self.since {
            Ok(since) => since,
            Err(error) => {
                let paragraphs = vec![
                    "The years since the assessment cannot be read, so there is no update."
                        .to_owned(),
                ];
                return Some(Chapter {
                    paragraphs,
                    warnings: error.to_string().lines().map(str::to_owned).collect(),
                    ..blank
                });
            }
        };
        let now = self.now()?;
        let (forecast, last) = (&now.forecast, self.view.years.last);
        let chances = match (now.p_overfished, now.p_overfishing) {
            (Some(low), Some(hard)) => format!(
                " The chance that it was overfished is {}, and that there was overfishing {}.",
                chance(low),
                chance(hard)
            ),
            (None, Some(hard)) => {
                format!(" The chance that there was overfishing is {}.", chance(hard))
            }
            _ => String::new(),
        };
        let means = if forecast.evidence.is_some() {
            "catches and new index values"
        } else {
            "catches alone"
        };
        let standing = format!(
            "This is an update, and not an assessment: it carries the fit of {last} forward by {means}. The assessment's own verdict stands until the next one."
        );
        let blind = " Catches cannot show whether good or poor year classes have arrived since, so it may be far off.";
        let standing = standing + if forecast.evidence.is_some() { "" } else { blind };
        let detail = self.since_chapter(forecast, since)?;
        let mut warnings = [
            forecast.warnings.clone(),
            self.doubts_since(forecast, since),
            self.view.estimates.refit_warnings(),
        ]
        .concat();
        warnings.extend(forecast.is_draft().then(|| "This is a first estimate. Without refits, it leaves out all doubt about the stock's size when the assessment ended.".to_owned()));
        let mut figures =
            Vec::from_iter(self.view.stock_figure(Some(Future { forecast, is_named: false })));
        for figure in &mut figures {
            (figure.id, figure.title) = (
                "now".to_owned(),
                format!("{}, carried on to {}", capitalized(self.view.terms.stock), now.year),
            );
            figure.credit = format!("An update, not an assessment. {}", figure.credit);
        }
        let paragraphs = [self.now_sentence(&now) + &chances, standing]
            .into_iter()
            .chain(detail.paragraphs)
            .collect();
        Some(Chapter { paragraphs, warnings, figures, tables: detail.tables, ..blank })
    }
}

/// As "the landings of Headboats".
fn catch_name(catch: &LaterCatch, open: &[OpenSeries]) -> String {
    let is_landed = catch.kind == FleetKind::Landings;
    let whose = open
        .iter()
        .find(|series| series.kind != UpdateKind::Index && series.members == catch.fleets);
    let (what, whose) = (
        if is_landed { "landings" } else { "dead discards" },
        whose.map_or("some fleets", |series| &series.name),
    );
    format!("the {what} of {whose}")
}
