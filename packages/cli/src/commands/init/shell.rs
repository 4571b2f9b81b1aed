//! Commands that the user is to paste into a shell.

use lookout_toolkit::text::printable;

/// As one word of a shell's command.
pub fn word(text: &str) -> String {
    match (text.chars()).all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c)) {
        true => text.into(),
        false => format!("'{}'", printable(text).replace('\'', r"'\''")),
    }
}
