//! `life_history.csv`, with the settings that say how to read it.

use super::life_curves::{OGIVES, Ogive, ogive};
use crate::assessment::{Domain, Keyword, LifeHistory, SpawningOutput};
use crate::formats::limits::MOST_AGES;
use crate::formats::tables::parse::{NOT_USED, Row, Table};
use crate::formats::tables::settings::Settings;

/// The life history, and the weights at age if the table has them.
pub fn read(table: &Table, settings: &Settings) -> Option<(LifeHistory, Option<Vec<f64>>)> {
    let (log, whole) = (table.log(), table.whole());
    let (first_age, rows) = rows_by_age(table);
    let is_given = |name| rows.iter().any(|row| row.has(name));
    // A column is all there, or all empty.
    let column = |name, domain| {
        let read = |row: &Row| row.cell(name).required().number(domain);
        let values = is_given(name).then(|| Vec::from_iter(rows.iter().map(read)))?;
        values.into_iter().collect::<Option<Vec<f64>>>()
    };
    let has_mortality_curve = !settings.get("mortality_curve").is_empty();
    let replaced = |name: &'static str, setting: &str| {
        if is_given(name) {
            whole.note_unused(format!("{name} is {NOT_USED}, because stock.csv has {setting}"));
        }
    };
    let needed = |name: &'static str, setting: &str| {
        let cause = format!("the column \"{name}\" is needed, unless stock.csv has {setting}");
        whole.error_if(!rows.is_empty() && !is_given(name), cause);
    };
    let natural_mortality = if has_mortality_curve {
        replaced("natural_mortality", "mortality_curve");
        // It follows from growth, which is read later.
        Some(vec![0.2; rows.len()])
    } else {
        needed("natural_mortality", "mortality_curve");
        column("natural_mortality", Domain::MORTALITY)
    };
    let ages = || first_age..first_age + rows.len() as i32;
    let curve = |name, of: Ogive| ogive(settings, of, ages()).inspect(|_| replaced(name, of[0]));
    let maturity = |name: &'static str, names: Ogive| {
        let Some(shares) = curve(name, names) else { return column(name, Domain::PROPORTION) };
        // Fish of age 0 are that same year's recruits, so no curve makes them spawn.
        Some((first_age..).zip(shares).map(|(age, share)| share * f64::from(age > 0)).collect())
    };
    let [of_females, of_males, sex_change] = OGIVES;
    let maturity_female = maturity("maturity_female", of_females);
    let maturity_male = maturity("maturity_male", of_males);
    if maturity_female.is_none() {
        needed("maturity_female", of_females[0]);
    }
    let males = curve("proportion_female", sex_change);
    let females = males.map(|males| males.iter().map(|share| 1.0 - share).collect());
    let proportion_female = females.or_else(|| column("proportion_female", Domain::PROPORTION));
    let fecundity = column("fecundity", Domain::NOT_NEGATIVE);
    let weights = column("weight_kg", Domain::POSITIVE);
    let (likely, reason) = match (&fecundity, &maturity_male) {
        (Some(_), _) => (SpawningOutput::Eggs, "the life history has fecundity"),
        (None, Some(_)) => (SpawningOutput::MatureBiomass, "the life history has male maturity"),
        _ => (SpawningOutput::FemaleBiomass, "the life history has female maturity alone"),
    };
    let spawning_output = settings.keyword_or("spawning_output", likely, reason);
    let spawning_time = settings.number_or("spawning_time", 0.5, "mid-year");
    if !table.is_sound() {
        return None;
    }

    let counts_males =
        matches!(spawning_output, SpawningOutput::MatureBiomass | SpawningOutput::MaleBiomass);
    let counts_eggs = spawning_output == SpawningOutput::Eggs;
    let output = spawning_output.word();
    for (name, is_given, is_used) in [
        ("maturity_male", maturity_male.is_some(), counts_males),
        ("fecundity", fecundity.is_some(), counts_eggs),
    ] {
        let cause = format!("the column \"{name}\" is needed when spawning_output is {output}");
        whole.error_if(is_used && !is_given, cause);
        if is_given && !is_used {
            whole.note_unused(format!("{name} is {NOT_USED}, because spawning_output is {output}"));
        }
    }
    let every_age = |value: f64| vec![value; rows.len()];
    let even = || every_age(log.choose("proportion_female", 0.5, "an even sex ratio"));
    let mut life = LifeHistory {
        first_age,
        natural_mortality: natural_mortality?,
        constant_mortality: 0.0,
        proportion_female: proportion_female.unwrap_or_else(even),
        maturity_female: maturity_female?,
        maturity_male: maturity_male.unwrap_or_else(|| every_age(0.0)),
        fecundity: fecundity.unwrap_or_else(|| every_age(0.0)),
        spawning_output,
        spawning_unit: spawning_unit(settings, counts_eggs),
        spawning_time,
        gutted_weight_ratio: 1.0,
    };
    if !has_mortality_curve {
        set_constant_mortality(&mut life, settings);
    }
    let spawns = (0..life.age_count()).any(|age| life.spawns_at(age));
    whole.error_if(table.is_sound() && !spawns, format!("no age has any {output}"));
    let cause =
        "fish of age 0 cannot spawn, being that same year's recruits; set their maturity to 0";
    rows[0].whole().error_if(first_age == 0 && life.spawns_at(0), cause);
    Some((life, weights))
}

pub fn set_constant_mortality(life: &mut LifeHistory, settings: &Settings) {
    let adults = &life.natural_mortality[life.age_of_half_maturity()..];
    let mean = (adults.iter().sum::<f64>() / adults.len() as f64 * 1e6).round() / 1e6;
    let reason = "the mean over the mature ages";
    life.constant_mortality = settings.number_or("natural_mortality", mean, reason);
}

/// The first age, and the rows in order of age.
fn rows_by_age<'a>(table: &'a Table<'a>) -> (i32, Vec<Row<'a>>) {
    let age_of = |row: Row| row.cell("age").required().whole(0, 1000);
    let mut rows: Vec<(Option<i32>, Row)> = table.rows().map(|row| (age_of(row), row)).collect();
    rows.sort_by_key(|&(age, _)| age);
    if table.is_sound() {
        for pair in rows.windows(2) {
            let [(Some(younger), earlier), (Some(age), row)] = *pair else { continue };
            let (cell, line) = (row.cell("age"), earlier.line());
            cell.error_if(age == younger, format!("age {age} is also in row {line}"));
            cell.error_if(age > younger + 1, format!("ages skip from {younger} to {age}"));
        }
        let cause = format!("the model needs 2 to {MOST_AGES} ages, not {}", rows.len());
        table.whole().error_if(!(2..=MOST_AGES).contains(&rows.len()), cause);
    }
    let first_age = rows.first().and_then(|&(age, _)| age).unwrap_or(0);
    if first_age > 1 {
        let reason = "from the year before's spawning stock, as in BAM";
        table.log().choose("recruits", format!("age {first_age}"), reason);
    }
    (first_age, rows.into_iter().map(|(_, row)| row).collect())
}

fn spawning_unit(settings: &Settings, counts_eggs: bool) -> String {
    let (cell, log) = (settings.get("spawning_unit"), settings.log);
    if counts_eggs {
        let eggs = || log.choose("spawning_unit", "eggs", "the unit of fecundity was not given");
        return cell.text().unwrap_or_else(eggs).to_owned();
    } else if cell.text() != Some("tonnes") {
        cell.unused("spawning biomass is in tonnes");
    }
    "tonnes".to_owned()
}
