//! What each subscriber is, and what it would do with a notice.
//!
//! Notices and rehearsals are simulated as from the protocol's own address, which takes no key.

use anyhow::Result;
use lookout_api::response;
use lookout_api::subscriber::{Cause, Notice, SubscriberMsg};
use lookout_api::validator::{Incident, Onset};
use lookout_circuit_breaker::msg as breaker;
use lookout_node::chain::{Msg, Sender};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::guardian::check::Sandbox;
use lookout_toolkit::guardian::{Guardian, lacks_message, rehearse};
use lookout_toolkit::subscribers::Kind;

use super::parts::Reader;
use crate::facts::{GuardianFacts, Subscriber, SubscriberKind};
use crate::part::Part;

impl Reader<'_> {
    pub(super) fn subscribers_of(&mut self, protocol: &Contract) -> Option<Vec<Subscriber>> {
        let listed = self.note("the subscribers", protocol.subscribers(None))?;
        let unread = |it: response::Subscriber| {
            Subscriber::new(Part::at(it.address), it.gas_limit, SubscriberKind::Other)
        };
        Some(listed.into_iter().map(unread).collect())
    }

    /// `protocol` is `None` while it is only planned.
    pub(super) fn read_subscriber(&mut self, subscriber: &mut Subscriber, protocol: Option<&str>) {
        let Some(address) = subscriber.part.address.clone() else {
            return;
        };
        let mut sender = protocol.map(|it| Sender::keyless(self.rpc.clone(), it, self.chain));
        let outcome = self.examine(&address, subscriber, sender.as_mut());
        self.note(format_args!("what {} does", subscriber.called()), outcome);
        self.read_part(subscriber.role(), &mut subscriber.part);
    }

    /// What was learned before a failure is kept.
    fn examine(
        &self,
        address: &str,
        subscriber: &mut Subscriber,
        sender: Option<&mut Sender>,
    ) -> Result<()> {
        match Kind::of(&self.rpc, address)? {
            Kind::Guardian => return self.examine_guardian(address, subscriber, sender),
            Kind::Breaker => {
                subscriber.kind = SubscriberKind::Breaker;
                let config: breaker::ConfigResponse =
                    (self.rpc).query_contract(address, &breaker::QueryMsg::Config {}, None)?;
                subscriber.protocol = Some(config.protocol.into());
            }
            Kind::Other => {}
        }
        sender.map_or(Ok(()), |sender| self.notify(address, subscriber, sender))
    }

    fn examine_guardian(
        &self,
        address: &str,
        subscriber: &mut Subscriber,
        sender: Option<&mut Sender>,
    ) -> Result<()> {
        subscriber.kind = SubscriberKind::Guardian(None);
        let guardian = Guardian::open(&self.rpc, address)?;
        let mut facts = GuardianFacts::new(guardian.config.clone());
        let owner = (guardian.ownership()).map(|it| facts.owner = Some(it.owner.into()));
        let trials = sender.map_or(Ok(vec![]), |sender| rehearse(&guardian, sender));
        let trials = trials.map(|trials| facts.trials = trials);
        subscriber.protocol = Some(guardian.config.protocol.into());
        subscriber.kind = SubscriberKind::Guardian(Some(facts));
        trials.and(owner)
    }

    fn notify(
        &self,
        address: &str,
        subscriber: &mut Subscriber,
        sender: &mut Sender,
    ) -> Result<()> {
        let notice = SubscriberMsg::LookoutAlert(Notice {
            round: 0,
            cause: Cause::Proven,
            incident: Some(Incident {
                id: "rehearsal".into(),
                onset: Onset::Height(self.rpc.height()?),
            }),
        });
        let call = |contract: &str| Msg::execute(contract, &notice, vec![]).map(|it| [it]);
        if let Some(abort) = sender.dry_run(&call(address)?)? {
            subscriber.takes_notices = Some(!lacks_message(&abort.cause));
            subscriber.failure = Some(abort.cause);
            return Ok(());
        }
        // A call of an address without a contract stops where the subscriber's own gas would begin.
        let nobody = Sandbox::new(&self.chain.prefix).stand_in("nobody");
        let overhead = (sender.dry_run(&call(&nobody)?)?).and_then(|it| it.gas_used);
        let gas = sender.simulate(&call(address)?)?.gas_used;
        subscriber.notice_gas = overhead.map(|overhead| gas.saturating_sub(overhead));
        Ok(())
    }
}
