//! From a price in JSON to the integer that was signed.

use cosmwasm_std::Uint256;

/// Every `f64` is written out exactly with this many decimals.
const EXACT_DECIMALS: usize = 1074;
/// From here on, signers pad the shortest digits that name the `f64` with zeros.
const PADDED_FROM: f64 = 1e21;

/// `number` × 10^`decimals`. `None` if it is negative, or does not fit.
///
/// Signers round with JavaScript's `toFixed`. It takes the exact value of the nearest `f64`, and
/// rounds a half up, where Rust's own formatting would round it to even.
pub(super) fn scale(number: &str, decimals: u8) -> Option<Uint256> {
    let number = number.parse::<f64>().ok().filter(|it| it.is_finite())?;
    let text = match number < PADDED_FROM {
        true => format!("{number:.EXACT_DECIMALS$}"),
        false => format!("{number}.{:0<EXACT_DECIMALS$}", ""),
    };
    let (whole, fraction) = text.split_once('.')?;
    let (kept, dropped) = fraction.split_at(decimals.into());
    let mut digits = whole.chars().chain(kept.chars());
    let floor = digits.try_fold(Uint256::zero(), append)?;
    let rounds_up = dropped.starts_with(|digit| digit >= '5');
    floor.checked_add(u8::from(rounds_up).into()).ok()
}

fn append(number: Uint256, digit: char) -> Option<Uint256> {
    let shifted = number.checked_mul(10u8.into()).ok()?;
    shifted.checked_add(digit.to_digit(10)?.into()).ok()
}
