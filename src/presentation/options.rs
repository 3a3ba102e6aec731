//! Management options, or tables of catch limits, side by side.

use super::advice::listed;
use super::chapter::Chapter;
use super::figures::yearly;
use super::format::{chance, odds, significant};
use super::outlook::{overfishing, standing};
use super::seasons::{days_cell, heading};
use super::since::assumed_years;
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, in_sentence, period};
use crate::assessment::Years;
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::study::{Advice, Forecast, SMALL_CHANCE, StudyError, Target};
use indexmap::IndexMap;

/// An option among others.
pub struct Compared {
    /// Among the pins, which gives its letter.
    pub position: usize,
    pub name: String,
    /// With the target that it is judged by, or why it has no forecast.
    pub found: Result<(Forecast, Target), StudyError>,
}

/// A heading, and the cell of an option that has an answer.
type Column<'a> = (String, Box<dyn Fn(&Forecast, Target) -> Cell + 'a>);
/// Some of an option's years.
type Span = fn(Target) -> Years;
/// One amount of a table of limits.
type Limit = Box<dyn Fn(&Advice) -> Option<f64>>;
/// A forecast's years and values of one quantity.
type Values = fn(&Forecast) -> (&[i32], &[f64]);

impl Compared {
    fn letter(&self) -> char {
        char::from(b'A' + (self.position % 26) as u8)
    }
}

fn answered(options: &[Compared]) -> impl Iterator<Item = &(Forecast, Target)> + Clone {
    options.iter().flat_map(|option| &option.found)
}

/// What all the options have in common, if they do.
fn shared<T: PartialEq>(options: &[Compared], of: impl Fn(&Forecast, Target) -> T) -> Option<T> {
    let mut all = answered(options).map(|(forecast, target)| of(forecast, *target));
    all.next().filter(|first| all.all(|other| other == *first))
}

fn column<'a>(
    heading: impl Into<String>,
    cell: impl Fn(&Forecast, Target) -> Cell + 'a,
) -> Column<'a> {
    (heading.into(), Box::new(cell))
}

fn table(caption: String, options: &[Compared], columns: &[Column]) -> Table {
    let has_refits = answered(options).any(|(found, _)| found.refits() > 0);
    let rows = options.iter().map(|option| {
        let found = option.found.as_ref().ok();
        let standing = found.filter(|_| has_refits).map_or("", |(forecast, _)| standing(forecast));
        let cells = columns.iter().map(|(_, cell)| {
            found.map_or("no answer".into(), |(forecast, target)| cell(forecast, *target))
        });
        std::iter::once(format!("{}. {}{standing}", option.letter(), option.name).into())
            .chain(cells)
            .collect::<Vec<Cell>>()
    });
    Table::new(
        caption,
        std::iter::once("Option").chain(columns.iter().map(|(heading, _)| &**heading)),
        rows,
    )
}

/// Each warning once, after the letters of the options that have it.
fn warnings(options: &[Compared]) -> Vec<String> {
    let mut warned = IndexMap::<String, Vec<String>>::new();
    for option in options {
        let told = option
            .found
            .as_ref()
            .map_or_else(|error| vec![error.to_string()], |(found, _)| found.warnings.clone());
        told.into_iter()
            .for_each(|warning| warned.entry(warning).or_default().push(option.letter().into()));
    }
    warned.iter().map(|(told, letters)| format!("{}: {told}", letters.join(", "))).collect()
}

impl StockView<'_> {
    /// A row for each option, over its own years and by its own target.
    pub fn options_table(&self, options: &[Compared]) -> Table {
        let (scale, catch) = (&self.terms.scale, capitalized(self.terms.catch));
        let goal = shared(options, |_, target| (target.year, target.chance));
        let mut columns =
            vec![column("Overfishing", |found, target| overfishing(found, target).brief.into())];
        columns.extend(goal.is_none().then(|| {
            column("Goal", |_, target| {
                format!("{} in {}", chance(target.chance), target.year).into()
            })
        }));
        let when = goal.map_or("its goal's year".to_owned(), |(year, _)| year.to_string());
        columns.push(column(format!("Chance in {when}"), |found, target| {
            found.chance_in(target.year).map(Cell::chance).into()
        }));
        columns.push(column("Rebuilt by", |found, target| {
            found
                .rebuilt_by(target.chance)
                .map_or_else(|| format!("not by {}", found.last_year()).into(), Cell::from)
        }));
        let can_collapse = answered(options).any(|(found, _)| found.p_collapse >= SMALL_CHANCE);
        columns.extend(
            can_collapse
                .then(|| column("Chance of collapse", |found, _| Cell::chance(found.p_collapse))),
        );
        let amount = move |mean: f64| Cell::significant(mean * scale.factor, 3);
        let spans: [(Span, &str); 2] = [
            (Target::first_years, "its first years"),
            (Target::all_years, "its start to its goal"),
        ];
        let [soon, throughout] = spans.map(|(span, words)| {
            shared(options, |_, target| span(target)).map_or(words.to_owned(), period)
        });
        columns.push(column(format!("{catch}, {soon}"), move |found, target| {
            amount(found.catch.mean(target.first_years()))
        }));
        columns.push(column(format!("{catch}, {throughout}"), move |found, target| {
            amount(found.catch.mean(target.all_years()))
        }));
        columns.extend(answered(options).any(|(found, _)| found.discards.is_some()).then(|| {
            column(format!("Dead discards, {throughout}"), move |found, target| {
                amount(found.discards.as_ref().map_or(0.0, |dead| dead.mean(target.all_years())))
            })
        }));
        columns.extend(self.days_columns(options));
        let wanted = goal.map_or("its goal's chance".to_owned(), |(_, wanted)| odds(wanted));
        let caption = format!(
            "Rebuilt means {wanted} of the {} being at its target. Catches are yearly averages of the middle projection, in {}",
            self.terms.stock, scale.unit
        );
        table(caption, options, &columns)
    }

    /// Of each sector that has a season, its first year's days.
    fn days_columns(&self, options: &[Compared]) -> Vec<Column<'static>> {
        let named = answered(options).flat_map(|(found, _)| {
            found
                .seasons
                .iter()
                .map(|season| (season.sector.clone(), heading(season, found.sectors.len() > 1)))
        });
        let columns =
            IndexMap::<String, String>::from_iter(named).into_iter().map(|(sector, heading)| {
                column(format!("{heading}, first year"), move |found, _| {
                    days_cell(
                        found
                            .seasons
                            .iter()
                            .find(|season| season.sector == sector)
                            .map_or(0.0, |season| season.days[0]),
                    )
                })
            });
        columns.collect()
    }

    /// A line for each option. `level` is a value to mark, and its label.
    fn lines(
        &self,
        options: &[Compared],
        names: [&str; 3],
        (values, factor): (Values, f64),
        level: Option<(f64, &str)>,
    ) -> Option<Figure> {
        let [id, title, axis] = names;
        let mut figure =
            self.figure(format!("options-{id}"), format!("{title} under each option"), "");
        figure.credit = format!("Exploratory options. {}", figure.credit);
        figure.layers.extend(level.map(|(at, label)| Layer::level(at, false, label)));
        let (mut heights, mut years) = (Vec::from_iter(level.map(|(at, _)| 1.1 * at)), Vec::new());
        for option in options {
            let (Ok((forecast, _)), letter) = (&option.found, option.letter()) else { continue };
            let (dated, values) = values(forecast);
            let line = yearly(dated, values, factor);
            let Some(&(year, value)) = line.last() else { continue };
            figure.alternative +=
                &format!("{letter} reaches {} in {year}. ", significant(value, 3));
            figure.key += &format!("{letter}: {}. ", option.name);
            heights.extend(line.iter().map(|point| point.1));
            years.extend(dated);
            let (name, tone) = (letter.to_string(), Tone::Series(option.position));
            // A handout may be printed without colour. The letters are staggered, to keep them apart.
            let at = line[(line.len() - 1) * (9 - option.position % 6) / 10];
            figure.layers.push(Layer::marker(at, tone, false, &name));
            if line.len() > 1 {
                figure.add_line(&name, line, tone)
            } else {
                figure.add_dots(&name, line, tone)
            }
        }
        let Years { first, last } = Years::spanning(years)?;
        (figure.x, figure.y) =
            (Axis::years(&[first, last.max(first + 1)]), Axis::from_zero(axis, heights));
        Some(figure)
    }

    fn stock_lines(&self, options: &[Compared]) -> Option<Figure> {
        let names = ["spawning-stock", &capitalized(self.terms.stock), &self.terms.stock_axis];
        self.lines(
            options,
            names,
            (|one| (&one.year, &one.stock.values), 1.0),
            Some((1.0, "Target")),
        )
    }

    /// That table, and a line for each option on three charts.
    pub fn side_by_side(&self, options: &[Compared]) -> Chapter {
        let (scale, catch) = (&self.terms.scale, capitalized(self.terms.catch));
        let rebuilt = ["rebuilt", "Chance of being rebuilt", "Chance (%)"];
        let caught = ["landings", &catch, &format!("{catch} ({})", scale.unit)];
        let wanted = shared(options, |_, target| target.chance)
            .map(|wanted| (100.0 * wanted, chance(wanted)));
        let figures = [
            self.stock_lines(options),
            self.lines(
                options,
                rebuilt,
                (|one| (&one.year, &one.p_rebuilt), 100.0),
                wanted.as_ref().map(|(at, label)| (*at, &**label)),
            ),
            self.lines(options, caught, (|one| (&one.year, &one.catch.values), scale.factor), None),
        ];
        Chapter {
            warnings: warnings(options),
            tables: vec![self.options_table(options)],
            figures: figures.into_iter().flatten().collect(),
            ..Chapter::new("options", "Pinned options, side by side")
        }
    }

    /// A row for each table of catch limits, and its ACLs on a chart.
    pub fn limits_side_by_side(&self, options: &[Compared]) -> Chapter {
        let scale = &self.terms.scale;
        let of = |heading: String, value: Limit| {
            column(heading, move |found, _| {
                found
                    .advice
                    .as_ref()
                    .and_then(&value)
                    .map(|amount| Cell::significant(amount * scale.factor, 3))
                    .into()
            })
        };
        let first = shared(options, |_, target| target.start_year)
            .map_or("first year".to_owned(), |year| year.to_string());
        let mut columns = vec![
            of(format!("OFL, {first}"), Box::new(|all| Some(all.ofl.weight[0]))),
            of(format!("Total ACL, {first}"), Box::new(|all| Some(all.acl.weight[0]))),
        ];
        let advised = || answered(options).flat_map(|(found, _)| &found.advice);
        let sectors = indexmap::IndexSet::<String>::from_iter(
            advised().flat_map(listed).map(|sector| sector.name.clone()),
        );
        columns.extend(sectors.into_iter().map(|name| {
            let heading = format!("{} ACL", capitalized(&name));
            of(
                heading,
                Box::new(move |all| {
                    Some(all.sectors.iter().find(|one| one.name == name)?.acl.weight[0])
                }),
            )
        }));
        let has_discards = advised().any(|all| all.discards.is_some());
        columns.extend(has_discards.then(|| {
            of("Dead discards".to_owned(), Box::new(|all| Some(all.discards.as_ref()?.weight[0])))
        }));
        columns.extend(self.days_columns(options));
        columns.push(of(
            "Total ACL, yearly mean".to_owned(),
            Box::new(|all| Some(all.acl.weight.iter().sum::<f64>() / all.year.len() as f64)),
        ));
        columns.push(column("Highest chance of overfishing", |found, _| {
            found
                .advice
                .iter()
                .flat_map(|all| &all.p_overfishing)
                .copied()
                .reduce(f64::max)
                .map(Cell::chance)
                .into()
        }));
        let limits: Values =
            |one| one.advice.as_ref().map_or((&[], &[]), |all| (&all.year, &all.acl.weight));
        let names = ["limits", "Total ACL", &format!("Total ACL ({})", scale.unit)];
        let assumed = answered(options)
            .max_by_key(|(found, _)| found.sources.len())
            .and_then(|(found, _)| assumed_years(found));
        let caption = format!(
            "Annual catch limits (ACLs) of {}, in {}",
            self.terms.catch,
            in_sentence(&scale.unit)
        );
        Chapter {
            paragraphs: assumed
                .iter()
                .map(|years| format!("The catches of {years} are assumed."))
                .collect(),
            warnings: warnings(options),
            tables: vec![table(caption, options, &columns)],
            figures: self
                .lines(options, names, (limits, scale.factor), None)
                .into_iter()
                .chain(self.stock_lines(options))
                .collect(),
            ..Chapter::new("options", "Pinned catch limits, side by side")
        }
    }
}
