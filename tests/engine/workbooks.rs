//! Workbooks read as their tables do, and nothing in one is misread in silence.

use crate::file_formats::{damage, edits};
use crate::saved_forms::{every_table, meaning, rows_of};
use crate::support::{Tables, assert_mentions, seeded};
use crate::workbook_makers::{MAKERS, Page, Value, ods_parts, xls, xls_of, xls_stream, xlsx_parts};
use calamine::{Data, Reader, Xlsx};
use otolith::File;
use otolith::formats::workbook::from_csv;
use otolith::formats::write::zip;
use otolith::formats::{open_catch_age, unpack};
use proptest::prelude::*;

fn text(text: &str) -> Value {
    Value::Text(text.to_owned())
}

fn pages(tables: &Tables) -> Vec<Page> {
    let value = |cell: &String| match cell.parse() {
        Ok(number) => Value::Number(number),
        Err(_) if cell.is_empty() => Value::Empty,
        Err(_) => text(cell),
    };
    let page = |file: &File| Page {
        name: file.name.replace(".csv", ""),
        rows: rows_of(file).iter().map(|row| row.iter().map(value).collect()).collect(),
        ..Page::default()
    };
    tables.files().iter().map(page).collect()
}

/// The example with a change to its removals, in each kind of workbook.
fn books(change: impl Fn(&mut Page)) -> [File; 3] {
    let mut pages = pages(&Tables::example());
    change(pages.iter_mut().find(|page| page.name == "removals").unwrap());
    MAKERS.map(|make| make(&pages))
}

fn refusal(book: &File) -> String {
    let problems = open_catch_age(std::slice::from_ref(book)).expect_err("it was accepted");
    problems.0[0].to_string()
}

#[track_caller]
fn assert_refused(books: &[File], message: &str) {
    for book in books {
        let (found, wanted) = (refusal(book), format!("{}, sheet removals, {message}", book.name));
        assert!(found.starts_with(&wanted), "{found}\nis not\n{wanted}");
    }
}

/// Each reads as the example, with these notes.
#[track_caller]
fn assert_read(books: &[File], notes: &[&str]) {
    let expected = Tables::example().open().assessment;
    for book in books {
        let opened = open_catch_age(std::slice::from_ref(book)).unwrap();
        assert!(opened.assessment == expected, "{}", book.name);
        assert_eq!(
            Vec::from_iter(opened.notes.iter().map(|note| &note.cause)),
            notes,
            "{}",
            book.name
        );
    }
}

fn changed(name: &str, mut parts: Vec<File>, old: &str, new: &str) -> File {
    let holds = |part: &&mut File| str::from_utf8(&part.bytes).unwrap().contains(old);
    let part = parts.iter_mut().find(holds).unwrap();
    part.bytes = str::from_utf8(&part.bytes).unwrap().replacen(old, new, 1).into();
    File::new(name, zip(&parts).unwrap())
}

#[test]
fn each_kind_reads_as_its_tables_under_any_of_the_extensions() {
    let (mut pages, expected) = (pages(&every_table()), meaning("CSV", &every_table().files()));
    for page in &mut pages {
        page.name = page.name.to_uppercase().replace('_', " ");
        page.rows.iter_mut().for_each(|row| row.insert(0, Value::Empty));
        page.rows.splice(..0, [vec![Value::Empty, text("A title")], Vec::new()]);
        page.merged = Some([0, 1, 0, 4]);
    }
    for book in MAKERS.map(|make| make(&pages)) {
        assert!(meaning(&book.name, &[File::new("book.xls", book.bytes.clone())]) == expected);
        assert!(
            meaning(&book.name, &unpack(std::slice::from_ref(&book)).unwrap().content) == expected
        );
    }
}

#[test]
fn a_bad_cell_is_located_by_sheet_row_and_column() {
    let at_value = |value: Value| {
        books(|page| {
            page.rows.splice(..0, [Vec::new(), vec![text("Two\nlines")], Vec::new()]);
            page.rows[13][2] = value.clone();
        })
    };
    assert_refused(&at_value(text("12O3")), "row 14, column value: \"12O3\" is not a number");
    assert_refused(&at_value(Value::Date), "row 14, column value: \"2018-01-02\" is a date");
    assert_refused(
        &at_value(Value::DivisionByZero),
        "row 14, column value: \"#DIV/0!\" is a spreadsheet's error",
    );
    assert_refused(
        &books(|page| page.rows[5][0] = Value::DivisionByZero),
        "row 6, column fleet: \"#DIV/0!\"",
    );
}

#[test]
fn a_formula_gives_its_saved_value_or_says_that_it_has_none() {
    let with_formula = |page: &mut Page| {
        let Value::Number(number) = page.rows[3][2] else { panic!() };
        page.rows[3][2] = Value::Formula(Some(number));
    };
    assert_read(&books(with_formula), &[]);
    let [xlsx, xls, ods] = books(|page| page.rows[3][2] = Value::Formula(None));
    let unsaved = "row 4, column value: this formula was saved without its value";
    assert_refused(&[xlsx, ods], unsaved);
    let notes: Vec<String> =
        open_catch_age(&[xls]).unwrap().notes.iter().map(|n| n.to_string()).collect();
    assert_mentions(&notes, "without a value are read as empty cells, as at C4");

    let mut pages = pages(&Tables::example());
    let removals = pages.iter().position(|page| page.name == "removals").unwrap();
    with_formula(&mut pages[removals]);
    let by_hand =
        changed("book.xlsx", xlsx_parts(&pages), "<calcPr", r#"<calcPr calcMode="manual""#);
    assert_read(
        &[by_hand],
        &["the workbook is set to calculate by hand, so its formulas' values may be old"],
    );
    pages[removals].rows[3][2] = Value::Formula(Some(0.0));
    let placeholder =
        changed("book.xlsx", xlsx_parts(&pages), "<calcPr", r#"<calcPr fullCalcOnLoad="1""#);
    assert_refused(&[placeholder], unsaved);
}

#[test]
fn a_merged_name_belongs_to_each_row_and_a_merged_number_is_refused() {
    let merged_down = |column: usize| {
        books(|page| {
            page.rows[2..=4].iter_mut().for_each(|row| row[column] = Value::Empty);
            page.merged = Some([1, column, 4, column]);
        })
    };
    assert_read(
        &merged_down(0),
        &["a name that is merged down several rows is read in each, as at A2"],
    );
    assert_refused(&merged_down(2), "row 3, column value: this cell is merged with another");
    assert_refused(
        &books(|page| page.merged = Some([7, 2, 7, 3])),
        "row 8, column cv: this cell is merged",
    );
}

#[test]
fn what_is_hidden_is_read_and_named() {
    let hidden = books(|page| {
        (page.is_hidden, page.hidden_row, page.hidden_column) = (true, Some(6), Some(3))
    });
    let notes = [
        "this sheet is hidden, and is read like the others",
        "hidden rows are read like the others: 7",
        "hidden columns are read like the others: D",
    ];
    assert_read(&hidden, &notes);
}

#[test]
fn a_sheet_that_is_not_read_is_named() {
    let mut pages = pages(&Tables::example());
    pages.push(Page {
        name: "Scratch work".to_owned(),
        rows: vec![vec![Value::DivisionByZero]],
        ..Page::default()
    });
    for book in MAKERS.map(|make| make(&pages)) {
        let note = open_catch_age(std::slice::from_ref(&book)).unwrap().notes[0].to_string();
        assert!(
            note.starts_with(&format!("{}, sheet Scratch work: not read", book.name)),
            "{note}"
        );
    }
    pages.iter_mut().find(|page| page.name == "indices").unwrap().name = "indicies".to_owned();
    assert_eq!(
        refusal(&xls(&pages)),
        "book.xls, sheet indicies: not the name of a table; the nearest is indices"
    );
}

#[test]
fn a_workbook_that_is_locked_or_is_none_says_so() {
    let locked = xls_of(&[9, 8, 2, 0, 0, 6, 0x2f, 0, 2, 0, 1, 0]);
    assert_eq!(refusal(&locked), "book.xls: is protected by a password; save a copy without one");
    assert!(
        refusal(&File::new("book.xls", "<html>"))
            .contains("is not an .xlsx, .xls or .ods workbook")
    );
    assert!(
        refusal(&File::new("book.xlsx", "PK\x03\x04")).contains("cannot be opened as a workbook")
    );
}

#[test]
fn a_workbook_that_would_swell_is_refused() {
    let page = |rows| [Page { name: "removals".to_owned(), rows, ..Page::default() }];
    let one = page(vec![vec![text("x")]]);
    let repeated = changed(
        "book.ods",
        ods_parts(&one),
        "table:visibility=\"visible\"><table:table-cell table:number-columns-repeated=\"1\"",
        "table:number-rows-repeated=\"999999\"><table:table-cell table:number-columns-repeated=\"999\"",
    );
    let merged = changed(
        "book.ods",
        ods_parts(&page(vec![vec![text("x"), Value::Number(1.0)]])),
        "<table:table-row table:number-rows-repeated=\"1048000\">",
        r#"<table:table-row><table:table-cell office:value="1"/><table:table-cell office:value="1" table:number-rows-spanned="9000" table:number-columns-spanned="9000"/></table:table-row><table:table-row table:number-rows-repeated="9000"/><table:table-row><table:table-cell office:value="1"/>"#,
    );
    let padded = changed("book.xlsx", xlsx_parts(&one), "<sheetData>", &" ".repeat(65 << 20));
    let copied = xls(&page(vec![vec![text(&"x".repeat(30_000)); 100]; 30]));
    let mut corners = vec![Vec::new(); 60_000];
    corners[0].push(Value::Number(1.0));
    corners.push([vec![Value::Empty; 200], vec![Value::Number(1.0)]].concat());
    for (book, cause) in [
        (repeated, "2000000 cells"),
        (merged, "2000000 cells"),
        (padded, "limit of 64 MB"),
        (copied, "limit of 64 MB"),
        (xls(&page(corners)), "2000000 cells"),
    ] {
        assert!(refusal(&book).contains(cause), "{}", refusal(&book));
    }
}

#[test]
fn a_written_workbook_keeps_numbers_as_numbers_and_text_as_text() {
    let table = "fleet,value\n1.10,0.30000000000000004\n'=1+1,007\n<b>&\u{7},-1e-8\n";
    let names = [
        "a: very long name, longer than a sheet's 1.csv",
        "a: very long name, longer than a sheet's 2.csv",
    ];
    let files =
        [File::new(names[0], table), File::new("chart.svg", "<svg/>"), File::new(names[1], "x\n")];
    let mut book = Xlsx::new(std::io::Cursor::new(from_csv(&files).unwrap().bytes)).unwrap();
    let sheets = book.sheet_names();
    assert_eq!(sheets, ["a_ very long name, longer than ", "a_ very long name, longer t (2)"]);
    let (words, range) =
        (|text: &str| Data::String(text.to_owned()), book.worksheet_range(&sheets[0]).unwrap());
    let expected = [
        [words("fleet"), words("value")],
        [words("1.10"), Data::Float(0.1 + 0.2)],
        [words("=1+1"), words("007")],
        [words("<b>&\u{7}"), Data::Float(-1e-8)],
    ];
    assert_eq!(range.rows().collect::<Vec<_>>(), expected);
    assert!(book.worksheet_formula(&sheets[0]).unwrap().is_empty());
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_damage_to_a_workbook_makes_its_reader_panic(part in any::<usize>(), edits in edits()) {
        let cells = vec![text("fleet"), Value::Date, Value::Formula(None), Value::DivisionByZero, Value::Number(1.5)];
        let page = Page {
            name: "removals".to_owned(),
            rows: vec![cells; 2],
            hidden_row: Some(1),
            hidden_column: Some(1),
            merged: Some([0, 0, 1, 0]),
            is_hidden: true,
        };
        let pages = [page];
        let mut books = Vec::new();
        for mut parts in [xlsx_parts(&pages), ods_parts(&pages)] {
            let part = part % parts.len();
            damage(&mut parts[part].bytes, &edits);
            books.push(File::new("book.xlsx", zip(&parts).unwrap()));
        }
        let (mut stream, mut whole) = (xls_stream(&pages), xls(&pages));
        damage(&mut stream, &edits);
        damage(&mut whole.bytes, &edits);
        for book in books.into_iter().chain([xls_of(&stream), whole]) {
            // That is what is said of a panic that was caught, which in a browser cannot be.
            prop_assert!(!refusal(&book).contains("(it is damaged)"));
        }
    }
}
