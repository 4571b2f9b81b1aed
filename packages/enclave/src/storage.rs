//! Where the contract stores a commitment.

use lookout_api::commitment::Published;
use lookout_api::enclave::Binding;

use crate::Refusal;

/// The name of wasmd's store.
pub const STORE: &str = "wasm";
/// wasmd keeps each contract's entries under this byte and the contract's address.
const CONTRACT_STORE_PREFIX: u8 = 0x03;

/// Where in [`STORE`] the contract keeps the node's latest commitment.
pub fn commitment_key(binding: &Binding) -> Result<Vec<u8>, Refusal> {
    let (_, address) = bech32::decode(&binding.contract)
        .map_err(|_| Refusal::bad_request("the contract's address is not bech32"))?;
    let entry = Published::storage_key(&binding.node);
    Ok([vec![CONTRACT_STORE_PREFIX], address, entry].concat())
}
