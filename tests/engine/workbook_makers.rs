//! The three kinds of workbook, made part by part so that a test can put anything in them.

use otolith::File;
use otolith::formats::write::zip;
use std::io::{Cursor, Write};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    Number(f64),
    Text(String),
    /// 2 January 2018.
    Date,
    DivisionByZero,
    /// With its saved result.
    Formula(Option<f64>),
}

/// Rows and columns count from 0.
#[derive(Clone, Debug, Default)]
pub struct Page {
    pub name: String,
    pub rows: Vec<Vec<Value>>,
    pub is_hidden: bool,
    pub hidden_row: Option<usize>,
    pub hidden_column: Option<usize>,
    /// The first row and column, and the last.
    pub merged: Option<[usize; 4]>,
}

pub type Maker = fn(&[Page]) -> File;
pub const MAKERS: [Maker; 3] = [xlsx, xls, ods];
const DATE_SERIAL: f64 = 43102.0;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

fn each<T>(items: &[T], text: impl Fn(usize, &T) -> String) -> String {
    items.iter().enumerate().map(|(index, item)| text(index, item)).collect()
}

pub fn xlsx(pages: &[Page]) -> File {
    File::new("book.xlsx", zip(&xlsx_parts(pages)).unwrap())
}

pub fn xlsx_parts(pages: &[Page]) -> Vec<File> {
    let link = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="x/relationships/{kind}" Target="{target}"/>"#)
    };
    let links = |links: String| format!("<Relationships>{links}</Relationships>");
    let sheets = each(pages, |id, page| {
        let state = if page.is_hidden { "hidden" } else { "visible" };
        format!(r#"<sheet name="{}" state="{state}" r:id="r{id}"/>"#, page.name)
    });
    let to_sheets =
        each(pages, |id, _| link(&format!("r{id}"), "worksheet", &format!("worksheets/{id}.xml")));
    let mut parts = vec![
        File::new("_rels/.rels", links(link("r", "officeDocument", "xl/workbook.xml"))),
        File::new("xl/_rels/workbook.xml.rels", links(to_sheets)),
        File::new(
            "xl/workbook.xml",
            format!("<workbook><sheets>{sheets}</sheets><calcPr/></workbook>"),
        ),
        File::new(
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#,
        ),
    ];
    for (id, page) in pages.iter().enumerate() {
        let cell = |_, value: &Value| match value {
            Value::Empty => "<c/>".to_owned(),
            Value::Number(number) => format!("<c><v>{number:E}</v></c>"),
            Value::Text(text) => {
                format!(r#"<c t="inlineStr"><is><t>{}</t></is></c>"#, escaped(text))
            }
            Value::Date => format!(r#"<c s="1"><v>{DATE_SERIAL}</v></c>"#),
            Value::DivisionByZero => r#"<c t="e"><f>1/0</f><v>#DIV/0!</v></c>"#.to_owned(),
            Value::Formula(Some(number)) => format!("<c><f>A1</f><v>{number}</v></c>"),
            Value::Formula(None) => "<c><f>A1</f><v/></c>".to_owned(),
        };
        let rows = each(&page.rows, |row, cells| {
            let hidden = page.hidden_row == Some(row);
            format!(r#"<row r="{}" hidden="{hidden}">{}</row>"#, row + 1, each(cells, cell))
        });
        let columns = page.hidden_column.map_or(String::new(), |at| {
            format!(r#"<cols><col min="{0}" max="{0}" hidden="1"/></cols>"#, at + 1)
        });
        let address =
            |row: usize, column: usize| format!("{}{}", char::from(b'A' + column as u8), row + 1);
        let merged = page.merged.map_or(String::new(), |[top, left, bottom, right]| {
            let range = format!("{}:{}", address(top, left), address(bottom, right));
            format!(r#"<mergeCells><mergeCell ref="{range}"/></mergeCells>"#)
        });
        let sheet =
            format!("<worksheet>{columns}<sheetData>{rows}</sheetData>{merged}</worksheet>");
        parts.push(File::new(format!("xl/worksheets/{id}.xml"), sheet));
    }
    parts
}

pub fn ods(pages: &[Page]) -> File {
    File::new("book.ods", zip(&ods_parts(pages)).unwrap())
}

pub fn ods_parts(pages: &[Page]) -> Vec<File> {
    let tables = each(pages, |_, page| {
        let seen = |is_hidden| if is_hidden { "collapse" } else { "visible" };
        let rows = each(&page.rows, |row, cells| {
            let (mut column, mut text) = (0, String::new());
            for run in cells.chunk_by(|a, b| a == b && page.merged.is_none()) {
                let span = match page.merged {
                    Some([top, left, bottom, right]) if (top, left) == (row, column) => format!(
                        r#"table:number-rows-spanned="{}" table:number-columns-spanned="{}""#,
                        bottom - top + 1,
                        right - left + 1
                    ),
                    _ => format!(r#"table:number-columns-repeated="{}""#, run.len()),
                };
                text +=
                    &format!("<table:table-cell {span} {}</table:table-cell>", ods_cell(&run[0]));
                column += run.len();
            }
            let seen = seen(page.hidden_row == Some(row));
            format!(r#"<table:table-row table:visibility="{seen}">{text}</table:table-row>"#)
        });
        let columns = each(&[(); 9], |at, ()| {
            format!(
                r#"<table:table-column table:visibility="{}"/>"#,
                seen(page.hidden_column == Some(at))
            )
        });
        // LibreOffice ends a sheet so.
        let rest = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>"#;
        format!(
            r#"<table:table table:name="{}" table:style-name="{}">{columns}{rows}{rest}</table:table>"#,
            page.name,
            seen(page.is_hidden)
        )
    });
    let style = r#"<style:style style:name="collapse"><style:table-properties table:display="false"/></style:style>"#;
    vec![File::new(
        "content.xml",
        format!("<office:document-content>{style}{tables}</office:document-content>"),
    )]
}

fn ods_cell(value: &Value) -> String {
    let comment = "<office:annotation><text:p>Checked</text:p></office:annotation>";
    match value {
        Value::Empty => ">".to_owned(),
        Value::Number(number) | Value::Formula(Some(number)) => {
            format!(r#"office:value-type="float" office:value="{number}"><text:p>{number:.0}</text:p>"#)
        }
        Value::Text(text) => format!(r#"office:value-type="string">{comment}<text:p>{}</text:p>"#, escaped(text)),
        Value::Date => r#"office:value-type="date" office:date-value="2018-01-02">"#.to_owned(),
        Value::DivisionByZero => r#"office:value-type="float" office:value="0" calcext:value-type="error"><text:p>#DIV/0!</text:p>"#.to_owned(),
        Value::Formula(None) => r#"table:formula="of:=A1">"#.to_owned(),
    }
}

fn words(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_le_bytes()).collect()
}

fn record(kind: usize, parts: &[&[u8]]) -> Vec<u8> {
    [words(&[kind, parts.concat().len()]), parts.concat()].concat()
}

fn wide_text(text: &str) -> Vec<u8> {
    std::iter::once(1).chain(text.encode_utf16().flat_map(u16::to_le_bytes)).collect()
}

pub fn xls(pages: &[Page]) -> File {
    xls_of(&xls_stream(pages))
}

pub fn xls_of(stream: &[u8]) -> File {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(stream).unwrap();
    File::new("book.xls", file.into_inner().into_inner())
}

pub fn xls_stream(pages: &[Page]) -> Vec<u8> {
    let (begin, end) = (record(0x809, &[&words(&[0x600, 5])]), record(0x0a, &[]));
    let mut strings = indexmap::IndexSet::new();
    let sheets =
        pages.iter().map(|page| [&begin[..], &xls_sheet(page, &mut strings), &end].concat());
    let sheets: Vec<Vec<u8>> = sheets.collect();
    let mut globals =
        [begin, record(0xe0, &[&words(&[0, 0])]), record(0xe0, &[&words(&[0, 14])])].concat();
    globals.extend(record(0xfc, &[&[0; 8]]));
    for text in &strings {
        // Each runs on into a record of its own after its first character.
        let (first, rest) = text.split_at(text.chars().next().unwrap().len_utf8());
        globals.extend(record(0x3c, &[&words(&[text.encode_utf16().count()]), &wide_text(first)]));
        globals.extend(if rest.is_empty() {
            Vec::new()
        } else {
            record(0x3c, &[&wide_text(rest)])
        });
    }
    let entry = |page: &Page, start: usize| {
        let flags = [u8::from(page.is_hidden), 0, page.name.len() as u8];
        record(0x85, &[&(start as u32).to_le_bytes(), &flags, &wide_text(&page.name)])
    };
    let mut start =
        globals.len() + pages.iter().map(|page| entry(page, 0).len()).sum::<usize>() + end.len();
    for (page, sheet) in pages.iter().zip(&sheets) {
        globals.extend(entry(page, start));
        start += sheet.len();
    }
    [globals, end, sheets.concat()].concat()
}

fn xls_sheet(page: &Page, strings: &mut indexmap::IndexSet<String>) -> Vec<u8> {
    let mut records = Vec::new();
    records.extend(page.hidden_column.map(|at| record(0x7d, &[&words(&[at, at, 0, 0, 1, 0])])));
    records
        .extend(page.hidden_row.map(|at| record(0x208, &[&words(&[at, 0, 0, 0, 0, 0, 0x20, 0])])));
    for (row, cells) in page.rows.iter().enumerate() {
        for (column, value) in cells.iter().enumerate() {
            let place = words(&[row, column, usize::from(*value == Value::Date)]);
            records.push(match value {
                Value::Empty => continue,
                Value::Number(number) => record(0x203, &[&place, &number.to_le_bytes()]),
                Value::Date => record(0x203, &[&place, &DATE_SERIAL.to_le_bytes()]),
                Value::DivisionByZero => record(0x205, &[&place, &[7, 1]]),
                Value::Text(text) => {
                    record(0xfd, &[&place, &words(&[strings.insert_full(text.clone()).0, 0])])
                }
                Value::Formula(result) => {
                    let result = result.map_or([3, 0, 0, 0, 0, 0, 255, 255], f64::to_le_bytes);
                    record(0x06, &[&place, &result, &[0; 6], &[3, 0, 0x1e, 1, 0]])
                }
            });
        }
    }
    let merged =
        page.merged.map(|[top, left, bottom, right]| words(&[1, top, bottom, left, right]));
    records.extend(merged.map(|range| record(0xe5, &[&range])));
    records.concat()
}
