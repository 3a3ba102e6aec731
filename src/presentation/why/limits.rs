//! Why the ABC is below the OFL, and why the two move as they do.

use super::percent;
use crate::advice::{AbcBasis, CatchLimits};
use crate::assessment::Years;
use crate::presentation::chapter::Chapter;
use crate::presentation::format::{chance, odds};
use crate::presentation::stock_view::StockView;
use crate::study::{Advice, Forecast};

/// A limit that changes by less than this share over the table stays about level.
const LEVEL: f64 = 0.02;

impl StockView<'_> {
    /// `None` for a forecast that sets no limits.
    pub fn why_limits(&self, forecast: &Forecast, rules: &CatchLimits) -> Option<Chapter> {
        let advice = forecast.advice.as_ref()?;
        let years = Years::spanning(advice.year.iter().copied())?;
        let mut chapter = Chapter::new("why", "Why the limits are what they are");
        chapter.paragraphs = vec![
            self.course_of_ofl(advice, forecast, years)?,
            self.margin(advice, rules, forecast.has_margin()),
        ];
        self.with_foundations(chapter, forecast, years, years)
    }

    fn course_of_ofl(&self, advice: &Advice, forecast: &Forecast, years: Years) -> Option<String> {
        let opening = "The overfishing limit (OFL) is what fishing at the limit would land from the fish that there are in each year.";
        let (first, last) = (advice.ofl.weight[0], *advice.ofl.weight.last()?);
        let [from, to] = [first, last].map(|ofl| self.amount(ofl));
        let [start, end] =
            [years.first, years.last].map(|year| Some(self.ratio_text(forecast.stock.at(year)?)));
        let (stock, Years { first: year, last: later }) = (self.terms.stock, years);
        let (start, end) = (start?, end?);
        if year == later {
            return Some(format!(
                "{opening} It is {from} in {year}, with the {stock} at {start} times its target."
            ));
        }
        let course = match last - first {
            change if change.abs() <= LEVEL * first => {
                format!("stays near {from} from {year} to {later}")
            }
            ..0.0 => format!("falls from {from} in {year} to {to} in {later}"),
            _ => format!("rises from {from} in {year} to {to} in {later}"),
        };
        Some(format!(
            "{opening} It {course}, while the {stock} goes from {start} to {end} times its target."
        ))
    }

    /// From the first year's OFL down to its ABC and its ACL.
    fn margin(&self, advice: &Advice, rules: &CatchLimits, has_margin: bool) -> String {
        let (first, ofl, abc) = (advice.year[0], advice.ofl.weight[0], advice.abc.weight[0]);
        if ofl <= 0.0 {
            return format!(
                "The limit leaves nothing to land in {first}, so the acceptable catch (ABC) is nothing too."
            );
        }
        let mut told = vec![match (rules.basis, has_margin) {
            (AbcBasis::PStar(risk), true) => format!(
                "Nobody knows the stock exactly, so landing the whole OFL has an even chance of overfishing. The acceptable catch (ABC) is set lower, to cut that chance to {}. The wider the doubt, the larger the cut.",
                chance(risk)
            ),
            (AbcBasis::PStar(0.5..), false) => {
                "With an even chance of overfishing accepted, the acceptable catch (ABC) leaves no margin for doubt.".to_owned()
            }
            (AbcBasis::PStar(_), false) => {
                "These projections all agree on that year's OFL, so the acceptable catch (ABC) has no margin for doubt.".to_owned()
            }
            (AbcBasis::Rebuild { chance, year }, true) => format!(
                "The acceptable catch (ABC) is set lower, since {} of rebuilding by {year} needs lighter fishing than the limit.",
                odds(chance)
            ),
            (AbcBasis::Rebuild { year, .. }, false) => format!(
                "Rebuilding by {year} calls for no lighter fishing than the limit, which the acceptable catch (ABC) may never pass."
            ),
        }];
        told.extend(rules.is_constant.then(|| {
            "It is held to one amount, the most that this allows in every year.".to_owned()
        }));
        told.extend(
            (rules.steps > 1)
                .then(|| format!("It takes {} years of even steps to get there.", rules.steps)),
        );
        told.push(match abc < ofl {
            true => format!(
                "In {first} it is {}, or {} of the OFL.",
                self.amount(abc),
                percent(abc / ofl)
            ),
            false => format!("In {first} it is the whole OFL."),
        });
        told.extend((rules.buffer > 0.0).then(|| {
            format!("The catch limits keep back {} of it as a buffer.", percent(rules.buffer))
        }));
        told.join(" ")
    }
}
