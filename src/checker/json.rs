//! A strict JSON parser: no duplicate keys, and no numbers but small whole ones.

use std::collections::BTreeMap;

use super::fault::{Fault, FaultKind, Result};
use super::limits;

pub enum Json {
    Null,
    Bool(bool),
    Count(usize),
    Text(String),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

pub fn parse(text: &str) -> Result<Json> {
    limits::BYTES.check(text.len())?;
    let mut parser = Parser { text, rest: text.trim_start_matches('\u{feff}'), values: 0 };
    let value = parser.value(0)?;
    parser.skip_blanks();
    if parser.rest.is_empty() { Ok(value) } else { Err(parser.fault("text follows the certificate")) }
}

/// The start of a text from the file, with nothing in it that could act on a terminal.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(80).collect::<String>())
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    values: usize,
}

impl Parser<'_> {
    fn fault(&self, cause: &str) -> Fault {
        let line = 1 + self.text[..self.text.len() - self.rest.len()].matches('\n').count();
        let cause = if self.rest.is_empty() { "the file ends early: it is empty or cut off" } else { cause };
        Fault::new(FaultKind::Malformed, cause).at(&format!("line {line}"))
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
    }

    fn accept(&mut self, token: &str) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.accept(token) { Ok(()) } else { Err(self.fault(&format!("expected `{token}`"))) }
    }

    /// Items with commas between them, up to the closing bracket.
    fn items(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if self.accept(close) {
            return Ok(());
        }
        item(self)?;
        while self.accept(",") {
            item(self)?;
        }
        self.expect(close)
    }

    fn value(&mut self, depth: usize) -> Result<Json> {
        self.values += 1;
        limits::VALUES.check(self.values)?;
        limits::NESTING.check(depth)?;
        if self.accept("\"") {
            return self.string().map(Json::Text);
        }
        if self.accept("[") {
            let mut list = Vec::new();
            self.items("]", |parser| parser.value(depth + 1).map(|item| list.push(item)))?;
            return Ok(Json::List(list));
        }
        if self.accept("{") {
            let mut object = BTreeMap::new();
            self.items("}", |parser| {
                parser.expect("\"")?;
                let key = parser.string()?;
                if object.contains_key(&key) {
                    return Err(parser.fault(&format!("the key {} is given twice", quoted(&key))));
                }
                parser.expect(":")?;
                object.insert(key, parser.value(depth + 1)?);
                Ok(())
            })?;
            return Ok(Json::Object(object));
        }
        for (word, value) in [("null", Json::Null), ("true", Json::Bool(true)), ("false", Json::Bool(false))] {
            if self.accept(word) {
                return Ok(value);
            }
        }
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        let plain = !rest.starts_with(['.', 'e', 'E']) && (digits == "0" || !digits.starts_with('0'));
        let count = digits.parse().ok().filter(|_| plain);
        let count =
            count.ok_or_else(|| self.fault("expected a JSON value, with numbers other than counts in quotes"))?;
        self.rest = rest;
        Ok(Json::Count(count))
    }

    fn character(&mut self) -> Result<char> {
        let next = self.rest.chars().next().filter(|c| *c >= ' ');
        let next = next.ok_or_else(|| self.fault("a string is not closed"))?;
        self.rest = &self.rest[next.len_utf8()..];
        Ok(next)
    }

    /// What follows an opening quote. Escapes stand for UTF-16 units.
    fn string(&mut self) -> Result<String> {
        let mut units = Vec::new();
        loop {
            match self.character()? {
                '"' => return String::from_utf16(&units).map_err(|_| self.fault("half a surrogate pair")),
                '\\' => units.push(self.escape()?.ok_or_else(|| self.fault("an unknown escape"))?),
                other => units.extend_from_slice(other.encode_utf16(&mut [0; 2])),
            }
        }
    }

    fn escape(&mut self) -> Result<Option<u16>> {
        let letter = self.character()?;
        if letter != 'u' {
            return Ok("\"\\/bfnrt".find(letter).map(|index| b"\"\\/\x08\x0c\n\r\t"[index].into()));
        }
        let digits = (0..4).map(|_| self.character()).collect::<Result<String>>()?;
        Ok(u16::from_str_radix(&digits, 16).ok().filter(|_| !digits.starts_with('+')))
    }
}
