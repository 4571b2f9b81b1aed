//! From a place in a TOML string's content to its place in the string as it is written.

/// How many bytes of `written`, with its quotes and escapes, come before the character that follows
/// `before` in its content. TOML's parser has accepted `written`.
pub fn after(before: &str, written: &str) -> usize {
    let has_escapes = written.starts_with('"');
    let mut rest = skip_joins(skip_opening(written), has_escapes);
    for meant in before.chars() {
        let length = match rest.as_bytes() {
            [b'\\', b'x', ..] if has_escapes => 4,
            [b'\\', b'u', ..] if has_escapes => 6,
            [b'\\', b'U', ..] if has_escapes => 10,
            [b'\\', ..] if has_escapes => 2,
            // A parser is free to shorten a line's end.
            [b'\r', b'\n', ..] if meant == '\n' => 2,
            _ => meant.len_utf8(),
        };
        rest = skip_joins(rest.get(length..).unwrap_or_default(), has_escapes);
    }
    written.len() - rest.len()
}

/// A line's end just after three quotes is no part of the content.
fn skip_opening(written: &str) -> &str {
    let Some(rest) = (written.strip_prefix("\"\"\"")).or(written.strip_prefix("'''")) else {
        return written.get(1..).unwrap_or_default();
    };
    (rest.strip_prefix('\n').or(rest.strip_prefix("\r\n"))).unwrap_or(rest)
}

/// A backslash that ends a line stands for nothing, and nor do the spaces after it.
fn skip_joins(mut rest: &str, has_escapes: bool) -> &str {
    const SPACES: [char; 4] = [' ', '\t', '\r', '\n'];
    while let Some(after) = rest.strip_prefix('\\')
        && has_escapes
        && after.starts_with(SPACES)
    {
        rest = after.trim_start_matches(SPACES);
    }
    rest
}
