//! A table of runs that is kept apart from its stock.

use crate::assessment::{File, Opened, Problem, Problems};
use crate::formats::disk::{self, unreadable};
use crate::formats::limits::Budget;
use crate::formats::tables::identify::{is_table_file, table_name};
use crate::formats::tables::read::read_plain;
use crate::formats::tables::schema::{ALTERNATIVE, PUBLISHED, SENSITIVITIES};
use std::path::Path;

/// Takes the runs from `path`, in place of the stock's own, with the `alternative_*.csv` and the
/// `published.csv` beside it.
pub fn attach(opened: &mut Opened, path: &Path) -> Result<(), Problems> {
    let mut budget = Budget::BYTES;
    let mut table = load(path, &mut budget)?;
    if table_name(&table.name) != SENSITIVITIES.name {
        table.name = format!("{} ({})", SENSITIVITIES.name, table.name);
    }
    if super::read::parse(&table)?.runs.is_empty() {
        return Err(Problem::in_file(&table.name, "this table has no rows").into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let mut files = vec![table];
    for entry in folder.read_dir().map_err(|error| unreadable(folder, &error))? {
        let beside = entry.map_err(|error| unreadable(folder, &error))?.path();
        let name = beside.to_string_lossy();
        let table = table_name(&name);
        if is_table_file(&name) && (table.starts_with(ALTERNATIVE) || table == PUBLISHED.name) {
            files.push(load(&beside, &mut budget)?);
        }
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    let replaced = Vec::from_iter(files.iter().map(|file| table_name(&file.name)));
    opened.files.retain(|old| !replaced.contains(&table_name(&old.name)));
    opened.files.extend(files);
    opened.published = read_plain(&opened.files)?.published;
    Ok(())
}

fn load(path: &Path, budget: &mut Budget) -> Result<File, Problem> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Ok(File::new(&*name, disk::read(path, &name, budget)?))
}
