//! From bytes to text, however they were saved.

use encoding_rs::{Encoding, MACINTOSH, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug, thiserror::Error)]
#[error("this is not a text file, or it is damaged")]
pub struct NotText;

/// Text with `\n` line ends, and the name of the code page if one had to be assumed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>), NotText> {
    let has_mac_line_ends = bytes.contains(&b'\r') && !bytes.contains(&b'\n');
    let (encoding, is_assumed) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => (encoding, false),
        (None, [0, 1..=255, ..]) => (UTF_16BE, false),
        (None, [1..=255, 0, ..]) => (UTF_16LE, false),
        _ if str::from_utf8(bytes).is_ok() => (encoding_rs::UTF_8, false),
        _ => (if has_mac_line_ends { MACINTOSH } else { WINDOWS_1252 }, true),
    };
    let (text, _, is_damaged) = match is_assumed && is_mostly_utf8(bytes) {
        true => (mixed(bytes, encoding).into(), encoding, false),
        false => encoding.decode(bytes),
    };
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if is_damaged || text.contains(['\0', '\u{1}']) {
        return Err(NotText);
    }
    Ok((text.replace("\r\n", "\n").replace('\r', "\n"), is_assumed.then(|| encoding.name())))
}

/// Accented letters in a code page are hardly ever valid UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    letters.count() >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// UTF-8 into which some text was pasted in a code page.
fn mixed(bytes: &[u8], code_page: &'static Encoding) -> String {
    let decoded = |stray| code_page.decode_without_bom_handling(stray).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), decoded(chunk.invalid())]).collect()
}
