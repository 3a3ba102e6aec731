//! The one `open`, on every kind of input, and the one writer.

use crate::rdat::example;
use crate::support::{Tables, assert_mentions};
use calamine::{Data, Reader, Xlsx};
use otolith::assessment::production::Stock as ProductionStock;
use otolith::assessment::{File, Opened, Read};
use otolith::formats::bam::Proof;
use otolith::formats::write::{self, Table, Value};
use otolith::formats::{Sheet, Stock, is_readable, load, open, open_catch_age, plain_tables};
use otolith::formats::{production_run, read_sheets};

const ASPIC: &str = "stocks/red-grouper/production.inp";
const PRODUCTION_TABLES: &str = "tests/saved/red-snapper-production";

#[track_caller]
fn catch_age(files: &[File]) -> (Opened, Option<Proof>) {
    match open(files).unwrap() {
        Stock::CatchAge { tables, proof } => (*tables, proof),
        other => panic!("not a catch-age assessment: {other:?}"),
    }
}

#[track_caller]
fn production(files: &[File]) -> Read<ProductionStock> {
    match open(files).unwrap() {
        Stock::Production(stock) => *stock,
        other => panic!("not a stock for the production model: {other:?}"),
    }
}

fn zipped(files: &[File]) -> [File; 1] {
    [File::new("stock.zip", write::zip(files).unwrap())]
}

fn as_workbook(files: &[File]) -> [File; 1] {
    let tables: Vec<Table> = read_sheets(files).unwrap().iter().map(Sheet::table).collect();
    [File::new("book.xlsx", write::workbook(&tables).unwrap())]
}

fn rdat() -> File {
    File::new("run.rdat", example().0.as_str())
}

#[test]
fn tables_open_alike_loose_zipped_and_in_a_workbook() {
    let files = Tables::example().files();
    let (loose, proof) = catch_age(&files);
    assert!(proof.is_none());
    assert_eq!(loose.assessment.name, "Simulated reef fish");
    for packed in [zipped(&files), as_workbook(&files), zipped(&as_workbook(&files))] {
        assert_eq!(catch_age(&packed).0.assessment, loose.assessment);
        assert_eq!(catch_age(&plain_tables(&packed).unwrap()).0.assessment, loose.assessment);
    }
}

#[test]
fn an_rdat_opens_with_its_proof_and_gives_the_same_stock_as_tables() {
    let (opened, proof) = catch_age(&[rdat()]);
    assert_eq!(proof.unwrap().refitting_off, None);
    assert_eq!(catch_age(&zipped(&[rdat()])).0.assessment, opened.assessment);
    let (from_tables, proof) = catch_age(&plain_tables(&[rdat()]).unwrap());
    assert!(proof.is_none());
    assert_eq!(from_tables.assessment, opened.assessment);
}

#[test]
#[allow(deprecated)]
fn the_released_readers_open_an_rdat() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.rdat");
    std::fs::write(&path, rdat().bytes).unwrap();
    let expected = catch_age(&[rdat()]).0.assessment;
    assert_eq!(otolith::input::read_paths(&[&path]).unwrap().assessment, expected);
    assert_eq!(otolith::input::read_paths(&[folder.path()]).unwrap().assessment, expected);
    assert_eq!(otolith::input::read_files(&[rdat()]).unwrap().assessment, expected);
}

#[test]
fn tables_beside_another_programs_file_are_the_stock() {
    let files = [Tables::example().files(), vec![rdat()], load(&[ASPIC]).unwrap()].concat();
    let (opened, proof) = catch_age(&files);
    assert!(proof.is_none());
    assert_eq!(opened.assessment, Tables::example().open().assessment);
    let notes: Vec<String> = opened.notes.iter().map(ToString::to_string).collect();
    assert_mentions(&notes, "run.rdat: not read, since there are tables");
    let second_opinion = production_run(&opened).unwrap().unwrap().content;
    assert_eq!(second_opinion.catch, production(&load(&[ASPIC]).unwrap()).content.catch);
}

#[test]
fn an_aspic_file_and_its_tables_open_for_the_production_model() {
    let files = load(&[ASPIC]).unwrap();
    let stock = production(&files).content;
    assert_eq!(stock.indices.len(), 5);
    for other in [zipped(&files).to_vec(), plain_tables(&files).unwrap()] {
        let other = production(&other).content;
        assert_eq!((&other.catch, other.parameters()), (&stock.catch, stock.parameters()));
    }
}

#[test]
fn removals_and_indices_alone_open_for_the_production_model() {
    let files = load(&[PRODUCTION_TABLES]).unwrap();
    let stock = production(&files).content;
    assert_eq!(stock.catch.len(), 65);
    assert_eq!(production(&as_workbook(&files)).content.catch, stock.catch);
    assert_eq!(plain_tables(&files).unwrap(), files);
    let refusal = open_catch_age(&files).unwrap_err().to_string();
    assert!(refusal.contains("life_history.csv: this table is needed"), "{refusal}");
}

#[test]
fn a_file_of_no_use_is_refused_by_its_own_format() {
    for (name, wanted) in [
        ("run.rdat", "run.rdat, row 1: \"nonsense\" is not a number"),
        ("run.inp", "run.inp, row 1: \"NONSENSE\" is not FIT or BOT"),
        ("book.xlsx", "book.xlsx: is not an .xlsx, .xls or .ods workbook"),
        ("stock.zip", "stock.zip: cannot be opened as a zip"),
        ("picture.png", "no assessment tables were found"),
    ] {
        let refusal = open(&[File::new(name, "nonsense")]).unwrap_err().to_string();
        assert!(refusal.starts_with(wanted), "{refusal}");
    }
}

#[test]
fn a_name_says_whether_a_file_would_be_read() {
    for name in ["a/removals.CSV", "b.tsv", "c.xlsx", "d.ods", "e.rdat", "f.inp", "g.ZIP"] {
        assert!(is_readable(name), "{name}");
    }
    for name in ["report.pdf", "csv", "a/._removals.csv", "~$book.xlsx", ""] {
        assert!(!is_readable(name), "{name}");
    }
}

fn awkward_table(name: &str) -> Table {
    let rows: [[Value; 3]; 2] = [
        ["=1+1".into(), (0.1 + 0.2).into(), 2024.into()],
        ["7, \"a\"".into(), f64::NAN.into(), "12".into()],
    ];
    Table::new(name, ["@name", "value", "year"], rows)
}

#[test]
fn csv_keeps_every_digit_and_runs_no_formula() {
    let text = "'@name,value,year\n'=1+1,0.30000000000000004,2024\n\"7, \"\"a\"\"\",,12\n";
    assert_eq!(write::csv(&awkward_table("odd")), File::new("odd.csv", text));
}

#[test]
fn a_workbook_keeps_numbers_and_text_apart_under_names_that_excel_allows() {
    let tables = ["a/b: c", "A/B: C", "history"].map(awkward_table);
    let bytes = write::workbook(&tables).unwrap();
    assert_eq!(bytes, write::workbook(&tables).unwrap());
    let mut book = Xlsx::new(std::io::Cursor::new(bytes)).unwrap();
    assert_eq!(book.sheet_names(), ["a_b_ c", "A_B_ C (2)", "history (2)"]);
    let text = |text: &str| Data::String(text.to_owned());
    let expected = [
        ["@name", "value", "year"].map(text),
        [text("=1+1"), Data::Float(0.1 + 0.2), Data::Float(2024.0)],
        [text("7, \"a\""), Data::Empty, text("12")],
    ];
    assert_eq!(book.worksheet_range("a_b_ c").unwrap().rows().collect::<Vec<_>>(), expected);
}

#[test]
fn nothing_to_write_and_two_files_of_one_name_are_errors() {
    assert!(write::workbook(&[]).unwrap_err().cause.contains("no tables"));
    let file = write::csv(&awkward_table("odd"));
    assert!(write::zip(&[file.clone(), file]).unwrap_err().cause.contains("zip cannot be made"));
}
