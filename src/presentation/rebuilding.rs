//! The rebuilding analysis in words, its comparison of plans, and its charts.

use super::chapter::Chapter;
use super::figures::yearly;
use super::format::{chance, significant};
use super::table::{Cell, Table};
use super::vocabulary::Scale;
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::ensemble::Rebuilding;
use crate::projection::rebuilding::{LONGEST_WAIT, Strategy, TMaxMethod, Timing};

fn method_name(method: TMaxMethod) -> &'static str {
    match method {
        TMaxMethod::Generation => "T_min plus one generation",
        TMaxMethod::Twice => "Twice T_min",
        TMaxMethod::ReducedF => "The time to rebuild at 75% of the fishing limit",
    }
}

/// How long rebuilding may take, by each method that the rules allow.
pub fn timing_chapter(timing: &Timing) -> Chapter {
    let mut chapter = Chapter::new("time-to-rebuild", "How long rebuilding may take");
    let Timing { start_year, generation_time, .. } = *timing;
    let Some(t_min) = timing.t_min else {
        let never = format!(
            "Even with no fishing, most replicates do not rebuild within {LONGEST_WAIT} years."
        );
        return Chapter { paragraphs: vec![never], ..chapter };
    };
    let allowed = match timing.is_ten_years() {
        true => "Since T_min is at most 10 years, the longest time allowed (T_max) is 10 years.",
        false => {
            "Since T_min is over 10 years, a council may set the longest time allowed (T_max) by any of three methods."
        }
    };
    chapter.paragraphs.push(format!(
        "With no fishing at all from {start_year}, the median time to rebuild (T_min) is {t_min} years. The generation time is {generation_time:.1} years. {allowed} This is for a plan that starts then; an official plan may have another target year."
    ));
    let rows = timing.t_max_by_method.iter().map(|(&method, years)| match years {
        Some(years) => {
            vec![method_name(method).into(), (*years).into(), (start_year + years).into()]
        }
        None => {
            vec![method_name(method).into(), format!("over {LONGEST_WAIT}").into(), "none".into()]
        }
    });
    let header = ["Method", "Years", "Rebuilt by"];
    let table = Table::new::<Cell>("The longest time allowed (T_max)", header, rows);
    Chapter { tables: Vec::from_iter((!timing.is_ten_years()).then_some(table)), ..chapter }
}

pub fn chapter(analysis: &Rebuilding, scale: &Scale) -> Chapter {
    let timing = &analysis.timing;
    let Chapter { mut paragraphs, mut tables, .. } = timing_chapter(timing);
    if timing.t_min.is_some() && !timing.is_ten_years() {
        let method = method_name(timing.t_max_method);
        paragraphs.push(match timing.t_max {
            Some(years) => format!("The method chosen: {method}. By it, T_max is {years} years."),
            None => format!("The method chosen: {method}. By it, most replicates never rebuild."),
        });
    }
    tables.extend(analysis.plans.first().map(|_| table(analysis, scale)));
    for plan in analysis.plans.iter().filter(|plan| plan.strategy != Strategy::ReferenceF) {
        let (unit, factor) = match plan.strategy {
            Strategy::ConstantF => ("a year".to_owned(), 1.0),
            _ => (format!("({})", scale.unit), scale.factor),
        };
        let shown = |value: f64| significant(value * factor, 3);
        let [median, low, high] = [plan.median, plan.p5, plan.p95].map(shown);
        let (name, year) = (plan.strategy.name(), analysis.target_year.unwrap_or_default());
        paragraphs.push(format!("{name} that just rebuilds by {year}: median {median} {unit}, with 90% between {low} and {high}."));
    }
    if let Some(plan) = analysis.plans.first().filter(|plan| plan.cannot_rebuild > 0.0) {
        let share = chance(plan.cannot_rebuild);
        paragraphs.push(format!(
            "Of the replicates, {share} cannot rebuild in that time even unfished, and count as 0."
        ));
    }
    let figures = [false, true].map(|is_cumulative| landings(analysis, scale, is_cumulative));
    let figures = figures.into_iter().flatten().chain([waiting(analysis)]);
    let credit = format!("Projected by Otolith: not official advice. {}", analysis.provenance.name);
    let credited = |figure| Figure { credit: credit.clone(), ..figure };
    Chapter {
        paragraphs,
        tables,
        figures: figures.map(credited).collect(),
        ..Chapter::new("rebuilding", format!("{}: rebuilding", analysis.provenance.name))
    }
}

pub fn table(analysis: &Rebuilding, Scale { unit, factor }: &Scale) -> Table {
    let periods = analysis.plans.first().into_iter().flat_map(|plan| &plan.periods);
    let periods = periods.map(|period| format!("{}–{}", period.first_year, period.last_year));
    let rows = analysis.plans.iter().map(|plan| {
        let sums = plan.periods.iter().map(|period| period.landings).chain([plan.total_landings]);
        let years = [plan.years_above_reference_f, plan.years_above_110_percent].map(Cell::from);
        let opening = [plan.strategy.name().into()].into_iter().chain(years);
        Vec::from_iter(opening.chain(sums.map(|sum| Cell::significant(sum * factor, 3))))
    });
    let caption = format!(
        "Years in which the median F is over its limit, and sums of median landings ({unit})"
    );
    let opening = ["Plan", "F > limit", "F > 1.1 × limit"].map(str::to_owned);
    Table::new(caption, opening.into_iter().chain(periods).chain(["Total".to_owned()]), rows)
}

fn waiting(Rebuilding { timing, .. }: &Rebuilding) -> Figure {
    let (shares, end) =
        (yearly(0.., &timing.time_to_rebuild, 100.0), timing.time_to_rebuild.len() as f64);
    let steps: Vec<_> =
        shares.iter().flat_map(|&(years, share)| [(years, share), (years + 1.0, share)]).collect();
    let key = "The share of replicates that first reach their target in each year.";
    let mut figure = Figure::new("time-to-rebuild", "Time to rebuild with no fishing", key);
    let median = timing.t_min.map(|years| format!("The median is {years} years."));
    figure.alternative = median.unwrap_or("Most never rebuild.".to_owned());
    figure.x =
        Axis { to: end, ..Axis::from_zero(format!("Years after {}", timing.start_year), []) };
    figure.y = Axis::from_zero("Replicates (%)", shares.iter().map(|point| point.1));
    figure.add_column("Replicates (%)", &shares);
    figure.layers = vec![
        Layer::Band { low: vec![(0.0, 0.0), (end, 0.0)], high: steps.clone(), tone: Tone::Stock },
        Layer::Line { points: steps, tone: Tone::Stock },
    ];
    figure
}

fn landings(analysis: &Rebuilding, scale: &Scale, is_cumulative: bool) -> Option<Figure> {
    let kind = if is_cumulative { "Cumulative" } else { "Yearly" };
    let (title, first) = (format!("{kind} landings under each plan"), analysis.timing.start_year);
    let id = format!("{}-landings", kind.to_lowercase());
    let mut figure = Figure::new(id, &title, "Medians of the replicates.");
    figure.alternative = title;
    figure.x = Axis::years(&[first, analysis.target_year? - 1]);
    let mut heights = Vec::new();
    let tones = (1..).zip([Tone::Stock, Tone::Fishing, Tone::Ink]);
    for (plan, (quarter, tone)) in analysis.plans.iter().zip(tones) {
        let (sums, before) = (&plan.cumulative_landings, first - plan.projection.year[0]);
        let each_year = &plan.projection.median["landings"][before as usize..];
        let values = if is_cumulative { sums } else { &each_year[..sums.len()] };
        let (name, line) = (plan.strategy.name(), yearly(first.., values, scale.factor));
        heights.extend(line.iter().map(|point| point.1));
        figure.add_column(name, &line);
        let marker = Layer::marker(line[line.len() * quarter / 4], tone, false, name);
        figure.layers.extend([Layer::Line { points: line, tone }, marker]);
    }
    figure.y = Axis::from_zero(format!("Landings ({})", scale.unit), heights);
    analysis.plans.first().map(|_| figure)
}
