//! The single-file page with a host's own stocks inside. See "Packed pages" in docs/page.md.

use super::document::PlainSection;
use crate::assessment::File;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "otolith pack";
const VERSION: u32 = 1;
const SLOT: &str = r#"<script id="pack" type="application/json">"#;
const SCRIPT_END: &str = "</script>";
/// Around what is shown of the packed stocks where no script runs.
const PLAIN: [&str; 2] = ["<!-- packed -->", "<!-- /packed -->"];

/// The text has no place for a pack.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("this is not Otolith's single-file page")]
pub struct NotAPage;

/// What a packed page holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pack {
    format: String,
    version: u32,
    /// The address that it opens at; without one, its first stock's.
    pub start: Option<String>,
    /// In the order of the page's list.
    pub stocks: Vec<PackedStock>,
}

/// A bundled stock has an id and no files. A host's own has files, from which its id follows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PackedStock {
    /// Its name in the address.
    pub id: Option<String>,
    /// Its name for a reader.
    pub name: String,
    /// Its tables.
    pub files: Vec<PackedFile>,
    /// Those of its base study.
    pub refits: Option<PackedRefits>,
    /// Each is the settings of an option, as in an address.
    pub pins: Vec<String>,
}

/// A file inside a page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PackedFile {
    /// Without folders.
    pub name: String,
    /// Its bytes.
    pub base64: String,
}

/// Refits that were run ahead of time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PackedRefits {
    /// How many.
    pub trials: usize,
    /// As text, which JavaScript too can read whole.
    pub seed: String,
    /// A compact saved ensemble.
    pub base64: String,
}

impl From<&File> for PackedFile {
    fn from(file: &File) -> Self {
        // The host's folders are no business of those who get the page.
        let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
        Self { name: name.to_owned(), base64: BASE64_STANDARD.encode(&file.bytes) }
    }
}

impl PackedRefits {
    /// From a seed, a count of trials, and their compact file.
    pub fn new((seed, trials): (u64, usize), compact: &[u8]) -> Self {
        Self { trials, seed: seed.to_string(), base64: BASE64_STANDARD.encode(compact) }
    }
}

impl Pack {
    /// In the current version of the format.
    pub fn new(start: Option<String>, stocks: Vec<PackedStock>) -> Self {
        Self { format: FORMAT.to_owned(), version: VERSION, start, stocks }
    }

    /// `page` is `otolith.html`, packed before or not; what it held is replaced.
    pub fn fill(&self, page: &str) -> Result<String, NotAPage> {
        self.fill_showing(page, &[])
    }

    /// The same, with what is shown of the stocks where the page cannot run.
    pub fn fill_showing(&self, page: &str, sections: &[PlainSection]) -> Result<String, NotAPage> {
        // With no `<` in it, no name can end the element.
        let json = serde_json::json!(self).to_string().replace('<', "\\u003c");
        let page = with_between(page, [SLOT, SCRIPT_END], &json).ok_or(NotAPage)?;
        let html = String::from_iter(sections.iter().map(|section| section.0.as_str()));
        // The page of an earlier release has no place for them.
        Ok(with_between(&page, PLAIN, &html).unwrap_or(page))
    }
}

fn with_between(page: &str, [start, end]: [&str; 2], content: &str) -> Option<String> {
    let (head, rest) = page.split_once(start)?;
    Some([head, start, content, end, rest.split_once(end)?.1].concat())
}
