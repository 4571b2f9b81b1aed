//! The gas that a transaction must keep for the subscribers that it calls.
//!
//! A subscriber can tell a simulation from a transaction, and spend nothing in the first and its
//! whole limit in the second. So a simulation is believed about how many calls there are, which the
//! protocol decides, and never about what they cost.

use cosmwasm_std::Event as RawEvent;
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::Subscriber;

use crate::chain::Simulation;

/// Recording one subscriber's failure, which is a further call of the protocol and is not part of
/// the subscriber's limit.
pub(crate) const FAILURE_GAS: u64 = 120_000;

/// How many fail-safes can be due at once.
pub(crate) const FAIL_SAFES: u64 = 2;

/// The most that calling each of `subscribers` once can take.
pub fn for_one_notice(subscribers: &[Subscriber]) -> u64 {
    for_calls(subscribers.iter().map(|each| each.gas_limit))
}

/// The most that calls with these gas limits can take.
pub(crate) fn for_calls(gas_limits: impl IntoIterator<Item = u64>) -> u64 {
    (gas_limits.into_iter())
        .map(|limit| limit.saturating_add(FAILURE_GAS))
        .fold(0, u64::saturating_add)
}

/// The most that the calls can take which `contract` made when `msg` was simulated. In commit-reveal
/// any message may raise two fail-safes, and so call every subscriber twice.
pub fn for_simulation(
    msg: &ExecuteMsg,
    simulation: &Simulation,
    contract: &str,
    subscribers: &[Subscriber],
) -> u64 {
    let notices = events_of(simulation, contract)
        .filter(|event| matches!(event, Event::Alerted { .. }))
        .count();
    let retry = for_retry(msg, subscribers);
    (for_one_notice(subscribers).saturating_mul(notices as u64)).saturating_add(retry)
}

/// The call that `msg` itself asks for. The events would not do: a subscriber can add retries to them.
pub fn for_retry(msg: &ExecuteMsg, subscribers: &[Subscriber]) -> u64 {
    let ExecuteMsg::RetryNotice { subscriber, .. } = msg else {
        return 0;
    };
    (subscribers.iter())
        .find(|each| each.address.as_str().eq_ignore_ascii_case(subscriber))
        .map_or(0, |each| for_calls([each.gas_limit]))
}

/// Leaves out what a subscriber emits under the protocol's event names.
pub(crate) fn events_of<'a>(
    simulation: &'a Simulation,
    contract: &'a str,
) -> impl Iterator<Item = Event> + 'a {
    let is_own = move |event: &&RawEvent| {
        (event.attributes.iter())
            .any(|each| each.key == "_contract_address" && each.value == contract)
    };
    let own = simulation.events.iter().filter(is_own);
    own.filter_map(|event| Event::parse(event).ok()?)
}
