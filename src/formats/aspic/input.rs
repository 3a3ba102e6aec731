//! The lines of an ASPIC 5 input file, in their order.

use super::fortran::{Lines, Result, number, words};
use crate::assessment::production::{
    Index, Loss, MOST_TRIALS, Parameter, Reading, Shape, Size, Stock, Timing,
};
use crate::assessment::{Domain, File, Problem, Years};
use crate::formats::cells::shown;
use crate::formats::limits::{Budget, MOST_FLEETS, MOST_YEARS};
use crate::formats::log::Log;
use crate::formats::names::base_name;
use crate::formats::text::decode;

const AMOUNT: Domain = Domain::Between(1e-30, 1e30);

/// What the series so far have said of the catch.
struct Catch {
    first_year: Option<i32>,
    by_year: Vec<f64>,
}

pub fn read(file: &File, log: &Log) -> Result<Stock> {
    let name = base_name(&file.name);
    Budget::BYTES.check(file.bytes.len()).map_err(|cause| Problem::at(name, None, cause))?;
    let (text, _) = decode(&file.bytes).map_err(|cause| Problem::at(name, None, cause))?;
    let lines = &mut Lines::new(name, &text, log);
    let is_bootstrap = mode(lines)?;
    let title = lines.title("the title")?.unwrap_or("Unnamed stock".to_owned());
    let (shape, loss) = model(lines)?;
    lines.numbers(1, "the verbosity")?;
    let bootstrap = lines.numbers(1, "the number of bootstrap trials")?;
    let trials = lines.whole(bootstrap[0], 0, MOST_TRIALS, "the number of bootstrap trials")?;
    let percent = bootstrap.get(1).filter(|_| is_bootstrap);
    let percent = percent.map(|&given| lines.whole(given, 1, 99, "the intervals' percentage"));
    let percent = percent.transpose()?;
    if lines.numbers(1, "the Monte Carlo search")?[0] != 0.0 {
        lines.note("a search from many starts takes the place of the Monte Carlo search");
    }
    for subject in ["the simplex's criterion", "the restarts' criterion", "the criterion for F"] {
        lines.numbers(1, subject)?;
    }
    let max_f = lines.one(Domain::Between(0.01, 100.0), "the largest F")?;
    let b1_penalty = lines.one(Domain::Between(0.0, 1e9), "the weight for B1 > K")?;
    let count = lines.count(1, MOST_FLEETS, "the number of series")?;
    let weights = lines.list(count, Domain::Between(0.0, 1e6), "the series' weights")?;
    let ([b1_over_k, msy, k], qs) = parameters(lines, count)?;
    let seed = lines.one(Domain::Between(-1e15, 1e15), "the random seed")?.abs() as u64;
    let usual = data(lines, &title, &weights, &qs)?;
    log.choose("msst", usual.msst, "75% of B_MSY, since an ASPIC file gives no threshold");
    Ok(Stock {
        source: Some(name.to_owned()),
        b1_over_k,
        msy,
        size: Size::K(k),
        exponent: shape.exponent(),
        loss,
        b1_penalty,
        max_f,
        trials: if is_bootstrap { trials } else { 0 },
        seed: Some(seed),
        interval_percent: percent.map_or(usual.interval_percent, |percent| percent as u8),
        ..usual
    })
}

/// The catch and the indices, with the usual value of everything else.
fn data(lines: &mut Lines, title: &str, weights: &[f64], qs: &[Parameter]) -> Result<Stock> {
    let count = lines.count(2, MOST_YEARS, "the number of years")?;
    let mut catch = Catch { first_year: None, by_year: vec![0.0; count] };
    let mut indices = Vec::new();
    for (id, (&weight, &q)) in (1..).zip(weights.iter().zip(qs)) {
        let mut index = series(lines, &format!("{id}"), q, &mut catch)?;
        index.weighting.weight = weight;
        indices.push(index);
    }
    if lines.line("").is_ok_and(|line| words(line).next().and_then(number).is_some()) {
        lines.note(format!("not read, being past the {count} years that the file declares"));
    }
    let first = catch.first_year.unwrap_or_default();
    Ok(Stock::new(title, Years { first, last: first + count as i32 - 1 }, catch.by_year, indices))
}

/// Whether the run is a bootstrap.
fn mode(lines: &mut Lines) -> Result<bool> {
    let word = lines.keyword("the run type")?;
    Err(lines.problem(match word.as_str() {
        "FIT" | "BOT" => return Ok(word == "BOT"),
        "IRF" => "IRF (iterative reweighting) is not supported; use FIT with fixed weights".into(),
        _ if word.starts_with("ASPIC-V7") => {
            "ASPIC-V7 (the format of ASPIC 7) is not supported; give an ASPIC 5 file, or \
             removals.csv and indices.csv"
                .to_owned()
        }
        _ => format!("\"{}\" is not FIT or BOT, so this is no ASPIC 5 input file", shown(&word)),
    }))
}

fn model(lines: &mut Lines) -> Result<(Shape, Loss)> {
    let line = lines.line("the model's shape")?.to_uppercase();
    let mut words = words(&line);
    let mut next = || words.next().unwrap_or_default();
    let refuse = |cause: &str| Err(lines.problem(cause));
    let unknown = |word: &str, known: &str| refuse(&format!("\"{}\" is not {known}", shown(word)));
    let shape = match next() {
        "LOGISTIC" => Shape::Logistic,
        "FOX" => Shape::Fox,
        word @ ("GENFIT" | "GENGRID") => {
            return refuse(&format!(
                "{word} (ASPIC's search over the generalized shape) is not supported; write \
                 LOGISTIC here, and ask for the shape pella_tomlinson"
            ));
        }
        word => return unknown(word, "LOGISTIC or FOX"),
    };
    match (next(), next()) {
        ("YLD", "SSE") => Ok((shape, Loss::Squares)),
        ("YLD", "LAV") => Ok((shape, Loss::AbsoluteValues)),
        ("YLD", word) => unknown(word, "SSE or LAV"),
        ("EFT", _) => refuse("EFT (conditioning on effort) is not supported; use YLD"),
        (word, _) => unknown(word, "YLD"),
    }
}

/// B1/K, MSY and K, and then the q of each of `count` series.
fn parameters(lines: &mut Lines, count: usize) -> Result<([Parameter; 3], Vec<Parameter>)> {
    let b1_over_k = lines.one(Domain::Between(1e-6, 100.0), "the guess at B1/K")?;
    let (msy, k) = (lines.one(AMOUNT, "the guess at MSY")?, lines.one(AMOUNT, "the guess at K")?);
    let qs = lines.list(count, Domain::Between(0.0, 1e30), "the guesses at q")?;
    let flags = lines.list(3 + count, Domain::Any, "the estimate flags")?;
    let flags = flags.iter().map(|&flag| Ok(lines.whole(flag, 0, 1, "an estimate flag")? == 1));
    let flags = flags.collect::<Result<Vec<bool>>>()?;
    let qs = qs.iter().zip(&flags[3..]).map(|(&q, &estimate)| match estimate {
        true => Ok(Index::FREE_Q),
        false => Ok(Parameter::fixed(lines.within(q, AMOUNT, "a fixed q")?)),
    });
    let qs = qs.collect::<Result<_>>()?;
    let (msy, k) = (bounded(lines, "MSY", msy, flags[1])?, bounded(lines, "K", k, flags[2])?);
    let Parameter { lower, upper, .. } = Stock::B1_OVER_K;
    let free = Parameter::estimated(b1_over_k, lower.min(b1_over_k), upper.max(b1_over_k));
    let b1_over_k = if flags[0] { free } else { Parameter::fixed(b1_over_k) };
    Ok(([b1_over_k, msy, k], qs))
}

fn bounded(lines: &mut Lines, name: &str, guess: f64, estimate: bool) -> Result<Parameter> {
    let domain = if estimate { AMOUNT } else { Domain::Any };
    let bounds = lines.list(2, domain, &format!("the bounds on {name}"))?;
    let (lower, upper) = (bounds[0], bounds[1]);
    if !estimate {
        Ok(Parameter::fixed(guess))
    } else if lower >= upper {
        let cause = format!("{name}'s lower bound, {lower}, must be below its upper, {upper}");
        Err(lines.problem(cause))
    } else if !(lower..=upper).contains(&guess) {
        Err(lines.problem(format!("the guess at {name}, {guess}, is outside these bounds")))
    } else {
        Ok(Parameter::estimated(guess, lower, upper))
    }
}

/// Adds the series' catch to the stock's.
fn series(lines: &mut Lines, id: &str, mut q: Parameter, catch: &mut Catch) -> Result<Index> {
    let subject = format!("series {id}");
    let (title, kind) = (lines.title(&subject)?, lines.keyword(&subject)?);
    // Catch with its rate or its effort, an index, or the biomass itself.
    let (timing, columns) = match kind.as_str() {
        "CC" | "CE" => (Timing::Mean, 3),
        "I0" | "B0" => (Timing::Start, 2),
        "I1" | "B1" => (Timing::Mean, 2),
        "I2" | "B2" => (Timing::End, 2),
        word => {
            return Err(lines.problem(format!(
                "\"{}\" is not a type of series: CC, CE, I0, I1, I2, B0, B1 or B2; is the number \
                 of years right?",
                shown(word)
            )));
        }
    };
    if kind.starts_with('B') && q != Parameter::fixed(1.0) {
        lines.note("this series is of the biomass itself, so its q is 1");
        q = Parameter::fixed(1.0);
    }
    let mut readings = Vec::new();
    for (offset, total) in catch.by_year.iter_mut().enumerate() {
        let row = lines.list(columns, Domain::Between(-1e30, 1e30), &subject)?;
        if lines.has_surplus {
            let cause = format!("this type of series has {columns} numbers to a row");
            lines.note(format!("{cause}; the rest are not read"));
        }
        let year = lines.whole(row[0], 0, 9999, "the year")? as i32;
        let due = *catch.first_year.get_or_insert(year) + offset as i32;
        if year != due {
            return Err(lines.problem(format!(
                "the year is {year} where {due} is due; every series needs a row for every year"
            )));
        }
        let taken = row.get(2).copied().unwrap_or(0.0);
        if taken < 0.0 {
            let cause =
                "a missing catch is not supported, since the model is conditioned on the catch";
            return Err(lines.problem(cause));
        }
        *total += taken;
        let value = if kind == "CE" { taken / row[1] } else { row[1] };
        if row[1] > 0.0 && value > 0.0 && value.is_finite() {
            readings.push(Reading { year, value, cv: None });
        } else if row[1] > 0.0 || row[1] == 0.0 && (taken > 0.0 || columns == 2) {
            lines.note("a value of 0 gives no logarithm, so this year is taken as missing");
        }
    }
    let name = title.unwrap_or_else(|| format!("Series {id}"));
    Ok(Index { timing, q, ..Index::new(id, &name, readings) })
}
