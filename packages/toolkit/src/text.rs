//! Text from a chain, made safe to show.

const MAX_FOREIGN_CHARS: usize = 1000;

/// Text that a contract chose, as one line of bounded length that cannot steer the terminal.
pub fn printable(text: &str) -> String {
    let mut chars = text.chars().map(|c| if steers(c) { ' ' } else { c });
    let mut line: String = chars.by_ref().take(MAX_FOREIGN_CHARS).collect();
    line.extend(chars.next().map(|_| '…'));
    line
}

/// Control characters, and those that break a line or turn its direction.
pub fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
