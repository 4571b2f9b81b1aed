//! Cutting a reply, `{"ETH": [package, …], …}`, into its packages as it arrives.
//!
//! Only strings and brackets are followed. So a reply of any size takes the memory of one package,
//! and a package that is not valid JSON does not spoil the others.

use std::io::{self, BufReader, Read};

/// Room for the most points that a contract takes, with metadata on each.
const MAX_PACKAGE_BYTES: usize = 512 * 1024;
const MAX_NAME_BYTES: usize = 256;

/// How many brackets are open around the name of an entry, and around the inside of a package.
const NAME_DEPTH: usize = 1;
const PACKAGE_DEPTH: usize = 3;

/// Calls `each` with every package of the entries that are wanted, and with its entry's name. A
/// package comes without white space, and cut off if it is too long. Gives whether the reply was a
/// whole JSON object.
pub(super) fn split(
    reply: impl Read,
    is_wanted: impl Fn(&str) -> bool,
    mut each: impl FnMut(&str, &[u8]),
) -> io::Result<bool> {
    let mut place = Place::default();
    let (mut name, mut package) = (Vec::new(), Vec::new());
    let mut entry = None;
    for byte in BufReader::new(reply).bytes() {
        let byte = byte?;
        match (place.pass(byte), place.depth) {
            (Part::Space, _) => {}
            (Part::Open, NAME_DEPTH) if byte == b'{' => {}
            (Part::Close, 0) => return Ok(byte == b'}'),
            (_, 0) | (Part::Open, NAME_DEPTH) => return Ok(false),
            (Part::Text, NAME_DEPTH) => push(&mut name, byte, MAX_NAME_BYTES),
            (Part::Other, NAME_DEPTH) => {
                entry = (serde_json::from_slice::<String>(&name).ok()).filter(|it| is_wanted(it));
                name.clear();
            }
            (_, PACKAGE_DEPTH..) if entry.is_some() => push(&mut package, byte, MAX_PACKAGE_BYTES),
            (Part::Close, _) if !package.is_empty() => {
                package.push(byte);
                entry.iter().for_each(|entry| each(entry, &package));
                package.clear();
            }
            _ => {}
        }
    }
    Ok(false)
}

fn push(bytes: &mut Vec<u8>, byte: u8, limit: usize) {
    if bytes.len() < limit {
        bytes.push(byte);
    }
}

enum Part {
    Open,
    Close,
    /// Of a string, with its quotes.
    Text,
    Space,
    Other,
}

#[derive(Default)]
struct Place {
    depth: usize,
    is_in_text: bool,
    is_escaped: bool,
}

impl Place {
    fn pass(&mut self, byte: u8) -> Part {
        match byte {
            _ if self.is_in_text => {
                self.is_in_text = self.is_escaped || byte != b'"';
                self.is_escaped = !self.is_escaped && byte == b'\\';
                Part::Text
            }
            b'"' => {
                self.is_in_text = true;
                Part::Text
            }
            b'{' | b'[' => {
                self.depth += 1;
                Part::Open
            }
            b'}' | b']' if self.depth > 0 => {
                self.depth -= 1;
                Part::Close
            }
            _ if byte.is_ascii_whitespace() => Part::Space,
            _ => Part::Other,
        }
    }
}
