//! A chain as large and as busy as those that users watch, on which a token is unbacked.
//!
//! Its 150 validators all differ in power from the checkpoint's. Equal powers take 101 signatures, and
//! the skewed set 41. Evidence proves a cw20's `token_info` and a bank balance, each 25 levels deep in one
//! of 30 stores. The RedStone condition adds a price from 3 of 5 signers, in six packages.

use std::time::SystemTime;

use cosmwasm_std::{Binary, Timestamp};
use lookout_condition::{Comparison, Condition, Reading, Redstone, Source, Step, Term, Test};
use lookout_light::Preference;
use lookout_light::mock::{Entries, MockChain, Powers, Stores};
use lookout_redstone::testing::{TestKey, payload};
use lookout_state_validator::Timing;
use lookout_state_validator::evidence::{Breach, Evidence, Route};
use lookout_tests::{DENOM, Watch, Watched, account, balance_key, contract_key};
use serde_json::json;

const CHECKPOINT: u64 = 90_000_000;
const BREACH: u64 = CHECKPOINT + 5_000;
const DAY: u32 = 24 * 60 * 60;
const STORES: usize = 30;
const DEPTH: usize = 25;

/// The places of the conditions.
const UNBACKED: u8 = 0;
const UNDERVALUED: u8 = 1;

/// The voting power of the validator of this rank, from 1.
pub type Spread = fn(u32) -> u32;
/// It takes two thirds of all signatures, which is the most that any set takes.
pub const EQUAL: Spread = |_| 3_000_000;
/// The first holds 7% of 150 validators' power, and the first nine a third.
pub const SKEWED: Spread = |rank| 120_000_000 / (rank + 3);

pub struct Busy(pub Watched);

impl Busy {
    /// Its breach was ten minutes ago, and its checkpoint an hour before that.
    pub fn new(validators: u8, spread: Spread) -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs();
        let made = Timestamp::from_seconds(now - 600).plus_nanos(123_456_789);
        let powers = |growth: u32| -> Powers {
            Vec::from_iter((1..=validators).map(|it| (it, spread(it.into()) + growth)))
        };
        let mut chain = MockChain::new("busy-chain-1");
        chain.deepen(DEPTH);
        chain.change_validators(0, powers(0));
        chain.change_validators(BREACH - 1, powers(1_234));
        chain.record(CHECKPOINT, made.minus_hours(1), stores());
        let mut watched = Watched::new(chain, watch());
        watched.chain.record_unchanged(BREACH + 1, made);
        Self(watched)
    }

    /// With the fewest votes, which came over 100 ms, half a second after the header's time.
    pub fn route(&self) -> Route {
        let (watched, header) = (&self.0, self.0.chain.header(BREACH + 1).unwrap());
        let first = lookout_light::time_of(header.time).plus_nanos(500_000_000);
        let vote = |number| Some(first.plus_nanos(u64::from(number) * 37 % 150 * 666_667));
        let block = watched.chain.sign(header, vote).unwrap();
        let block = block.thin(&watched.trusted(CHECKPOINT), Preference::Fewest);
        Route::new(0, vec![watched.hop(CHECKPOINT, &block.unwrap())])
    }

    pub fn unbacked(&self) -> Binary {
        Evidence::Breach(self.breach(UNBACKED)).encode()
    }

    /// It has no proofs, and so is refused just after its header has been verified.
    pub fn header_alone(&self) -> Binary {
        Evidence::Breach(Breach::new(UNBACKED, self.route(), vec![])).encode()
    }

    /// With three signers' prices at both moments.
    pub fn undervalued(&self) -> Binary {
        let time = self.0.trusted(BREACH + 1).time().seconds();
        let package = |key, seconds: u64| {
            TestKey(key).package(seconds * 1000, &[("INJ", 50_000_000u32.into())])
        };
        let both = |key| [0, 10].map(|later| package(key, time - time % 10 + later));
        let mut breach = self.breach(UNDERVALUED);
        breach.prices = Some(payload([1, 2, 3].map(both).as_flattened()).into());
        Evidence::Breach(breach).encode()
    }

    fn breach(&self, condition: u8) -> Breach {
        self.0.breach_by(self.route(), condition, BREACH)
    }
}

fn stores() -> Stores {
    let token = json!({
        "name": "Wrapped Injective", "symbol": "WINJ", "decimals": 18,
        "total_supply": "2000000000000000000000000",
        "mint": { "minter": account("minter"), "cap": null },
    });
    let entry = |key, value: String| Entries::from([(key, value.into())]);
    let other = |number| (format!("module{number}"), entry(vec![0], "0".into()));
    let mut stores = Stores::from_iter((2..STORES).map(other));
    let reserves = balance_key(&account("vault"), DENOM);
    let info = contract_key(&account("token"), b"token_info");
    stores.insert("bank".into(), entry(reserves, 10u128.pow(24).to_string()));
    stores.insert("wasm".into(), entry(info, token.to_string()));
    stores
}

fn watch() -> Watch {
    let supply = Source::Item {
        contract: account("token").into(),
        item: "token_info".into(),
        path: vec![Step::Key("total_supply".into())],
    };
    let (address, denom) = (account("vault").into(), DENOM.into());
    let reserves = Reading::new("reserves", Source::Balance { address, denom });
    let state = vec![Reading::new("supply", supply), reserves];
    let mut price = Reading::new("price", Source::Redstone { feed: "INJ".into() });
    price.decimals = 8;
    let exceeds = |factor| Test::Compare {
        left: Term::Reading("supply".into()),
        is: Comparison::Greater,
        right: Term::Multiply {
            left: Term::Reading("reserves".into()).into(),
            right: Box::new(factor),
        },
    };
    let (unbacked, undervalued) = (
        exceeds(Term::Constant("1.01".into())),
        exceeds(Term::Reading("price".into())),
    );
    let signers = (1..=5).map(|key| TestKey(key).signer().to_string());
    Watch {
        conditions: vec![
            Condition::new("unbacked", unbacked, state.clone()),
            Condition::new("undervalued", undervalued, [state, vec![price]].concat()),
        ],
        redstone: Some(Redstone::new(signers.collect(), 3)),
        timing: Timing::new(3600, DAY, 14 * DAY),
    }
}
