//! The published `cw20-base`, and an account whose coins back it.

use std::sync::{Mutex, PoisonError};

use cosmwasm_std::coins;
use lookout_node::chain::{Msg, Sender};
use serde_json::{Value, json};

use crate::chain::GRANT;
use crate::{Chain, DENOM, raw};

/// What the reserves hold at first, and the supply that they back.
pub const RESERVES: u128 = GRANT;

pub struct Token {
    pub address: String,
    /// The account that holds [`RESERVES`] of [`DENOM`].
    pub reserves: String,
    /// It holds every token, and is the contract's admin.
    pub minter: Sender,
    keeper: Sender,
    chain: &'static Chain,
}

/// The supply was above the reserves after the blocks `height..mended_at`.
#[derive(Clone, Copy, Debug)]
pub struct Breach {
    pub height: u64,
    pub mended_at: u64,
}

impl Token {
    pub fn new(chain: &'static Chain) -> Self {
        let [mut minter, keeper] = chain.senders();
        let msg = json!({
            "name": "Backed",
            "symbol": "BACK",
            "decimals": 18,
            "initial_balances": [{ "address": minter.address(), "amount": RESERVES.to_string() }],
            "mint": { "minter": minter.address() },
        });
        let instantiate = Msg::Instantiate {
            code_id: chain.code_id("cw20-base"),
            label: "token".into(),
            admin: Some(minter.address().into()),
            msg: serde_json::to_vec(&msg).unwrap(),
            funds: vec![],
        };
        let address = minter
            .send(&[instantiate])
            .unwrap()
            .contract_address()
            .unwrap();
        Self {
            address,
            reserves: keeper.address().into(),
            minter,
            keeper,
            chain,
        }
    }

    pub fn supply_after(&self, height: u64) -> u128 {
        let query = json!({ "token_info": {} });
        let info: Value = (self.chain.rpc)
            .query_contract(&self.address, &query, Some(height))
            .unwrap();
        info["total_supply"].as_str().unwrap().parse().unwrap()
    }

    /// Gives the height, as do the next three.
    pub fn mint(&mut self, amount: u128) -> u64 {
        self.minter.send(&[self.minting(amount)]).unwrap().height
    }

    pub fn burn(&mut self, amount: u128) -> u64 {
        self.minter.send(&[self.burning(amount)]).unwrap().height
    }

    /// Takes `amount` out of the reserves, which also pay the fee.
    pub fn drain(&mut self, amount: u128) -> u64 {
        let (to, amount) = (self.minter.address().into(), coins(amount, DENOM));
        self.keeper
            .send(&[Msg::Send { to, amount }])
            .unwrap()
            .height
    }

    /// Doubles the supply and mends it within one transaction.
    pub fn breach_within_a_transaction(&mut self) -> u64 {
        let msgs = [self.minting(RESERVES), self.burning(RESERVES)];
        self.minter.send(&msgs).unwrap().height
    }

    /// Doubles the supply in one block, and mends it in the next.
    ///
    /// Both transactions enter the mempool at once, and each asks for over half of a block's gas. So
    /// they never share a block, and the second waits for no one's reflexes. Only another large
    /// transaction can delay it, which `mended_at` then shows.
    pub fn breach_for_one_block(&mut self) -> Breach {
        // Another test's breach would be such a transaction.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let gas = self.chain.rpc.block_gas_limit().unwrap().unwrap() / 2 + 1;
        let msgs = [self.minting(RESERVES), self.burning(RESERVES)];
        let sent = msgs.map(|msg| self.minter.submit(&[msg], gas, 0).unwrap());
        let [height, mended_at] = sent.map(|tx| raw::success(self.chain, &tx.hash).height);
        assert!(height < mended_at, "both landed in block {height}");
        Breach { height, mended_at }
    }

    fn minting(&self, amount: u128) -> Msg {
        let mint = json!({ "recipient": self.minter.address(), "amount": amount.to_string() });
        Msg::execute(&self.address, &json!({ "mint": mint }), vec![]).unwrap()
    }

    fn burning(&self, amount: u128) -> Msg {
        let burn = json!({ "burn": { "amount": amount.to_string() } });
        Msg::execute(&self.address, &burn, vec![]).unwrap()
    }
}
