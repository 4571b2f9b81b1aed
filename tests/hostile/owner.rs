//! The hostile owner. It leaves the breaker and the guardian subscribed, as nothing is promised to
//! one that is not.

use cosmwasm_std::Addr;
use fastrand::Rng;
use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use lookout_api::response::{FundsResponse, SubscribersResponse};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_guardian::msg::QueryMsg as GuardianQuery;
use lookout_guardian::response::ConfigResponse;
use lookout_tests::owner;

use crate::chain::{Chain, Tx};
use crate::deployment::{BREAKER_GAS, Deployment};
use crate::gas::Manner;
use crate::terms::{one_in, pick};

/// Subscribes the breaker and the guardian, among some burners.
pub fn begin(chain: &mut Chain, deployment: &Deployment, rng: &mut Rng) {
    let burners = deployment.burners.iter().take(pick(rng, &[0, 1, 1, 3, 6]));
    let mut msgs = Vec::from_iter(burners.map(|burner| subscribe(burner, 300_000)));
    msgs.push(subscribe(&deployment.breaker, BREAKER_GAS));
    let config: ConfigResponse = chain.query(&deployment.guardian, &GuardianQuery::Config {});
    msgs.push(subscribe(&deployment.guardian, config.gas_limit));
    rng.shuffle(&mut msgs);
    for msg in msgs {
        chain.force(&owner(), &deployment.protocol, &msg, &[]);
    }
}

/// What it sends for the next block.
pub fn act(chain: &Chain, deployment: &Deployment, rng: &mut Rng) -> Option<Tx> {
    if !one_in(rng, 8) {
        return None;
    }
    let burner = pick(rng, &deployment.burners);
    let msg = match rng.u32(..10) {
        0..5 => {
            let room = room_for(&burner, chain, deployment);
            subscribe(&burner, pick(rng, &[70_000, 300_000, room / 2, room]))
        }
        5..8 => ExecuteMsg::RemoveSubscriber {
            address: burner.into(),
        },
        _ => {
            let funds: FundsResponse = chain.query(&deployment.protocol, &QueryMsg::Funds {});
            ExecuteMsg::WithdrawPool {
                amount: funds.pool - funds.promised,
                recipient: None,
            }
        }
    };
    let manner = pick(rng, &[Manner::Plain, Manner::Swallowing]);
    Some(deployment.tx(owner(), msg, manner))
}

fn subscribe(address: &Addr, gas_limit: u64) -> ExecuteMsg {
    let address = address.into();
    ExecuteMsg::AddSubscriber { address, gas_limit }
}

/// The largest limit that the other subscribers leave to `burner`.
fn room_for(burner: &Addr, chain: &Chain, deployment: &Deployment) -> u64 {
    let SubscribersResponse { subscribers } =
        chain.query(&deployment.protocol, &QueryMsg::Subscribers {});
    let others = subscribers.iter().filter(|each| each.address != *burner);
    MAX_SUBSCRIBER_GAS - others.map(|each| each.gas_limit).sum::<u64>()
}
