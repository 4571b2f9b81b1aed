//! The subscribers of a file, with the guardian, against the protocol's limits.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use lookout_api::limits::{MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};

use crate::guardian::GuardianPlan;
use crate::part::Part;
use crate::source::Source;

/// Where each comes from, and its gas limit.
pub fn all<'a>(
    listed: &'a [(Part, u64)],
    guardian: Option<&'a GuardianPlan>,
) -> Vec<(&'a Source, u64)> {
    let listed = listed.iter().map(|(part, gas)| (&part.source, *gas));
    (listed.chain(guardian.map(|it| (&it.source, it.gas_limit())))).collect()
}

pub fn check(listed: &[(Part, u64)], guardian: Option<&GuardianPlan>) -> Result<()> {
    let subscribers = all(listed, guardian);
    let count = subscribers.len();
    let with = guardian.map_or("", |_| " with the guardian");
    ensure!(
        count <= MAX_SUBSCRIBERS,
        "there are {count} subscribers{with}, and the limit is {MAX_SUBSCRIBERS}"
    );
    let total: u128 = subscribers.iter().map(|(_, gas)| u128::from(*gas)).sum();
    let with = guardian.map(|it| format!(" with the guardian's {}", it.gas_limit()));
    ensure!(
        total <= MAX_SUBSCRIBER_GAS.into(),
        "the subscribers' gas limits add up to {total}{}, and the limit is {MAX_SUBSCRIBER_GAS}",
        with.unwrap_or_default()
    );
    let mut seen = BTreeSet::new();
    for address in (subscribers.iter()).filter_map(|(source, _)| source.address()) {
        ensure!(seen.insert(address), "subscriber {address} is listed twice");
    }
    Ok(())
}
