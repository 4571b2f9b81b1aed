//! Telling other contracts of an alert, in a way that none of them can block.
//!
//! Each call has its own gas limit, and its failure is caught and recorded. The chain catches
//! running out of gas only when the call had its whole limit; with less, the whole transaction
//! fails. So a sender cannot land an alert while starving a subscriber.
//!
//! For the same reason the gas that an alert needs must not rise once its round has opened. An owner
//! could otherwise add a costly subscriber just ahead of the honest alerts, see them fail, and have
//! its own node collect their penalties.
//!
//! Nothing catches a panic of the chain's own code, and a subscriber can cause one. So any message
//! can be sent `without_notices`, and then calls no subscriber but the one that a retry names.

use cosmwasm_std::{Addr, Order, Storage, SubMsg, wasm_execute};
use cw_storage_plus::Item;
use lookout_api::event::Event;
use lookout_api::limits::{MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::Subscriber;
use lookout_api::subscriber::{Notice, SubscriberMsg};
use lookout_game::Round;

use crate::config::contract_address;
use crate::reply_id::NOTICE_FAILED;
use crate::table::{Prefix, Table, address_of, decode, encode};
use crate::{Error, Ledger, Result, require_range};

const SUBSCRIBERS: Item<Vec<Subscriber>> = Item::new("subscribers");
/// By round and subscriber. The value is always `true`, as storage holds no empty values.
const UNDELIVERED: Table<bool> = Table::new(Prefix::Undelivered);

impl Ledger<'_> {
    pub(crate) fn subscribers(&self) -> Result<Vec<Subscriber>> {
        Ok(SUBSCRIBERS.may_load(self.storage)?.unwrap_or_default())
    }

    pub(crate) fn add_subscriber(&mut self, address: &str, gas_limit: u64) -> Result<()> {
        require_range("gas_limit", gas_limit, 1, MAX_SUBSCRIBER_GAS)?;
        let address = contract_address(self.api, self.querier, "subscriber", address)?;
        let mut subscribers = self.subscribers()?;
        let known = subscribers.iter_mut().find(|each| each.address == address);
        let current = known.as_ref().and_then(|it| it.gas_limit_in(self.now().0));
        let added = Subscriber {
            address: address.clone(),
            gas_limit,
            from_round: self.clock().upcoming(self.height)?.0,
            earlier_gas_limit: current.map(|current| current.min(gas_limit)),
        };
        match known {
            Some(known) => *known = added,
            None => subscribers.push(added),
        }
        if subscribers.len() > MAX_SUBSCRIBERS {
            return Err(Error::TooManySubscribers);
        }
        let total = subscribers.iter().map(|each| each.gas_limit).sum();
        if total > MAX_SUBSCRIBER_GAS {
            return Err(Error::TooMuchSubscriberGas { total });
        }
        self.emit(Event::SubscriberAdded {
            subscriber: address,
            gas_limit,
        });
        Ok(SUBSCRIBERS.save(self.storage, &subscribers)?)
    }

    pub(crate) fn remove_subscriber(&mut self, address: &str) -> Result<()> {
        let removed = self.subscriber(address)?;
        let mut subscribers = self.subscribers()?;
        subscribers.retain(|each| *each != removed);
        self.emit(Event::SubscriberRemoved {
            subscriber: removed.address,
        });
        Ok(SUBSCRIBERS.save(self.storage, &subscribers)?)
    }

    pub(crate) fn notify_all(&mut self, notice: &Notice) -> Result<()> {
        for subscriber in self.subscribers()? {
            let gas_limit = subscriber.gas_limit_in(self.now().0);
            if let Some(gas_limit) = gas_limit.filter(|_| !self.holds_notices) {
                self.notify(&subscriber.address, gas_limit, notice)?;
            } else {
                let event = hold(self.storage, Round(notice.round), subscriber.address)?;
                self.emit(event);
            }
        }
        Ok(())
    }

    pub(crate) fn retry_notice(&mut self, round: Round, address: &str) -> Result<()> {
        let subscriber = self.subscriber(address)?;
        let key = undelivered_key(round, &subscriber.address);
        let (Some(_), Some(alert)) = (UNDELIVERED.get(self.storage, &key)?, self.alert(round)?)
        else {
            return Err(Error::NothingToRetry {
                subscriber: subscriber.address,
                round,
            });
        };
        UNDELIVERED.remove(self.storage, &key);
        let notice = alert.notice(round);
        self.notify(&subscriber.address, subscriber.gas_limit, &notice)?;
        self.emit(Event::NoticeRetried {
            round: round.0,
            subscriber: subscriber.address,
        });
        Ok(())
    }

    pub(crate) fn undelivered(&self, round: Round) -> Result<Vec<Addr>> {
        let start = round.0.to_be_bytes();
        // No address holds the byte 0xff, so this lies after all of the round's keys.
        let end = [start.as_slice(), &[0xff]].concat();
        (UNDELIVERED.range(self.storage, &start, Some(&end), Order::Ascending))
            .map(|entry| address_of(entry?.0.split_off(start.len())))
            .collect()
    }

    fn subscriber(&self, address: &str) -> Result<Subscriber> {
        let address = self.address("subscriber", address)?;
        let found = self
            .subscribers()?
            .into_iter()
            .find(|each| each.address == address);
        found.ok_or(Error::NotASubscriber { address })
    }

    fn notify(&mut self, subscriber: &Addr, gas_limit: u64, notice: &Notice) -> Result<()> {
        let message = SubscriberMsg::LookoutAlert(notice.clone());
        let call = wasm_execute(subscriber, &message, vec![])?;
        self.dispatch(
            SubMsg::reply_on_error(call, NOTICE_FAILED)
                .with_gas_limit(gas_limit)
                .with_payload(encode(&(Round(notice.round), subscriber))?),
        );
        Ok(())
    }
}

/// Records the failure of the call that carried `payload`.
pub(crate) fn record_failure(storage: &mut dyn Storage, payload: &[u8]) -> Result<Event> {
    let (round, subscriber): (Round, Addr) = decode(payload)?;
    hold(storage, round, subscriber)
}

/// Keeps a notice for `retry_notice`.
fn hold(storage: &mut dyn Storage, round: Round, subscriber: Addr) -> Result<Event> {
    UNDELIVERED.set(storage, &undelivered_key(round, &subscriber), &true)?;
    Ok(Event::NoticeFailed {
        round: round.0,
        subscriber,
    })
}

fn undelivered_key(round: Round, subscriber: &Addr) -> Vec<u8> {
    [&round.0.to_be_bytes(), subscriber.as_bytes()].concat()
}
