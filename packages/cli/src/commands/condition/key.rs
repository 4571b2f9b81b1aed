//! From a contract's raw key back to a reading, as cw-storage-plus lays keys out.
//!
//! A key does not say what type it had, so this guesses. Every guess stands for the same bytes.

use cosmwasm_std::to_hex;
use lookout_condition::limits::MAX_TEXT_BYTES;
use serde_json::Value;

/// The name of the map that a key belongs to.
pub fn map_of(key: &[u8]) -> Option<&str> {
    text(split(key)?.0)
}

/// The name of the item that a key is.
pub fn item_of(key: &[u8]) -> Option<&str> {
    text(key)
}

/// The line that reads the key, in printable ASCII. `None` if no condition can read it.
pub fn read_line(contract: &str, key: &[u8]) -> Option<String> {
    let raw = || {
        let (address, key) = (
            format!("{{ raw_address = {} }}", quote(contract)),
            to_hex(key),
        );
        format!(r#"store = "wasm", key = ["03", {address}, "{key}"], encoding = "hex""#)
    };
    let named = place(key).map(|place| format!("contract = {}, {place}", quote(contract)));
    let forms = named.into_iter().chain([raw()]);
    (forms.map(|form| format!("read.x = {{ {form} }}"))).find(|line| compiles(line))
}

fn place(key: &[u8]) -> Option<String> {
    if let Some(item) = item_of(key) {
        return Some(format!("item = {}", quote(item)));
    }
    let (map, (_, mut rest)) = (quote(map_of(key)?), split(key)?);
    let mut parts = vec![];
    while let Some((first, others)) = split(rest) {
        parts.push(part(first));
        rest = others;
    }
    parts.push(part(rest));
    Some(match parts.as_slice() {
        [only] => format!("map = {map}, key = {only}"),
        _ => format!("map = {map}, key = [{}]", parts.join(", ")),
    })
}

/// A part that stands behind its length, and what follows it. Neither is empty.
fn split(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (part, rest) = rest.split_at_checked(u16::from_be_bytes(*length).into())?;
    (!part.is_empty() && !rest.is_empty()).then_some((part, rest))
}

fn part(bytes: &[u8]) -> String {
    if let Some(text) = text(bytes) {
        return quote(text);
    }
    let number = || (bytes.iter()).fold(0, |sum: u128, byte| sum << 8 | u128::from(*byte));
    match bytes.len() {
        // TOML has no larger integer.
        width @ (1 | 2 | 4 | 8 | 16) if i64::try_from(number()).is_ok() => {
            format!("{{ u{} = {} }}", width * 8, number())
        }
        _ => format!("{{ hex = \"{}\" }}", to_hex(bytes)),
    }
}

fn text(bytes: &[u8]) -> Option<&str> {
    let is_plain = bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
    let is_text = is_plain && (1..=MAX_TEXT_BYTES).contains(&bytes.len());
    str::from_utf8(bytes).ok().filter(|_| is_text)
}

/// For printable ASCII, a JSON string is a TOML string.
fn quote(text: &str) -> String {
    Value::from(text).to_string()
}

/// The language has the limits, so it is asked.
fn compiles(line: &str) -> bool {
    let file = format!("[[conditions]]\nname = 'x'\nalert_if = 'missing(x)'\n{line}");
    lookout_language::compile(&file).is_ok()
}

#[cfg(test)]
mod tests {
    use super::read_line;

    const CONTRACT: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";

    fn line(key: &[u8]) -> String {
        read_line(CONTRACT, key).unwrap()
    }

    #[test]
    fn items_maps_tuples_and_numbers_are_told_apart() {
        for (key, end) in [
            (&b"token_info"[..], r#"item = "token_info" }"#),
            (b"\0\x07balanceann", r#"map = "balance", key = "ann" }"#),
            (
                b"\0\x01m\0\x03annbob",
                r#"map = "m", key = ["ann", "bob"] }"#,
            ),
            (b"\0\x01m\0\0\0\0\0\0\x01\x02", "key = { u64 = 258 } }"),
            (b"\0\x01m\xff\xfe\xfd", r#"key = { hex = "fffefd" } }"#),
            (b"\x1b[2J", r#""1b5b324a"], encoding = "hex" }"#),
        ] {
            assert!(line(key).ends_with(end), "{}", line(key));
        }
    }

    #[test]
    fn whatever_the_key_its_line_is_printable_and_reads_that_key() {
        let alphabet = [0, 1, 2, b'"', b'\\', b'a', 0x1b, 0xff];
        for number in 0..4096_usize {
            let tail = [0, 3, 6, 9].map(|shift| alphabet[(number >> shift) % 8]);
            let start: &[u8] = [&b""[..], b"\0\x01m", b"\0\x01m\xff\xff\xff\xff"][number % 3];
            let key = [start, &tail].concat();
            let line = line(&key);
            assert!(line.bytes().all(|byte| (b' '..=b'~').contains(&byte)));
            let file = format!("[[conditions]]\nname = 'a'\nalert_if = 'missing(x)'\n{line}");
            let places = lookout_language::compile(&file).unwrap().conditions[0].places();
            // The store's prefix, and an address of 20 bytes.
            assert_eq!(places[0].key[21..], key, "{line}");
        }
    }

    #[test]
    fn a_key_that_is_too_long_has_no_line() {
        assert_eq!(read_line(CONTRACT, &[b'a'; 600]), None);
    }
}
