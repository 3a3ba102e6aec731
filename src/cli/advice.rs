//! `otolith advice`.

use super::project::Scenarios;
use super::values::{BadValue, number, one_of, pair, up_to};
use super::{Failure, ensemble};
use otolith::presentation::Settings;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("basis").required(true))]
pub struct Arguments {
    #[command(flatten)]
    shared: Scenarios,
    /// The table's first year [default: next year, or the first after updates.csv if that is later]
    #[arg(long, value_name = "YEAR")]
    start_year: Option<i32>,
    /// How many years the table has
    #[arg(long, default_value_t = 5, value_parser = up_to(50))]
    years: usize,
    /// Set the ABC to the landings with this chance of overfishing, up to 0.5
    #[arg(long, value_name = "P", group = "basis", value_parser = p_star)]
    p_star: Option<f64>,
    /// Set the ABC to the landings at the one F that rebuilds the stock with this chance
    #[arg(long, value_name = "CHANCE", group = "basis", value_parser = chance)]
    rebuild: Option<f64>,
    /// When the stock must be rebuilt [default: that of the stock's own rebuilding plan]
    #[arg(long, value_name = "YEAR", requires = "rebuild", conflicts_with = "p_star")]
    target_year: Option<i32>,
    /// A sector's share of the landed weight, such as commercial=0.49. The others have the rest
    /// [default: each keeps its recent share of the fishing]
    #[arg(long, value_name = "SECTOR=SHARE", value_parser = sector_share)]
    share: Vec<(String, f64)>,
    /// The share of the ABC that is left out of the ACLs
    #[arg(long, value_name = "SHARE", value_parser = share)]
    buffer: Option<f64>,
    /// One ABC for all the years: the largest that the rule allows in each
    #[arg(long)]
    constant: bool,
    /// Move the ABC to its level in even steps over this many years
    #[arg(long, value_name = "YEARS", value_parser = up_to(3))]
    phase_in: Option<usize>,
    /// The ABC that those steps lead from, in the yield unit [default: the year before's landings]
    #[arg(long, value_name = "AMOUNT", requires = "phase_in")]
    earlier_abc: Option<f64>,
    /// Dead discards keep their latest level, and the landings are what they leave room for
    #[arg(long)]
    discards_go_on: bool,
    /// Cut dead discards by this share, and land what that saves
    #[arg(long, value_name = "SHARE", value_parser = share)]
    cut_discards: Option<f64>,
    /// What holds between the last stated catch and the start: catch or pressure [default: catch for
    /// up to three years, and otherwise pressure]
    #[arg(long, value_name = "RULE", value_parser = gaps)]
    gaps: Option<&'static str>,
    /// Discards that updates.csv does not give fell with the landings, and did not go on
    #[arg(long)]
    unlisted_discards_fall: bool,
    /// A sector's landings on an open day, for its days of season
    #[arg(long, value_name = "SECTOR=AMOUNT", value_parser = pair::<f64>)]
    daily_rate: Vec<(String, f64)>,
    /// Or the days that it was open in a recent season
    #[arg(long, value_name = "SECTOR=DAYS", value_parser = pair::<f64>)]
    season_days: Vec<(String, f64)>,
    /// And what it landed in them [default: its landings in that year, as given or assumed]
    #[arg(long, value_name = "SECTOR=AMOUNT", value_parser = pair::<f64>, requires = "season_days")]
    season_landings: Vec<(String, f64)>,
    /// The year of that rate or season [default: the year before the start]
    #[arg(long, value_name = "YEAR")]
    season_year: Option<i32>,
    /// Those amounts are in the yield unit, and not in single fish
    #[arg(long)]
    season_in_weight: bool,
}

fn within(
    text: &str,
    range: std::ops::RangeInclusive<f64>,
    words: &'static str,
) -> Result<f64, BadValue> {
    Some(number(text)?).filter(|value| range.contains(value)).ok_or(BadValue::Range(words))
}

fn p_star(text: &str) -> Result<f64, BadValue> {
    within(text, 0.001..=0.5, "from 0.001 to 0.5, since an ABC may not pass the OFL")
}

fn chance(text: &str) -> Result<f64, BadValue> {
    within(text, 0.01..=0.99, "from 0.01 to 0.99")
}

fn share(text: &str) -> Result<f64, BadValue> {
    within(text, 0.0..=1.0, "a share from 0 to 1")
}

fn sector_share(text: &str) -> Result<(String, f64), BadValue> {
    let (sector, given) = text.rsplit_once('=').ok_or(BadValue::Shape("SECTOR=SHARE"))?;
    Ok((sector.trim().to_owned(), share(given)?))
}

fn gaps(text: &str) -> Result<&'static str, BadValue> {
    one_of(text, &[("catch", "catch"), ("pressure", "pressure")])
}

impl Arguments {
    /// As they stand in the page's address. `sectors` are the stock's that land fish.
    fn settings(&self, sectors: &[String], counts_fish: bool) -> Result<Settings, Failure> {
        let text = |value: Option<f64>| value.map(|value| value.to_string());
        let word = |is_given: bool, word: &str| is_given.then(|| word.to_owned());
        let single = [
            ("abc", Some(if self.p_star.is_some() { "p_star" } else { "rebuild" }.to_owned())),
            ("abc.start", text(self.start_year.map(f64::from))),
            ("abc.years", Some(self.years.to_string())),
            ("abc.p", text(self.p_star)),
            ("abc.chance", text(self.rebuild)),
            ("abc.target", text(self.target_year.map(f64::from))),
            ("abc.buffer", text(self.buffer)),
            ("abc.constant", word(self.constant, "yes")),
            ("abc.phase", self.phase_in.map(|years| years.to_string())),
            ("abc.from", text(self.earlier_abc)),
            ("abc.discards_go_on", word(self.discards_go_on, "yes")),
            ("abc.cut", text(self.cut_discards)),
            ("abc.gaps", self.gaps.map(str::to_owned)),
            ("since.discards_go_on", word(self.unlisted_discards_fall, "no")),
            ("season.year", text(self.season_year.map(f64::from))),
            ("season.in", word(self.season_in_weight && counts_fish, "weight")),
        ];
        let mut settings = Settings::from_iter(
            single.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))),
        );
        let unit = if counts_fish && !self.season_in_weight { "fish" } else { "weight" };
        let by_sector = [
            ("--share", "abc.share".to_owned(), &self.share),
            ("--daily-rate", format!("season.daily_{unit}"), &self.daily_rate),
            ("--season-days", "season.days".to_owned(), &self.season_days),
            ("--season-landings", format!("season.landed_{unit}"), &self.season_landings),
        ];
        for (flag, head, given) in by_sector {
            for (name, value) in given {
                let known = sectors.iter().find(|sector| sector.eq_ignore_ascii_case(name));
                let unknown = || {
                    Failure::bad(format!(
                        "{flag}: \"{name}\" is not a sector that lands fish; those are {}",
                        sectors.join(", ")
                    ))
                };
                if settings
                    .insert(format!("{head}.{}", known.ok_or_else(unknown)?), value.to_string())
                    .is_some()
                {
                    return Err(Failure::bad(format!("{flag}: {name} is given twice")));
                }
            }
        }
        Ok(settings)
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Scenarios { ensemble: shared, options, .. } = &arguments.shared;
    let mut session = arguments.shared.session()?;
    let (sectors, counts_fish) = session.present(|shown| Ok(shown.landing_sectors()?))?;
    session.request.settings.extend(arguments.settings(&sectors, counts_fish)?);
    Failure::unless_none("", session.selection().faults())?;
    options.add_to(&mut session)?;
    shared.refit(&mut session)?;
    ensemble::require_kept(&mut session)?;
    session.present(|shown| {
        let (json, text) = (shown.advice_json()?, || shown.advice_text());
        shared.delivery.deliver(|| json, text, || shown.export_advice())
    })
}
