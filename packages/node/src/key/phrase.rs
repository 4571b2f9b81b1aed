//! A recovery phrase as wallets show it and people copy it: in lines, with commas, or numbered.

use zeroize::Zeroizing;

const PUNCTUATION: &str = ",;.:()[]#-\"'";

/// The words alone, in lower case and in order, with a space after each.
pub(super) fn words(secret: &str) -> Zeroizing<String> {
    let mut entries = entries(secret);
    // A wallet that shows numbered words in columns is copied row by row.
    let is_numbered = |number| entries.iter().any(|(own, _)| *own == Some(number));
    if (1..=entries.len()).all(is_numbered) {
        entries.sort_by_key(|(number, _)| *number);
    }
    let mut words = Zeroizing::new(String::with_capacity(secret.len() + 1));
    words.extend(entries.iter().flat_map(|(_, word)| [*word, " "]));
    words.make_ascii_lowercase();
    words
}

/// Anything else can only be a private key.
pub(super) fn has_several_words(secret: &str) -> bool {
    tokens(secret).nth(1).is_some()
}

/// Each word, with the number that stands before it.
fn entries(secret: &str) -> Vec<(Option<usize>, &str)> {
    let (mut entries, mut number) = (Vec::new(), None);
    for token in tokens(secret) {
        let word = token.trim_start_matches(|c: char| c.is_ascii_digit());
        number = token[..token.len() - word.len()].parse().ok().or(number);
        if !word.is_empty() {
            entries.push((number.take(), word));
        }
    }
    entries
}

fn tokens(secret: &str) -> impl Iterator<Item = &str> {
    let parts = secret.split(|c: char| c.is_whitespace() || PUNCTUATION.contains(c));
    parts.filter(|token| !token.is_empty())
}
