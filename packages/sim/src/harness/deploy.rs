//! Puts the contracts and the accounts on a new chain.

use std::num::NonZeroU64;

use cosmwasm_std::Addr;
use cw_multi_test::ContractWrapper;
use lookout_api::config::{AttestedRules, Params};
use lookout_api::limits::DEFAULT_EVIDENCE_BYTES;
use lookout_api::response::ConfigResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_feeds::Feed;
use lookout_game::Clock;

use super::feed::{MAX_AGE_SECONDS, NOTICE_BLOCKS, PRICE};
use super::setup::UNBONDING_ROUNDS;
use super::{Account, Contracts, Enclaves, Harness, Setup};
use crate::chain::{BLOCK_SECONDS, Chain, DENOM};
use crate::{NodeId, Protocol, SimError};

const START_HEIGHT: u64 = 100;
const BREAKER_GAS: u64 = 300_000;

impl Harness {
    /// Deploys [`Self::OUTAGE_BLOCKS`] before round 0. The breaker is subscribed and the pool is
    /// funded; nobody has staked.
    pub fn deploy(setup: Setup) -> Result<Self, SimError> {
        let mut chain = Chain::at_height(START_HEIGHT - Self::OUTAGE_BLOCKS);
        let operator = chain.account("operator", setup.pool)?;
        let is_tee = matches!(setup.protocol, Protocol::Tee { .. });
        let enclaves = is_tee
            .then(|| Enclaves::deploy(&mut chain, &operator))
            .transpose()?;
        let attested = enclaves.as_ref().map(|enclaves| enclaves.rules.clone());
        let contracts = Contracts::deploy(&mut chain, &operator, &setup, attested)?;
        let accounts =
            (1..=setup.nodes).map(|id| Account::open(&mut chain, NodeId(id), setup.stake));
        let accounts: Vec<_> = accounts.collect::<Result<_, _>>()?;
        let mut harness = Self {
            clock: clock(&chain, &contracts.protocol)?,
            ids: accounts
                .iter()
                .map(|each| (each.address.clone(), each.id))
                .collect(),
            journal: Vec::new(),
            guarded: None,
            front_runners: Vec::new(),
            setup,
            chain,
            operator,
            contracts,
            accounts,
            enclaves,
        };
        harness.subscribe_and_fund()?;
        Ok(harness)
    }

    fn subscribe_and_fund(&mut self) -> Result<(), SimError> {
        let operator = self.operator.clone();
        let subscribe = ExecuteMsg::AddSubscriber {
            address: self.contracts.breaker.to_string(),
            gas_limit: BREAKER_GAS,
        };
        self.send(&operator, &subscribe, 0)?;
        match self.setup.pool {
            0 => Ok(()),
            pool => self.send(&operator, &ExecuteMsg::Fund {}, pool),
        }
    }
}

impl Setup {
    fn params(&self, validator: &Addr) -> Params {
        Params {
            denom: DENOM.into(),
            penalty: self.terms.penalty.get().into(),
            bounty: self.terms.bounty.into(),
            validator: validator.into(),
            max_nodes: self.nodes,
            unbonding_rounds: UNBONDING_ROUNDS,
            notice_blocks: NOTICE_BLOCKS,
            max_block_time_ms: BLOCK_SECONDS * 1000,
            max_evidence_bytes: DEFAULT_EVIDENCE_BYTES,
        }
    }
}

impl Account {
    fn open(chain: &mut Chain, id: NodeId, amount: u128) -> Result<Self, SimError> {
        let address = chain.account(&format!("node {id}"), amount)?;
        Ok(Self {
            id,
            opening_balance: chain.balance(&address)?,
            address,
        })
    }
}

impl Contracts {
    fn deploy(
        chain: &mut Chain,
        operator: &Addr,
        setup: &Setup,
        attested: Option<AttestedRules>,
    ) -> Result<Self, SimError> {
        let feed = deploy_feed(chain, operator)?;
        let validator = deploy_validator(chain, operator, &feed)?;
        let params = setup.params(&validator);
        let protocol = setup
            .protocol
            .deploy(chain, operator, START_HEIGHT, params, attested)?;
        let breaker = deploy_breaker(chain, operator, &protocol)?;
        Ok(Self {
            feed,
            validator,
            protocol,
            breaker,
        })
    }
}

fn deploy_feed(chain: &mut Chain, operator: &Addr) -> Result<Addr, SimError> {
    use lookout_demo_feed::{contract::*, msg::InstantiateMsg};
    let code = Box::new(ContractWrapper::new(execute, instantiate, query));
    chain.deploy(
        operator,
        "demo-feed",
        code,
        &InstantiateMsg { price: PRICE },
    )
}

fn deploy_validator(chain: &mut Chain, operator: &Addr, feed: &Addr) -> Result<Addr, SimError> {
    use lookout_stale_feed::{contract::*, msg::InstantiateMsg};
    let code = Box::new(ContractWrapper::new(execute, instantiate, query));
    let msg = InstantiateMsg {
        feed: Feed::Band {
            address: feed.into(),
            base: "USDC".into(),
            quote: "USD".into(),
        },
        max_age_seconds: MAX_AGE_SECONDS,
    };
    chain.deploy(operator, "stale-feed", code, &msg)
}

fn deploy_breaker(chain: &mut Chain, operator: &Addr, protocol: &Addr) -> Result<Addr, SimError> {
    use lookout_circuit_breaker::{contract::*, msg::InstantiateMsg};
    let code = Box::new(ContractWrapper::new(execute, instantiate, query));
    let msg = InstantiateMsg {
        owner: None,
        protocol: protocol.into(),
    };
    chain.deploy(operator, "circuit-breaker", code, &msg)
}

fn clock(chain: &Chain, protocol: &Addr) -> Result<Clock, SimError> {
    let config: ConfigResponse = chain.query(protocol, &QueryMsg::Config {})?;
    Ok(Clock {
        start_height: config.start_height,
        period: NonZeroU64::new(config.period_blocks).ok_or(SimError::Missing("a period"))?,
    })
}
