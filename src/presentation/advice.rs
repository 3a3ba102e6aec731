//! A table of catch limits in words, tables and a chart.

use super::chapter::Chapter;
use super::controls::panel::rounded;
use super::figures::yearly;
use super::format::{Format, chance, significant};
use super::outlook::{collapse, qualified, rebuilding};
use super::seasons::{self, days_cell};
use super::since::assumed_years;
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, in_sentence};
use crate::advice::AbcBasis;
use crate::chart::{Axis, Figure, Tone};
use crate::study::{Advice, Amounts, Forecast, ManagementOption, SectorAdvice};

/// A table's largest weight has this many digits.
const DIGITS: i32 = 4;

/// One of a table's two units.
#[derive(Clone, Copy)]
struct Counting {
    is_in_fish: bool,
    factor: f64,
    decimals: usize,
}

impl Counting {
    fn value(self, amounts: &Amounts, year: usize) -> f64 {
        let yearly =
            amounts.numbers.as_ref().filter(|_| self.is_in_fish).unwrap_or(&amounts.weight);
        yearly[year] * self.factor
    }

    fn step(self) -> f64 {
        libm::pow(10.0, -(self.decimals as f64))
    }

    fn cell(self, value: f64) -> Cell {
        Cell::Number(value, Format::Grouped(self.decimals))
    }

    /// The parts of a total, rounded so that they add up to it as it is printed. A council votes on
    /// the printed numbers.
    fn apportioned(self, total: f64, parts: &[f64]) -> Vec<f64> {
        let mut steps = Vec::from_iter(parts.iter().map(|part| (part / self.step()).floor()));
        let left = (total / self.step()).round() - steps.iter().sum::<f64>();
        let mut order = Vec::from_iter(0..parts.len());
        order.sort_by(|&a, &b| {
            (parts[b] / self.step() - steps[b]).total_cmp(&(parts[a] / self.step() - steps[a]))
        });
        order.into_iter().take(left as usize).for_each(|part| steps[part] += 1.0);
        steps.into_iter().map(|count| self.rounded(count * self.step())).collect()
    }

    fn rounded(self, value: f64) -> f64 {
        let per_unit = libm::pow(10.0, self.decimals as f64);
        (value * per_unit).round() / per_unit
    }
}

/// The sectors that a table lists: none where there is only one.
pub fn listed(advice: &Advice) -> &[SectorAdvice] {
    if advice.sectors.len() > 1 { &advice.sectors } else { &[] }
}

impl StockView<'_> {
    fn counting(&self, advice: &Advice, is_in_fish: bool) -> Counting {
        let factor = if is_in_fish { 1000.0 } else { self.terms.scale.factor };
        let largest = advice.ofl.weight.iter().fold(0.0, |most: f64, ofl| most.max(ofl * factor));
        let magnitude = if largest > 0.0 { libm::log10(largest).floor() as i32 } else { DIGITS };
        let decimals = if is_in_fish { 0 } else { (DIGITS - 1 - magnitude).clamp(0, 9) as usize };
        Counting { is_in_fish, factor, decimals }
    }

    /// An amount in the yield unit, with its unit.
    pub fn amount(&self, amount: f64) -> String {
        format!(
            "{} {}",
            significant(amount * self.terms.scale.factor, 3),
            in_sentence(&self.terms.scale.unit)
        )
    }

    /// The first year's limit, and all that it is conditional on.
    pub fn advice_headline(
        &self,
        advice: &Advice,
        forecast: &Forecast,
        option: &ManagementOption,
    ) -> String {
        let (year, limit) = (advice.year[0], advice.acl.weight[0]);
        let days = forecast
            .seasons
            .iter()
            .map(|season| seasons::first_year(season, advice.sectors.len() > 1));
        let answer = match limit > 0.0 {
            true => {
                format!("a {year} catch limit of {}", self.amount(limit))
                    + &String::from_iter(days.map(|days| format!(", with {days}")))
            }
            false => format!("no {} in {year}", self.terms.catch),
        };
        let falls = advice.discards.is_some()
            && option.proposal().is_some_and(|all| !all.discards_go_on || all.discard_cut > 0.0);
        let assumed =
            assumed_years(forecast).map(|years| format!("the catches of {years} were as assumed"));
        let conditions =
            Vec::from_iter(falls.then(|| "discards fall".to_owned()).into_iter().chain(assumed));
        let conditions = if conditions.is_empty() {
            String::new()
        } else {
            format!(", if {}", conditions.join(" and "))
        };
        qualified(forecast, std::iter::once(answer + &conditions).chain(collapse(forecast)))
    }

    /// The first year's OFL and ABC, and what they do for the stock.
    pub fn advice_sentence(
        &self,
        advice: &Advice,
        forecast: &Forecast,
        option: &ManagementOption,
    ) -> String {
        let (ofl, abc) = (
            self.amount(advice.ofl.weight[0]),
            significant(advice.abc.weight[0] * self.terms.scale.factor, 3),
        );
        let fish = advice
            .acl
            .numbers
            .iter()
            .filter(|_| self.terms.has_fish_counts && advice.acl.weight[0] > 0.0);
        let mut told = String::from_iter(fish.map(|thousands| {
            format!(
                "The limit is about {} fish. ",
                significant(rounded(1000.0 * thousands[0], 3), 3)
            )
        }));
        told += &format!(
            "The overfishing limit (OFL) is {ofl}, and the acceptable catch (ABC) is {abc}"
        );
        told.extend(
            advice
                .p_overfishing
                .first()
                .map(|&risk| format!(", whose chance of overfishing is {}", chance(risk))),
        );
        let (target, last) = (option.target, advice.year[advice.year.len() - 1]);
        told + &match option.proposal().and_then(|all| all.limits).map(|limits| limits.basis) {
            Some(AbcBasis::Rebuild { .. }) => rebuilding(forecast, target)
                .map_or(".".to_owned(), |odds| format!(". The plan has {odds}.")),
            _ => {
                let ratio =
                    self.ratio_text(forecast.stock.values[(last - forecast.year[0]) as usize]);
                format!(
                    ". By {last} the {} would be about {ratio} times its target.",
                    self.terms.stock
                )
            }
        }
    }

    /// In weight and, where the model has fish, in number.
    pub fn advice_tables(&self, advice: &Advice, forecast: &Forecast) -> Vec<Table> {
        let units = [false, true].into_iter().take(1 + usize::from(self.terms.has_fish_counts));
        units
            .map(|is_in_fish| {
                self.advice_table(advice, forecast, self.counting(advice, is_in_fish))
            })
            .collect()
    }

    fn advice_table(&self, advice: &Advice, forecast: &Forecast, unit: Counting) -> Table {
        let (sectors, has_buffer) = (listed(advice), advice.acl.weight != advice.abc.weight);
        let mut header = Vec::from(["Year", "OFL", "ABC"].map(str::to_owned));
        let has_total = has_buffer || sectors.is_empty();
        header.extend(
            has_total.then(|| if sectors.is_empty() { "ACL" } else { "Total ACL" }.to_owned()),
        );
        header.extend(sectors.iter().map(|sector| format!("{} ACL", capitalized(&sector.name))));
        header.extend(advice.discards.iter().map(|_| "Dead discards".to_owned()));
        let seasons = forecast.seasons.iter().filter(|_| !unit.is_in_fish);
        header.extend(seasons.clone().map(|season| seasons::heading(season, !sectors.is_empty())));
        let rows = advice.year.iter().enumerate().map(|(step, &year)| {
            let shown = |amounts: &Amounts| unit.cell(unit.rounded(unit.value(amounts, step)));
            let mut row = vec![year.into(), shown(&advice.ofl), shown(&advice.abc)];
            row.extend(has_total.then(|| shown(&advice.acl)));
            let parts = Vec::from_iter(sectors.iter().map(|sector| unit.value(&sector.acl, step)));
            row.extend(
                unit.apportioned(unit.value(&advice.acl, step), &parts)
                    .into_iter()
                    .map(|part| unit.cell(part)),
            );
            row.extend(advice.discards.iter().map(shown));
            row.extend(seasons.clone().map(|season| days_cell(season.days[step])));
            row
        });
        let counted = if unit.is_in_fish {
            "numbers of fish".to_owned()
        } else {
            in_sentence(&self.terms.scale.unit)
        };
        let beside = if advice.discards.is_some() {
            ". The limits are of landings, and dead discards come on top"
        } else {
            ""
        };
        let limits = if has_total { "ACL" } else { "ACLs" };
        let caption = match unit.is_in_fish {
            true => format!("The same in {counted}, at each sector's own projected mean weight"),
            false => format!("{}: OFL, ABC and {limits}, in {counted}{beside}", self.name),
        };
        Table::new(caption, header, rows)
    }

    /// What stands behind each year's limits.
    pub fn advice_grounds(&self, advice: &Advice, forecast: &Forecast) -> Chapter {
        let (unit, sectors, first) = (
            self.counting(advice, false),
            listed(advice),
            (advice.year[0] - forecast.year[0]) as usize,
        );
        let mut header =
            Vec::from(["Year", "OFL of the base run", "Chance of overfishing"].map(str::to_owned));
        header.push(format!("{}, times its target", capitalized(self.terms.stock)));
        header.extend(sectors.iter().map(|sector| format!("{} share", capitalized(&sector.name))));
        let discarding =
            || sectors.iter().filter_map(|sector| Some((&sector.name, sector.discards.as_ref()?)));
        header.extend(discarding().flat_map(|(name, _)| {
            ["", ", in fish"].map(|unit| format!("{} dead discards{unit}", capitalized(name)))
        }));
        let fish = self.counting(advice, true);
        let rows =
            advice.year.iter().enumerate().map(|(step, &year)| {
                let risk = advice.p_overfishing.get(step).map(|&risk| Cell::chance(risk)).into();
                let ratio = Cell::decimals(forecast.stock.values[first + step], 2);
                let mut row =
                    vec![year.into(), unit.cell(advice.base_ofl[step] * unit.factor), risk, ratio];
                let percent = Format::With(|share| format!("{:.1}%", 100.0 * share));
                row.extend(sectors.iter().map(|sector| Cell::Number(sector.share[step], percent)));
                row.extend(discarding().flat_map(|(_, dead)| {
                    [unit, fish].map(|unit| unit.cell(unit.value(dead, step)))
                }));
                row
            });
        let caption = format!(
            "If each year's ABC is landed. Weights are in {}",
            in_sentence(&self.terms.scale.unit)
        );
        let meaning = "The overfishing limit (OFL) is the median of what the projections would land at their own fishing limit, once the earlier years' ABCs have been landed. The acceptable biological catch (ABC) never passes it. The annual catch limits (ACLs) are the ABC less any buffer, split by shares of landed weight.";
        let unweighed = forecast
            .evidence
            .iter()
            .map(|_| "The base run is one projection, which no index value moves.".to_owned());
        Chapter {
            paragraphs: std::iter::once(meaning.to_owned()).chain(unweighed).collect(),
            tables: vec![Table::new(caption, header, rows)],
            is_folded: true,
            ..Chapter::new("grounds", "What stands behind the limits")
        }
    }

    /// The limits, after the landings of the years before them.
    pub fn advice_figure(&self, advice: &Advice, forecast: &Forecast) -> Figure {
        let (factor, catch) = (self.terms.scale.factor, capitalized(self.terms.catch));
        let key =
            "The ABC and the OFL, after the middle projection of the years since the assessment.";
        let mut figure = self.figure("catch-limits", "Catch limits by year", key);
        let before =
            yearly(&forecast.year, &forecast.catch.values[..forecast.sources.len()], factor);
        let [ofl, abc] =
            [&advice.ofl, &advice.abc].map(|all| yearly(&advice.year, &all.weight, factor));
        let (first, last) = (abc[0], abc[abc.len() - 1]);
        figure.alternative = format!(
            "The ABC is {} in {}, and {} in {}.",
            significant(first.1, 3),
            first.0,
            significant(last.1, 3),
            last.0
        );
        figure.x = Axis::years(&[
            forecast.year[0],
            advice.year[advice.year.len() - 1].max(forecast.year[0] + 1),
        ]);
        figure.y = Axis::holding(
            &format!("{catch} ({})", self.terms.scale.unit),
            before.iter().chain(&ofl),
        );
        let lines = [
            (format!("{catch} before"), before, Tone::Muted),
            ("OFL".to_owned(), ofl, Tone::Fishing),
            ("ABC".to_owned(), abc, Tone::Stock),
        ];
        for (name, points, tone) in lines.into_iter().filter(|(_, points, _)| !points.is_empty()) {
            if points.len() > 1 {
                figure.add_line(&name, points, tone)
            } else {
                figure.add_dots(&name, points, tone)
            }
        }
        figure
    }
}
