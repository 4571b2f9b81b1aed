//! A chain that a state validator watches, and evidence about its blocks.

use cosmwasm_std::{Addr, Binary, Empty};
use cw_multi_test::{App, Contract, ContractWrapper, Executor};
use lookout_condition::{Comparison, Condition, Place, Reading, Redstone, Source, Term, Test};
use lookout_light::mock::MockChain;
use lookout_light::{Hop, LightBlock, Preference, Trusted};
use lookout_state_validator::evidence::{Breach, Evidence, Route};
use lookout_state_validator::msg::InstantiateMsg;
use lookout_state_validator::{Timing, contract};

use crate::guardian::cause;
use crate::{DENOM, Suite, owner, stores_of};

/// The condition that `holder` has less than `least` of [`DENOM`].
pub fn balance_floor(name: &str, holder: &Addr, least: u128) -> Condition {
    let (address, denom) = (holder.into(), DENOM.into());
    let test = Test::Compare {
        left: Term::Reading("held".into()),
        is: Comparison::Less,
        right: Term::Constant(least.to_string()),
    };
    let held = Reading::new("held", Source::Balance { address, denom });
    Condition::new(name, test, vec![held])
}

/// What a state validator is told to watch for.
#[derive(Clone)]
pub struct Watch {
    pub conditions: Vec<Condition>,
    pub redstone: Option<Redstone>,
    pub timing: Timing,
}

impl Watch {
    /// Periods of 100 seconds, evidence that counts for 300, and trust that lasts 3,000.
    pub fn new(conditions: Vec<Condition>) -> Self {
        Self {
            conditions,
            redstone: None,
            timing: Timing::new(100, 300, 3_000),
        }
    }
}

pub struct Watched {
    pub chain: MockChain,
    pub watch: Watch,
    /// The height of anchor 0.
    pub checkpoint: u64,
}

impl Watched {
    /// The last block that `chain` has recorded is the checkpoint.
    pub fn new(chain: MockChain, watch: Watch) -> Self {
        Self {
            checkpoint: chain.height(),
            chain,
            watch,
        }
    }

    /// The embedded chain itself, from its current block.
    pub fn own_chain(app: &App, watch: Watch) -> Self {
        let block = app.block_info();
        let mut chain = MockChain::new(&block.chain_id);
        chain.record(block.height, block.time, stores_of(app));
        Self::new(chain, watch)
    }

    pub fn code() -> Box<dyn Contract<Empty>> {
        let code = ContractWrapper::new(contract::execute, contract::instantiate, contract::query);
        Box::new(code.with_migrate(contract::migrate))
    }

    pub fn instantiate_msg(&self) -> InstantiateMsg {
        let checkpoint = (&self.block(self.checkpoint)).try_into().unwrap();
        let watch = self.watch.clone();
        let mut msg = InstantiateMsg::new(watch.conditions, checkpoint, watch.timing);
        msg.redstone = watch.redstone;
        msg
    }

    /// The owner is its migration admin.
    pub fn deploy(&self, app: &mut App) -> Result<Addr, String> {
        let (code, admin) = (app.store_code(Self::code()), Some(owner().into()));
        let msg = self.instantiate_msg();
        (app.instantiate_contract(code, owner(), &msg, &[], "validator", admin)).map_err(cause)
    }

    /// With every validator's vote.
    pub fn block(&self, height: u64) -> LightBlock {
        self.chain.light_block(height).unwrap()
    }

    pub fn trusted(&self, height: u64) -> Trusted {
        let header = self.chain.header(height).unwrap();
        Trusted::new(&header, &self.chain.validators(height + 1)).unwrap()
    }

    /// From the block of height `from`, with all the votes that `block` has.
    pub fn hop(&self, from: u64, block: &LightBlock) -> Hop {
        Hop::pack(block, &self.trusted(from)).unwrap()
    }

    /// Along the headers of these heights, with the fewest votes. The first height is the anchor's.
    pub fn route(&self, anchor: u32, heights: &[u64]) -> Route {
        let hop = |pair: &[u64]| {
            let (from, block) = (self.trusted(pair[0]), self.block(pair[1]));
            Hop::pack(&block.thin(&from, Preference::Fewest).unwrap(), &from).unwrap()
        };
        Route::new(anchor, heights.windows(2).map(hop).collect())
    }

    /// About the state after block `height`, in one hop from the checkpoint to the next header.
    pub fn breach(&self, condition: u8, height: u64) -> Breach {
        let route = self.route(0, &[self.checkpoint, height + 1]);
        self.breach_by(route, condition, height)
    }

    /// As [`Self::breach`], by any route.
    pub fn breach_by(&self, route: Route, condition: u8, height: u64) -> Breach {
        let places = self.watch.conditions[usize::from(condition)].places();
        let prove = |it: &Place| Some(self.chain.prove(&it.store, &it.key, height).unwrap());
        Breach::new(condition, route, places.iter().map(prove).collect())
    }

    /// The bytes of [`Self::breach`].
    pub fn evidence(&self, condition: u8, height: u64) -> Binary {
        Evidence::Breach(self.breach(condition, height)).encode()
    }
}

impl Suite {
    /// The suite's own chain, as [`Builder::watching`](crate::Builder::watching) has it watched. It
    /// has the current block's header already, so the state after the block before can be proven.
    #[track_caller]
    pub fn watched(&self) -> &Watched {
        self.watched.as_ref().expect("a state validator")
    }

    /// Ends the current block, and the empty ones up to `height`.
    pub(crate) fn mirror_until(&mut self, height: u64) {
        let next = self.height() + 1;
        let Some(Watched { chain, .. }) = self.watched.as_mut().filter(|_| height >= next) else {
            return;
        };
        let time = |height| crate::suite::block_at(height).time;
        chain.record(next, time(next), stores_of(&self.app));
        (next + 1..=height).for_each(|height| chain.record_unchanged(height, time(height)));
    }
}
