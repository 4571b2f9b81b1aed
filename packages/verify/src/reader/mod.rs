//! Gathering facts from a chain, with no key. A query that fails costs only its own fact, and is
//! recorded as unchecked.

mod parts;
mod state;
mod subscribers;
mod validator;

use std::time::{Duration, Instant, UNIX_EPOCH};

use anyhow::{Result, ensure};
use lookout_api::QueryMsg;
use lookout_api::assessment::Assessment;
use lookout_api::response::{CheckpointResponse, FundsResponse};
use lookout_api::verifier::{AssuranceResponse, VerifierQuery};
use lookout_light::time_of;
use lookout_node::facts::Archives;
use lookout_payroll::{msg as payroll_msg, response as payroll_response};
use lookout_toolkit::contract::Contract;

pub use self::parts::Reader;
use self::parts::compare;
use crate::facts::{Chain, Facts, Payroll, PayrollTerms, Verifier};
use crate::part::{Part, Role};
use crate::roster::Roster;
use crate::watch::Checkpoint;

/// The quickest of so many requests is taken for the endpoint's distance.
const PINGS: usize = 3;
const MOST_LAG_SECONDS: u64 = 300;

impl Reader<'_> {
    /// All that can be known of a protocol that exists. It does not know its own `payroll`.
    pub fn deployed(mut self, protocol: &Contract, payroll: Option<&str>) -> Facts {
        let config = protocol.config.clone();
        let verifier = (config.rules.attested()).map(|it| Part::at(&it.verifier));
        let price = self.chain.gas_price.clone();
        let mut facts = Facts::new(config.params, config.rules, config.period_blocks, price);
        facts.protocol = Part::at(&protocol.address);
        facts.validator = Part::at(&facts.params.validator);
        facts.start_height = Some(config.start_height);
        facts.is_open = !config.allowlisted;
        let funds = protocol.query::<FundsResponse>(QueryMsg::Funds {}, None);
        facts.pool = self.note("the pool", funds).map(|it| it.pool.u128());
        facts.roster = self.note("the nodes", Roster::read(protocol, None));
        facts.owner = self.note("the owner", protocol.owner());
        facts.resistance = self.note("the cost of silence", resistance(protocol));
        facts.subscribers = self.subscribers_of(protocol);
        facts.verifier = verifier.map(|part| Verifier {
            part,
            has_hardware_root: None,
            checkpoint: self.note("the checkpoint", self.enclaves_checkpoint(protocol)),
        });
        facts.payroll = payroll.map(|address| Payroll::new(Part::at(address), None));
        self.complete(&mut facts);
        facts
    }

    /// Adds what the chain knows of itself, and of each contract that has an address.
    pub fn complete(mut self, facts: &mut Facts) {
        facts.units = self.rpc.units(&facts.params.denom);
        self.read_chain(&mut facts.chain, &facts.params.denom);
        self.read_part(Role::Protocol, &mut facts.protocol);
        self.read_part(Role::Validator, &mut facts.validator);
        self.read_watch(facts.validator.address.as_deref(), &mut facts.watch);
        (facts.verifier.iter_mut()).for_each(|verifier| self.read_verifier(verifier));
        for subscriber in facts.subscribers.iter_mut().flatten() {
            self.read_subscriber(subscriber, facts.protocol.address.as_deref());
        }
        (facts.payroll.iter_mut()).for_each(|payroll| self.read_payroll(payroll));
        facts.unchecked.append(&mut self.unchecked);
    }

    fn read_chain(&mut self, chain: &mut Chain, denom: &str) {
        chain.round_trip = self.note("the endpoint's distance", self.round_trip());
        chain.height = self.note("the chain's height", self.rpc.height());
        chain.now = self.note("the chain as it is now", self.now());
        let block_time = self.rpc.usual_block_time();
        chain.block_time = self.note("the time between blocks", block_time).flatten();
        let block_gas = self.rpc.block_gas_limit();
        chain.block_gas = self.note("the gas in a block", block_gas).flatten();
        let supply = self.rpc.supply(denom).map(|supply| supply > 0);
        chain.has_denom = self.note(format_args!("the supply of {denom}"), supply);
    }

    fn round_trip(&self) -> Result<Duration> {
        (0..PINGS).try_fold(Duration::MAX, |quickest, _| {
            let start = Instant::now();
            self.rpc.height()?;
            Ok(quickest.min(start.elapsed()))
        })
    }

    fn now(&self) -> Result<u64> {
        let latest = Archives::of(&self.rpc).signed_header(self.rpc.height()?)?;
        let (id, time) = (
            latest.header.chain_id,
            time_of(latest.header.time).seconds(),
        );
        ensure!(
            id.as_str() == self.chain.id,
            "the endpoint serves {id}, and not {}",
            self.chain.id
        );
        let lag = UNIX_EPOCH.elapsed()?.as_secs().saturating_sub(time);
        ensure!(
            lag <= MOST_LAG_SECONDS,
            "its latest block is {lag} s old, so it has halted, or the endpoint is behind"
        );
        Ok(time)
    }

    fn read_verifier(&mut self, verifier: &mut Verifier) {
        self.read_part(Role::Verifier, &mut verifier.part);
        if let Some(address) = &verifier.part.address {
            let answer = (self.rpc).query_contract(address, &VerifierQuery::Assurance {}, None);
            let answer: Option<AssuranceResponse> = self.note("the verifier's root", answer);
            verifier.has_hardware_root = answer.map(|it| it.hardware);
        }
    }

    fn enclaves_checkpoint(&self, protocol: &Contract) -> Result<Checkpoint> {
        let CheckpointResponse { checkpoint } = protocol.query(QueryMsg::Checkpoint {}, None)?;
        compare(
            &Archives::of(&self.rpc),
            checkpoint.height,
            &checkpoint.hash,
        )
    }

    fn read_payroll(&mut self, payroll: &mut Payroll) {
        self.read_part(Role::Payroll, &mut payroll.part);
        if let Some(address) = &payroll.part.address {
            let found = self.note("the payroll's terms", self.payroll_terms(address));
            (payroll.protocol, payroll.terms) = found.unzip();
        }
    }

    /// With the protocol that it is for.
    fn payroll_terms(&self, address: &str) -> Result<(String, PayrollTerms)> {
        let config: payroll_response::ConfigResponse =
            (self.rpc).query_contract(address, &payroll_msg::QueryMsg::Config {}, None)?;
        let status: payroll_response::StatusResponse =
            (self.rpc).query_contract(address, &payroll_msg::QueryMsg::Status {}, None)?;
        let terms = PayrollTerms {
            denom: config.denom,
            wage: config.wage.u128(),
            epoch_blocks: config.epoch_blocks.into(),
            funds: status
                .available
                .saturating_sub(status.pending_recall)
                .u128(),
        };
        Ok((config.protocol.into(), terms))
    }
}

fn resistance(protocol: &Contract) -> Result<Assessment> {
    let assessment: Assessment = protocol.query(QueryMsg::Resistance {}, None)?;
    Ok(assessment.corrected(&protocol.config)?)
}
