//! `scenarios.csv`, and the scenarios of a stock that has none.

use super::settings;
use crate::assessment::{
    Assessment, Directive, Domain, Fleet, FleetKind, Keyword, Rule, Scenario, Scenarios, Variation,
    Years, suggestion,
};
use crate::formats::cells::shown;
use crate::formats::limits::{MOST_PROJECTED_YEARS, MOST_SCENARIOS};
use crate::formats::tables::parse::{Cell, Row, Tables, keywords};
use crate::formats::tables::schema::{SCENARIOS, STOCK};
use indexmap::IndexMap;

const EVERY_SCENARIO: &str = "all";
const USUAL_HORIZON: i32 = 20;
const USUAL_SCENARIOS: [(&str, Rule); 4] = [
    ("Current F", Rule::CurrentF(1.0)),
    ("F at its limit", Rule::ReferenceF(1.0)),
    ("F at 75% of its limit", Rule::ReferenceF(0.75)),
    ("No fishing", Rule::F(0.0)),
];

keywords! {
    enum Word {
        F = "f",
        CurrentF = "f_current",
        ReferenceF = "f_reference",
        Landings = "landings",
        Discards = "discards",
        MeanF = "f_mean",
        Rebuild = "rebuild",
        Closure = "closure",
        PStar = "p_star",
        Control = "control_rule",
    }
}

struct Reader<'a> {
    assessment: &'a Assessment,
    years: Years,
}

pub fn read(tables: &Tables, assessment: &Assessment) -> Scenarios {
    let (table, first) = (tables.get(&SCENARIOS), assessment.years.last + 1);
    let (log, cell) = (table.log(), settings::read(tables.get(&STOCK)).get("projection_last_year"));
    let usual = || log.choose("projection_last_year", first + USUAL_HORIZON - 1, "twenty years on");
    let last = cell.whole(first, first + MOST_PROJECTED_YEARS as i32 - 1).unwrap_or_else(usual);
    let reader = Reader { assessment, years: Years { first, last } };
    let mut interim: Vec<(Row, Directive)> = Vec::new();
    let mut named = IndexMap::<String, (&str, Vec<_>)>::new();
    for row in table.rows() {
        let (name, directive) = (row.cell("scenario").required().text(), reader.directive(row));
        let Some((name, directive)) = name.zip(directive) else { continue };
        let rows = if name.eq_ignore_ascii_case(EVERY_SCENARIO) {
            &mut interim
        } else {
            &mut named.entry(name.to_lowercase()).or_insert((name, Vec::new())).1
        };
        let mut of_year = rows.iter().filter(|(_, other)| other.from_year == directive.from_year);
        if let Some((earlier, _)) = of_year.find(|(_, other)| other.fleets == directive.fleets) {
            let cause = "already gives this scenario's rule for these fleets and year";
            row.whole().error(format!("row {} {cause}", earlier.line()));
        }
        rows.push((row, directive));
    }
    if named.len() > MOST_SCENARIOS {
        table.whole().error(format!("there may be at most {MOST_SCENARIOS} scenarios"));
        named.clear();
    }
    let scenario = |name: &str, directives| Scenario { name: name.to_owned(), directives };
    let list = named.values().map(|(name, rules)| scenario(name, merge(&interim, rules)));
    let mut list: Vec<Scenario> = list.collect();
    let interim = merge(&interim, &[]);
    if list.is_empty() {
        log.choose("scenarios", "four usual ones", "scenarios.csv names none");
        let from_year = interim.last().map_or(first, |last| last.from_year + 1);
        let directives = |rule| [&interim[..], &[Directive::new(from_year, rule)]].concat();
        list = USUAL_SCENARIOS.map(|(name, rule)| scenario(name, directives(rule))).into();
    }
    let covers_start = |head: &Directive| head.from_year <= first && head.fleets.is_none();
    if !list.iter().all(|scenario| scenario.directives.first().is_some_and(covers_start)) {
        let name = "fishing before a scenario's first rule";
        log.choose(name, "current F", "things go on as they are");
    }
    Scenarios { years: reader.years, interim, list }
}

/// By year. Within one, the interim rows come first, and a rule for all before confined ones.
fn merge(interim: &[(Row, Directive)], rules: &[(Row, Directive)]) -> Vec<Directive> {
    let shared = interim.iter().map(|row| (false, row));
    let mut rows: Vec<_> = shared.chain(rules.iter().map(|row| (true, row))).collect();
    rows.sort_by_key(|(is_later, (_, rule))| (rule.from_year, *is_later, rule.fleets.is_some()));
    let (mut general, mut has_rebuild) = (None, false);
    for (_, (row, directive)) in &rows {
        if directive.fleets.is_none() {
            general = Some(directive.rule);
        } else if matches!(general, Some(Rule::PStar(_))) {
            row.cell("fleet").error("a rule for some fleets cannot be combined with p_star");
        }
        if matches!(directive.rule, Rule::Rebuild { .. }) {
            row.cell("rule").error_if(has_rebuild, "a scenario can have only one rebuild rule");
            has_rebuild = true;
        }
    }
    rows.into_iter().map(|(_, (_, directive))| directive.clone()).collect()
}

impl Reader<'_> {
    fn directive(&self, row: Row) -> Option<Directive> {
        let year_cell = row.cell("from_year");
        let from_year = year_cell.required().year();
        let word = row.cell("rule").required().keyword();
        let fleets = self.fleets(row.cell("fleet"));
        let recruitment = row.cell("recruitment").years();
        let variation = row.cell("deviations").keyword();
        let (from_year, word) = (from_year?, word?);
        let Years { first, last } = self.years;
        if from_year < first {
            year_cell.note(format!("the projection starts in {first}, so this rule does too"));
        } else if from_year > last {
            let cause = format!("{from_year} is after the last projected year, {last}");
            year_cell.error(format!("{cause}; set projection_last_year"));
        }
        let (model, deviations) = (self.assessment.years, &self.assessment.recruitment.deviations);
        let is_outside = |span: Years| span.first < model.first || span.last > model.last;
        let cause = format!("these years must lie within the model's, {model}");
        row.cell("recruitment").error_if(recruitment.is_some_and(is_outside), cause);
        let lacks_any = variation == Some(Variation::Resampled) && deviations.is_empty();
        row.cell("deviations").error_if(lacks_any, "this assessment has no deviations to resample");
        self.check_fleets(row, word, fleets.as_deref());
        let rule = self.rule(row, word, from_year)?;
        Some(Directive { from_year, rule, fleets, recruitment, variation })
    }

    fn rule(&self, row: Row, word: Word, from_year: i32) -> Option<Rule> {
        let (rebuild, control) = (Word::Rebuild, Word::Control);
        let owners = [("target_year", rebuild), ("threshold", control), ("cutoff", control)];
        for (column, owner) in owners.into_iter().filter(|&(_, owner)| owner != word) {
            row.cell(column).unused(format!("only the rule {} has one", owner.word()));
        }
        let value = row.cell("value").required();
        let (rate, multiple) = (Domain::Between(0.0, 5.0), Domain::Between(0.0, 20.0));
        let (amount, chance) = (Domain::Between(0.0, 1e15), Domain::Between(0.001, 0.999));
        Some(match word {
            Word::F => Rule::F(value.number(rate)?),
            Word::CurrentF => Rule::CurrentF(value.number(multiple)?),
            Word::ReferenceF => Rule::ReferenceF(value.number(multiple)?),
            Word::Landings => Rule::Landings(value.number(amount)?),
            Word::Discards => Rule::Discards(value.number(amount)?),
            Word::Closure => Rule::Closure(value.number(multiple)?),
            Word::PStar => Rule::PStar(value.number(chance)?),
            Word::MeanF => {
                let years = value.years()?;
                let is_before = years.first >= self.years.first && years.last < from_year;
                value.error_if(!is_before, format!("must be projected years before {from_year}"));
                Rule::MeanF(years)
            }
            Word::Rebuild => {
                let Years { first, last } = self.years;
                let year = row.cell("target_year").whole(from_year.max(first), last);
                Rule::Rebuild { probability: value.number(chance)?, year: year.unwrap_or(last) }
            }
            Word::Control => {
                let threshold = row.cell("threshold").number(Domain::AboveAndAtMost(0.0, 10.0));
                let cutoff = row.cell("cutoff").number(Domain::NOT_NEGATIVE).unwrap_or(0.0);
                let is_above = threshold.is_some_and(|threshold| cutoff > threshold);
                row.cell("cutoff").error_if(is_above, "must not be above the threshold");
                Rule::Control { multiple: value.number(multiple)?, threshold, cutoff }
            }
        })
    }

    /// The cell, or else each of its words, names a fleet, a sector or a kind, in that order.
    fn fleets(&self, cell: Cell) -> Option<Vec<usize>> {
        let (text, all) = (cell.text()?, &self.assessment.fleets);
        let fishing = (0..all.len()).filter(|&position| all[position].removals.is_some());
        let labels: [fn(&Fleet) -> Option<&str>; 3] = [
            |fleet| Some(&fleet.id),
            |fleet| fleet.sector.as_deref(),
            |fleet| Some(fleet.kind.word()),
        ];
        let matching = |word: &str| {
            // `sector:` picks the sector where a fleet has the same name.
            let (word, skipped) =
                word.strip_prefix("sector:").map_or((word, 0), |sector| (sector, 1));
            labels[skipped..].iter().find_map(|label| {
                let is_word = |name: &str| name.eq_ignore_ascii_case(word);
                let found = fishing.clone().filter(|&at| label(&all[at]).is_some_and(is_word));
                let found = Vec::from_iter(found);
                (!found.is_empty()).then_some(found)
            })
        };
        let by_word = || text.split_whitespace().map(matching).collect::<Option<Vec<_>>>();
        let Some(mut fleets) = matching(text).or_else(|| Some(by_word()?.concat())) else {
            let known = labels.iter().flat_map(|of| fishing.clone().filter_map(|at| of(&all[at])));
            let (given, nearest) = (shown(text), suggestion(text, known));
            cell.error(format!("\"{given}\" is not a fishing fleet, a sector or a kind{nearest}"));
            return None;
        };
        fleets.sort_unstable();
        fleets.dedup();
        Some(fleets)
    }

    fn check_fleets(&self, row: Row, word: Word, fleets: Option<&[usize]>) {
        let needed = match word {
            Word::Rebuild | Word::PStar if fleets.is_some() => {
                let cause = format!("{} applies to all fleets together", word.word());
                return row.cell("fleet").error(cause);
            }
            Word::Landings | Word::PStar => FleetKind::Landings,
            Word::Discards => FleetKind::Discards,
            _ => return,
        };
        let all = self.assessment.fleets.iter().enumerate();
        let mut covered = all.filter(|(at, _)| fleets.is_none_or(|fleets| fleets.contains(at)));
        let has_any = covered.any(|(_, fleet)| fleet.kind == needed && fleet.removals.is_some());
        let cause = format!("none of this row's fleets has {}", needed.word());
        row.cell("rule").error_if(!has_any, cause);
    }
}
