//! What each subscriber is, and what it would do with a notice.

use anyhow::Result;
use lookout_api::response::OwnershipResponse;
use lookout_circuit_breaker::msg as breaker;
use lookout_guardian::msg::QueryMsg;

use super::Reader;
use crate::contract::Contract;
use crate::subscribers::Kind;
use crate::verify::facts::{GuardianFacts, Part, Subscriber, SubscriberKind};

impl Reader<'_> {
    pub(super) fn subscribers_of(&mut self, protocol: &Contract) -> Option<Vec<Subscriber>> {
        let listed = self.note("the subscribers", protocol.subscribers(None))?;
        let unread = |it: lookout_api::response::Subscriber| {
            Subscriber::new(Part::at(it.address), it.gas_limit, SubscriberKind::Other)
        };
        Some(listed.into_iter().map(unread).collect())
    }

    /// `protocol` is `None` while it is only planned.
    pub(super) fn read_subscriber(&mut self, subscriber: &mut Subscriber, _protocol: Option<&str>) {
        let Some(address) = subscriber.part.address.clone() else {
            return;
        };
        let terms = self.read_terms(&address, subscriber);
        self.note(format_args!("the terms of {}", subscriber.called()), terms);
        self.read_part(subscriber.role(), &mut subscriber.part);
    }

    fn read_terms(&self, address: &str, subscriber: &mut Subscriber) -> Result<()> {
        match Kind::of(&self.rpc, address)? {
            Kind::Guardian => {
                subscriber.kind = SubscriberKind::Guardian(None);
                let guardian = self.guardian(address)?;
                subscriber.protocol = Some(guardian.config.protocol.to_string());
                subscriber.kind = SubscriberKind::Guardian(Some(guardian));
            }
            Kind::Breaker => {
                subscriber.kind = SubscriberKind::Breaker;
                let config: breaker::ConfigResponse =
                    (self.rpc).query_contract(address, &breaker::QueryMsg::Config {}, None)?;
                subscriber.protocol = Some(config.protocol.into());
            }
            Kind::Other => {}
        }
        Ok(())
    }

    fn guardian(&self, address: &str) -> Result<GuardianFacts> {
        let config = (self.rpc).query_contract(address, &QueryMsg::Config {}, None)?;
        let ownership: OwnershipResponse =
            (self.rpc).query_contract(address, &QueryMsg::Ownership {}, None)?;
        Ok(GuardianFacts {
            owner: Some(ownership.owner.into()),
            ..GuardianFacts::new(config)
        })
    }
}
