//! The names of files, and of the sheets inside them.

/// Between a workbook's name and its sheet's in a message.
pub const SHEET: &str = ", sheet ";

/// In any case. The shadow copies of macOS and the lock files of spreadsheet programs have none.
pub fn has_extension(path: &str, extensions: &[&str]) -> bool {
    let given = path.rsplit_once('.').map_or("", |(_, extension)| extension);
    !base_name(path).starts_with(['.', '~'])
        && extensions.iter().any(|known| known.eq_ignore_ascii_case(given))
}

pub fn has_sheets(path: &str) -> bool {
    has_extension(path, &["xlsx", "xlsm", "xls", "ods", "xlsb", "numbers"])
}

pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// A sheet is named as a CSV file in a folder that is its workbook.
pub fn sheet_path(workbook: &str, sheet: &str) -> String {
    format!("{workbook}/{}.csv", sheet.replace(['/', '\\'], " "))
}

/// How a message names a file or a sheet.
pub fn shown_name(path: &str) -> String {
    let mut parts = path.rsplit(['/', '\\']);
    match (parts.next().and_then(|name| name.strip_suffix(".csv")), parts.next()) {
        (Some(sheet), Some(book)) if has_sheets(book) => format!("{book}{SHEET}{sheet}"),
        _ => base_name(path).to_owned(),
    }
}
