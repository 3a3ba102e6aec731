//! Zips, names and limits, and what no bytes may do to a reader.

use crate::saved_forms::{every_table, meaning};
use crate::support::read_paths;
use crate::support::{Tables, assert_mentions, seeded};
use otolith::File;
use otolith::ensemble::{Ensemble, Recipe, SavedError};
use otolith::formats::workbook::from_csv;
use otolith::formats::write::zip;
use otolith::formats::{Sheet, open_catch_age, read_sheets, table_name, unpack};
use proptest::prelude::*;

fn refusal(files: &[File]) -> String {
    open_catch_age(files).expect_err("the files were accepted").to_string()
}

#[test]
fn a_zip_may_hold_a_folder_and_what_macos_adds() {
    let renamed = Tables::example().0.into_iter().flat_map(|(name, text)| {
        let name = name.replace("life_history", "Life History (1)");
        [
            File::new(format!("my stock/{name}.CSV"), text),
            File::new(format!("__MACOSX/my stock/._{name}.CSV"), [0, 5, 22]),
        ]
    });
    let archive = File::new("stock.zip", zip(&renamed.collect::<Vec<_>>()).unwrap());
    assert_eq!(open_catch_age(&[archive]).unwrap().assessment, Tables::example().open().assessment);
}

#[test]
fn thousands_separators_and_code_pages_are_read_when_they_are_plain() {
    let value = |text: &str| {
        Tables::example().cell("removals", 2, "value", text).open().assessment.fleets[0]
            .fished_years()
            .next()
            .unwrap()
            .dead()
    };
    assert_eq!(
        ["\"1,234.5\"", "\"1,234,567\"", "1 234", "1.234", "1.5E+3"].map(value),
        [1234.5, 1_234_567.0, 1234.0, 1.234, 1500.0]
    );

    let mut files = Tables::example().without(&["stock"]).files();
    files.push(File::new(
        "stock.csv",
        b"setting,value\nname,M\xe9rou\nlength_weight_a,1e-8\nlength_weight_b,3\n".to_vec(),
    ));
    let opened = open_catch_age(&files).unwrap();
    assert_eq!(opened.assessment.name, "Mérou");
    assert!(opened.notes[0].cause.contains("windows-1252"));
}

#[test]
fn text_pasted_from_a_code_page_leaves_the_rest_as_utf_8() {
    let bytes = [&b"subject,source\nM\xe9rou,"[..], "Côte d’Ivoire\n".as_bytes()].concat();
    let sheet = Sheet::read(&File::new("provenance.csv", bytes)).unwrap();
    assert_eq!(sheet.rows, [["Mérou", "Côte d’Ivoire"]]);
}

#[test]
fn a_name_spelt_with_other_spaces_or_capitals_is_one_name() {
    let header = "scenario,from_year,rule,value\nLow F,2027,f,0.1\n";
    let plans = |name: &str| {
        let tables = Tables::example().with("scenarios", format!("{header}{name},2030,f,0.2\n"));
        format!("{:?}", tables.open().scenarios.unwrap().content)
    };
    for name in ["low f", "Low\u{a0}F", "Low\tF", "\u{1b}Low F"] {
        assert_eq!(plans(name), plans("Low F"), "{name}");
    }
    let sectors = Tables::example().cell("fleets", 4, "sector", "RECREATIONAL").open().assessment;
    assert_eq!(sectors, Tables::example().open().assessment);
    assert_eq!(sectors.fleets[2].sector.as_deref(), Some("recreational"));
}

#[test]
fn a_first_or_last_bin_whose_heading_is_no_number_is_never_left_out() {
    for (old, new) in [(",fish,1,", ",fish,NA,"), (",12\n", ",Plus group\n"), (",12\n", ",+\n")] {
        let problems = Tables::example().replace("age_compositions", old, new).problems();
        assert_mentions(&problems, "not a column of this table, nor an age or length");
    }
}

#[test]
fn rows_are_counted_as_an_editor_counts_them() {
    let text = format!(
        "A title\r\n\r\n{}",
        Tables::example().cell("indices", 3, "cv", "x").text("indices").replace('\n', "\r\n\r\n")
    );
    assert_eq!(
        Tables::example().with("indices", text).problems(),
        ["indices.csv, row 7, column cv: \"x\" is not a number"]
    );
}

#[test]
fn a_file_is_known_by_its_name_as_programs_change_it() {
    for name in [
        "Removals (1).csv",
        "removals(2).TXT",
        "removals copy 2.csv",
        "removals - Copy.csv",
        "C:\\data\\REMOVALS.csv.csv",
        "Gag 2024 - Removals.csv",
        "gag.xlsx/Removals.csv",
        "gag.xlsx, sheet Removals",
    ] {
        assert_eq!(table_name(name), "removals", "{name}");
    }
    assert_eq!(table_name("alternative low - removals.csv"), "alternative_low_removals");
}

#[test]
fn a_spreadsheet_s_error_is_named_in_any_column_and_is_never_a_comment() {
    for (table, column, fault) in [
        ("removals", "fleet", "#REF!"),
        ("removals", "value", "#DIV/0!"),
        ("life_history", "age", "#WERT!"),
        ("fleets", "name", "#NAME?"),
    ] {
        assert_eq!(
            Tables::example().cell(table, 3, column, fault).problems()[0],
            format!(
                "{table}.csv, row 3, column {column}: \"{fault}\" is a spreadsheet's error; mend its formula"
            )
        );
    }
    assert_mentions(
        &Tables::example().cell("indices", 3, "fleet", "#N/A").problems(),
        "row 3, column fleet: a value is needed here",
    );
    assert_mentions(
        &Tables::example().cell("indices", 3, "value", "#N/A").notes(),
        "row 3, column value: \"#N/A\" is read as an empty cell",
    );
}

#[test]
fn a_workbook_beside_csv_tables_is_read_only_for_what_they_lack() {
    let (tables, folder) = (Tables::example(), tempfile::tempdir().unwrap());
    tables.clone().without(&["indices"]).write(folder.path());
    let only_indices = from_csv(&[File::new("Sheet1.csv", tables.text("indices"))]).unwrap();
    std::fs::write(folder.path().join("Indices.xlsx"), only_indices.bytes).unwrap();
    std::fs::write(folder.path().join("source.xlsx"), "never opened").unwrap();
    let opened = read_paths(&[folder.path()]).unwrap();
    assert_eq!(opened.assessment, tables.open().assessment);
    assert_eq!(
        opened.notes[0].to_string(),
        "source.xlsx: not read, since the tables are here as CSV"
    );

    let both = [from_csv(&tables.files()).unwrap(), File::new("indices.csv", "")];
    assert_eq!(
        refusal(&both),
        "indices.csv: the indices table is also in results.xlsx, sheet indices; keep one of the two"
    );
}

#[test]
fn a_zip_unpacks_to_plain_files_one_level_deep() {
    let book = from_csv(&[File::new("fleets.csv", "fleet,kind\na,survey\n")]).unwrap();
    let inner = File::new("old.zip", zip(&Tables::example().files()).unwrap());
    let contents = [book, inner, File::new("run.inp", "FIT"), File::new("report.pdf", "")];
    let read = unpack(&[File::new("all.zip", zip(&contents).unwrap())]).unwrap();
    assert_eq!(
        read.content,
        [
            File::new("results.xlsx/fleets.csv", "fleet,kind\na,survey\n"),
            File::new("run.inp", "FIT")
        ]
    );
    assert_eq!(read.notes[0].to_string(), "old.zip: not read, being a zip inside a zip");
}

#[test]
fn each_limit_is_refused_by_name() {
    let lines = |header: &str, count: usize, row: fn(usize) -> String| {
        (1..=count).fold(format!("{header}\n"), |text, index| text + &row(index) + "\n")
    };
    let bins: String = (1..=501).map(|bin| format!(",{bin}")).collect();
    let example = Tables::example();
    let with = |table: &str, text: String| example.clone().with(table, text);
    for (tables, cause) in [
        (with("indices", " ".repeat(33 << 20)), "the limit of 32 MB"),
        (with("indices", ("1,".repeat(1000) + "\n").repeat(2001)), "the limit of 2000000 cells"),
        (with("indices", ",".repeat(20_000)), "row 1: a row may have at most 16384 cells"),
        (with("indices", "x".repeat(40_000)), "row 1: a cell may have at most 32767 characters"),
        (example.clone().cell("removals", 2, "year", "99999999"), "between 1 and 9999"),
        (example.clone().row("stock", "first_year", "1000"), "it needs 2 to 1000 years"),
        (
            with(
                "life_history",
                lines("age,natural_mortality,maturity_female", 201, |age| format!("{age},0.2,1")),
            ),
            "200",
        ),
        (
            with("length_compositions", format!("fleet,year,fish{bins}\nsurvey,2000,9,1\n")),
            "2 to 500 columns",
        ),
        (
            with("fleets", lines("fleet,kind,unit", 201, |n| format!("f{n},survey,"))),
            "at most 200 fleets",
        ),
        (
            with("stock", lines("setting,value", 10_000, |n| format!("x{n},1"))),
            "row 10001: this table may have at most 10000 rows",
        ),
        (with("indices", "1\n".repeat(250_001)), "at most 250000 rows"),
        (
            with(
                "selectivity",
                lines("fleet,from_year,form", 2001, |year| format!("survey,{year},logistic")),
            ),
            "at most 2000 blocks",
        ),
        // The discards have no samples, and borrow the blocks of one of these fleets.
        (
            with(
                "selectivity",
                lines("fleet,from_year,form", 1500, |year| format!("recreational,{year},logistic")),
            )
            .replace("fleets", ",discards,", ",landings,")
            .edit("removals", |cells| {
                cells[4].clear();
                true
            }),
            "at most 2000 blocks",
        ),
        (
            with(
                "removals",
                lines("fleet,year,value", 7000, |n| format!("f{},{},1", n % 7, 1025 + n % 1000)),
            )
            .append("fleets", &lines("", 7, |n| format!("f{},,landings,,kg,no", n - 1)))
            .row("stock", "first_year", "1025"),
            "parameters; the limit is 6000",
        ),
    ] {
        assert_mentions(&tables.problems(), cause);
    }
    let drawn = lines("quantity,distribution", 2001, |_| "fecundity,uniform".to_owned());
    let refused = with("uncertainty", drawn).open().uncertainty.unwrap_err();
    assert_eq!(refused.to_string(), "uncertainty.csv: at most 2000 quantities may be drawn");
    let plans = lines("scenario,from_year,rule,value", 101, |n| format!("s{n},2030,f,0.1"));
    let refused = with("scenarios", plans).open().scenarios.unwrap_err();
    assert_eq!(refused.to_string(), "scenarios.csv: there may be at most 100 scenarios");
    let many: Vec<File> = (0..1001).map(|n| File::new(format!("{n}.csv"), "")).collect();
    assert!(refusal(&many).contains("more than 1000 files"));
    assert_eq!(
        refusal(&[File::new("a.zip", zip(&many).unwrap())]),
        "a.zip: there are more than 1000 files"
    );
    // Short rows under a long one would each be padded to its length.
    let ragged = File::new("other.csv", format!("{}x\n{}", ",".repeat(9999), "1\n".repeat(9999)));
    assert!(Sheet::read(&ragged).unwrap_err().cause.contains("2000000 cells"));
}

fn with_declared_size(mut archive: Vec<u8>, size: u32, declared: u32) -> Vec<u8> {
    while let Some(at) = archive.windows(4).position(|window| window == size.to_le_bytes()) {
        archive[at..at + 4].copy_from_slice(&declared.to_le_bytes());
    }
    archive
}

#[test]
fn a_zip_that_understates_its_size_is_refused() {
    let bytes = zip(&[File::new("removals.csv", vec![b' '; 40 << 20])]).unwrap();
    let message = refusal(&[File::new("stock.zip", with_declared_size(bytes, 40 << 20, 100))]);
    assert!(message.starts_with("stock.zip: ") && message.lines().count() == 1, "{message}");
}

#[test]
fn a_compact_ensemble_that_would_swell_is_refused() {
    let opened = Tables::example().open();
    let recipe = Recipe::new(&opened, opened.assessment.values(), 1);
    let json = Ensemble::new(recipe.clone()).save();
    let filler = 54_321_u32;
    let honest =
        zip(&[File::new("ensemble.json", json), File::new("values.bin", vec![0; filler as usize])])
            .unwrap();
    let refusal = |declared: u32| {
        let bytes = with_declared_size(honest.clone(), filler, declared);
        Ensemble::open(&bytes, recipe.clone()).map(drop).unwrap_err()
    };
    assert_eq!(refusal(129 << 20), SavedError::TooLarge { part: "values.bin", megabytes: 128 });
    assert!(matches!(refusal(0), SavedError::Damaged(_)));
}

/// Overwrites, inserts or cuts at each place.
pub fn damage(bytes: &mut Vec<u8>, edits: &[(usize, u8, u8)]) {
    for &(place, byte, kind) in edits {
        let at = place % (bytes.len() + 1);
        match kind % 8 {
            0 => bytes.truncate(at),
            1 | 2 => bytes.insert(at, byte),
            _ => bytes.iter_mut().skip(at).take(1).for_each(|old| *old = byte),
        }
    }
}

pub fn edits() -> impl Strategy<Value = Vec<(usize, u8, u8)>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b",;\t\"\n\r#.-019eE<>/\0\xff"[..])];
    prop::collection::vec((any::<usize>(), byte, any::<u8>()), 1..6)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_stock_reads_alike_once_written_as_csv_a_zip_or_a_workbook(seed in any::<u64>()) {
        let files = crate::random_model::random_tables(seed).files();
        let expected = meaning("as made", &files);
        let written: Vec<File> = read_sheets(&files).unwrap().iter().map(Sheet::file).collect();
        let book = from_csv(&written).unwrap();
        let unpacked = unpack(std::slice::from_ref(&book)).unwrap().content;
        let zipped = File::new("stock.zip", zip(std::slice::from_ref(&book)).unwrap());
        for form in [written, vec![book], unpacked, vec![zipped]] {
            prop_assert!(meaning("written", &form) == expected, "{}", form[0].name);
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_text_comes_back_from_csv_and_from_a_workbook(
        cells in prop::collection::vec("[-=+@#'\"<&a-cé魚_]([-=+@#'\",;<>&ax0é魚 ]|_x0041_){0,6}[a-c\"'!]", 3),
    ) {
        let mut sheet = Sheet::new("provenance", ["subject", "source", "assumption"]);
        sheet.rows.push(cells);
        // In a workbook this would be a comment.
        prop_assume!(!sheet.rows[0][0].starts_with('#'));
        prop_assert_eq!(&Sheet::read(&sheet.file()).unwrap(), &sheet);
        prop_assert_eq!(&read_sheets(&[from_csv(&[sheet.file()]).unwrap()]).unwrap()[0], &sheet);
    }

    #[test]
    fn no_bytes_make_the_reader_of_ensembles_panic(edits in edits()) {
        static SAVED: std::sync::LazyLock<(Recipe, [Vec<u8>; 2])> = std::sync::LazyLock::new(|| {
            let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved/version-1");
            let opened = read_paths(&[&folder]).unwrap();
            let recipe = Recipe::new(&opened, opened.assessment.values(), 1);
            let json = std::fs::read(folder.join("ensemble.json")).unwrap();
            let compact = Ensemble::open(&json, recipe.clone()).unwrap().save_compact(usize::MAX);
            (recipe, [json, compact])
        });
        for mut bytes in SAVED.1.clone() {
            damage(&mut bytes, &edits);
            if let Ok(ensemble) = Ensemble::open(&bytes, SAVED.0.clone()) {
                let again = Ensemble::open(&ensemble.save(), SAVED.0.clone()).unwrap();
                prop_assert_eq!(again.trials(), ensemble.trials());
            }
        }
    }

    #[test]
    fn no_bytes_make_a_reader_panic(
        table in any::<usize>(),
        edits in edits(),
        noise in prop::collection::vec(any::<u8>(), 0..60),
    ) {
        static CLEAN: std::sync::LazyLock<Vec<File>> = std::sync::LazyLock::new(|| every_table().files());
        let (mut files, table) = (CLEAN.clone(), table % CLEAN.len());
        let mut archive = File::new("stock.zip", zip(&files[table..=table]).unwrap());
        damage(&mut files[table].bytes, &edits);
        damage(&mut archive.bytes, &edits);
        let noise = vec![File::new(&files[table].name, noise)];
        for files in [files, vec![archive], noise] {
            let outcomes = [open_catch_age(&files).err(), read_sheets(&files).err()];
            prop_assert!(outcomes.iter().flatten().all(|problems| !problems.0.is_empty()));
        }
    }
}
