//! A random fleet, with its selectivity and its observations.

use super::{Author, FIRST_YEAR};
use otolith::assessment::{CurveForm, Keyword};
use rand::RngExt;

impl Author {
    pub(super) fn fleet(&mut self, index: usize) {
        let (fleet, kind) = (
            format!("f{index}"),
            if index == 0 { "landings" } else { self.one_of(&["landings", "discards", "survey"]) },
        );
        let unit =
            self.one_of(&["1000 lb", "1000 lb gutted", "1000 fish", "lb", "kg", "tonnes", "fish"]);
        let fished_before = if kind == "survey" { "no" } else { self.one_of(&["yes", "no"]) };
        let is_filled = kind != "survey" && self.random.random_bool(0.3);
        let filling = if is_filled { "2001 2003,2002-2004" } else { "," };
        self.add("fleets", format!("{fleet},{kind},{unit},{fished_before},{filling},"));
        if fished_before == "yes" {
            self.parameter("initial_f", 0.01, 0.15);
        }
        let releases = kind == "landings" && self.random.random_bool(0.3);
        for from_year in
            [FIRST_YEAR, FIRST_YEAR + 2].into_iter().take(self.random.random_range(1..3))
        {
            self.block(&fleet, from_year, releases);
        }
        let size = if ["lb", "kg", "fish"].contains(&unit) { 1e4 } else { 10.0 };
        let released = format!("{fleet}_released");
        for year in (FIRST_YEAR..=self.last_year).filter(|_| kind != "survey") {
            let is_gap = is_filled && [2001, 2003].contains(&year);
            let is_seen = year == FIRST_YEAR + 1 || self.random.random_bool(0.8);
            if is_seen && !is_gap {
                self.removal(&fleet, year, size, kind == "discards");
                self.parameter(&format!("log_f.{fleet}.{year}"), -4.0, -1.0);
            }
            if releases && is_seen {
                self.removal(&released, year, size, true);
            }
        }
        if kind != "survey" {
            self.fishing.push(fleet.clone());
        }
        self.observations(&fleet, index == 0);
        if releases {
            self.add("fleets", format!("{released},discards,{unit},,,,{fleet}"));
            self.fishing.push(released.clone());
            self.observations(&released, false);
        }
    }

    fn removal(&mut self, fleet: &str, year: i32, size: f64, is_released: bool) {
        let (value, cv) = (size * self.between(0.5, 3.0), self.between(0.1, 0.4));
        let mortality = if is_released { "0.3" } else { "" };
        self.add("removals", format!("{fleet},{year},{value},{cv},{mortality}"));
    }

    fn block(&mut self, fleet: &str, from_year: i32, releases: bool) {
        let (growth, by) = (self.one_of(&["", "caught"]), self.one_of(&["", "", "age", "length"]));
        let (curve, form) = if by == "length" { self.length_curve() } else { self.age_curve() };
        let age = self.random.random_range(self.ages.clone()).to_string();
        let flat = self.one_of(&["", "", "peak", &age]);
        let retention = if releases { self.one_of(&["early", "late"]) } else { "" };
        let cut = if releases || by == "length" { "" } else { self.one_of(&["", "", "380"]) };
        self.add(
            "selectivity",
            format!(
                "{fleet},{from_year},{curve},{form},{flat},450,{growth},{by},{cut},{retention}"
            ),
        );
        if releases {
            let parts = [("l50", 250.0, 500.0), ("slope", 0.01, 0.05), ("asymptote", 0.6, 0.95)];
            self.parameters(&format!("retention.{retention}"), &parts);
        }
        let youngest = self.ages.start;
        if form == "at_age" || self.random.random_bool(0.2) {
            self.parameter(&format!("selectivity.{curve}.age_{youngest}"), 0.1, 0.9);
        }
        if self.random.random_bool(if form == "at_age" { 0.8 } else { 0.2 }) {
            self.parameter(&format!("selectivity.{curve}.logit_age_{}", youngest + 1), -2.0, 2.0);
        }
    }

    fn parameters(&mut self, prefix: &str, parts: &[(&str, f64, f64)]) {
        for &(part, low, high) in parts {
            self.parameter(&format!("{prefix}.{part}"), low, high);
        }
    }

    fn age_curve(&mut self) -> (&'static str, &'static str) {
        let (curve, young) = (self.one_of(&["a", "b", "c"]), f64::from(self.ages.start));
        let parts = [
            ("a50", young, young + 2.0),
            ("slope", 0.5, 2.0),
            ("a50_offset", 1.0, 3.0),
            ("descending_a50", young + 2.0, young + 5.0),
            ("descending_slope", 0.3, 1.5),
            ("floor", 0.1, 0.6),
            ("width", 2.0, 6.0),
        ];
        self.parameters(&format!("selectivity.{curve}"), &parts);
        self.dome(curve, (young + 0.5, young + 1.4), (0.0, 2.0));
        // A parameter that is not listed above has its default.
        let form = self.one_of(&Vec::from_iter(CurveForm::WORDS.iter().map(|&(word, _)| word)));
        // Not a whole age, where a nudge would make the curve jump.
        let peak = young + self.between(1.1, 1.9);
        self.parameter_row(&format!("selectivity.{curve}.peak_age"), &format!("{peak},no,,,,,,"));
        (curve, form)
    }

    fn length_curve(&mut self) -> (&'static str, &'static str) {
        let curve = self.one_of(&["long", "short"]);
        let parts = [("l50", 200.0, 500.0), ("slope", 0.01, 0.04)];
        self.parameters(&format!("selectivity.{curve}"), &parts);
        self.dome(curve, (300.0, 600.0), (9.0, 11.0));
        (curve, self.one_of(&["logistic", "double_normal"]))
    }

    fn dome(&mut self, curve: &str, peaks: (f64, f64), widths: (f64, f64)) {
        let parts = [
            ("peak", peaks.0, peaks.1),
            ("top", -4.0, -1.0),
            ("ascending_width", widths.0, widths.1),
            ("descending_width", widths.0, widths.1),
            ("first", -4.0, -1.0),
            ("last", -2.0, 1.0),
        ];
        self.parameters(&format!("selectivity.{curve}"), &parts);
    }

    fn observations(&mut self, fleet: &str, has_index: bool) {
        let [weight, emphasis] = [0; 2].map(|_| self.between(0.5, 2.0));
        self.add("series", format!("{fleet},removals,{emphasis},{weight},,,,,,,,,"));
        if has_index || self.random.random_bool(0.5) {
            self.index(fleet, weight, emphasis);
        }
        for data in ["age_composition", "length_composition"] {
            let (growth, older) =
                (self.one_of(&["", "caught"]), self.one_of(&["pooled", "dropped"]));
            let likelihood = self.one_of(&["", "", "multinomial", "robust_multinomial"]);
            self.add(
                "series",
                format!("{fleet},{data},{weight},{emphasis},,{growth},{older},{likelihood},,,,,"),
            );
            self.parameter(&format!("{data}.{fleet}.log_theta"), -1.0, 3.0);
            let table = format!("{data}s");
            let most = self.tables.text(&table).lines().next().unwrap().split(',').count() - 4;
            let bins = self.random.random_range(2..=most);
            for year in (FIRST_YEAR..=self.last_year).take(self.random.random_range(0..7)) {
                let counts: Vec<String> =
                    (0..bins).map(|_| self.random.random_range(0..6).to_string()).collect();
                let (size, pooled) =
                    (self.between(3.0, 60.0), self.one_of(&["", "", "2001:2 2003:1 2004:4"]));
                self.add(&table, format!("{fleet},{year},{size},{pooled},{}", counts.join(",")));
            }
        }
        if self.random.random_bool(0.3) {
            for age in self.ages.clone() {
                let sd = self.between(0.2, 1.5);
                self.add("ageing_error", format!("{fleet},{age},{sd}"));
            }
        }
    }

    fn index(&mut self, fleet: &str, weight: f64, emphasis: f64) {
        let is_joined = self.fishing.iter().any(|id| id == fleet) && self.random.random_bool(0.4);
        let others = if is_joined { self.fishing.join(" ") } else { String::new() };
        let changes = ["2003", "2004", "yes", "0.05"].map(|cell| self.one_of(&["", "", cell]));
        let (measure, changes) = (self.one_of(&["numbers", "weight"]), changes.join(","));
        self.add(
            "series",
            format!("{fleet},index,{weight},{emphasis},{measure},,,,{others},{changes}"),
        );
        let parts = [
            ("log_q", -11.0, -7.0),
            ("log_q_2003", -11.0, -7.0),
            ("q_rate", 0.01, 0.1),
            ("q_beta", -0.3, 0.6),
        ];
        self.parameters(&format!("index.{fleet}"), &parts);
        for year in FIRST_YEAR + self.random.random_range(0..2)..=self.last_year {
            let value = self.between(0.5, 2.0);
            self.add("indices", format!("{fleet},{year},{value},0.3"));
            self.parameter(&format!("index.{fleet}.q_step_{year}"), -0.2, 0.2);
        }
    }
}
