//! The SDK's error logs, which bury the cause under gRPC prefixes and Go file paths.

use cosmwasm_std::{Decimal256, Uint128};

const MAX_LOG_CHARS: usize = 1000;

const PREFIXES: [(&str, &str); 4] = [
    ("[reason:\"", "}]: "),
    ("failed to simulate tx", ": "),
    ("rpc error: code = ", " desc = "),
    ("failed to execute message; message index: ", ": "),
];

const SUFFIXES: [&str; 5] = [
    ": unknown request",
    ": invalid request",
    ": execute wasm contract failed",
    ": instantiate wasm contract failed",
    ": query wasm contract failed",
];

/// One line of bounded length that is safe to print.
pub(super) fn tidy(log: &str) -> String {
    let mut log = printable(&without_stack_trace(log), 8 * MAX_LOG_CHARS);
    for (start, end) in PREFIXES {
        log = without_spans(&log, start, end, |_| true);
    }
    log = without_spans(&log, " [", "]", |inside| inside.contains(".go:"));
    let gas = [" With gas wanted: '", " with gas used: '"];
    let gas = gas.iter().filter_map(|marker| log.find(marker)).min();
    let mut cause = log[..gas.unwrap_or(log.len())].trim();
    for suffix in SUFFIXES {
        cause = cause.trim_end_matches(suffix);
    }
    printable(cause, MAX_LOG_CHARS)
}

/// Keeps an endpoint's words from filling the log or steering the terminal.
pub(super) fn clip(text: &str) -> String {
    printable(text, MAX_LOG_CHARS)
}

fn printable(text: &str, limit: usize) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut text: String = chars.by_ref().take(limit).collect();
    text.extend(chars.next().map(|_| '…'));
    text
}

/// Each frame of a Go trace is a function's line, then an indented line with its file.
fn without_stack_trace(log: &str) -> String {
    let mut kept = Vec::new();
    for line in log.lines() {
        if line.starts_with('\t') && line.contains(".go:") {
            kept.pop();
        } else {
            kept.push(line);
        }
    }
    kept.join(" ")
}

fn without_spans(log: &str, start: &str, end: &str, is_noise: fn(&str) -> bool) -> String {
    let mut pieces = log.split(start);
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(end) {
            Some((inside, rest)) if is_noise(inside) => kept.push_str(rest),
            _ => kept.extend([start, piece]),
        }
    }
    kept
}

/// The number in "account sequence mismatch, expected 7, got 5".
pub(super) fn expected_sequence(log: &str) -> Option<u64> {
    let (_, rest) = log.split_once("account sequence mismatch, expected ")?;
    leading_number(rest)
}

/// The amount of `denom` in "got: 1uatom required: 7stake,25uatom", rounded up.
pub(super) fn required_fee(log: &str, denom: &str) -> Option<u128> {
    let (_, coins) = log.split_once("required: ")?;
    let mut coins = coins
        .split([',', ' '])
        .map(|it| it.trim_end_matches([':', '.', ';']));
    let amount: Decimal256 = coins.find_map(|coin| coin.strip_suffix(denom)?.parse().ok())?;
    Some(Uint128::try_from(amount.to_uint_ceil()).map_or(u128::MAX, u128::from))
}

/// The number in "gas used: '7'". The SDK puts it last, after whatever a contract has said.
pub(super) fn gas_used(log: &str) -> Option<u64> {
    leading_number(log.rsplit_once(" gas used: '")?.1)
}

fn leading_number(text: &str) -> Option<u64> {
    let digits = text.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok()
}

pub(super) fn mentions(text: &str, phrases: &[&str]) -> bool {
    let text = text.to_lowercase();
    phrases.iter().any(|phrase| text.contains(phrase))
}
