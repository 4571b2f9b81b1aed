//! The second chain, of four validators. It runs for tests with `on_two_chains` in their names.

use std::sync::LazyLock;

use crate::Chain;
use crate::chain::setting;

/// An [`Account`](crate::Account) signs for the first chain only; here, use [`Chain::senders`].
pub fn other_chain() -> &'static Chain {
    static CHAIN: LazyLock<Chain> = LazyLock::new(|| Chain::connect("LOOKOUT_OTHER"));
    &CHAIN
}

/// Each validator's endpoint. All of them follow the chain, in its validator set or out of it.
pub fn other_rpcs() -> Vec<String> {
    Vec::from_iter(setting("LOOKOUT_OTHER_RPCS").split(',').map(Into::into))
}
