//! Text files as editors save them. Some hold secrets, so every buffer is wiped, and none is regrown.

use std::io::{self, Read};

use zeroize::Zeroizing;

#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error("{0}")]
    Io(io::Error),
    #[error("it is larger than the limit of {limit} bytes")]
    TooLarge { limit: usize },
    #[error("line {line} is neither UTF-8 nor UTF-16")]
    Encoding { line: usize },
}

/// Reads UTF-8 or UTF-16, drops a byte-order mark, and ends every line with LF alone.
pub(crate) fn read(source: impl Read, limit: usize) -> Result<Zeroizing<String>, TextError> {
    let mut bytes = Zeroizing::new(Vec::with_capacity(limit + 1));
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(TextError::Io)?;
    if bytes.len() > limit {
        return Err(TextError::TooLarge { limit });
    }
    // Our files start with an ASCII character, so a zero byte beside it gives UTF-16 away.
    match bytes.as_slice() {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => {
            collect(utf16(&bytes, u16::from_le_bytes), bytes.len())
        }
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => {
            collect(utf16(&bytes, u16::from_be_bytes), bytes.len())
        }
        _ => collect(utf8(&bytes), bytes.len()),
    }
}

/// Whether `text` is shaped like a recovery phrase or a private key, and so must not be shown.
pub(crate) fn resembles_secret(text: &str) -> bool {
    let last = text.rsplit('/').next().unwrap_or(text).trim();
    let digits = last.strip_prefix("0x").unwrap_or(last);
    let is_hex = digits.len() >= 48 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let words = last.split(|c: char| c.is_whitespace() || c == ',');
    is_hex || words.filter(|word| !word.is_empty()).count() >= 8
}

fn utf8(bytes: &[u8]) -> impl Iterator<Item = Option<char>> {
    bytes.utf8_chunks().flat_map(|chunk| {
        let invalid = chunk.invalid().iter().map(|_| None);
        chunk.valid().chars().map(Some).chain(invalid)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> impl Iterator<Item = Option<char>> {
    let (pairs, odd) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(Result::ok)
        .chain(odd.iter().map(|_| None))
}

fn collect(
    chars: impl Iterator<Item = Option<char>>,
    encoded_len: usize,
) -> Result<Zeroizing<String>, TextError> {
    let mut text = Zeroizing::new(String::with_capacity(2 * encoded_len));
    let mut last = None;
    for c in chars.skip_while(|c| *c == Some('\u{feff}')) {
        let c = c.ok_or_else(|| TextError::Encoding {
            line: text.matches('\n').count() + 1,
        })?;
        match (last.replace(c), c) {
            (Some('\r'), '\n') => {}
            (_, '\r') => text.push('\n'),
            _ => text.push(c),
        }
    }
    Ok(text)
}
