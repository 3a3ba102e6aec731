//! Why the stock was overfished, or was not.

use super::{WHY_STOCK, YEARS_DRAWN, YEARS_TOLD, against, fish, line_from, of_the_years, percent};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::chapter::Chapter;
use crate::presentation::figures::yearly;
use crate::presentation::format::{significant, trimmed};
use crate::presentation::status::as_percent;
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::{capitalized, period};
use crate::study::Ratio;
use crate::study::evidence::{Ages, Course, Evidence, Growth, Index, Recruits, Sampled};

/// More indices than this are left to the Fit view.
const MOST_INDICES: usize = 5;

impl StockView<'_> {
    pub(super) fn why_stock(&self, stock: &Ratio, evidence: &Evidence) -> Chapter {
        let Evidence { indices, ages, recruits, growth, .. } = evidence;
        let title = match stock.is_adverse {
            true => "Why was the stock overfished?",
            false => "Why was the stock not overfished?",
        };
        let mut chapter = Chapter::new(WHY_STOCK, title);
        chapter.paragraphs = vec![self.standing_of(stock), indices_in_words(indices)];
        chapter.figures.extend(self.indices_figure(stock, indices));
        if let Some(ages) = ages {
            chapter.paragraphs.extend([self.ages_in_words(ages), young_fish(recruits.as_ref())]);
            chapter.figures.push(self.ages_figure(ages));
        }
        if let Some(growth) = growth {
            let years = self.last_years(YEARS_TOLD);
            chapter.paragraphs.push(format!(
                "A stock shrinks when the catch is more than it grows. By this model, which knows nothing of ages or young fish, that was so in {}.",
                of_the_years(growth.years_of_loss(years), years)
            ));
            chapter.figures.push(self.growth_figure("why-growth", growth));
        }
        chapter
    }

    fn standing_of(&self, stock: &Ratio) -> String {
        let when = if self.terms.is_year_end { "At the end of" } else { "In" };
        let earlier = (self.years.last - YEARS_TOLD).max(self.years.first);
        let before = stock.history.at(earlier).filter(|_| earlier < self.years.last);
        let before = before
            .map_or(String::new(), |ratio| format!(", against {} in {earlier}", percent(ratio)));
        let short = match (stock.is_adverse, stock.value < 1.0) {
            (false, true) => {
                " So it was short of its target, but not by enough to be called overfished."
            }
            _ => "",
        };
        format!(
            "{when} {} the {} was {} of its target{before}. It counts as overfished below {}%.{short}",
            self.years.last,
            self.terms.stock,
            as_percent(stock),
            trimmed(100.0 * stock.threshold, 4),
        )
    }

    fn ages_in_words(&self, Ages { old_from, old_ratio, sampled, .. }: &Ages) -> String {
        let basis = match *sampled {
            Sampled::Ages(years) => format!("That rests on the ages of fish sampled in {}.", period(years)),
            Sampled::Lengths(years) => format!(
                "The fit has no ages, so that is inferred from the lengths of fish sampled in {}.",
                period(years)
            ),
            Sampled::StandIns => "That rests on stand-in samples, which were made to match the report and are not of real fish.".to_owned(),
            Sampled::Nothing => "The fit has no samples of ages or lengths, so that is inferred and was not observed.".to_owned(),
        };
        format!(
            "In a stock at its target, fish aged {old_from} and over do half or more of the spawning. The model puts their number in {} at {} what such a stock holds. {basis}",
            self.years.last,
            against(*old_ratio)
        )
    }

    fn indices_figure(&self, stock: &Ratio, indices: &[Index]) -> Option<Figure> {
        let shown = &indices[..indices.len().min(MOST_INDICES)];
        let first = shown.iter().filter_map(|index| Some(index.readings.first()?.0)).min()?;
        let name = format!("The model's {}", self.terms.stock);
        let key = format!(
            "Each index is scaled to meet the line, so only its rise and fall count. It follows the fish that its gear catches, which need not be the whole {}.",
            self.terms.stock
        );
        let mut figure = self.figure("why-indices", "What the indices show", &key);
        let line = line_from(first, &stock.history, 1.0);
        figure.x = Axis::years(&[first, self.years.last]).padded(0.5);
        figure.alternative = indices_in_words(indices);
        figure.add_entry(&name, &line, Tone::Ink);
        let mut heights = line.clone();
        for (position, Index { name, readings }) in shown.iter().enumerate() {
            let dots = Vec::from_iter(readings.iter().map(|&(year, value)| (year.into(), value)));
            heights.extend(&dots);
            figure.add_dots(name, dots, Tone::Series(position));
        }
        figure.layers.push(Layer::Line { points: line, tone: Tone::Ink });
        // Its legend takes several lines.
        figure.tallness = (shown.len() > 2).then_some(1.2);
        figure.y = Axis::holding(&self.terms.stock_axis, &heights);
        Some(figure)
    }

    fn ages_figure(&self, Ages { ratios, .. }: &Ages) -> Figure {
        let (ages, ratios): (Vec<i32>, Vec<f64>) = ratios.iter().copied().unzip();
        let points = yearly(&ages, &ratios, 100.0);
        let title = format!("Fish of each age in {}", self.years.last);
        let key = "The model's count, against that of a stock at its target. The last bar holds all older fish too, and the youngest are the least sure.";
        let mut figure = self.figure("why-ages", title, key);
        figure.x = Axis { label: "Age (years)".to_owned(), ..Axis::years(&ages).padded(0.6) };
        let label = "Share of the number at the target (%)";
        figure.y = Axis::from_zero(label, points.iter().map(|bar| bar.1).chain([115.0]));
        let short = ratios.iter().filter(|&&ratio| ratio < 1.0).count();
        figure.alternative = format!(
            "At {short} of the {} ages there were fewer fish than a stock at its target holds.",
            ages.len()
        );
        figure.add_column(label, &points);
        figure.layers = vec![
            Layer::Bars { points, width: 0.75, tone: Tone::Stock },
            Layer::level(100.0, false, "At the target"),
        ];
        figure
    }

    /// Any years after the assessment's are dashed.
    pub(super) fn growth_figure(&self, id: &str, growth: &Growth) -> Figure {
        let (scale, first) = (&self.terms.scale, self.last_years(YEARS_DRAWN).first);
        let key = "The stock gains in a year when it grows by more than is caught, and loses when the catch is more.";
        let mut figure = self.figure(id, "Growth against catch", key);
        let (now, mut heights) = (f64::from(self.years.last), Vec::new());
        let both =
            [("growth", &growth.added, Tone::Stock), ("catch", &growth.caught, Tone::Fishing)];
        for (name, series, tone) in both {
            let line = line_from(first, series, scale.factor);
            let (past, (year, last)) =
                (line.partition_point(|at| at.0 <= now), line[line.len() - 1]);
            figure.x = Axis::years(&[first, year as i32]);
            figure.alternative += &format!("The {name} is {} in {year}. ", significant(last, 3));
            figure.add_entry(&capitalized(name), &line, tone);
            figure.layers.extend(
                (past < line.len())
                    .then(|| Layer::Dashes { points: line[past - 1..].to_vec(), tone }),
            );
            figure.layers.push(Layer::Line { points: line[..past].to_vec(), tone });
            heights.extend(line);
        }
        if figure.x.to > now {
            figure.key += &format!(" After {now}, the dashes are the best fit's own projection.");
        }
        // A stock above its unfished size shrinks by itself.
        let lowest = heights.iter().fold(0.0, |lowest, at| at.1.min(lowest));
        figure.y = Axis {
            from: lowest,
            ..Axis::holding(&format!("In a year ({})", scale.unit), &heights)
        };
        figure
    }
}

fn indices_in_words(indices: &[Index]) -> String {
    if indices.is_empty() {
        return "No index of abundance counts in this fit, so nothing measures directly whether the fish grew scarcer.".to_owned();
    }
    let mut told = vec!["An index is a survey or a catch rate that follows the stock.".to_owned()];
    told.extend(indices.iter().take(MOST_INDICES).map(|index| {
        // A fleet's bare name would read as if the fleet itself rose or fell.
        let noun = if index.name.to_lowercase().contains("index") { "" } else { " index" };
        let name = format!("The “{}”{noun}", index.name);
        let Some(trend) = index.trend() else {
            return format!("{name} is too short to show a trend.");
        };
        let (early, late, ratio) = (period(trend.early), period(trend.late), against(trend.ratio));
        match trend.course() {
            Course::Rose => {
                format!("{name} rose: in {late} it was {ratio} its level of {early}.")
            }
            Course::Fell => {
                format!("{name} fell: in {late} it was {ratio} its level of {early}.")
            }
            Course::Level => format!("{name} was about as high in {late} as in {early}."),
        }
    }));
    let others = indices.len().saturating_sub(MOST_INDICES);
    told.extend((others > 0).then(|| format!("Fit shows these and {others} more.")));
    told.extend(Index::disagreement(indices).map(|found| {
        let ([first, second], years) = (found.names, period(found.years));
        format!("Over {years} “{first}” and “{second}” disagree, and the model cannot follow both closely.")
    }));
    told.join(" ")
}

fn young_fish(recruits: Option<&Recruits>) -> String {
    let Some(recruits @ Recruits { recent: (years, recent), all: (all, _), .. }) = recruits else {
        return "The model does not estimate good and bad years for young fish: each year's follow from the spawning stock.".to_owned();
    };
    let compared = recruits.recent_ratio().map_or(String::new(), |ratio| {
        format!(", which is {} the average for {}", against(ratio), period(*all))
    });
    let (years, count) = (period(*years), fish(recent / 1000.0));
    format!("In {years}, {count} young fish joined the stock in an average year{compared}.")
}
