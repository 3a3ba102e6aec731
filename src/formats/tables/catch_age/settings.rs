//! The settings of `stock.csv` that a catch-age assessment may have.

use super::{life_curves, recruitment, reference};
use crate::assessment::{Domain, RecruitmentCurve, SpawningOutput, Unit};
use crate::formats::tables::parse::Table;
use crate::formats::tables::settings::{Kind, Settings, keyword};

const SETTINGS: [(&str, Kind); 31] = [
    ("name", Kind::Text),
    ("source", Kind::Text),
    ("refitting_off", Kind::Text),
    ("caution", Kind::Text),
    ("reproduces", Kind::Text),
    ("first_year", Kind::Year),
    ("last_year", Kind::Year),
    ("spawning_time", Kind::Number(Domain::PROPORTION)),
    ("length_weight_a", Kind::Number(Domain::SHARE)),
    ("length_weight_b", Kind::Number(Domain::Between(1.0, 5.0))),
    ("spawning_output", keyword::<SpawningOutput>()),
    ("spawning_unit", Kind::Text),
    ("recruitment", keyword::<RecruitmentCurve>()),
    ("first_recruit_deviation", Kind::ReadBy(|cell| cell.is("none") || cell.year().is_some())),
    ("last_recruit_deviation", Kind::Year),
    ("early_deviations_until", Kind::Year),
    ("early_deviation_weight", Kind::Number(Domain::Between(0.0, 1e9))),
    ("late_deviations_from", Kind::Year),
    ("late_deviation_weight", Kind::Number(Domain::Between(0.0, 1e9))),
    ("initial_age_deviations", keyword::<bool>()),
    ("natural_mortality", Kind::Number(Domain::MORTALITY)),
    ("reference_point", Kind::ReadBy(|cell| reference::point(cell).is_some())),
    ("spr_recruitment", Kind::ReadBy(|cell| reference::mean_years(cell).is_some())),
    ("msst", Kind::ReadBy(|cell| reference::threshold(cell).is_some())),
    ("recent_years", Kind::Number(Domain::AtLeast(1.0))),
    ("gutted_weight_ratio", Kind::Number(Domain::SHARE)),
    ("yield_unit", keyword::<Unit>()),
    ("projection_last_year", Kind::Year),
    ("initial_f_from", keyword::<recruitment::InitialF>()),
    ("mortality_curve", keyword::<life_curves::MortalityCurve>()),
    ("mortality_scaled_ages", Kind::ReadBy(|cell| life_curves::scaled_ages(cell).is_some())),
];

pub fn read<'a>(table: &'a Table<'a>) -> Settings<'a> {
    let kinds = [Domain::Any, Domain::POSITIVE, Domain::POSITIVE].map(Kind::Number);
    let ogives = life_curves::OGIVES.into_iter().flat_map(|names| names.into_iter().zip(kinds));
    let known = Vec::from_iter(SETTINGS.into_iter().chain(ogives));
    let settings = Settings::read(table, &known, "a setting");
    settings.check();
    settings
}
