//! Serde names Rust's types, which mean nothing to someone who writes a file.

const LARGEST: [(&str, u64); 4] = [
    ("u8", u8::MAX as u64),
    ("u16", u16::MAX as u64),
    ("u32", u32::MAX as u64),
    ("u64", u64::MAX),
];

pub fn in_plain_words(message: &str) -> String {
    let reworded = (message.rsplit_once(", expected "))
        .and_then(|(found, name)| Some(format!("{found}, expected {}", describe(name)?)));
    reworded.unwrap_or_else(|| message.into())
}

fn describe(name: &str) -> Option<String> {
    if name == "f64" {
        return Some("a number".into());
    }
    let (least, name) = (name.strip_prefix("a nonzero ")).map_or((0, name), |name| (1, name));
    let (_, largest) = LARGEST.iter().find(|(each, _)| *each == name)?;
    Some(format!("a whole number from {least} to {largest}"))
}
