//! Growth, weights, natural mortality and spawning output.

use super::compare::{agree, all_agree, cellwise, common_ratio, distance, inner};
use super::compare::{mapped, paired, scaled, times};
use super::draft::{Draft, Growth, identifier, is_remainder, written};
use super::error::Unusable;
use super::run::{Estimate, Rows, Run};
use crate::assessment::POUNDS_PER_KG;
use crate::formats::proof::Standing;

const MOST_CURVES: usize = 8;
/// The columns that may hold the weights at age, with the kg in each one's unit.
const WEIGHTS: [(&str, f64); 3] =
    [("wgt.mt", 1000.0), ("wgt.klb", 1000.0 / POUNDS_PER_KG), ("weight", 1.0 / POUNDS_PER_KG)];

fn lengths(run: &Run, [linf, k, t0]: &[Estimate; 3]) -> Vec<f64> {
    mapped(&run.ages, |age| -linf.value * libm::expm1(-k.value * (age + 0.5 - t0.value)))
}

/// Each von Bertalanffy curve with its own spread of length, and then with each other one.
fn growth_curves(run: &Run) -> Vec<Growth> {
    let names = run.estimates.iter().map(|listed| listed.name.as_str()).chain(run.names("parms"));
    let suffixes = names.filter_map(|name| name.strip_prefix("Linf"));
    let mut suffixes = indexmap::IndexSet::<_>::from_iter([""].into_iter().chain(suffixes));
    suffixes.truncate(MOST_CURVES);
    let cv = |end: &str| run.estimate(&[&format!("len.cv.val{end}"), &format!("len.cv{end}")]);
    let (mut listed, mut crossed) = (Vec::new(), Vec::new());
    for (position, &suffix) in suffixes.iter().enumerate() {
        let parts = ["Linf", "K", "t0"].map(|part| run.estimate(&[&format!("{part}{suffix}")]));
        let mut curve = match parts {
            [Some(linf), Some(k), Some(t0)] => [linf, k, t0],
            _ if position == 0 => return Vec::new(),
            _ => continue,
        };
        // Some runs take length at the start of the year.
        let at_start = [curve[0].clone(), curve[1].clone(), Estimate::fixed(curve[2].value + 0.5)];
        let mut name = identifier(&format!("curve{suffix}"));
        if position == 0 {
            name = "population".to_owned();
            if run.at_age("length").is_some_and(|mm| all_agree(mm, &lengths(run, &at_start))) {
                curve = at_start;
            }
        } else if listed.iter().any(|known: &Growth| known.name.eq_ignore_ascii_case(&name)) {
            name += &position.to_string();
        }
        let (lengths, curve) = (lengths(run, &curve), Some(curve));
        let growth = Growth { name, lengths, curve, cv: cv(suffix), weights: Vec::new() };
        for (other, spread) in suffixes.iter().enumerate().filter(|&(other, _)| other != position) {
            let name = format!("{}_cv{other}", growth.name);
            crossed.extend(cv(spread).map(|cv| Growth { name, cv: Some(cv), ..growth.clone() }));
        }
        listed.push(growth);
    }
    [listed, crossed].concat()
}

/// Spawning output per fish: whichever stored vector gives the last year's spawning stock or,
/// failing that, gives the last few years' in another unit.
pub fn spawning_output(run: &Run) -> Option<Vec<f64>> {
    let names = std::iter::once("reprod").chain(run.names("a.series"));
    let outputs: Vec<&[f64]> = names.filter_map(|name| run.at_age(name)).collect();
    let scale = |output: &[f64], years: usize| {
        let latest = run.ssb.iter().zip(&run.spawners).rev().take(years);
        common_ratio(latest.map(|(&ssb, fish)| (ssb, inner(fish, output))))
    };
    let exact = outputs.iter().find(|output| scale(output, 1).is_some_and(|by| agree(by, 1.0)));
    let rescaled = || outputs.iter().find_map(|output| Some(scaled(output, scale(output, 5)?)));
    exact.map(|output| output.to_vec()).or_else(rescaled)
}

/// The first of the last years that share one natural mortality and one spawning output.
pub fn steady_from(run: &Run, output: &[f64]) -> i32 {
    let natural = run.natural_mortality(run.ssb.len() - 1);
    let differs = |&year: &usize| {
        distance(&run.natural_mortality(year), &natural) > 1e-4
            || !agree(inner(&run.spawners[year], output), run.ssb[year])
    };
    run.year((0..run.ssb.len()).rfind(differs).map_or(0, |year| year + 1))
}

impl Draft {
    /// Without `has_curves`, sizes are weights at age alone.
    pub fn biology(&mut self, run: &Run, output: &[f64], has_curves: bool) -> Result<(), Unusable> {
        let weights = WEIGHTS.iter().find_map(|&(name, kg)| Some(scaled(run.at_age(name)?, kg)));
        let weights = weights.ok_or(Unusable::NoValue("weights at age in a.series"))?;
        let implied = run.natural_mortality(run.ssb.len() - 1);
        let natural = run.at_age("M").filter(|stored| distance(stored, &implied) < 1e-4);
        let natural = natural.map_or(implied, Vec::from);
        self.life = vec![("age", run.ages.clone()), ("natural_mortality", natural)];
        self.set("spawning_time", written(run.spawning_time));
        self.spawning(run, output, &weights);

        self.growth = if has_curves { growth_curves(run) } else { Vec::new() };
        let formula = run.scalar("wgt.b").zip(self.growth.first()).and_then(|(b, population)| {
            let powers = population.lengths.iter().map(|&length| libm::pow(length, b));
            let a = common_ratio(weights.iter().copied().zip(powers))?;
            // BAM's own coefficient may give grams or tonnes.
            let stated = [1.0, 1e3, 1e-3].map(|factor| factor * run.scalar("wgt.a").unwrap_or(0.0));
            Some((stated.into_iter().find(|&given| agree(given, a)).unwrap_or(a), b))
        });
        if self.growth.is_empty() {
            self.growth.push(Growth { name: "population".to_owned(), ..Growth::default() });
        }
        for growth in &mut self.growth {
            let weigh = |(a, b): (f64, f64)| mapped(&growth.lengths, |mm| a * libm::pow(mm, b));
            growth.weights = formula.map_or(weights.clone(), weigh);
        }
        if let Some((a, b)) = formula {
            self.set("length_weight_a", written(a));
            self.set("length_weight_b", written(b));
        } else {
            self.life.push(("weight_kg", weights));
        }
        Ok(())
    }

    fn spawning(&mut self, run: &Run, output: &[f64], weights: &[f64]) {
        let column = |prefix: &str| {
            let mut names = run.names("a.series").filter(|name| name.starts_with(prefix));
            let shares = names.find_map(|name| run.at_age(name));
            let is_sound = |shares: &&[f64]| shares.iter().all(|share| (0.0..=1.0).contains(share));
            shares.filter(is_sound).map_or(vec![1.0; output.len()], Vec::from)
        };
        let [mut female, mut mature, mature_male] = ["prop.f", "mat.f", "mat.m"].map(column);
        let females = times(&female, &mature);
        let males = paired(&female, &mature_male, |female, mature| (1.0 - female) * mature);
        let both = paired(&females, &males, |a, b| a + b);
        let tonnes = mapped(weights, |kg| kg / 1000.0);
        let kinds =
            [("female_biomass", &females), ("mature_biomass", &both), ("male_biomass", &males)];
        let biomass = kinds.into_iter().find(|(_, fish)| all_agree(&times(fish, &tonnes), output));
        self.set("spawning_output", biomass.map_or("eggs", |(word, _)| word));
        let last = match biomass {
            Some(("female_biomass", _)) => None,
            Some(_) => Some(("maturity_male", mature_male)),
            None => {
                if females.iter().zip(output).any(|(&share, &eggs)| share == 0.0 && eggs > 0.0) {
                    female.fill(1.0);
                    mature = output.iter().map(|&eggs| f64::from(eggs > 0.0)).collect();
                }
                let unit = match run.info("units.ssb") {
                    "" => "units of spawning output",
                    "metric tons" | "mt" => "tonnes",
                    unit => unit,
                };
                self.set("spawning_unit", unit);
                let each = |share: f64, eggs: f64| if share > 0.0 { eggs / share } else { 0.0 };
                Some(("fecundity", paired(&times(&female, &mature), output, each)))
            }
        };
        self.life.extend([("proportion_female", female), ("maturity_female", mature)]);
        self.life.extend(last);
    }

    /// For each year, the growth curve whose weights are those of a fleet's fish.
    pub fn growth_of(&mut self, run: &Run, code: &str) -> Vec<usize> {
        let Some((pounds, is_gutted)) = stored_pounds(run, code) else { return run.every_year(0) };
        let mut found: Vec<Option<usize>> = Vec::new();
        for row in &pounds {
            let kg = row.iter().map(|lb| lb / POUNDS_PER_KG).enumerate();
            let known = || kg.clone().filter(|(_, kg)| *kg > 0.0 && kg.is_finite());
            let matching = self.growth.iter().enumerate().find_map(|(position, growth)| {
                let ratio = common_ratio(known().map(|(age, kg)| (kg, growth.weights[age])))?;
                let is_gutted = is_gutted
                    && (0.6..1.0).contains(&ratio)
                    && self.gutted_ratio.is_none_or(|first| agree(first, ratio));
                (agree(ratio, 1.0) || is_gutted).then_some((position, ratio))
            });
            if let Some((_, ratio)) = matching.filter(|&(_, ratio)| !agree(ratio, 1.0)) {
                self.gutted_ratio.get_or_insert(ratio);
            }
            found.push(matching.map(|(position, _)| position).or_else(|| {
                known().next()?;
                let ratio = if is_gutted { *self.gutted_ratio.get_or_insert(1.0) } else { 1.0 };
                let mut weights = self.growth[0].weights.clone();
                known().for_each(|(age, kg)| weights[age] = kg / ratio);
                let name = format!("weights_{}", self.growth.len());
                self.growth.push(Growth { name, weights, ..Growth::default() });
                Some(self.growth.len() - 1)
            }));
        }
        if found.iter().flatten().any(|&growth| growth > 0 && self.growth[growth].curve.is_none()) {
            let text = "They follow none of the growth curves, and are held at BAM's values.";
            self.find(Standing::Held, format!("Weights of the fish of {code}"), text);
        }
        let mut last = found.iter().flatten().next().copied().unwrap_or(0);
        // A year without weights has its neighbour's.
        found.iter_mut().for_each(|growth| last = *growth.get_or_insert(last));
        found.into_iter().flatten().collect()
    }

    /// Gives the tables a curve's parameters. Its spread is left out where nothing would decide it.
    pub fn use_growth(&mut self, position: usize, needs_spread: bool) {
        let Growth { name, curve, cv, weights, .. } = self.growth[position].clone();
        for (part, estimate) in ["linf", "k", "t0"].into_iter().zip(curve.iter().flatten()) {
            self.parameter(format!("growth.{name}.{part}"), estimate.clone());
        }
        if let Some(cv) = cv.filter(|cv| needs_spread || cv.prior.is_some()) {
            self.parameter(format!("growth.{name}.cv"), cv);
        }
        if curve.is_none() && position > 0 {
            for (age, kg) in self.life[0].1.clone().into_iter().zip(weights) {
                self.parameter(format!("growth.{name}.weight_{age}"), Estimate::fixed(kg));
            }
        }
    }
}

/// A fleet's weights by year and age, and whether they are gutted.
fn stored_pounds(run: &Run, code: &str) -> Option<(Rows, bool)> {
    let pounds = |value, by| Some(run.by_year(value)?.iter().map(|row| scaled(row, by)).collect());
    if is_remainder(code) {
        let ending = if code.ends_with(".D") { ".wgted.D.klb" } else { ".wgted.L.klb" };
        let (name, value) = run.section("a.series").find(|(name, _)| name.ends_with(ending))?;
        return Some((pounds(value, 1000.0)?, name.contains("gut")));
    }
    let listed = run.section("size.age.fishery").find_map(|(name, value)| {
        let (kind, rest) = name.split_once('.')?;
        let factor = match rest.strip_prefix(code).filter(|_| kind.contains("wgt"))? {
            ".lb" => 1.0,
            ".klb" => 1000.0,
            ".kg" => POUNDS_PER_KG,
            _ => return None,
        };
        Some((pounds(value, factor)?, kind.contains("gut")))
    });
    listed.or_else(|| {
        let [weight, fish] = ['w', 'n'].map(|measure| stored_catch(run, code, measure));
        let each = cellwise(&weight?, &fish?, |klb, fish| 1000.0 * klb / fish);
        Some((each, run.info("units.landings").contains("gut")))
    })
}

/// A fleet's dead fish by year and age, in numbers (`n`) or in thousands of pounds (`w`).
pub fn stored_catch(run: &Run, code: &str, measure: char) -> Option<Rows> {
    let (letter, fleet) = code.strip_suffix(".D").map_or(('L', code), |fleet| ('D', fleet));
    run.by_year(run.entry("CLD.est.mats", &format!("{letter}{measure}.{fleet}"))?)
}
