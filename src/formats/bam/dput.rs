//! The part of R's `dput` syntax in which BAM writes its output. Nothing is evaluated.

/// BAM's own files nest 7 calls deep.
const DEEPEST: usize = 64;
const MOST_NUMBERS: usize = 8_000_000;
/// Lists, vectors, names and texts together.
const MOST_ITEMS: usize = 400_000;
const LONGEST_LIST: usize = 2000;
const LONGEST_NAME: usize = 200;

#[derive(Debug, Default)]
pub struct Value {
    /// `NA` is NaN.
    pub numbers: Vec<f64>,
    pub texts: Vec<String>,
    pub items: Vec<Value>,
    /// With `_` written as `.`, since BAM's programs use either.
    pub names: Vec<String>,
    /// Of a matrix, whose numbers run down its columns.
    shape: Option<(usize, usize)>,
    /// Of its rows and columns; NaN for a label that is not a number.
    labels: [Vec<f64>; 2],
}

pub struct Matrix {
    pub row_labels: Vec<f64>,
    pub column_labels: Vec<f64>,
    pub rows: Vec<Vec<f64>>,
}

#[derive(Debug, thiserror::Error)]
pub enum SyntaxError {
    #[error("ends early, so it was probably cut short")]
    EarlyEnd,
    #[error("has \"{}\" in place of {wanted}", found.escape_ascii())]
    Unexpected { found: u8, wanted: &'static str },
    #[error("has a quotation mark that is never closed")]
    OpenQuote,
    #[error("\"{0:.40}\" is not a number")]
    NotNumber(String),
    #[error("calls \"{0:.40}\", which BAM's output never does")]
    Function(String),
    #[error("has two names for one value")]
    TwoNames,
    #[error("is nested more than {DEEPEST} deep")]
    TooDeep,
    #[error("has a list of more than {LONGEST_LIST} items")]
    LongList,
    #[error("holds more than {MOST_ITEMS} items")]
    TooManyItems,
    #[error("holds more than {MOST_NUMBERS} numbers")]
    TooManyNumbers,
}

impl Value {
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.names.iter().map(String::as_str).zip(&self.items)
    }

    fn position(&self, name: &str) -> Option<usize> {
        let exact = self.names.iter().position(|known| known == name);
        exact.or_else(|| self.names.iter().position(|known| known.eq_ignore_ascii_case(name)))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.items.get(self.position(name)?)
    }

    /// A finite entry of a list or of a named vector.
    pub fn number(&self, name: &str) -> Option<f64> {
        let position = self.position(name)?;
        let listed = self.items.get(position).and_then(|item| item.numbers.first());
        listed.or(self.numbers.get(position)).copied().filter(|number| number.is_finite())
    }

    pub fn matrix(&self) -> Option<Matrix> {
        let (rows, columns) = self.shape?;
        let [row_labels, column_labels] = self.labels.clone();
        let row = |row| (0..columns).map(|column| self.numbers[column * rows + row]).collect();
        Some(Matrix { row_labels, column_labels, rows: (0..rows).map(row).collect() })
    }
}

/// An error comes after its line.
pub fn parse(bytes: &[u8]) -> Result<Value, (usize, SyntaxError)> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let mut parser = Parser { bytes, at: 0, numbers: 0, items: 0 };
    let line = |at: usize| 1 + bytes.iter().take(at).filter(|&&byte| byte == b'\n').count();
    let mut value = Value::default();
    let fault = match parser.value(&mut value, 0) {
        Ok(_) if parser.peek().is_none() => return Ok(value),
        Ok(_) => parser.unexpected("the end of the file"),
        Err(cause) => cause,
    };
    Err((line(parser.at), fault))
}

struct Parser<'a> {
    bytes: &'a [u8],
    at: usize,
    numbers: usize,
    items: usize,
}

/// Also the ways in which R and C write a number that is missing.
fn number(word: &str) -> Option<f64> {
    word.strip_suffix('L').unwrap_or(word).parse().ok().or_else(|| match word {
        "TRUE" | "T" => Some(1.0),
        "FALSE" | "F" => Some(0.0),
        _ => (word == "NA" || word.starts_with("NA_") || word.contains(".#")).then_some(f64::NAN),
    })
}

impl<'a> Parser<'a> {
    /// The next byte that is neither space nor comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b'#' => drop(self.take_while(|byte| byte != b'\n' && byte != b'\r')),
                byte if byte.is_ascii_whitespace() => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn take_while(&mut self, goes_on: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        let length = rest.iter().position(|&byte| !goes_on(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn accept(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn unexpected(&mut self, wanted: &'static str) -> SyntaxError {
        self.peek().map_or(SyntaxError::EarlyEnd, |found| SyntaxError::Unexpected { found, wanted })
    }

    fn count_item(&mut self) -> Result<(), SyntaxError> {
        self.items += 1;
        if self.items > MOST_ITEMS { Err(SyntaxError::TooManyItems) } else { Ok(()) }
    }

    fn word(&mut self) -> &'a str {
        self.peek();
        let is_part = |byte: u8| byte.is_ascii_alphanumeric() || b"._-+#".contains(&byte);
        str::from_utf8(self.take_while(is_part)).unwrap_or_default()
    }

    fn quoted(&mut self) -> Result<Option<String>, SyntaxError> {
        let Some(quote @ (b'"' | b'\'' | b'`')) = self.peek() else { return Ok(None) };
        self.count_item()?;
        let (mut text, mut rest) = (Vec::new(), self.bytes[self.at + 1..].iter());
        loop {
            match *rest.next().ok_or(SyntaxError::OpenQuote)? {
                byte if byte == quote => break,
                b'\\' => text.extend(rest.next()),
                byte => text.push(byte),
            }
        }
        self.at = self.bytes.len() - rest.len();
        text.truncate(LONGEST_NAME);
        Ok(Some(String::from_utf8_lossy(&text).replace(char::is_control, " ")))
    }

    /// Adds the next value to `into`, as `c` would. If it turns out to be a name, returns that.
    fn value(&mut self, into: &mut Value, depth: usize) -> Result<Option<String>, SyntaxError> {
        let as_name = |text: &str| Some(text.chars().take(LONGEST_NAME).collect::<String>());
        if let Some(text) = self.quoted()? {
            if self.accept(b'=') {
                return Ok(as_name(&text));
            }
            into.texts.push(text);
            return Ok(None);
        }
        let word = self.word();
        match (self.peek(), word) {
            (None, _) if depth > 0 => return Err(SyntaxError::EarlyEnd),
            (_, "") => return Err(self.unexpected("a value")),
            _ if self.accept(b'=') => return Ok(as_name(word)),
            // C on Windows writes `-nan(ind)`.
            (Some(b'('), "nan" | "-nan") => {
                self.take_while(|byte| byte != b')');
                self.accept(b')');
                into.numbers.push(f64::NAN);
            }
            _ if self.accept(b'(') => self.call(word, into, depth + 1)?,
            (_, "NULL") => {}
            _ => self.numbers_from(word, &mut into.numbers)?,
        }
        Ok(None)
    }

    /// One number, or a range such as `1:20`.
    fn numbers_from(&mut self, word: &str, into: &mut Vec<f64>) -> Result<(), SyntaxError> {
        let read = |word: &str| number(word).ok_or_else(|| SyntaxError::NotNumber(word.into()));
        let first = read(word)?;
        let span = if self.accept(b':') { read(self.word())? - first } else { 0.0 };
        let count = (span.abs() as usize).saturating_add(1);
        self.numbers = self.numbers.saturating_add(count);
        if self.numbers > MOST_NUMBERS {
            return Err(SyntaxError::TooManyNumbers);
        }
        into.extend((0..count).map(|step| first + (step as f64).copysign(span)));
        Ok(())
    }

    fn call(&mut self, function: &str, into: &mut Value, depth: usize) -> Result<(), SyntaxError> {
        if depth > DEEPEST {
            return Err(SyntaxError::TooDeep);
        }
        let is_empty = ["character", "numeric", "integer", "logical"].contains(&function);
        if !is_empty && !["c", "list", "structure"].contains(&function) {
            return Err(SyntaxError::Function(function.to_owned()));
        }
        let mut is_first = true;
        while !self.accept(b')') {
            if !is_first && !self.accept(b',') {
                return Err(self.unexpected("a comma"));
            }
            let mut argument = Value::default();
            let is_joined = function == "c" || (function == "structure" && is_first);
            let target = if is_joined { &mut *into } else { &mut argument };
            let name = self.value(target, depth)?;
            if name.is_some() && self.value(target, depth)?.is_some() {
                return Err(SyntaxError::TwoNames);
            }
            if name.is_some() || !is_joined {
                self.count_item()?;
            }
            match (function, name) {
                ("list", name) => {
                    into.names.push(name.unwrap_or_default().replace('_', "."));
                    into.items.push(argument);
                }
                ("c", Some(name)) => into.names.push(name.replace('_', ".")),
                ("structure", Some(name)) => attribute(into, &name, &argument),
                _ => {}
            }
            if into.items.len().max(into.names.len()) > LONGEST_LIST && function != "structure" {
                return Err(SyntaxError::LongList);
            }
            is_first = false;
        }
        Ok(())
    }
}

fn labels(given: &Value) -> Vec<f64> {
    let parsed = given.texts.iter().map(|text| text.trim().parse().unwrap_or(f64::NAN));
    given.numbers.iter().copied().chain(parsed).collect()
}

fn attribute(value: &mut Value, name: &str, given: &Value) {
    match (name, &given.numbers[..], &given.items[..]) {
        (".Names" | "names", ..) => {
            let names = given.texts.iter().take(LONGEST_LIST);
            value.names = names.map(|name| name.replace('_', ".")).collect();
        }
        (".Dim" | "dim", &[rows, columns], _) => {
            let shape = (rows as usize, columns as usize);
            let cells = shape.0.checked_mul(shape.1).filter(|&cells| cells > 0);
            value.shape = (cells == Some(value.numbers.len())).then_some(shape);
        }
        (".Dimnames" | "dimnames", _, [rows, columns]) => {
            value.labels = [rows, columns].map(labels);
        }
        _ => {}
    }
}
