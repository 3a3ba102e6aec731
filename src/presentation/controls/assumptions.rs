//! The Assumptions controls, and the words for what they are set to.

use super::panel::{Panel, Settings, Slider, plain};
use crate::assessment::{Assessment, Assumption, CompositionBins, ParameterId, sector_quantity};
use crate::presentation::vocabulary::period;
use crate::projection::last_release;
use crate::study::{CatchAgeStudy, Study, StudyError, WarmStart, in_order};

const SETS: &str = "set.";
const USES: &str = "use.";
const OF_SECTORS: &str = "True catch, as a share of what was reported in every year";

/// A quantity that has a slider.
struct Adjustable {
    quantity: String,
    group: &'static str,
    label: String,
    /// Names it in a sentence, before its value.
    subject: String,
    note: String,
    slider: Slider,
}

/// Whether a field of an address is an assumption, and not part of an option.
pub fn is_assumption(key: &str) -> bool {
    key.starts_with(SETS) || key.starts_with(USES)
}

/// The field of an address that holds an assumption, and its value.
fn setting(assumption: &Assumption) -> (String, String) {
    match assumption {
        Assumption::Value { quantity, value } => (format!("{SETS}{quantity}"), value.to_string()),
        Assumption::Without { data, fleet } => (format!("{USES}{data}.{fleet}"), "no".to_owned()),
    }
}

fn biology(assessment: &Assessment, values: &[f64]) -> Vec<Adjustable> {
    let entry = |quantity: &str, [label, subject]: [&str; 2], note, slider| Adjustable {
        quantity: quantity.to_owned(),
        group: "",
        label: label.to_owned(),
        subject: subject.to_owned(),
        note,
        slider,
    };
    let parameter = |id: ParameterId, names, about: &str, slider| {
        let standing = match assessment.parameters[id].estimate {
            true => "The base fit estimates it; moving it fixes it.",
            false => "The base fit takes it as known.",
        };
        entry(&assessment.parameters[id].name, names, format!("{about} {standing}"), slider)
    };
    let rate = assessment.life.constant_mortality;
    let note =
        "The rate at which fish die of causes other than fishing (M). Every age is scaled alike.";
    let slider = Slider::new(rate, 0.5 * rate..=1.75 * rate, "per year", 1.0);
    let slider = Slider { limits: 0.1 * rate..=5.0 * rate, ..slider };
    let names = ["Natural mortality", "natural mortality"];
    let mortality = entry("natural_mortality", names, note.to_owned(), slider);
    let steepness = assessment.recruitment.steepness.map(|id| {
        let about = "How well recruitment holds up when spawners are few: the share of young fish left at a fifth of the unfished stock.";
        // Only a Ricker curve may be steeper than 1.
        let is_bounded = assessment.parameters[id].domain.validate(1.5).is_err();
        let highest = if is_bounded { 0.99 } else { (1.5 * values[id]).max(1.5) };
        parameter(id, ["Steepness", "steepness"], about, Slider::new(values[id], 0.3..=highest, "", 1.0))
    });
    let initial_f = assessment.initial_f.map(|id| {
        let about =
            format!("How hard the stock was fished before {} (initial F).", assessment.years.first);
        let slider =
            Slider::new(values[id], 0.0..=(2.0 * values[id]).max(0.5 * rate), "per year", 1.0);
        let names = ["Fishing before the first year", "fishing before the first year at"];
        parameter(id, names, &about, Slider { limits: 0.0..=2.0, ..slider })
    });
    [Some(mortality), steepness, initial_f].into_iter().flatten().collect()
}

fn catches(assessment: &Assessment) -> impl Iterator<Item = Adjustable> {
    let share =
        || Slider { limits: 0.01..=10.0, step: Some(5.0), ..Slider::percent(1.0, 0.25..=2.0) };
    let sectors = assessment.sectors().into_iter().map(move |sector| Adjustable {
        quantity: sector_quantity(sector),
        group: OF_SECTORS,
        label: format!("All {sector} catch"),
        subject: format!("all {sector} catch at"),
        note: "Landings and discards alike. Catches since the assessment are rescaled too."
            .to_owned(),
        slider: share(),
    });
    let fleets = assessment.fishing().map(move |fleet| Adjustable {
        quantity: format!("removals.{}", fleet.id),
        group: "The same, for one fleet",
        label: fleet.name.clone(),
        subject: format!("the catch of {} at", fleet.name),
        note: String::new(),
        slider: share(),
    });
    let releases = assessment.fleets.iter().filter_map(|fleet| {
        let (years, mortality) = last_release(fleet)?;
        Some(Adjustable {
            quantity: format!("release_mortality.{}.{}-{}", fleet.id, years.first, years.last),
            group: "Release mortality",
            label: fleet.name.clone(),
            subject: format!("the release mortality of {} at", fleet.name),
            note: format!("The share of released fish that died in {}.", period(years)),
            slider: Slider::percent(mortality, 0.01..=1.0),
        })
    });
    sectors.chain(fleets).chain(releases)
}

fn adjustables(WarmStart { opened, values, .. }: &WarmStart) -> impl Iterator<Item = Adjustable> {
    biology(&opened.assessment, values).into_iter().chain(catches(&opened.assessment))
}

/// Each series that the fit uses: the assumption that leaves it out, the label of its switch, and
/// the words for its absence.
fn series(assessment: &Assessment) -> impl Iterator<Item = (Assumption, String, String)> {
    assessment.fleets.iter().flat_map(|fleet| {
        let index =
            fleet.index.iter().map(|index| ("index", "abundance index", false, index.weighting));
        let samples = fleet.compositions.iter().map(|series| {
            let is_ages = matches!(series.bins, CompositionBins::Ages { .. });
            let noun = if is_ages { "ages" } else { "lengths" };
            (series.bins.data_name(), noun, series.is_stand_in, series.weighting)
        });
        let used = index.chain(samples).filter(|(.., weighting)| weighting.emphasis > 0.0);
        used.map(|(data, noun, is_stand_in, _)| {
            let standing = if is_stand_in { " (stand-ins)" } else { "" };
            let label = format!("{}: {noun}{standing}", fleet.name);
            (Assumption::without(data, &fleet.id), label, format!("no {noun} from {}", fleet.name))
        })
    })
}

/// The assumptions that the settings come to, and their controls.
pub fn read<'a>(study: &Study, settings: &'a Settings) -> (Vec<Assumption>, Panel<'a>) {
    let (mut panel, mut asked) = (Panel::new(settings), Vec::new());
    if let Ok(CatchAgeStudy { base, .. }) = study.catch_age() {
        for Adjustable { quantity, group, label, note, slider, .. } in adjustables(base) {
            panel.group = group;
            let moved = panel.slider(&format!("{SETS}{quantity}"), &label, &note, slider);
            asked.extend(moved.map(|value| (Assumption::Value { quantity, value }, label)));
        }
        panel.group = "Data to use";
        for (without, label, _) in series(&base.opened.assessment) {
            let is_used = panel.switch(&setting(&without).0, &label, "", true);
            asked.extend((!is_used).then_some((without, label)));
        }
    }
    // An address or a command may also name a quantity that has no control.
    let lacks_control = |key: &str| panel.controls.iter().all(|control| control.key != key);
    let others: Vec<_> =
        settings.iter().filter(|(key, _)| is_assumption(key) && lacks_control(key)).collect();
    for (key, text) in others {
        let value = key.strip_prefix(SETS).zip(text.parse().ok());
        let series =
            key.strip_prefix(USES).filter(|_| text == "no").and_then(|rest| rest.split_once('.'));
        let assumption = value.map(|(quantity, value)| Assumption::value(quantity, value));
        match assumption.or(series.map(|(data, fleet)| Assumption::without(data, fleet))) {
            Some(assumption) => {
                panel.changes.insert(key.clone(), text.clone());
                asked.push((assumption, key.clone()));
            }
            None => panel.complain(key, &format!("cannot be “{text}”")),
        }
    }
    asked.retain(|(assumption, label)| {
        let cause = match study.admits(assumption) {
            Ok(()) => return true,
            Err(StudyError::Quantity(error)) => error.cause,
            Err(other) => other.to_string(),
        };
        panel.changes.remove(&setting(assumption).0);
        panel.complain(label, &format!("cannot be changed ({cause})"));
        false
    });
    (asked.into_iter().map(|(assumption, _)| assumption).collect(), panel)
}

/// As "natural mortality 0.1; no abundance index from Headboats"; `None` for no assumptions.
pub fn in_words(study: &Study, assumptions: &[Assumption]) -> Option<String> {
    let base = &study.catch_age().ok().filter(|_| !assumptions.is_empty())?.base;
    let told = in_order(assumptions).into_iter().map(|assumption| match &assumption {
        Assumption::Value { quantity, value } => {
            let Some(known) = adjustables(base).find(|known| known.quantity == *quantity) else {
                let assessment = &base.opened.assessment;
                let parameter = assessment.parameter_id(quantity);
                let name = parameter.map(|id| assessment.parameter_names(&[id]));
                let name = name.unwrap_or_else(|| quantity.replace(['_', '.'], " "));
                return format!("{name} at {}", plain(*value));
            };
            let (unit, factor) = known.slider.unit;
            let sign = if unit == "%" { "%" } else { "" };
            format!("{} {}{sign}", known.subject, plain(value * factor))
        }
        Assumption::Without { data, fleet } => {
            let known = series(&base.opened.assessment).find(|(known, ..)| *known == assumption);
            known.map_or(format!("no {} from {fleet}", data.replace('_', " ")), |(.., told)| told)
        }
    });
    Some(told.collect::<Vec<_>>().join("; "))
}
