//! What is wrong, and where.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::reason::Reason;

/// How many characters of a line are shown on each side of the caret.
const SHOWN_CHARS: usize = 100;

/// It shows as its line, column, key and reason, with the excerpt below them. Put the file's
/// name and a comma before it, and it reads like an error in a config file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// With its tables, as in `conditions.alert_if`.
    pub key: Option<String>,
    pub reason: String,
    /// The line, and a second with the caret. `None` for a line that may hold a token or a key.
    pub excerpt: Option<String>,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)?;
        (self.key.iter()).try_for_each(|key| write!(f, ", `{key}`"))?;
        write!(f, ": {}", self.reason)?;
        (self.excerpt.iter()).try_for_each(|excerpt| write!(f, "\n{excerpt}"))
    }
}

impl std::error::Error for Mistake {}

/// A mistake at a byte of whatever text is being read.
#[derive(Debug)]
pub struct Fault {
    pub at: usize,
    pub key: Option<String>,
    reason: Box<Reason>,
}

pub type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn new(at: usize, reason: impl Into<Reason>) -> Self {
        let (key, reason) = (None, Box::new(reason.into()));
        Self { at, key, reason }
    }

    pub fn place_in(self, text: &str) -> Mistake {
        let (before, after) = text.split_at(text.floor_char_boundary(self.at));
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.lines().next().unwrap_or_default();
        let may_be_secret = match *self.reason {
            Reason::Toml(_) => !is_part_of_a_condition(&[left, right].concat()),
            Reason::NoConditions | Reason::NotASigner => true,
            _ => false,
        };
        Mistake {
            line: before.matches('\n').count() + 1,
            column: left.chars().count() + 1,
            key: self.key.as_deref().map(printable),
            reason: printable(&self.reason.to_string()),
            excerpt: (!may_be_secret).then(|| excerpt(left, right)),
        }
    }
}

/// Where the TOML is broken, only a line's start says which table it belongs to.
fn is_part_of_a_condition(line: &str) -> bool {
    (["alert_if", "read."].iter()).any(|key| line.trim_start().starts_with(key))
}

fn excerpt(left: &str, right: &str) -> String {
    let left = match left.char_indices().nth_back(SHOWN_CHARS) {
        Some((cut, _)) => printable(&format!("…{}", &left[cut..])),
        None => printable(left),
    };
    let right = match right.char_indices().nth(SHOWN_CHARS) {
        Some((cut, _)) => printable(&format!("{}…", &right[..cut])),
        None => printable(right),
    };
    format!("  {left}{right}\n  {}^", " ".repeat(left.width()))
}

/// A tab would move the caret, and other control characters would steer the terminal.
fn printable(text: &str) -> String {
    let text = text.replace(char::is_whitespace, " ");
    text.replace(char::is_control, "\u{fffd}")
}
