//! What a transaction did.

use cosmwasm_std::Event;

/// The Cosmos SDK's code for it.
const OUT_OF_GAS: u32 = 11;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Receipt {
    pub hash: String,
    pub height: u64,
    /// 0 for success.
    pub code: u32,
    /// Why it failed; empty if it did not.
    pub log: String,
    pub gas_used: u64,
    /// In the denomination of the gas price.
    pub fee: u128,
    pub events: Vec<Event>,
}

impl Receipt {
    /// The id of the first code that it stored.
    pub fn code_id(&self) -> Option<u64> {
        self.attribute("store_code", "code_id")?.parse().ok()
    }

    /// The address of the first contract that it instantiated.
    pub fn contract_address(&self) -> Option<String> {
        self.attribute("instantiate", "_contract_address")
            .map(str::to_owned)
    }

    pub(crate) fn is_out_of_gas(&self) -> bool {
        self.code == OUT_OF_GAS
    }

    fn attribute(&self, kind: &str, key: &str) -> Option<&str> {
        let events = self.events.iter().filter(|event| event.ty == kind);
        let mut attributes = events.flat_map(|event| &event.attributes);
        Some(&attributes.find(|attribute| attribute.key == key)?.value)
    }
}
