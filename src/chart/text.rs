//! The room that text takes, where no browser is at hand to measure it.

/// The width of bold type over that of plain.
pub const BOLD: f64 = 1.16;

/// In multiples of the size. These are a little over the widths of DejaVu Sans, which is about as
/// wide as a system's font gets.
fn advance(letter: char) -> f64 {
    match letter {
        'i' | 'j' | 'l' | '\'' | 'I' | 'J' => 0.29,
        ' ' | '.' | ',' | ':' | ';' | '/' => 0.33,
        'f' | 't' | '(' | ')' | '[' | ']' | '-' | '!' => 0.395,
        'r' => 0.415,
        's' | 'z' | '?' | '"' | '*' | '_' | '–' | '“' | '”' => 0.53,
        'c' | 'F' | 'L' => 0.56,
        'a' | 'e' | 'k' | 'o' | 'v' | 'x' | 'y' | 'P' | 'T' => 0.615,
        'm' | 'M' | 'W' | '%' | '@' | '…' | '—' => 1.0,
        'w' | '+' | '<' | '=' | '>' | '~' | '#' | '^' | '×' | '±' | '−' => 0.84,
        'a'..='z' | '0'..='9' | 'E' | 'S' => 0.64,
        _ if letter.is_ascii() => 0.79,
        ..'\u{2e80}' => 1.0,
        _ => 1.3,
    }
}

/// It errs on the wide side.
pub fn estimate_width(text: &str, size: f64) -> f64 {
    text.chars().map(advance).sum::<f64>() * size
}

/// Breaks text into lines no wider than `room`: between words, or within one that is wider itself.
pub fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), f64::INFINITY);
    for word in text.split_whitespace() {
        let fits = used + advance(' ') * size + estimate_width(word, size) <= room;
        used = if fits { used } else { f64::INFINITY };
        for letter in fits.then_some(' ').into_iter().chain(word.chars()) {
            used += advance(letter) * size;
            match lines.last_mut().filter(|_| fits || used <= room) {
                Some(line) => line.push(letter),
                None => {
                    lines.push(letter.into());
                    used = advance(letter) * size;
                }
            }
        }
    }
    lines
}
