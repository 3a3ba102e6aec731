//! Stocks to test with, and ways to change their tables.

use otolith::File;
use otolith::assessment::Opened;
use otolith::ensemble::{Ensemble, Recipe};
use otolith::fit::FitOptions;
use otolith::formats::open_catch_age;
use otolith::projection::Projection;
use otolith::results::{Results, assess};
use otolith::simulate::{Design, simulate};
use proptest::test_runner::{Config, RngSeed};
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// A path in the agency's material, which lies beside the checkout and is not part of it.
pub fn shared(path: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    if folder.is_dir() {
        return Some(folder.join(path));
    }
    assert!(std::env::var("CI").as_deref() != Ok("true"), "../shared is missing");
    // The test harness would swallow `eprintln!`.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    let notice = format!("{test}: skipped, as there is no ../shared\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    None
}

pub fn read_paths(paths: &[impl AsRef<Path>]) -> Result<Opened, otolith::Problems> {
    open_catch_age(&otolith::formats::load(paths)?)
}

pub fn bundled_stocks() -> Vec<Opened> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("stocks").read_dir().unwrap();
    let folders = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let stocks: Vec<_> = folders.map(|path| read_paths(&[path]).unwrap()).collect();
    assert!(stocks.len() >= 4);
    stocks
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn assert_close(what: &str, found: f64, expected: f64, share: f64) {
    assert!(
        expected.is_finite() && (found - expected).abs() <= share * expected.abs(),
        "{what}: {found} is not within {share} of {expected}"
    );
}

/// Two lists side by side. A plain `zip` would let an empty or a short one pass any comparison.
#[track_caller]
pub fn paired<A, B>(
    found: impl IntoIterator<Item = A>,
    expected: impl IntoIterator<Item = B>,
) -> impl Iterator<Item = (A, B)> {
    let (found, expected) = (Vec::from_iter(found), Vec::from_iter(expected));
    assert!(!found.is_empty(), "there is nothing to compare");
    assert_eq!(found.len(), expected.len(), "the lengths differ");
    found.into_iter().zip(expected)
}

/// The largest of some numbers. A plain `max` would skip a NaN, and make 0 of none.
#[track_caller]
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    let values = Vec::from_iter(values);
    assert!(values.iter().all(|value| value.is_finite()), "not all finite: {values:?}");
    values.into_iter().reduce(f64::max).expect("there is nothing to compare")
}

/// The largest difference between two series, as a share of the second.
#[track_caller]
pub fn worst_miss(found: &[f64], expected: &[f64]) -> f64 {
    largest(paired(found, expected).map(|(found, expected)| (found / expected - 1.0).abs()))
}

#[track_caller]
pub fn assert_all_close(what: &str, found: &[f64], expected: &[f64], share: f64) {
    for (at, (&found, &expected)) in paired(found, expected).enumerate() {
        assert_close(&format!("{what}, at {at}"), found, expected, share);
    }
}

#[test]
fn no_comparison_passes_on_missing_numbers() {
    let faulty: [(&[f64], &[f64]); 6] = [
        (&[], &[]),
        (&[], &[1.0]),
        (&[1.0, 1.0], &[1.0]),
        (&[1.0, f64::NAN], &[1.0, 1.0]),
        (&[1.0, 1.0], &[f64::NAN, 1.0]),
        (&[f64::INFINITY], &[f64::INFINITY]),
    ];
    for (found, expected) in faulty {
        assert!(std::panic::catch_unwind(|| worst_miss(found, expected)).is_err());
        assert!(std::panic::catch_unwind(|| assert_all_close("", found, expected, 1.0)).is_err());
    }
    assert!(std::panic::catch_unwind(|| assert_close("", 1.0, f64::INFINITY, 1.0)).is_err());
}

#[track_caller]
pub fn assert_mentions(messages: &[String], wanted: &str) {
    assert!(
        messages.iter().any(|message| message.contains(wanted)),
        "no \"{wanted}\" in {messages:#?}"
    );
}

/// Forty trials of the example stock, run once for all tests.
pub fn example_ensemble() -> &'static Ensemble {
    static ENSEMBLE: std::sync::OnceLock<Ensemble> = std::sync::OnceLock::new();
    ENSEMBLE.get_or_init(|| Tables::example().ensemble(40, 1))
}

pub fn quick_fit(opened: &Opened) -> Results {
    assess(opened, FitOptions::without_hessian(), &mut |_| {})
}

pub fn full_fit(opened: &Opened) -> Results {
    assess(opened, FitOptions::default(), &mut |_| {})
}

/// Tables as text, named without `.csv`.
#[derive(Clone, Debug, Default)]
pub struct Tables(pub Vec<(String, String)>);

impl Tables {
    pub fn example() -> Self {
        Self::of(&simulate(&Design::default()).unwrap().files)
    }

    pub fn of(files: &[File]) -> Self {
        let named = files.iter().map(|file| {
            (
                file.name.rsplit('/').next().unwrap().replace(".csv", ""),
                String::from_utf8(file.bytes.clone()).unwrap(),
            )
        });
        Self(named.collect())
    }

    pub fn agency(stock: &str) -> Option<Self> {
        let entries = shared("stocks")?.join(stock).read_dir().unwrap().map(Result::unwrap);
        let files = entries.map(|entry| {
            File::new(entry.file_name().to_string_lossy(), std::fs::read(entry.path()).unwrap())
        });
        Some(Self::of(&files.collect::<Vec<_>>()))
    }

    pub fn text(&self, table: &str) -> &str {
        &self.0.iter().find(|(name, _)| name == table).unwrap().1
    }

    pub fn without(mut self, tables: &[&str]) -> Self {
        self.0.retain(|(name, _)| !tables.contains(&name.as_str()));
        self
    }

    pub fn with(self, table: &str, text: impl Into<String>) -> Self {
        let mut tables = self.without(&[table]);
        tables.0.push((table.to_owned(), text.into()));
        tables
    }

    #[track_caller]
    pub fn replace(self, table: &str, old: &str, new: &str) -> Self {
        assert!(self.text(table).contains(old), "no \"{old}\" in {table}");
        let text = self.text(table).replacen(old, new, 1);
        self.with(table, text)
    }

    pub fn append(self, table: &str, line: &str) -> Self {
        let text = format!("{}{line}\n", self.text(table));
        self.with(table, text)
    }

    /// Changes each row under the header, or drops it where `change` returns false.
    pub fn edit(self, table: &str, mut change: impl FnMut(&mut Vec<String>) -> bool) -> Self {
        let rows = self.text(table).lines().enumerate().filter_map(|(index, line)| {
            let mut cells: Vec<String> = line.split(',').map(str::to_owned).collect();
            (index == 0 || change(&mut cells)).then(|| cells.join(",") + "\n")
        });
        let text: String = rows.collect();
        self.with(table, text)
    }

    /// Rows count from 1, the header included.
    pub fn cell(self, table: &str, row: usize, column: &str, value: &str) -> Self {
        let position = self
            .text(table)
            .lines()
            .next()
            .unwrap()
            .split(',')
            .position(|name| name == column)
            .unwrap();
        let mut line = 1;
        self.edit(table, |cells| {
            line += 1;
            if line == row {
                cells[position] = value.to_owned();
            }
            true
        })
    }

    /// Replaces or adds the row of a setting or a parameter.
    pub fn row(self, table: &str, key: &str, rest: &str) -> Self {
        let lines = self.text(table).lines().filter(|line| line.split(',').next() != Some(key));
        let kept = lines.collect::<Vec<_>>().join("\n");
        self.with(table, format!("{kept}\n{key},{rest}\n"))
    }

    pub fn files(&self) -> Vec<File> {
        self.0.iter().map(|(name, text)| File::new(format!("{name}.csv"), text.clone())).collect()
    }

    #[track_caller]
    pub fn open(&self) -> Opened {
        open_catch_age(&self.files()).unwrap_or_else(|problems| panic!("{problems}"))
    }

    pub fn notes(&self) -> Vec<String> {
        self.open().notes.iter().map(ToString::to_string).collect()
    }

    #[track_caller]
    pub fn problems(&self) -> Vec<String> {
        let Err(problems) = open_catch_age(&self.files()) else {
            panic!("the tables were accepted")
        };
        problems.0.iter().map(ToString::to_string).collect()
    }

    /// A fit that must converge.
    #[track_caller]
    pub fn fit(&self) -> Results {
        let results = full_fit(&self.open());
        assert!(results.converged, "{:#?}", results.warnings);
        results
    }

    /// The base fit, with trials on every core.
    pub fn ensemble(&self, trials: usize, seed: u64) -> Ensemble {
        let opened = self.open();
        opened.uncertainty.as_ref().unwrap();
        let base =
            otolith::fit::fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {});
        let mut ensemble = Ensemble::new(Recipe::new(&opened, base.values, seed));
        ensemble.extend(trials, otolith::jobs::default_threads(), |_| ControlFlow::Continue(()));
        ensemble
    }

    /// Each of these tables' scenarios, from an ensemble of the same stock.
    pub fn project(&self, ensemble: &Ensemble, replicates: usize) -> Vec<Projection> {
        let table = self.open().scenarios.unwrap_or_else(|problems| panic!("{problems}")).content;
        let replicates = ensemble.replicates(usize::MAX, replicates).unwrap();
        table
            .list
            .iter()
            .map(|scenario| ensemble.project(scenario, table.years, &replicates).unwrap())
            .collect()
    }

    pub fn write(&self, folder: &Path) {
        self.files()
            .iter()
            .for_each(|file| std::fs::write(folder.join(&file.name), &file.bytes).unwrap());
    }
}
