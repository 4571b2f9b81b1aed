//! Incidents that give the nodes no more notice than the contract promises.

use cosmwasm_std::Binary;
use lookout_chain_tests::{Deployment, chain};
use lookout_node::chain::{Msg, Sender};
use serde_json::{Value, json};

use crate::heads::Heads;
use crate::terms::NOTICE_BLOCKS;

const GAS_LIMIT: u64 = 300_000;
/// How many blocks before a cutoff each try is sent. Every try takes a round.
const LEADS: [u64; 6] = [1, 2, 2, 2, 2, 2];

pub struct Incidents<'a> {
    deployment: &'a Deployment,
    sender: Sender,
}

impl<'a> Incidents<'a> {
    pub fn new(deployment: &'a Deployment) -> Self {
        let sender = deployment.operator.sender();
        Self { deployment, sender }
    }

    /// Begins one at a round's cutoff or a block before, and gives the height at which that round opens.
    pub fn raise(&mut self, heads: &mut Heads) -> u64 {
        let opening = (LEADS.into_iter()).find_map(|lead| self.try_to_raise(heads, lead));
        opening.expect("the chain is too busy to land an incident by a cutoff")
    }

    fn try_to_raise(&mut self, heads: &mut Heads, lead: u64) -> Option<u64> {
        let opening = self.first_opening_after(heads.receive() + lead + NOTICE_BLOCKS);
        let cutoff = opening - NOTICE_BLOCKS;
        let evidence = Binary::from(format!("incident-{opening}").as_bytes());
        let raise = json!({ "raise": { "evidence": evidence } });
        let raise = Msg::execute(self.validator(), &raise, vec![]).unwrap();

        heads.wait_for(cutoff - lead);
        // It expires at the cutoff. Any later it would count in the next round, with ample notice.
        if let Err(error) = self.sender.submit(&[raise], GAS_LIMIT, cutoff) {
            eprintln!("an incident was refused: {error}");
        }
        heads.wait_for(cutoff);
        let has_begun = self.latest_evidence() == json!(evidence);
        if !has_begun {
            eprintln!("no incident landed by height {cutoff}, so that round does not count");
        }
        has_begun.then_some(opening)
    }

    fn first_opening_after(&self, height: u64) -> u64 {
        let config = &self.deployment.config;
        let round = (height - config.start_height) / config.period_blocks;
        self.deployment.opening_height(round + 1)
    }

    fn latest_evidence(&self) -> Value {
        chain().query::<Value>(self.validator(), &json!({ "evidence": {} }))["evidence"].take()
    }

    fn validator(&self) -> &str {
        self.deployment.config.params.validator.as_str()
    }
}
