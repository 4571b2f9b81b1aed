//! Deploys a protocol and seats its nodes.

use std::rc::Rc;

use cosmwasm_std::{Addr, Empty};
use cw_multi_test::{App, Contract, ContractWrapper, Executor};
use lookout_api::config::{
    CommitRevealRules, InstantiateMsg, LockstepRules, Order, Params, Payout, Rules, SequentialRules,
};
use lookout_vrf::SecretKey;
use serde_json::{Value, json};

use crate::meter::Metered;
use crate::mocks::Mock;
use crate::suite::block_at;
use crate::{
    DENOM, GENESIS, MockBand, MockValidator, OTHER_DENOM, PENALTY, Root, START, Suite, VRF_SECRET,
    Validator, WALLET, Watch, Watched, node, owner, stranger,
};

/// A protocol with the suite's usual timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    /// Rounds of 10 blocks, with alerts in the first 3.
    Lockstep,
    /// As `Lockstep`, with the `burn` payout.
    Burned,
    /// Slots of 2 blocks, in lexicographic order.
    Sequential,
    /// As `Sequential`, in rotating order.
    Rotating,
    /// As `Sequential`, in the private order of [`VRF_SECRET`].
    Vrf,
    /// Rounds of 12 blocks: 3 for commits, 6 for reveals and 3 idle.
    CommitReveal,
    /// As `CommitReveal`, with `slash_absent`.
    SlashAbsent,
}

impl Protocol {
    pub const ALL: [Self; 7] = [
        Self::Lockstep,
        Self::Burned,
        Self::Sequential,
        Self::Rotating,
        Self::Vrf,
        Self::CommitReveal,
        Self::SlashAbsent,
    ];
    /// One for each contract.
    pub const CONTRACTS: [Self; 3] = [Self::Lockstep, Self::Sequential, Self::CommitReveal];

    /// `count` nodes that stake 10 λ each before round 0, in a deployment with 8 seats, no bounty,
    /// 2 rounds of unbonding, 5 blocks of notice and blocks of at most 2 seconds.
    pub fn with_nodes(self, count: usize) -> Builder {
        self.with_stakes(&vec![10 * PENALTY; count])
    }

    pub fn with_stakes(self, stakes: &[u128]) -> Builder {
        Builder {
            msg: InstantiateMsg {
                owner: None,
                allowlist: None,
                start_height: Some(START),
                params: usual_params(),
                rules: self.rules(),
            },
            stakes: stakes.to_vec(),
            pool: 0,
            overrides: Vec::new(),
            verifier: None,
            bundled: None,
            watch: None,
        }
    }

    pub fn rules(self) -> Rules {
        let lockstep = |payout| {
            Rules::Lockstep(LockstepRules {
                period_blocks: 10,
                window_blocks: 3,
                payout,
            })
        };
        let sequential = |order| {
            Rules::Sequential(SequentialRules {
                slot_blocks: 2,
                order,
            })
        };
        let commit_reveal = |slash_absent| {
            Rules::CommitReveal(CommitRevealRules {
                period_blocks: 12,
                commit_blocks: 3,
                reveal_blocks: 6,
                slash_absent,
                attested: None,
            })
        };
        match self {
            Self::Lockstep => lockstep(Payout::Share),
            Self::Burned => lockstep(Payout::Burn),
            Self::Sequential => sequential(Order::Lexicographic),
            Self::Rotating => sequential(Order::Rotating),
            Self::Vrf => sequential(Order::Vrf {
                public_key: SecretKey::from_bytes(&VRF_SECRET)
                    .public_key()
                    .to_bytes()
                    .into(),
            }),
            Self::CommitReveal => commit_reveal(false),
            Self::SlashAbsent => commit_reveal(true),
        }
    }
}

fn usual_params() -> Params {
    Params {
        denom: DENOM.into(),
        penalty: PENALTY.into(),
        bounty: 0u128.into(),
        validator: String::new(),
        max_nodes: 8,
        unbonding_rounds: 2,
        notice_blocks: 5,
        max_block_time_ms: 2_000,
        max_evidence_bytes: 64,
    }
}

#[derive(Clone)]
pub struct Builder {
    msg: InstantiateMsg<Rules>,
    stakes: Vec<u128>,
    pool: u128,
    overrides: Vec<(String, Value)>,
    verifier: Option<Root>,
    bundled: Option<(Validator, MockBand)>,
    watch: Option<Watch>,
}

impl Builder {
    /// Sets c, and has the owner put `pool` in the pool.
    pub fn bounty(mut self, bounty: u128, pool: u128) -> Self {
        self.msg.params.bounty = bounty.into();
        self.pool = pool;
        self
    }

    pub fn allowlist(mut self, nodes: &[usize]) -> Self {
        self.msg.allowlist = Some(nodes.iter().map(|&number| node(number).into()).collect());
        self
    }

    /// Puts commit-reveal in attested mode, with the genesis block as its checkpoint. A node must
    /// register before it stakes, so begin with none, and use [`Suite::join`].
    pub fn attested(mut self, root: Root) -> Self {
        self.verifier = Some(root);
        self
    }

    /// Has a bundled validator judge `feed`, in place of the mock, and makes room for its evidence.
    pub fn judged_by(mut self, validator: Validator, feed: &MockBand) -> Self {
        self.bundled = Some((validator, feed.clone()));
        self.msg.params.max_evidence_bytes = 4096;
        self
    }

    /// Has a state validator watch the suite's own chain from [`GENESIS`], in place of the mock, and
    /// makes room for its evidence. See [`Suite::watched`].
    pub fn watching(mut self, watch: Watch) -> Self {
        self.watch = Some(watch);
        self.msg.params.max_evidence_bytes = 16_384;
        self
    }

    /// Sets a field of the instantiate message's JSON, named by a path such as `params.max_nodes`.
    pub fn set(mut self, path: &str, value: impl Into<Value>) -> Self {
        self.overrides.push((path.into(), value.into()));
        self
    }

    #[track_caller]
    pub fn build(self) -> Suite {
        self.try_build().unwrap()
    }

    /// The owner instantiates the contract, and is its migration admin.
    pub fn try_build(self) -> Result<Suite, String> {
        self.try_build_on(genesis())
    }

    /// As [`Self::build`], with the validator that `deploy` gives in place of the mock.
    #[track_caller]
    pub fn build_with(self, deploy: impl FnOnce(&mut App) -> Addr) -> Suite {
        let mut app = genesis();
        let builder = self.set("params.validator", deploy(&mut app).as_str());
        builder.try_build_on(app).unwrap()
    }

    fn try_build_on(mut self, mut app: App) -> Result<Suite, String> {
        let validator = MockValidator::default();
        let watched = self.watch.take().map(|it| Watched::own_chain(&app, it));
        self.msg.params.validator = match (&watched, self.bundled.take()) {
            (Some(watched), _) => watched.deploy(&mut app)?.into(),
            (None, Some((bundled, feed))) => bundled.deploy(&mut app, feed).into(),
            (None, None) => Mock::Validator(validator.clone()).deploy(&mut app).into(),
        };
        if let Rules::CommitReveal(rules) = &mut self.msg.rules {
            rules.attested = self.verifier.map(|root| root.deploy(&mut app));
        }
        let usage = Rc::default();
        let code = app.store_code(Box::new(Metered {
            contract: code_for(&self.msg.rules),
            usage: Rc::clone(&usage),
        }));
        let contract = app
            .instantiate_contract(
                code,
                owner(),
                &self.json(),
                &[],
                "lookout",
                Some(owner().into()),
            )
            .map_err(|error| error.to_string())?;
        let mut suite = Suite {
            app,
            contract,
            validator,
            watched,
            usage,
            nodes: self.stakes.len(),
            donated: 0,
            is_audited: true,
        };
        self.populate(&mut suite);
        Ok(suite)
    }

    fn json(&self) -> Value {
        let mut msg = json!(self.msg);
        msg["rules"] = match &self.msg.rules {
            Rules::Lockstep(rules) => json!(rules),
            Rules::Sequential(rules) => json!(rules),
            Rules::CommitReveal(rules) => json!(rules),
        };
        for (path, value) in &self.overrides {
            *path.split('.').fold(&mut msg, |at, key| &mut at[key]) = value.clone();
        }
        msg
    }

    /// A few more nodes than have staked get coins, so that they can join later.
    fn populate(&self, suite: &mut Suite) {
        for holder in (1..=self.stakes.len() + 4)
            .map(node)
            .chain([owner(), stranger()])
        {
            suite.mint(&holder, WALLET, DENOM);
            suite.mint(&holder, WALLET, OTHER_DENOM);
        }
        for (number, &stake) in (1..).zip(&self.stakes) {
            suite.stake(number, stake).unwrap();
        }
        if self.pool > 0 {
            suite.fund(self.pool).unwrap();
        }
        suite.take_usage();
    }
}

fn genesis() -> App {
    let mut app = App::default();
    app.set_block(block_at(GENESIS));
    app
}

pub(crate) fn code_for(rules: &Rules) -> Box<dyn Contract<Empty>> {
    macro_rules! wrapped {
        ($krate:ident) => {{
            use $krate::contract::{any::execute, instantiate, migrate, query, reply};
            let contract = ContractWrapper::new(execute, instantiate, query);
            Box::new(contract.with_reply(reply).with_migrate(migrate))
        }};
    }
    match rules {
        Rules::Lockstep(_) => wrapped!(lookout_lockstep),
        Rules::Sequential(_) => wrapped!(lookout_sequential),
        Rules::CommitReveal(_) => wrapped!(lookout_commit_reveal),
    }
}
