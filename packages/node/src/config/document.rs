//! A TOML file, and errors that point into it without quoting it: a line may hold a token or a key.

use std::fs::File;
use std::ops::Range;
use std::path::{Path, PathBuf};

use cosmrs::AccountId;
use lookout_toml::Flaw;
use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use zeroize::Zeroizing;

use crate::text::{self, TextError};

pub const MAX_CONFIG_BYTES: usize = 1 << 20;

const HIDDEN: &str = "<hidden>";

#[derive(Debug, thiserror::Error)]
pub enum ConfigError {
    #[error("cannot read {}: {reason}", path.display())]
    Unreadable { path: PathBuf, reason: TextError },
    #[error("{}{}: {reason}", path.display(), place(*line, key.as_deref()))]
    Invalid {
        path: PathBuf,
        line: Option<usize>,
        /// With its tables, as in `chain.rpc`.
        key: Option<String>,
        reason: String,
    },
}

fn place(line: Option<usize>, key: Option<&str>) -> String {
    let line = line.map(|line| format!(", line {line}"));
    let key = key.map(|key| format!(", `{key}`"));
    line.into_iter().chain(key).collect()
}

/// Reads a TOML file of at most [`MAX_CONFIG_BYTES`], in UTF-8 or UTF-16.
pub fn read<T: DeserializeOwned>(path: &Path) -> Result<T, ConfigError> {
    Document::load(path)?.parse()
}

/// For a file whose values must also be checked against each other.
pub struct Document {
    path: PathBuf,
    text: Zeroizing<String>,
}

impl Document {
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        Self::load_at_most(path, MAX_CONFIG_BYTES)
    }

    /// For a file that a program wrote, and that may be larger than [`MAX_CONFIG_BYTES`].
    pub fn load_at_most(path: &Path, limit: usize) -> Result<Self, ConfigError> {
        let text = File::open(path)
            .map_err(TextError::Io)
            .and_then(|file| text::read(file, limit))
            .map(|text| lookout_toml::tidy(&text));
        let path = path.to_owned();
        match text {
            Ok(text) => Ok(Self { path, text }),
            Err(reason) => Err(ConfigError::Unreadable { path, reason }),
        }
    }

    /// For another parser, whose errors must not quote a line that may hold a secret.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, ConfigError> {
        let table = lookout_toml::parse(&self.text).map_err(|flaw| self.syntax(&flaw))?;
        lookout_toml::deserialize(&table, &self.text)
            .map_err(|flaw| self.invalid(flaw.span.unwrap_or_default(), flaw.message))
    }

    /// As [`Self::parse`], for a file that may also be JSON.
    pub fn parse_toml_or_json<T: DeserializeOwned>(&self) -> Result<T, ConfigError> {
        let mut marks = self.text.chars().filter(|c| !c.is_whitespace());
        match (marks.next(), marks.next()) {
            (Some('{'), _) | (Some('['), Some('{' | ']')) => self.parse_json(),
            _ => self.parse(),
        }
    }

    /// As [`Self::parse`], for a file that can only be JSON.
    pub fn parse_json<T: DeserializeOwned>(&self) -> Result<T, ConfigError> {
        serde_json::from_str(&self.text).map_err(|error| {
            let mut site = Site::default();
            // Every other piece lies between quotes.
            (self.text.split('"').skip(1).step_by(2)).for_each(|text| site.note(text));
            let place = format!(" at line {} column {}", error.line(), error.column());
            ConfigError::Invalid {
                path: self.path.clone(),
                line: Some(error.line()),
                key: None,
                reason: site.redact(error.to_string().replace(&place, "")),
            }
        })
    }

    /// Blames the key or value at `span`, or the whole file if the span is empty.
    pub fn invalid(&self, span: Range<usize>, reason: impl ToString) -> ConfigError {
        let mut site = Site::default();
        if let Ok(table) = lookout_toml::parse(&self.text) {
            site.search_value(&table, &span, "");
        }
        ConfigError::Invalid {
            path: self.path.clone(),
            line: (!span.is_empty()).then(|| self.line_at(span.start)),
            reason: site.redact(reason.to_string()),
            key: site.key,
        }
    }

    fn syntax(&self, flaw: &Flaw) -> ConfigError {
        let line = flaw.span.as_ref().map(|span| self.line_at(span.start));
        let key = line
            .and_then(|line| key_of(self.text.lines().nth(line - 1)?))
            .filter(|key| !key.is_empty() && is_plain(key));
        ConfigError::Invalid {
            path: self.path.clone(),
            line,
            key: key.map(str::to_owned),
            reason: (line.and_then(|line| self.paste_flaw(line)))
                .unwrap_or(&flaw.message)
                .into(),
        }
    }

    /// What copying from a page has left in a line that does not parse, which is counted from 1. The
    /// parser names only its effect.
    pub fn paste_flaw(&self, line: usize) -> Option<&'static str> {
        let line = self.text.lines().nth(line.checked_sub(1)?)?;
        let outside_strings = line.split(['"', '\'', '#']).next()?;
        (outside_strings.contains(['“', '”', '‘', '’']))
            .then_some("it has curly quotes; use straight ones")
    }

    fn line_at(&self, offset: usize) -> usize {
        let before = self.text.bytes().take(offset);
        before.filter(|byte| *byte == b'\n').count() + 1
    }
}

/// What lies at a span: the innermost key, and the strings that an error must not repeat.
#[derive(Default)]
struct Site {
    key: Option<String>,
    private: Vec<Zeroizing<String>>,
}

impl Site {
    fn search_table(&mut self, table: &DeTable, span: &Range<usize>, parent: &str) {
        for (key, value) in table {
            let name = Some(key.get_ref().as_ref()).filter(|name| is_plain(name));
            let path = format!("{parent}{}", name.unwrap_or(HIDDEN));
            if covers(&key.span(), span) || covers(&value.span(), span) {
                self.key = Some(path.clone());
            }
            self.note(key.get_ref());
            self.search_value(value, span, &format!("{path}."));
        }
    }

    fn search_value(&mut self, value: &Spanned<DeValue>, span: &Range<usize>, parent: &str) {
        match value.get_ref() {
            DeValue::String(text) => self.note(text),
            DeValue::Table(table) => self.search_table(table, span, parent),
            DeValue::Array(items) => {
                for item in items {
                    // The span of an array of [[tables]] is only that of the first.
                    if covers(&item.span(), span) {
                        self.key = parent.strip_suffix('.').map(str::to_owned);
                    }
                    self.search_value(item, span, parent);
                }
            }
            _ => {}
        }
    }

    fn note(&mut self, text: &str) {
        if !is_plain(text) {
            self.private.push(Zeroizing::new(text.to_owned()));
        }
    }

    /// Parsers put what they refuse in quotes of one kind or another.
    fn redact(&self, mut reason: String) -> String {
        for text in &self.private {
            let text = text.as_str();
            for quoted in [
                format!("{text:?}"),
                format!("\"{text}\""),
                format!("`{text}`"),
                format!("'{text}'"),
            ] {
                reason = reason.replace(&quoted, HIDDEN);
            }
            if text::resembles_secret(text) {
                reason = reason.replace(text, HIDDEN);
            }
        }
        reason
    }
}

/// The key that a line sets, or the table that it opens.
fn key_of(line: &str) -> Option<&str> {
    let (key, _) = match line.trim_start().strip_prefix('[') {
        Some(header) => header.trim_start_matches('[').split_once(']')?,
        None => line.split_once('=')?,
    };
    Some(key.trim())
}

fn covers(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    !inner.is_empty() && outer.start <= inner.start && inner.end <= outer.end
}

/// A short word, a number or an address: no URL, phrase or private key is one.
fn is_plain(text: &str) -> bool {
    let is_word = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
    text.chars().all(is_word) && (text.len() < 32 || text.parse::<AccountId>().is_ok())
}
