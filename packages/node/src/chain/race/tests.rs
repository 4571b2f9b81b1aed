//! These are inside the crate because only the watcher has a wary client.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use crate::chain::{ChainError, Rpc};
use crate::mock::{Chain, key, refused, rpc};
use crate::server::Answer;

/// Its answer about an account never ends.
fn stalling() -> String {
    Chain::new().endpoint_with("AccountInfo", |_, _| {
        Some(Answer::Endless {
            head: "HTTP/1.1 200 OK\r\n\r\n",
            chunk: b" ",
            pause_ms: 50,
        })
    })
}

/// It lacks the block for its first `requests`, and then gives the sequence 42.
fn behind_for(requests: usize) -> String {
    let (chain, count) = (Chain::new(), AtomicUsize::new(0));
    chain.state().sequence = 42;
    chain.endpoint_with("AccountInfo", move |_, _| {
        let is_behind = count.fetch_add(1, Relaxed) < requests;
        is_behind.then(|| refused(26, "cannot query with height in the future"))
    })
}

fn sequence(rpc: &Rpc) -> Result<u64, ChainError> {
    let account = rpc.account_at(&key().address("cosmos").unwrap(), Some(100))?;
    Ok(account.sequence)
}

#[test]
fn while_the_leader_stalls_an_endpoint_that_lacked_the_block_is_asked_again_and_then_leads() {
    let requests = 16;
    // Otherwise the retries within one request would do, and the race would not be tested.
    sequence(&rpc(&[behind_for(requests)]).wary()).unwrap_err();

    let rpc = rpc(&[stalling(), behind_for(requests)]).wary();
    assert_eq!(sequence(&rpc).unwrap(), 42);
    assert_eq!(rpc.lead_index(), 1);
}

#[test]
fn a_wary_brief_request_goes_to_a_second_endpoint_and_the_slow_one_keeps_the_lead() {
    let rpc = rpc(&[stalling(), behind_for(0)]).wary();
    assert_eq!(sequence(&rpc.briefly(Duration::from_secs(30))).unwrap(), 42);
    assert_eq!((rpc.lead_index(), rpc.failovers()), (0, 0));
}
