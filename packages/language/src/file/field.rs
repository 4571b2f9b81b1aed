//! A TOML value that knows its key and its place. Serde loses both in a value of several forms.

use std::any::type_name;

use bech32::DecodeError;
use lookout_condition::Invalid;
use lookout_condition::limits::MAX_TEXT_BYTES;
use lookout_toml::Flaw;
use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::DeValue;

use super::offset;
use crate::mistake::{Fault, Result};
use crate::reason::{Reason, hint, one_of};

#[derive(Clone)]
pub struct Field<'a> {
    file: &'a str,
    /// With its tables, as in `conditions.alert_if`.
    key: String,
    /// The last part of the key.
    pub name: &'a str,
    name_at: usize,
    pub value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Field<'a> {
    pub fn root(file: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self {
            file,
            key: String::new(),
            name: "",
            name_at: 0,
            value,
        }
    }

    pub fn fault(&self, reason: impl Into<Reason>) -> Fault {
        self.fault_at(self.value.span().start, reason)
    }

    pub fn fault_in_name(&self, reason: impl Into<Reason>) -> Fault {
        self.fault_at(self.name_at, reason)
    }

    pub fn fault_at(&self, at: usize, reason: impl Into<Reason>) -> Fault {
        let mut fault = Fault::new(at, reason);
        fault.key = Some(self.key.clone());
        fault
    }

    /// Moves a fault from its place in this string's content to its place in the file.
    pub fn within(&self, mut fault: Fault) -> Fault {
        let span = self.value.span();
        let content = self.value.get_ref().as_str().unwrap_or_default();
        let before = content.get(..fault.at).unwrap_or_default();
        let written = self.file.get(span.clone()).unwrap_or_default();
        fault.at = span.start + offset::after(before, written);
        fault.key = Some(self.key.clone());
        fault
    }

    pub fn other_type(&self, expected: &'static str) -> Fault {
        let found = self.value.get_ref().type_str();
        self.fault(Reason::OtherType { expected, found })
    }

    /// In the order of the file.
    pub fn entries(&self) -> Result<Vec<Self>> {
        let table = self.value.get_ref().as_table();
        let table = table.ok_or_else(|| self.other_type("a table"))?;
        let dot = if self.key.is_empty() { "" } else { "." };
        let mut entries = Vec::from_iter(table.iter().map(|(name, value)| Self {
            file: self.file,
            key: format!("{}{dot}{}", self.key, name.get_ref()),
            name: name.get_ref(),
            name_at: name.span().start,
            value,
        }));
        entries.sort_by_key(|entry| entry.name_at);
        Ok(entries)
    }

    pub fn get(&self, name: &str) -> Option<Self> {
        let entries = self.entries().ok()?;
        entries.into_iter().find(|entry| entry.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn need(&self, name: &'static str) -> Result<Self> {
        self.entries()?;
        (self.get(name)).ok_or_else(|| self.fault(Reason::MissingKey(name)))
    }

    /// What to blame for `name`: its entry, or else the whole table.
    pub fn part(&self, name: &str) -> Self {
        self.get(name).unwrap_or_else(|| self.clone())
    }

    /// Refuses any other key.
    pub fn allow(&self, known: &[&str]) -> Result<()> {
        let entries = self.entries()?;
        let unknown = entries.iter().find(|entry| !known.contains(&entry.name));
        unknown.map_or(Ok(()), |entry| {
            let (key, hint) = (entry.name.into(), hint(entry.name, known));
            Err(entry.fault_in_name(Reason::UnknownKey { key, hint }))
        })
    }

    /// Of `options`, the only one whose name this table has as a key.
    pub fn only<T: Copy>(&self, options: &[(&'static str, T)]) -> Result<(Self, T)> {
        let mut present = options.iter().filter(|(name, _)| self.has(name));
        match (present.next(), present.next()) {
            (Some((name, meaning)), None) => Ok((self.part(name), *meaning)),
            (Some((one, _)), Some((other, _))) => {
                Err(self.part(other).fault_in_name(Reason::Conflict(one, other)))
            }
            (None, _) => Err(self.no_choice(options)),
        }
    }

    /// Of `options`, the one that this string names.
    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let text = self.text()?;
        let chosen = options.iter().find(|(name, _)| *name == text);
        (chosen.map(|(_, meaning)| *meaning)).ok_or_else(|| self.no_choice(options))
    }

    fn no_choice<T>(&self, options: &[(&str, T)]) -> Fault {
        let names = Vec::from_iter(options.iter().map(|(name, _)| *name));
        self.fault(Reason::NoChoice(one_of(&names)))
    }

    pub fn array(&self, expected: &'static str) -> Result<Vec<Self>> {
        let array = self.value.get_ref().as_array();
        let items = array.ok_or_else(|| self.other_type(expected))?.iter();
        Ok(Vec::from_iter(items.map(|value| Self {
            name_at: value.span().start,
            value,
            ..self.clone()
        })))
    }

    /// An array's items, or else the value alone.
    pub fn one_or_more(&self) -> Vec<Self> {
        self.array("").unwrap_or_else(|_| vec![self.clone()])
    }

    /// Blames the first of its `parts` that is too many.
    pub fn count(&self, parts: &[Self], what: &'static str, min: usize, max: usize) -> Result<()> {
        Invalid::unless_within(what, parts.len(), min, max)
            .map_err(|flaw| parts.get(max).unwrap_or(self).fault_in_name(flaw))
    }

    pub fn deserialize<T: DeserializeOwned>(&self) -> std::result::Result<T, Flaw> {
        lookout_toml::deserialize(self.value, self.file)
    }

    pub fn text(&self) -> Result<&'a str> {
        (self.value.get_ref().as_str()).ok_or_else(|| self.other_type("a string"))
    }

    /// A text that a condition stores as it is.
    pub fn short_text(&self) -> Result<String> {
        let text = self.text()?;
        Invalid::unless_within("a text's length", text.len(), 0, MAX_TEXT_BYTES)
            .map_err(|flaw| self.fault(flaw))?;
        Ok(text.into())
    }

    /// An integer or, as TOML's stop at 2^63, a string of digits.
    pub fn integer<T: TryFrom<u128>>(&self) -> Result<T> {
        let wide = match self.value.get_ref() {
            DeValue::Integer(number) => u128::from_str_radix(number.as_str(), number.radix()),
            DeValue::String(digits) => digits.parse(),
            _ => return Err(self.other_type("an integer")),
        };
        let narrow = wide.ok().and_then(|wide| wide.try_into().ok());
        narrow.ok_or_else(|| self.fault(Reason::NotAnInteger(type_name::<T>())))
    }

    pub fn hex(&self) -> Result<Vec<u8>> {
        let text = self.text()?;
        hex::decode(text.strip_prefix("0x").unwrap_or(text))
            .map_err(|error| self.fault(Reason::NotHex(error)))
    }

    pub fn address(&self) -> Result<String> {
        self.raw_address()?;
        Ok(self.text()?.into())
    }

    pub fn raw_address(&self) -> Result<Vec<u8>> {
        let text = self.text()?;
        match bech32::decode(text) {
            Ok((_, bytes)) if !bytes.is_empty() => Ok(bytes),
            Err(DecodeError::Checksum(_)) => Err(self.fault(Reason::Checksum)),
            _ => Err(self.fault(Invalid::Address(text.into()))),
        }
    }
}
