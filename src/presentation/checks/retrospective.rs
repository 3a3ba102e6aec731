//! The retrospective's chapter.

use super::teller::{Teller, against, change, judged, overlay, percent, remarks, yearly};
use crate::chart::{Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Check, Course, Retrospective, mohn_rho};
use crate::presentation::{Chapter, Grade, Table};

/// From this M on, a fish counts as short-lived.
const SHORT_LIVED: f64 = 0.4;
/// Shown before the earliest peel's last year.
const YEARS_SHOWN: i32 = 15;

type Column = fn(&Course) -> &[f64];
const COLUMNS: [Column; 3] = [|series| &series.ssb, |series| &series.f, |series| &series.recruits];

pub fn chapter(teller: &Teller, found: &Retrospective) -> Chapter {
    let (lives, limits) = match teller.assessment.life.constant_mortality >= SHORT_LIVED {
        true => ("shorter", [-0.22, 0.30]),
        false => ("longer", [-0.15, 0.20]),
    };
    let rule = format!(
        "It fails if Mohn's rho of spawning stock is outside {:.2} to {:.2}, the rule of thumb for \
         {lives}-lived fish of Hurtado-Ferro et al. (2015). That of fishing pressure outside it \
         calls for care.",
        limits[0], limits[1]
    );
    let name = (Check::Retrospective, "Retrospective");
    let mut chapter = judged(name, (found.runs, 1.0), rule, || {
        let (grade, finding) = judge(found, limits);
        (grade, finding + &recruits(teller, found, limits).unwrap_or_default())
    });
    chapter.paragraphs.push(
        "The assessment is fitted again without its last year of data, then without two, and so \
         on. Mohn's rho is the mean change in each shorter fit's last year, against the full fit."
            .to_owned(),
    );
    for peel in &found.peels {
        chapter.warnings.extend(remarks(&format!("The fit to {}", peel.last_year), peel.attempt));
    }
    if found.runs.finished > 0 {
        chapter.tables.push(table(teller, found));
    }
    if found.runs.converged() > 0 {
        let rho = found.mohn_rho;
        let subjects = [
            ("ssb", "Spawning stock", teller.ssb_label(), teller.words.ssb.factor, rho.ssb),
            ("f", "Fishing pressure", "Fishing pressure (F, per year)".to_owned(), 1.0, rho.f),
            ("recruits", "Recruits", "Recruits (fish)".to_owned(), 1.0, rho.recruits),
        ];
        for ((id, subject, label, factor, rho), column) in subjects.into_iter().zip(COLUMNS) {
            let rho = rho
                .map_or(String::new(), |rho| format!(" Mohn's rho is {}.", against(rho, &limits)));
            let key = format!("Each coloured line is a fit that ends at its dot.{rho}");
            let title = format!("{subject}, as years of data are removed");
            let figure = teller.figure(format!("retrospective-{id}"), title, &key);
            chapter.figures.push(draw(teller, found, figure, &label, (column, factor)));
        }
    }
    chapter
}

fn judge(found: &Retrospective, limits: [f64; 2]) -> (Grade, String) {
    let Some(ssb) = found.mohn_rho.ssb else {
        return (Grade::Open, "No year was removed.".to_owned());
    };
    let is_outside = |rho: &f64| !(limits[0]..=limits[1]).contains(rho);
    let told = |subject: &str, rho: f64| {
        let (size, side) =
            (percent(rho, &limits.map(f64::abs)), if rho > 0.0 { "above" } else { "below" });
        format!(
            "{subject} {size} {side} the full fit on average (Mohn's rho {})",
            against(rho, &limits)
        )
    };
    let stock = told("spawning stock", ssb);
    if is_outside(&ssb) {
        let fault = if ssb > 0.0 { "too hopeful" } else { "too gloomy" };
        let finding = format!(
            "There is a retrospective pattern: shorter fits put {stock}, so the latest estimate \
             may be {fault} as well."
        );
        (Grade::Failed, finding)
    } else if let Some(f) = found.mohn_rho.f.filter(is_outside) {
        let fishing = told("fishing pressure", f);
        (
            Grade::Caution,
            format!("Shorter fits put {stock}, which is within the limits, but {fishing}."),
        )
    } else {
        (Grade::Passed, format!("The estimates hold as years are added: shorter fits put {stock}."))
    }
}

/// The newest year class is always uncertain, so it has no threshold; but projections start from it.
fn recruits(teller: &Teller, found: &Retrospective, limits: [f64; 2]) -> Option<String> {
    let rho = found.mohn_rho.recruits.filter(|rho| !(limits[0]..=limits[1]).contains(rho))?;
    let last = teller.assessment.recruitment.deviations.last();
    let source = match last.is_some_and(|&(year, _)| year == teller.words.last_year) {
        true => "",
        false => "come from the stock-recruit curve and ",
    };
    let (size, side) = (percent(rho, &[]), if rho > 0.0 { "above" } else { "below" });
    Some(format!(
        " The last year's recruits, which {source}are not judged, are {size} {side} the full fit's."
    ))
}

fn table(teller: &Teller, found: &Retrospective) -> Table {
    let header = [
        "Last year",
        &teller.ssb_label(),
        "Its change (%)",
        "Change in F (%)",
        "Change in recruits (%)",
    ];
    let header = header.map(str::to_owned).into_iter().chain(teller.status_header());
    let row = |name: String, ssb: String, changes: [Option<f64>; 3], status: [String; 3]| {
        let changes = changes.map(|share| share.map(change).unwrap_or_default());
        [name, ssb].into_iter().chain(changes).chain(status).collect()
    };
    let (base, rho) = (teller.base, found.mohn_rho);
    let status = teller.status_cells(Attempt::Done(base));
    let name = format!("{} (full fit)", teller.words.last_year);
    let mut rows = vec![row(name, teller.last_ssb(base), [None; 3], status)];
    rows.extend(found.peels.iter().map(|peel| {
        let run = peel.attempt.run();
        let changes = COLUMNS.map(|column| mohn_rho(column(&base.series), [column(&run?.series)]));
        let ssb = run.map(|run| teller.last_ssb(run)).unwrap_or_default();
        row(peel.last_year.to_string(), ssb, changes, teller.status_cells(peel.attempt))
    }));
    let means = [rho.ssb, rho.f, rho.recruits];
    rows.push(row("Mean (Mohn's rho)".to_owned(), String::new(), means, Default::default()));
    Table::new("Each fit's last year, against the same year of the full fit", header, rows)
}

fn draw(
    teller: &Teller,
    found: &Retrospective,
    mut figure: Figure,
    label: &str,
    (column, factor): (Column, f64),
) -> Figure {
    let first = f64::from(teller.words.last_year - found.peels.len() as i32 - YEARS_SHOWN);
    let line = |series: &Course| -> Vec<Point> {
        yearly(&series.year, column(series), factor)
            .into_iter()
            .filter(|at| at.0 >= first)
            .collect()
    };
    let runs = found.peels.iter().enumerate().filter_map(|(index, peel)| {
        Some((
            format!("To {}", peel.last_year),
            Tone::Series(index),
            line(&peel.attempt.run()?.series),
        ))
    });
    let runs: Vec<_> = runs.collect();
    let ends: Vec<Layer> = (runs.iter())
        .filter_map(|(_, tone, line)| {
            Some(Layer::Marker {
                at: *line.last()?,
                tone: *tone,
                is_strong: true,
                label: String::new(),
            })
        })
        .collect();
    overlay(&mut figure, label, line(&teller.base.series), runs);
    figure.layers.extend(ends);
    figure
}
