//! Amounts as people write and read them. A chain counts only in base units.

mod number;

pub use number::{Number, NumberError};

const MAX_SYMBOL_BYTES: usize = 16;
/// With more, a `u128` could hold only a few hundred million whole units.
const MAX_EXPONENT: u32 = 30;
/// Injective's coin, whose name does not give its exponent.
const INJ: (&str, u32) = ("inj", 18);

/// A denomination, and its display unit if one is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Units {
    denom: String,
    symbol: Option<String>,
    exponent: u32,
    is_from_chain: bool,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UnitsError {
    #[error(
        "expected a symbol of at most {MAX_SYMBOL_BYTES} letters, digits, dots and dashes that starts \
         with a letter, such as ATOM"
    )]
    Symbol,
    #[error("the symbol must differ from the base denomination, as INJ does from inj")]
    SymbolIsDenom,
    #[error("the exponent is {0}, and must be at most {MAX_EXPONENT}")]
    Exponent(u32),
}

impl Units {
    /// With no display unit.
    pub fn base(denom: &str) -> Self {
        Self {
            denom: denom.into(),
            symbol: None,
            exponent: 0,
            is_from_chain: false,
        }
    }

    /// One `symbol` is 10 to the power `exponent` of `denom`.
    pub fn new(denom: &str, symbol: &str, exponent: u32) -> Result<Self, UnitsError> {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || ".-".contains(c);
        let is_symbol = symbol.len() <= MAX_SYMBOL_BYTES
            && symbol.starts_with(|c: char| c.is_ascii_alphabetic())
            && symbol.chars().all(is_allowed);
        match exponent {
            _ if !is_symbol => Err(UnitsError::Symbol),
            _ if symbol == denom => Err(UnitsError::SymbolIsDenom),
            0..=MAX_EXPONENT => Ok(Self {
                symbol: Some(symbol.into()),
                exponent,
                ..Self::base(denom)
            }),
            _ => Err(UnitsError::Exponent(exponent)),
        }
    }

    /// What an endpoint says of `denom`, unless that is implausible. A token's creator chooses its
    /// metadata, so none may pass for the coin that pays the fees.
    pub fn claimed(denom: &str, symbol: &str, exponent: u32, fee_denom: &str) -> Option<Self> {
        let imitates = denom != fee_denom && is_named_after(fee_denom, symbol);
        let usual = usual_exponent(denom, symbol).or((denom == INJ.0).then_some(INJ.1));
        let is_usual = usual.is_none_or(|usual| usual == exponent);
        let units = Self::new(denom, symbol, exponent).ok()?;
        (is_usual && !imitates).then_some(Self {
            is_from_chain: true,
            ..units
        })
    }

    pub fn denom(&self) -> &str {
        &self.denom
    }

    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// 0 if there is no display unit.
    pub fn exponent(&self) -> u32 {
        self.exponent
    }

    /// Whether the display unit is an endpoint's word, and not the config's.
    pub fn is_from_chain(&self) -> bool {
        self.is_from_chain
    }

    /// Such as "1.5 INJ", or "15inj" with no display unit. It never rounds, so it can be typed back.
    pub fn show(&self, amount: impl Into<u128>) -> String {
        let amount = amount.into();
        let Some(symbol) = &self.symbol else {
            return format!("{amount}{}", self.denom);
        };
        let (one, places) = (10_u128.pow(self.exponent), self.exponent as usize);
        let exact = format!("{}.{:0places$}", amount / one, amount % one);
        let short = exact.trim_end_matches('0').trim_end_matches('.');
        format!("{short} {symbol}")
    }
}

/// As `uatom` is after ATOM, and `inj` after INJ.
fn is_named_after(denom: &str, symbol: &str) -> bool {
    denom.eq_ignore_ascii_case(symbol) || usual_exponent(denom, symbol).is_some()
}

/// The exponent that a denomination's own name gives, by its metric prefix.
fn usual_exponent(denom: &str, symbol: &str) -> Option<u32> {
    match denom.strip_suffix(&symbol.to_ascii_lowercase()) {
        Some("u") => Some(6),
        Some("n") => Some(9),
        Some("a") => Some(18),
        _ => None,
    }
}
