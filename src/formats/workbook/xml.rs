//! The zipped XML of which `.xlsx` and `.ods` files are made.

use super::error::{Result, Unreadable, damaged};
use crate::formats::limits::Budget;
use quick_xml::events::{BytesStart, Event};
use std::io::Read;

pub type Archive<'a> = zip::ZipArchive<std::io::Cursor<&'a [u8]>>;
type OnEvent<'a> = &'a mut dyn FnMut(Event) -> Result<()>;
type OnElement<'a> = &'a mut dyn FnMut(&str, &BytesStart);

/// Each style takes far more memory than its tag.
const MOST_STYLE_BYTES: u64 = 4 << 20;

/// Refuses a workbook that would unpack to too much, without keeping any of it.
pub fn measure(archive: &mut Archive, budget: &mut Budget) -> Result<()> {
    let mut declared = 0_u64;
    for index in 0..archive.len() {
        declared = declared.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    budget.check(declared.try_into().unwrap_or(usize::MAX))?;
    // The sizes that a zip declares cannot be trusted.
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let is_styles = part.name_raw().to_ascii_lowercase().ends_with(b"styles.xml");
        let size = std::io::copy(&mut budget.cap(part), &mut std::io::sink()).map_err(damaged)?;
        budget.take(size as usize)?;
        if is_styles && size > MOST_STYLE_BYTES {
            return Err(Unreadable::Styles { megabytes: MOST_STYLE_BYTES >> 20 });
        }
    }
    Ok(())
}

/// The name of a part, which some programs write in another case or with backslashes.
fn index_of(archive: &mut Archive, path: &str) -> Option<usize> {
    let plain = |name: &[u8]| String::from_utf8_lossy(name).replace('\\', "/");
    let (exact, count) = (archive.index_for_name(path), archive.len());
    let mut name = |index| archive.by_index_raw(index).map(|part| plain(part.name_raw()));
    exact.or_else(|| (0..count).find(|&at| name(at).is_ok_and(|it| it.eq_ignore_ascii_case(path))))
}

/// Tells `visit` each event of a part. An empty element has a start and an end.
pub fn walk(archive: &mut Archive, path: &str, visit: OnEvent) -> Result<()> {
    let index = index_of(archive, path).ok_or_else(|| damaged(format!("{path} is missing")))?;
    let mut bytes = Vec::new();
    archive.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    let mut reader = quick_xml::Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => visit(event)?,
        }
    }
}

/// Tells `visit` each element of a part, after its name without a prefix.
pub fn elements(archive: &mut Archive, path: &str, visit: OnElement) -> Result<()> {
    walk(archive, path, &mut |event| {
        if let Event::Start(element) = event {
            visit(element.local_name().as_ref(), &element);
        }
        Ok(())
    })
}

/// `name` may be given with its prefix or without.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes.with_checks(false).map_while(Result::ok).find(|attribute| {
        attribute.key.as_ref() == name || attribute.key.local_name().as_ref() == name
    })?;
    quick_xml::escape::unescape(&found.value).ok().map(String::from)
}

pub fn count(element: &BytesStart, name: &str) -> Option<usize> {
    let count: u64 = attribute(element, name)?.trim().parse().ok()?;
    // Sums of these must not overflow, and none above a sheet's size means anything else.
    Some(count.min(1 << 24) as usize)
}

pub fn is_set(element: &BytesStart, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}
