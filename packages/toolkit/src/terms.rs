//! A protocol's terms in words, as `deploy` and `status` show them.

use std::fmt;

use lookout_api::config::{Order, Params, Payout, Rules};
use lookout_node::units::Units;
use lookout_state_validator::Timing;

/// Writes one line of a two-column list.
pub fn row(f: &mut fmt::Formatter<'_>, name: &str, value: impl fmt::Display) -> fmt::Result {
    writeln!(f, "  {name:<15} {value}")
}

/// "1 block", "2 blocks".
pub fn count(number: impl Into<u64>, noun: &str) -> String {
    match number.into() {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}

/// Writes what a cost of silence rests on.
pub fn write_caveats(f: &mut fmt::Formatter<'_>, caveats: &[String]) -> fmt::Result {
    (caveats.iter())
        .try_for_each(|caveat| writeln!(f, "  {}", caveat.replace(char::is_control, " ")))
}

/// With the amounts in `units`.
pub fn write_in(
    f: &mut fmt::Formatter<'_>,
    params: &Params,
    rules: &Rules,
    period_blocks: u64,
    units: &Units,
) -> fmt::Result {
    row(f, "rules", describe(rules))?;
    row(f, "round length", count(period_blocks, "block"))?;
    row(f, "penalty", units.show(params.penalty))?;
    row(f, "bounty", units.show(params.bounty))?;
    if let Some(attested) = rules.attested() {
        row(
            f,
            "trusting period",
            count(attested.trusting_period_seconds, "second"),
        )?;
    }
    (rules.vrf_public_key().iter()).try_for_each(|key| row(f, "VRF public key", key))?;
    row(f, "seats", params.max_nodes)?;
    row(f, "unbonding", count(params.unbonding_rounds, "round"))
}

/// A state validator's.
pub fn write_timing(f: &mut fmt::Formatter<'_>, timing: &Timing) -> fmt::Result {
    let rows = [
        ("period", timing.period_seconds),
        ("maximum age", timing.max_age_seconds),
        ("trusting period", timing.trusting_period_seconds),
        ("onset step", timing.onset_step_seconds),
    ];
    (rows.into_iter()).try_for_each(|(name, seconds)| row(f, name, count(seconds, "second")))
}

pub fn describe(rules: &Rules) -> String {
    match rules {
        Rules::Lockstep(rules) => {
            let payout = match rules.payout {
                Payout::Share => "shared",
                Payout::Burn => "burned",
            };
            let window = count(rules.window_blocks, "block");
            format!("lockstep, a window of {window}, penalties {payout}")
        }
        Rules::Sequential(rules) => {
            let order = match rules.order {
                Order::Lexicographic => "lexicographic",
                Order::Rotating => "rotating",
                Order::Vrf { .. } => "private",
            };
            let slot = count(rules.slot_blocks, "block");
            format!("sequential, slots of {slot}, {order} order")
        }
        Rules::CommitReveal(rules) => format!(
            "{}commit-reveal, {} to commit and {} to reveal, absence {}",
            if rules.attested.is_some() {
                "attested "
            } else {
                ""
            },
            count(rules.commit_blocks, "block"),
            rules.reveal_blocks,
            match rules.slash_absent {
                true => "always slashed",
                false => "slashed only in a proven incident",
            }
        ),
    }
}
