//! Writes a model at given parameter values in the layout of BAM's output, to seven digits.

use otolith::assessment::{
    Assessment, CompositionBins, Fleet, FleetKind, Observation, Parameter, PriorShape, Role,
};
use otolith::model::{Model, SeriesFit};

type Entries = Vec<(String, String)>;

fn vector(values: impl IntoIterator<Item = f64>) -> String {
    let cell = |value: f64| if value.is_nan() { "NA".to_owned() } else { format!("{value:.6e}") };
    format!("c({})", values.into_iter().map(cell).collect::<Vec<_>>().join(", "))
}

fn list(entries: &[(String, String)]) -> String {
    let items: Vec<String> =
        entries.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    format!("list({})", items.join(",\n"))
}

fn matrix(rows: &[Vec<f64>], row_labels: &[f64], columns: &[f64]) -> String {
    let cells = (0..columns.len()).flat_map(|column| rows.iter().map(move |row| row[column]));
    let [down, across] = [row_labels, columns].map(|labels| vector(labels.to_vec()));
    format!(
        "structure({}, dim = c({}L, {}L), dimnames = list({down}, {across}))",
        vector(cells),
        rows.len(),
        columns.len()
    )
}

fn code(fleet: &Fleet) -> String {
    fleet.id.replace('_', "") + if fleet.kind == FleetKind::Discards { ".D" } else { "" }
}

/// BAM's name, for the parameters that it lists.
fn listed_name(parameter: &Parameter) -> Option<String> {
    let name = match parameter.name.split('.').collect::<Vec<_>>()[..] {
        ["growth", curve, part] => {
            let stem = [("linf", "Linf"), ("k", "K"), ("t0", "t0"), ("cv", "len.cv.val")]
                .iter()
                .find(|named| named.0 == part)?
                .1;
            if curve == "population" { stem.to_owned() } else { format!("{stem}.{curve}") }
        }
        ["recruitment", "log_r0"] => "log.R0".to_owned(),
        ["recruitment", "steepness"] => "steep".to_owned(),
        ["recruitment", "sigma"] => "rec.sigma".to_owned(),
        ["recruitment", _] => "R.autocorr".to_owned(),
        ["initial_f"] => "F.init".to_owned(),
        ["selectivity", curve, part] => {
            format!("selpar.{}.{curve}", part.replace("peak_age", "afull"))
        }
        ["index", _, "q_rate"] => "q.rate".to_owned(),
        ["index", fleet, part] if parameter.role == Role::LogQ => format!("{part}.{fleet}"),
        [data, fleet, "log_theta"] => format!("log.dm.{}c.{fleet}", &data[..3]),
        _ => return None,
    };
    Some(name)
}

fn constraint(parameter: &Parameter, value: f64) -> String {
    let density = |shape| match shape {
        PriorShape::Lognormal => 2.0,
        PriorShape::Normal => 3.0,
        PriorShape::Beta => 4.0,
    };
    let prior = parameter
        .prior
        .map_or([0.0, -0.5, 1.0], |prior| [prior.mean, prior.sd * prior.sd, density(prior.shape)]);
    let phase = if parameter.estimate { 1.0 } else { -1.0 };
    let [lower, upper] = [parameter.lower, parameter.upper].map(|bound| bound.clamp(-1e6, 1e6));
    vector([parameter.value, lower, upper, phase, prior[0], prior[1], prior[2], value])
}

pub fn rdat(assessment: &Assessment, given: &[f64]) -> String {
    let mut model = Model::new(assessment);
    model.objective(given);
    let (state, life, components) = (model.state(), &assessment.life, model.components());
    let (values, count) = (state.values(), assessment.years.count());
    let years: Vec<f64> = assessment.years.iter().map(f64::from).collect();
    let ages: Vec<f64> = life.ages().map(f64::from).collect();
    let by_year = |row: &dyn Fn(usize) -> Vec<f64>| {
        matrix(&(0..count).map(row).collect::<Vec<_>>(), &years, &ages)
    };
    let yearly = |known: Vec<(i32, f64)>| {
        vector(assessment.years.iter().map(|year| {
            known.iter().find(|dated| dated.0 == year).map_or(f64::NAN, |dated| dated.1)
        }))
    };
    let named = |name: &str, value: String| (name.to_owned(), value);
    let term =
        |name: &str| components.iter().find(|term| term.0 == name).map_or(0.0, |term| term.1);
    let fishing = |year: usize| -> Vec<f64> {
        state
            .total_mortality(year)
            .iter()
            .zip(&life.natural_mortality)
            .map(|(z, m)| z - m)
            .collect()
    };

    let deviation = |id: Option<&usize>| id.map_or(0.0, |&id| values[id]);
    let initial: Vec<f64> = (0..ages.len())
        .map(|age| {
            deviation(age.checked_sub(1).and_then(|age| assessment.initial_age_deviations.get(age)))
        })
        .collect();
    let early: Vec<(f64, &[f64])> = (assessment.fleets.iter().enumerate())
        .filter(|(_, fleet)| fleet.fished_before_first_year)
        .map(|(position, fleet)| {
            let first: Vec<f64> = assessment
                .efforts(position)
                .iter()
                .take(3)
                .map(|effort| values[effort.1])
                .collect();
            (
                libm::exp(first.iter().sum::<f64>() / first.len() as f64),
                state.selectivity(position, fleet.block_in(assessment.years.first)),
            )
        })
        .collect();
    let scale = assessment
        .initial_f
        .map_or(1.0, |id| values[id] / early.iter().map(|effort| effort.0).sum::<f64>());
    let initial_f: Vec<f64> = (0..ages.len())
        .map(|age| early.iter().map(|(rate, curve)| scale * rate * curve[age]).sum())
        .collect();
    let after = |time: f64| {
        by_year(&|year| {
            let rates = if year == 0 { initial_f.clone() } else { fishing(year) };
            let each = |age: usize| {
                state.numbers(year)[age]
                    * libm::exp(-time * (rates[age] + life.natural_mortality[age]))
            };
            (0..ages.len()).map(each).collect()
        })
    };

    let deviations =
        assessment.recruitment.deviations.iter().map(|&(year, id)| (year, values[id])).collect();
    let mut series = vec![
        named("year", vector(years.clone())),
        named("SSB", vector(state.ssb().to_vec())),
        named("logR.dev", yearly(deviations)),
    ];
    let total: f64 = components.iter().map(|term| term.1).sum();
    let mut like: Entries = [
        ("total", total),
        ("priors", term("priors")),
        ("SRfit", term("recruitment")),
        ("Nage.init", term("initial_ages")),
    ]
    .map(|(name, value)| (format!("lk.{name}"), vector([value])))
    .to_vec();
    let [mut curves, mut sizes, mut samples, mut errors]: [Entries; 4] = Default::default();
    let (mut removals, mut indices, mut sampled) = (model.removal_fits(), model.index_fits(), 0);
    for (position, fleet) in
        assessment.fleets.iter().enumerate().filter(|(_, fleet)| !fleet.blocks.is_empty())
    {
        let (code, block) =
            (code(fleet), |year| fleet.block_in(assessment.years.first + year as i32));
        curves.push((
            format!("sel.m.{code}"),
            by_year(&|year| state.selectivity(position, block(year)).to_vec()),
        ));
        let pounds = |year| {
            state.catch_weight(position, block(year)).iter().map(|kg| kg * 2.20462).collect()
        };
        sizes.push((format!("wholewgt.{code}.lb"), by_year(&pounds)));
        series.push((
            format!("F.{code}"),
            yearly(
                assessment
                    .efforts(position)
                    .iter()
                    .map(|&(year, id)| (year, state.exponential(id)))
                    .collect(),
            ),
        ));
        let mut lognormal =
            |name: String,
             data: &str,
             seen: Vec<Observation>,
             weight: f64,
             emphasis: f64,
             fits: &mut dyn Iterator<Item = SeriesFit>| {
                let pairs: Vec<_> = seen.iter().zip(fits).collect();
                series.push((
                    format!("{name}.ob"),
                    yearly(pairs.iter().map(|(seen, fit)| (seen.year, fit.observed)).collect()),
                ));
                series.push((
                    format!("{name}.pr"),
                    yearly(pairs.iter().map(|(seen, fit)| (seen.year, fit.predicted)).collect()),
                ));
                series.push((
                    format!("cv.{name}"),
                    yearly(seen.iter().map(|seen| (seen.year, seen.cv / weight)).collect()),
                ));
                like.push((
                    format!("lk.{name}"),
                    vector([term(&format!("{data}.{}", fleet.id)) / emphasis]),
                ));
                like.push((format!("w.{name}.mult"), vector([emphasis])));
            };
        if let Some(caught) = &fleet.removals {
            let name =
                code.strip_suffix(".D").map_or(format!("L.{code}"), |code| format!("D.{code}"));
            let seen = fleet.fished_years().map(|fished| fished.observed).collect();
            lognormal(
                name,
                "removals",
                seen,
                caught.weighting.weight,
                caught.weighting.emphasis,
                &mut removals,
            );
        }
        if let Some(index) = &fleet.index {
            lognormal(
                format!("U.{code}"),
                "index",
                index.years.clone(),
                index.weighting.weight,
                index.weighting.emphasis,
                &mut indices,
            );
            if !index.catchability.steps.is_empty() {
                let steps =
                    index.catchability.steps.iter().map(|&(into, id)| (into - 1, values[id]));
                let squares: f64 = steps.clone().map(|(_, step)| step * step).sum();
                series.push((format!("q.{code}.RW.log.dev"), yearly(steps.collect())));
                like.push((
                    format!("lk.U.{code}.RWq"),
                    vector([squares / (2.0 * index.catchability.step_variance)]),
                ));
            }
            if let Some((span, rate)) = index.catchability.rise {
                let rise = |year: i32| {
                    (
                        year,
                        1.0 + values[rate]
                            * f64::from(year.clamp(span.first, span.last) - span.first),
                    )
                };
                series.push((
                    format!("q.{code}.rate.mult"),
                    yearly(assessment.years.iter().map(rise).collect()),
                ));
            }
        }
        for composition in &fleet.compositions {
            let (name, kind, bins) = match &composition.bins {
                &CompositionBins::Ages { first, count, .. } => {
                    (format!("acomp.{code}"), "agec", ages[first..first + count].to_vec())
                }
                CompositionBins::Lengths { midpoints, .. } => {
                    (format!("lcomp.{code}"), "lenc", midpoints.clone())
                }
            };
            let labels: Vec<f64> = composition.rows.iter().map(|row| f64::from(row.year)).collect();
            let observed: Vec<Vec<f64>> =
                composition.rows.iter().map(|row| row.proportions.clone()).collect();
            let predicted: Vec<Vec<f64>> = (0..labels.len())
                .map(|row| model.predicted_composition(sampled, row).to_vec())
                .collect();
            samples.extend(
                [("ob", observed), ("pr", predicted)]
                    .map(|(part, rows)| (format!("{name}.{part}"), matrix(&rows, &labels, &bins))),
            );
            series.push((
                format!("{name}.n"),
                yearly(composition.rows.iter().map(|row| (row.year, row.sample_size)).collect()),
            ));
            let unweighted = term(&format!("{}.{}", composition.bins.data_name(), fleet.id))
                / composition.weighting.emphasis;
            for (name, value) in [
                (format!("lk.{kind}.{code}"), unweighted),
                (format!("w.{kind}.{code}"), composition.weighting.weight),
                (format!("w.{kind}.{code}.mult"), composition.weighting.emphasis),
            ] {
                like.push((name, vector([value])));
            }
            errors.extend(
                composition
                    .ageing_error
                    .iter()
                    .map(|rows| (format!("error.mat.{code}"), matrix(rows, &ages, &ages))),
            );
            sampled += 1;
        }
    }
    let exponent = assessment.growth.iter().find_map(|growth| match growth.weight {
        otolith::assessment::Weight::FromLength(relation) => {
            Some(named("wgt.b", vector([relation.b])))
        }
        _ => None,
    });
    let levels = otolith::benchmarks::Benchmarker::new(assessment).benchmarks(state);
    let benchmarks = levels
        .reference
        .iter()
        .filter(|reference| reference.point == otolith::assessment::ReferencePoint::Msy);
    let benchmarks = benchmarks.flat_map(|reference| {
        [
            ("Fmsy", reference.level.f),
            ("SSBmsy", reference.level.ssb),
            ("msst", reference.threshold * reference.level.ssb),
            ("Fend.mean", levels.f_current),
        ]
    });
    let scalars = benchmarks
        .chain([("spawn.time", life.spawning_time), ("M.constant", life.constant_mortality)]);
    let parms: Entries = exponent
        .into_iter()
        .chain(scalars.map(|(name, value)| named(name, vector([value]))))
        .collect();
    let listed = assessment.parameters.iter().zip(values);
    let constraints: Entries = listed
        .filter_map(|(parameter, &value)| {
            Some((listed_name(parameter)?, constraint(parameter, value)))
        })
        .collect();
    let at_age = [
        ("wgt.mt", state.weight(0).iter().map(|kg| kg / 1000.0).collect()),
        ("prop.female", life.proportion_female.clone()),
        ("mat.female", life.maturity_female.clone()),
        ("mat.male", life.maturity_male.clone()),
        ("reprod", state.spawning_output().to_vec()),
        ("M", life.natural_mortality.clone()),
        ("F.initial", initial_f.clone()),
        ("log.Nage.init.dev", initial),
    ];
    list(&[
        named("parms", list(&parms)),
        named("parm.cons", list(&constraints)),
        named("like", list(&like)),
        named("N.age", after(0.0)),
        named("N.age.mdyr", after(0.5)),
        named("N.age.spawn", after(life.spawning_time)),
        named("F.age", by_year(&fishing)),
        named("Z.age", by_year(&|year| state.total_mortality(year).to_vec())),
        named("size.age.fishery", list(&sizes)),
        named("sel.age", list(&curves)),
        named("comp.mats", list(&samples)),
        named("age.error", list(&errors)),
        named("t.series", list(&series)),
        named(
            "a.series",
            list(&at_age.map(|(name, values): (&str, Vec<f64>)| named(name, vector(values)))),
        ),
    ])
}
