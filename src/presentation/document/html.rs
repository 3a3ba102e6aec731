//! Text as HTML.

pub fn escaped(text: &str) -> String {
    let marks = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    marks.iter().fold(text.to_owned(), |text, &(mark, entity)| text.replace(mark, entity))
}

/// `opening` is the element's name and attributes, and `content` is HTML already.
pub fn element(opening: &str, content: &str) -> String {
    format!("<{opening}>{content}</{}>", opening.split(' ').next().unwrap_or_default())
}

/// An element that holds only text.
pub fn tag(opening: &str, text: &str) -> String {
    element(opening, &escaped(text))
}
