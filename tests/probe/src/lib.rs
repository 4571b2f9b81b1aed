//! A contract for tests on a real chain, never for release: it checks no sender.
//!
//! It plays a subscriber, a target or a false guardian that may fail, burn its gas or abort the
//! transaction, a validator that believes anything, a signer that calls from a great depth, and the
//! baselines that gas figures are compared with.

pub mod msg;

use cosmwasm_std::{
    BankMsg, Binary, Coin, Deps, DepsMut, Empty, Env, MessageInfo, QueryRequest, Reply, Response,
    StdError, StdResult, Storage, SubMsg, Uint256, WasmMsg, WasmQuery, entry_point, to_json_binary,
    to_json_vec,
};
use cw_storage_plus::{Item, Map};
use lookout_api::subscriber::Notice;
use lookout_api::validator::{EvidenceResponse, Incident, Onset, Verdict};

use crate::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg, Reaction};

const REACTION: Item<Reaction> = Item::new("reaction");
const IS_STRICT: Item<bool> = Item::new("strict");
const NOTICE: Item<Notice> = Item::new("notice");
const REACTIONS: Item<u64> = Item::new("reactions");
const IMITATED: Item<String> = Item::new("imitated");
/// The evidence that was last raised, and the height at which it was.
const RAISED: Item<(Binary, u64)> = Item::new("raised");
const STAKES: Map<u32, u64> = Map::new("stakes");
const FIRST_STAKE: u64 = 1_000_000;

#[entry_point]
pub fn instantiate(
    deps: DepsMut,
    _env: Env,
    _info: MessageInfo,
    msg: InstantiateMsg,
) -> StdResult<Response> {
    REACTION.save(deps.storage, &msg.reaction)?;
    if msg.is_strict {
        IS_STRICT.save(deps.storage, &true)?;
    }
    Ok(Response::new())
}

#[entry_point]
pub fn execute(
    deps: DepsMut,
    env: Env,
    _info: MessageInfo,
    msg: ExecuteMsg,
) -> StdResult<Response> {
    match msg {
        ExecuteMsg::LookoutAlert(notice) => {
            return react(deps.storage, &env, |storage| NOTICE.save(storage, &notice));
        }
        ExecuteMsg::React {} | ExecuteMsg::Report { .. } => {
            return react(deps.storage, &env, count);
        }
        ExecuteMsg::Imitate { guardian } => IMITATED.save(deps.storage, &guardian)?,
        ExecuteMsg::SetReaction { reaction } => REACTION.save(deps.storage, &reaction)?,
        ExecuteMsg::Raise { evidence } => {
            RAISED.save(deps.storage, &(evidence, env.block.height))?
        }
        ExecuteMsg::Nothing {} => {}
        ExecuteMsg::Slash { nodes } => slash(deps.storage, nodes)?,
        ExecuteMsg::Relay {
            hops,
            contract,
            msg,
        } => return Ok(Response::new().add_message(relay(&env, hops, contract, msg)?)),
        ExecuteMsg::Shrug { contract, msg } => {
            let call = SubMsg::reply_on_error(relay(&env, 0, contract, msg)?, 0);
            return Ok(Response::new().add_submessage(call));
        }
        ExecuteMsg::Ask { contract, msg } => {
            let query = WasmQuery::Smart {
                contract_addr: contract,
                msg,
            };
            deps.querier.query::<serde::de::IgnoredAny>(&query.into())?;
        }
    }
    Ok(Response::new())
}

#[entry_point]
pub fn query(deps: Deps, _env: Env, msg: QueryMsg) -> StdResult<Binary> {
    match msg {
        QueryMsg::ValidateAlert { evidence, .. } => {
            to_json_binary(&judge(deps.storage, &evidence)?)
        }
        QueryMsg::Evidence {} => to_json_binary(&EvidenceResponse {
            evidence: RAISED.may_load(deps.storage)?.map(|(evidence, _)| evidence),
        }),
        QueryMsg::Notice {} => to_json_binary(&NOTICE.may_load(deps.storage)?),
        QueryMsg::Reactions {} => to_json_binary(&reactions(deps.storage)?),
        QueryMsg::Config {} | QueryMsg::Status {} | QueryMsg::Outlook { .. } => imitate(deps, &msg),
    }
}

#[entry_point]
pub fn reply(_deps: DepsMut, _env: Env, _reply: Reply) -> StdResult<Response> {
    Ok(Response::new())
}

#[entry_point]
pub fn migrate(deps: DepsMut, _env: Env, msg: MigrateMsg) -> StdResult<Response> {
    for (key, value) in msg.entries {
        deps.storage.set(&key, &value);
    }
    Ok(Response::new())
}

fn judge(storage: &dyn Storage, evidence: &Binary) -> StdResult<Verdict> {
    let last = RAISED.may_load(storage)?;
    let raised = last.as_ref().filter(|(raised, _)| raised == evidence);
    // Until something is raised the flag is not read, which keeps it out of the gas figures.
    if last.is_some() && raised.is_none() && IS_STRICT.exists(storage) {
        let reason = "it is not the evidence last raised".into();
        return Ok(Verdict::Refused { reason });
    }
    Ok(Verdict::Incident(Incident {
        id: String::from_utf8_lossy(evidence).into_owned(),
        onset: Onset::Height(raised.map_or(0, |(_, height)| *height)),
    }))
}

fn react(
    storage: &mut dyn Storage,
    env: &Env,
    accept: impl Fn(&mut dyn Storage) -> StdResult<()>,
) -> StdResult<Response> {
    match REACTION.load(storage)? {
        Reaction::Accept => accept(storage).map(|()| Response::new()),
        Reaction::Fail => Err(StdError::msg("the probe was told to fail")),
        Reaction::Ambush | Reaction::LateAbort if env.transaction.is_none() => Ok(Response::new()),
        Reaction::Abort | Reaction::LateAbort => Ok(Response::new().add_message(overflow(env))),
        // Writing spends gas in little time, and shows whether the chain rolls the call back.
        Reaction::Burn | Reaction::Ambush => loop {
            accept(storage)?;
        },
    }
}

/// wasmd adds up the coins of a denomination before it looks at any balance, and the sum panics.
fn overflow(env: &Env) -> BankMsg {
    BankMsg::Send {
        to_address: env.contract.address.to_string(),
        amount: vec![Coin::new(Uint256::MAX, "inj"); 2],
    }
}

fn reactions(storage: &dyn Storage) -> StdResult<u64> {
    Ok(REACTIONS.may_load(storage)?.unwrap_or(0))
}

fn count(storage: &mut dyn Storage) -> StdResult<()> {
    let count = reactions(storage)?.saturating_add(1);
    REACTIONS.save(storage, &count)
}

fn imitate(deps: Deps, msg: &QueryMsg) -> StdResult<Binary> {
    let request = QueryRequest::<Empty>::from(WasmQuery::Smart {
        contract_addr: IMITATED.load(deps.storage)?,
        msg: to_json_binary(msg)?,
    });
    let answer = deps.querier.raw_query(&to_json_vec(&request)?);
    answer.into_result()?.into_result().map_err(StdError::msg)
}

fn relay(env: &Env, hops: u32, contract: String, msg: Binary) -> StdResult<WasmMsg> {
    let (contract_addr, msg) = match hops.checked_sub(1) {
        None => (contract, msg),
        Some(hops) => {
            let onward = ExecuteMsg::Relay {
                hops,
                contract,
                msg,
            };
            (env.contract.address.to_string(), to_json_binary(&onward)?)
        }
    };
    Ok(WasmMsg::Execute {
        contract_addr,
        msg,
        funds: vec![],
    })
}

fn slash(storage: &mut dyn Storage, nodes: u32) -> StdResult<()> {
    (0..nodes).try_for_each(|node| {
        let stake = STAKES.may_load(storage, node)?.unwrap_or(FIRST_STAKE);
        STAKES.save(storage, node, &stake.saturating_sub(1))
    })
}
