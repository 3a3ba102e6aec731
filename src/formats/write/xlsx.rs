//! Tables as the sheets of one `.xlsx`. It holds numbers and text, and never a formula.

use super::archive::zipped;
use super::table::{Table, Value};
use crate::assessment::{File, Problem};
use crate::formats::cells::{address, needs_guard, number_text};
use crate::formats::limits::{MOST_CHARACTERS, MOST_COLUMNS, MOST_ROWS};
use std::fmt::Write as _;

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const CONTENT: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";
/// The cell formats are plain, bold and text.
const STYLES: &str = r#"<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/><xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/><xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#;
const FROZEN_HEADER: &str = r#"<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>"#;
const LONGEST_SHEET_NAME: usize = 31;

/// An `.xlsx` with a sheet for each table, under the nearest name that Excel allows.
pub fn workbook(tables: &[Table]) -> Result<Vec<u8>, Problem> {
    let (mut names, mut sheets) = (Vec::new(), Vec::new());
    for table in tables {
        names.push(sheet_name(&table.name, &names));
        sheets.push((format!("xl/worksheets/sheet{}.xml", names.len()), sheet(table)?));
    }
    if names.is_empty() {
        return Err(Problem::new("there are no tables to put in a workbook"));
    }
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
    let parts = frame(&names).map(|(path, xml)| (path.to_owned(), xml)).into_iter().chain(sheets);
    let parts = parts.map(|(path, xml)| File::new(path, format!("{declaration}{xml}")));
    zipped(&Vec::from_iter(parts))
        .map_err(|error| Problem::new(format!("the workbook cannot be made ({error})")))
}

/// One that Excel allows, and that is not taken.
fn sheet_name(name: &str, taken: &[String]) -> String {
    let allowed = name.replace(|c: char| c.is_control() || "[]:*?'/\\".contains(c), "_");
    let shortened = |ending: String| {
        let mut room = LONGEST_SHEET_NAME - ending.len();
        let fits = |c: &char| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some();
        allowed.chars().take_while(fits).collect::<String>() + &ending
    };
    let is_free = |name: &String| {
        let name = name.to_lowercase();
        !["", "history"].contains(&&*name) && taken.iter().all(|other| other.to_lowercase() != name)
    };
    let endings = std::iter::once(String::new()).chain((2..).map(|count| format!(" ({count})")));
    endings.map(shortened).find(is_free).expect("the endings never run out")
}

/// Excel writes a character that XML forbids as `_x0001_`, so text that looks so is escaped too.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for (at, c) in text.char_indices().take(MOST_CHARACTERS) {
        let is_lookalike =
            text[at..].starts_with("_x") && text.as_bytes().get(at + 6) == Some(&b'_');
        let _ = match c {
            '<' | '>' | '&' | '"' | '\n' | '\t' => write!(out, "&#{};", u32::from(c)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => write!(out, "_x{:04X}_", u32::from(c)),
            _ if is_lookalike => write!(out, "_x005F_"),
            _ => write!(out, "{c}"),
        };
    }
    out
}

fn sheet(table: &Table) -> Result<String, Problem> {
    let (mut data, mut widths) = (String::new(), Vec::new());
    let header = Vec::from_iter(table.header.iter().map(Value::from));
    for (row, cells) in std::iter::once(&header).chain(&table.rows).enumerate() {
        if row >= MOST_ROWS || cells.len() > MOST_COLUMNS {
            let file = format!("{}.csv", table.name);
            return Err(Problem::in_file(&file, "this table is too large for a sheet"));
        }
        widths.resize(widths.len().max(cells.len()), 0);
        let _ = write!(data, r#"<row r="{}">"#, row + 1);
        for (column, cell) in cells.iter().enumerate() {
            let at = address((row, column));
            let shown = match cell {
                Value::Number(number) if number.is_finite() => {
                    let number = number_text(*number);
                    let _ = write!(data, r#"<c r="{at}" s="0"><v>{number}</v></c>"#);
                    number.len().min(11)
                }
                Value::Text(text) if !text.is_empty() => {
                    // With a text format, editing the cell does not turn it into a formula.
                    let style = if row == 0 { 1 } else { 2 * usize::from(needs_guard(text)) };
                    let content =
                        format!(r#"<is><t xml:space="preserve">{}</t></is>"#, escaped(text));
                    let _ = write!(data, r#"<c r="{at}" s="{style}" t="inlineStr">{content}</c>"#);
                    text.chars().count().min(80)
                }
                _ => 0,
            };
            widths[column] = widths[column].max(shown);
        }
        data.push_str("</row>");
    }
    let columns = widths.iter().zip(1..).map(|(width, at)| {
        format!(r#"<col min="{at}" max="{at}" width="{}" customWidth="1"/>"#, width.max(&6) + 2)
    });
    let columns: String = columns.collect();
    let columns = if columns.is_empty() { columns } else { format!("<cols>{columns}</cols>") };
    let content = format!("{FROZEN_HEADER}{columns}<sheetData>{data}</sheetData>");
    Ok(format!(r#"<worksheet xmlns="{MAIN}">{content}</worksheet>"#))
}

/// Every part but the sheets.
fn frame(names: &[String]) -> [(&'static str, String); 5] {
    let each = |entry: &dyn Fn(usize) -> String| (1..=names.len()).map(entry).collect::<String>();
    let kind = |part: &str, kind: &str| {
        format!(r#"<Override PartName="/xl/{part}.xml" ContentType="{CONTENT}.{kind}+xml"/>"#)
    };
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="rId{id}" Type="{LINKS}/{kind}" Target="{target}.xml"/>"#)
    };
    let links = |links: String| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>"#)
    };
    let kinds = format!(
        r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>{}{}{}</Types>"#,
        kind("workbook", "sheet.main"),
        kind("styles", "styles"),
        each(&|id| kind(&format!("worksheets/sheet{id}"), "worksheet")),
    );
    let sheets = each(&|id| {
        format!(r#"<sheet name="{}" sheetId="{id}" r:id="rId{id}"/>"#, escaped(&names[id - 1]))
    });
    let workbook = format!(
        r#"<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>"#
    );
    let to_sheets = each(&|id| link(id, "worksheet", &format!("worksheets/sheet{id}")));
    let to_parts = to_sheets + &link(names.len() + 1, "styles", "styles");
    [
        ("[Content_Types].xml", kinds),
        ("_rels/.rels", links(link(1, "officeDocument", "xl/workbook"))),
        ("xl/workbook.xml", workbook),
        ("xl/_rels/workbook.xml.rels", links(to_parts)),
        ("xl/styles.xml", format!(r#"<styleSheet xmlns="{MAIN}">{STYLES}</styleSheet>"#)),
    ]
}
