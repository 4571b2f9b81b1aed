//! The one reader of typed numbers. It is exact: nothing passes through a float.

use std::str::FromStr;

/// A number such as `1000`, `1_000`, `1,000`, `1.5` or `2.5e6`. It is never negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    /// The value is these times ten to the power `shift`.
    digits: String,
    shift: i64,
    doubt: Option<Doubt>,
}

/// Half of the world swaps the comma and the point, so some forms have two readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Doubt {
    /// `1,500` may mean one and a half.
    Comma,
    /// `1.000` may mean a thousand.
    Point,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    #[error("expected a whole number such as 1000, 1_000 or 1e3")]
    Shape,
    #[error(
        "a comma or an underscore only parts groups of digits, as in 1,000,000; write a fraction as 1.5"
    )]
    Grouping,
    #[error("the comma could be a decimal one; write a thousand as 1000, and a fraction as 1.5")]
    Comma,
    #[error("expected a whole number with no decimal point, such as 1000 or 1e3")]
    Fraction,
    #[error("the largest amount is {} in base units", u128::MAX)]
    TooLarge,
}

impl Number {
    /// Reads the number at the start of `text`, and gives what follows it.
    pub fn split(text: &str) -> Result<(Self, &str), NumberError> {
        let (written, rest) = take_while(text, |c| c.is_ascii_digit() || ",._".contains(c));
        let (power, rest) = take_power(rest)?;
        let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
        let is_part = |c: char| c.is_ascii_digit() || c == '_';
        if !written.contains(|c: char| c.is_ascii_digit()) || !fraction.chars().all(is_part) {
            return Err(NumberError::Shape);
        }
        let doubt = match (written.contains('.'), whole.matches(',').count()) {
            (true, _) if power.is_none() => Some(Doubt::Point),
            (false, 1) if power.is_some() => return Err(NumberError::Comma),
            (false, 1) => Some(Doubt::Comma),
            _ => None,
        };
        let fraction = ungrouped(fraction)?;
        let number = Self {
            shift: i64::from(power.unwrap_or(0)) - fraction.len() as i64,
            digits: ungrouped(whole)? + &fraction,
            doubt,
        };
        Ok((number, rest))
    }

    pub fn is_zero(&self) -> bool {
        self.digits.bytes().all(|digit| digit == b'0')
    }

    /// Where only a whole number makes sense, so that a comma can only part thousands.
    pub fn whole(&self) -> Result<u128, NumberError> {
        match self.doubt {
            Some(Doubt::Point) => Err(NumberError::Fraction),
            _ => self.shifted(0),
        }
    }

    /// Times ten to the power `exponent`, where a fraction makes sense too.
    pub fn scaled(&self, exponent: u32) -> Result<u128, NumberError> {
        match self.doubt {
            Some(Doubt::Comma) => Err(NumberError::Comma),
            _ => self.shifted(exponent),
        }
    }

    fn shifted(&self, exponent: u32) -> Result<u128, NumberError> {
        if self.is_zero() {
            return Ok(0);
        }
        let significant = self.digits.trim_end_matches('0');
        let zeros = (self.digits.len() - significant.len()) as i64;
        let power = u32::try_from(self.shift + zeros + i64::from(exponent));
        let scale = 10_u128.checked_pow(power.map_err(|_| NumberError::Fraction)?);
        let value = || significant.parse::<u128>().ok()?.checked_mul(scale?);
        value().ok_or(NumberError::TooLarge)
    }
}

impl FromStr for Number {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        match Self::split(text.strip_prefix('+').unwrap_or(text))? {
            (number, "") => Ok(number),
            _ => Err(NumberError::Shape),
        }
    }
}

fn take_while(text: &str, is_wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !is_wanted(c)).unwrap_or(text.len()))
}

/// An `e` that no digit follows begins a unit, as in `5eth`.
fn take_power(text: &str) -> Result<(Option<i16>, &str), NumberError> {
    let Some(signed) = text.strip_prefix(['e', 'E']) else {
        return Ok((None, text));
    };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match take_while(unsigned, |c| c.is_ascii_digit()) {
        ("", _) => Ok((None, text)),
        (_, rest) => match signed[..signed.len() - rest.len()].parse() {
            Ok(power) => Ok((Some(power), rest)),
            Err(_) => Err(NumberError::Shape),
        },
    }
}

/// Underscores may stand between any digits, and commas only between thousands.
fn ungrouped(part: &str) -> Result<String, NumberError> {
    let is_sound = match part.split_once(',') {
        Some((first, rest)) => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && !part.contains('_')
                && rest.split(',').all(|group| group.len() == 3)
        }
        None => !part.starts_with('_') && !part.ends_with('_'),
    };
    (is_sound.then(|| part.replace([',', '_'], ""))).ok_or(NumberError::Grouping)
}
