//! Reads binary data that may have been saved as hex or base64.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};

/// Room for the largest evidence as spaced hex in UTF-16.
const MAX_BYTES: u64 = 1024 * 1024;
const BYTE_ORDER_MARK: char = '\u{feff}';
/// Hex with a typo is valid base64 too. But real base64 has far more characters that hex lacks.
const MAX_TYPOS: usize = 8;

#[derive(clap::Args)]
pub struct Input {
    /// Hex, with or without 0x, base64 or raw bytes; `-` reads standard input
    file: PathBuf,
}

impl Input {
    pub fn read(&self) -> Result<Vec<u8>> {
        let bytes = self.contents().and_then(decode);
        bytes.with_context(|| format!("cannot read {self}"))
    }

    fn is_stdin(&self) -> bool {
        self.file.as_os_str() == "-"
    }

    fn contents(&self) -> Result<Vec<u8>> {
        let source: Box<dyn Read> = if self.is_stdin() {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(&self.file)?)
        };
        let mut contents = Vec::new();
        let size = source.take(MAX_BYTES + 1).read_to_end(&mut contents)?;
        ensure!(
            size as u64 <= MAX_BYTES,
            "it is over the limit of {MAX_BYTES} bytes"
        );
        Ok(contents)
    }
}

impl From<PathBuf> for Input {
    fn from(file: PathBuf) -> Self {
        Self { file }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() {
            return f.write_str("standard input");
        }
        self.file.display().fmt(f)
    }
}

/// Text must be hex or base64, so that a typo is named instead of being taken for raw bytes.
fn decode(contents: Vec<u8>) -> Result<Vec<u8>> {
    let bytes = match as_text(&contents) {
        Some(text) if resembles_hex(&text) => from_hex(&text)?,
        Some(text) => from_base64(&text)?,
        None => contents,
    };
    ensure!(!bytes.is_empty(), "it is empty");
    Ok(bytes)
}

/// Signed binary formats hold zeros or other control bytes, which text does not.
fn as_text(contents: &[u8]) -> Option<String> {
    let utf8 = str::from_utf8(contents).ok().map(str::to_owned);
    let utf16 = [u16::from_le_bytes, u16::from_be_bytes].map(|unit| as_utf16(contents, unit));
    let mut readings = [utf8].into_iter().chain(utf16).flatten();
    readings.find(|text| text.chars().all(|c| c.is_whitespace() || !c.is_control()))
}

/// Almost any bytes decode as UTF-16, so it takes a byte-order mark or pure ASCII to be believed.
fn as_utf16(contents: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = contents.as_chunks() else {
        return None;
    };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok()
        .filter(|text| text.starts_with(BYTE_ORDER_MARK) || text.is_ascii())
}

fn resembles_hex(text: &str) -> bool {
    let others = characters(text).filter(|(c, _)| !c.is_ascii_hexdigit());
    others.count() <= MAX_TYPOS
}

/// Each with its place, leaving out white space and the quotes that a copy from JSON has.
fn characters(text: &str) -> impl Iterator<Item = (char, Place)> {
    let lines = text.trim_start_matches(BYTE_ORDER_MARK).lines().zip(1..);
    lines
        .flat_map(|(text, line)| {
            (text.chars().zip(1..)).map(move |(c, column)| (c, Place { line, column }))
        })
        .filter(|(c, _)| !c.is_whitespace() && *c != '"')
}

struct Place {
    line: usize,
    column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

fn from_hex(text: &str) -> Result<Vec<u8>> {
    let mut digits = String::new();
    let mut prefixed = false;
    for (character, place) in characters(text) {
        match character {
            'x' | 'X' if digits == "0" && !prefixed => {
                digits.clear();
                prefixed = true;
            }
            _ if character.is_ascii_hexdigit() => digits.push(character),
            _ => bail!("{place}: {character:?} is not a hex digit"),
        }
    }
    let count = digits.len();
    ensure!(
        count.is_multiple_of(2),
        "it has {count} hex digits, and each byte takes two"
    );
    cosmwasm_std::from_hex(digits).map_err(|error| anyhow!("{error}"))
}

/// In the usual alphabet or in that for URLs, with or without padding.
fn from_base64(text: &str) -> Result<Vec<u8>> {
    let usual = characters(text).map(|(character, place)| match character {
        '-' => Ok('+'),
        '_' => Ok('/'),
        '+' | '/' | '=' => Ok(character),
        _ if character.is_ascii_alphanumeric() => Ok(character),
        _ => bail!("{place}: {character:?} belongs to neither hex nor base64"),
    });
    cosmwasm_std::from_base64(usual.collect::<Result<String>>()?)
        .map_err(|_| anyhow!("it is neither hex nor whole base64; a part may be missing"))
}
