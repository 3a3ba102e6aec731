//! The retrospective's chapter.

use super::wording::{Wording, against, change, overlay, percent, remarks};
use crate::chart::{Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, MohnRho, Pattern, Retrospective, RunSeries};
use crate::presentation::{Cell, Chapter, Table, figures::yearly};

/// Shown before the earliest peel's last year.
const YEARS_SHOWN: i32 = 15;

type Column = fn(&RunSeries) -> &[f64];

pub fn chapter(wording: &Wording, found: &Retrospective) -> Chapter {
    let about = "The assessment is fitted again without its last year of data, then without two, \
        and so on. Mohn's rho is the mean change in each shorter fit's last year, against the full \
        fit.";
    let [low, high] = found.limits();
    let lives = if found.is_short_lived { "shorter" } else { "longer" };
    let rule = format!(
        "It fails if Mohn's rho of spawning stock is outside {low:.2} to {high:.2}, the rule of \
         thumb for {lives}-lived fish of Hurtado-Ferro et al. (2015). That of fishing pressure \
         outside it calls for care."
    );
    let finding = || finding(found) + &recruits(wording, found).unwrap_or_default();
    let mut chapter = wording.chapter("Retrospective", about, rule, finding);
    for peel in &found.peels {
        chapter.warnings.extend(remarks(&format!("The fit to {}", peel.last_year), peel.attempt));
    }
    chapter.tables.extend((found.runs.finished > 0).then(|| table(wording, found)));
    if found.runs.converged() > 0 {
        chapter.figures = figures(wording, found);
    }
    chapter
}

fn gap(rho: f64, limits: &[f64]) -> String {
    format!("{} {}", percent(rho, limits), if rho > 0.0 { "above" } else { "below" })
}

fn finding(found: &Retrospective) -> String {
    let told = |rho: f64| {
        let (gap, rho) = (gap(rho, &found.limits().map(f64::abs)), against(rho, &found.limits()));
        format!("{gap} the full fit on average (Mohn's rho {rho})")
    };
    let Some(pattern) = found.pattern() else { return "No year was removed.".to_owned() };
    let (Pattern::Absent(ssb) | Pattern::InFishing(ssb, _) | Pattern::InStock(ssb)) = pattern;
    let put = format!("fits put spawning stock {}", told(ssb));
    let mood = if ssb > 0.0 { "hopeful" } else { "gloomy" };
    match pattern {
        Pattern::Absent(_) => format!("The estimates hold as years are added: shorter {put}."),
        Pattern::InFishing(_, f) => {
            format!("Shorter {put}, which is within the limits, but fishing pressure {}.", told(f))
        }
        Pattern::InStock(_) => format!(
            "There is a retrospective pattern: shorter {put}, so the latest estimate may be too \
             {mood} as well."
        ),
    }
}

fn recruits(wording: &Wording, found: &Retrospective) -> Option<String> {
    let gap = gap(found.large_recruit_rho()?, &[]);
    let last = wording.assessment.recruitment.deviations.last();
    let is_estimated = last.is_some_and(|&(year, _)| year == wording.words.last_year);
    let source = if is_estimated { "" } else { "come from the stock-recruit curve and " };
    let subject = "The last year's recruits";
    Some(format!(" {subject}, which {source}are not judged, are {gap} the full fit's."))
}

fn table(wording: &Wording, found: &Retrospective) -> Table {
    let changes = |rho: MohnRho| [rho.ssb, rho.f, rho.recruits].map(|rho| rho.map(change).into());
    let row = |name: Cell, attempt, changes: [Cell; 3]| {
        ([&[name, wording.last_ssb(attempt)], &changes[..]].concat(), attempt)
    };
    let full = format!("{} (full fit)", wording.words.last_year);
    let full = row(full.into(), Attempt::Done(wording.base), Default::default());
    let peels = found.peels.iter();
    let peels = peels.map(|peel| row(peel.last_year.into(), peel.attempt, changes(peel.change)));
    let ssb = wording.ssb_label();
    let header = ["Last year", &ssb, "Its change (%)", "Change in F (%)", "Change in recruits (%)"];
    let caption = "Each fit's last year, against the same year of the full fit";
    let mut table = wording.status_table(caption, &header, std::iter::once(full).chain(peels));
    let mut means = row("Mean (Mohn's rho)".into(), Attempt::Waiting, changes(found.mohn_rho)).0;
    means.resize(table.header.len(), Cell::Empty);
    table.rows.push(means);
    table
}

fn figures(wording: &Wording, found: &Retrospective) -> Vec<Figure> {
    let first = f64::from(wording.words.last_year - found.peels.len() as i32 - YEARS_SHOWN);
    let draw = |id, subject, label: &str, factor, rho: Option<f64>, column: Column| {
        let line = |series: &RunSeries| -> Vec<Point> {
            let points = yearly(&series.year, column(series), factor);
            points.into_iter().filter(|at| at.0 >= first).collect()
        };
        let runs = found.peels.iter().enumerate().filter_map(|(index, peel)| {
            let line = line(&peel.attempt.run()?.series);
            Some((format!("To {}", peel.last_year), Tone::Series(index), line))
        });
        let mut key = "Each coloured line is a fit that ends at its dot.".to_owned();
        key.extend(rho.map(|rho| format!(" Mohn's rho is {}.", against(rho, &found.limits()))));
        let title = format!("{subject}, as years of data are removed");
        let figure = wording.figure(format!("retrospective-{id}"), title, key);
        let mut figure = overlay(figure, label, line(&wording.base.series), runs.clone().collect());
        let ends = runs.filter_map(|(_, tone, line)| Some((*line.last()?, tone)));
        figure.layers.extend(ends.map(|(at, tone)| Layer::marker(at, tone, true, "")));
        figure
    };
    let (rho, ssb, factor) = (found.mohn_rho, wording.ssb_label(), wording.words.ssb.factor);
    vec![
        draw("ssb", "Spawning stock", &ssb, factor, rho.ssb, |by| &by.ssb),
        draw("f", "Fishing pressure", "Fishing pressure (F, per year)", 1.0, rho.f, |by| &by.f),
        draw("recruits", "Recruits", "Recruits (fish)", 1.0, rho.recruits, |by| &by.recruits),
    ]
}
