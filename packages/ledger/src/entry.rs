//! The entry points of a protocol contract. They check and dispatch, and do nothing else.

use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Reply, Response, Storage, Uint128};
use cw_storage_plus::Item;
use lookout_api::config::InstantiateMsg;
use lookout_api::event::Event;
use lookout_api::{ExecuteMsg, ProtocolMsg, QueryMsg};
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::ledger::describe;
use crate::reply_id::{BURN_FAILED, NOTICE_FAILED};
use crate::scratch::Scratch;
use crate::table::decode;
use crate::{
    Config, Error, Ledger, Protocol, Result, config, ownership, require_range, subscribers,
};

/// Written once, at instantiation.
#[derive(Serialize, Deserialize)]
struct Deployment<P> {
    config: Config,
    rules: P,
}

impl<P: Protocol> Deployment<P> {
    const ITEM: Item<Self> = Item::new("deployment");

    fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(Self::ITEM.load(storage)?)
    }
}

/// Instantiates the protocol that `make` builds from the message's rules.
pub fn instantiate<R, P: Protocol>(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: InstantiateMsg<R>,
    make: impl FnOnce(R) -> P,
) -> Result<Response> {
    refuse_coins(&info)?;
    let rules = make(msg.rules);
    let config = Config {
        start_height: msg
            .start_height
            .unwrap_or(env.block.height.saturating_add(1)),
        period_blocks: rules.period(&msg.params)?,
        allowlisted: msg.allowlist.is_some(),
        params: msg.params,
    };
    config.check_on_chain(deps.as_ref(), env.block.height)?;
    let owner = match msg.owner {
        Some(owner) => config::address(deps.api, "owner", &owner)?,
        None => info.sender,
    };

    let (name, version) = P::CONTRACT;
    cw2::set_contract_version(deps.storage, name, version)?;
    ownership::initialize(deps.storage, owner)?;
    let deployment = Deployment { config, rules };
    Deployment::ITEM.save(deps.storage, &deployment)?;

    let mut ledger = Ledger::open(
        deps.storage,
        deps.api,
        deps.querier,
        &env,
        deployment.config,
    )?;
    if let Some(allowed) = msg.allowlist {
        ledger.update_allowlist(&allowed, &[])?;
    }
    deployment.rules.begin(&mut ledger)?;
    ledger.close()
}

pub fn execute<P: Protocol>(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: ExecuteMsg,
) -> Result<Response> {
    execute_any::<P>(deps, env, info, msg.into())
}

/// As [`execute`], for every message that the contract takes.
pub fn execute_any<P: Protocol>(
    deps: DepsMut,
    env: Env,
    info: MessageInfo,
    msg: ProtocolMsg,
) -> Result<Response> {
    let holds_notices = matches!(msg, ProtocolMsg::WithoutNotices { .. });
    let msg = innermost::<P>(msg)?;
    if !matches!(msg, ExecuteMsg::Stake {} | ExecuteMsg::Fund {}) {
        refuse_coins(&info)?;
    }
    let Deployment { config, rules } = Deployment::<P>::load(deps.storage)?;
    let mut ledger = Ledger::open(deps.storage, deps.api, deps.querier, &env, config)?;
    ledger.holds_notices = holds_notices;
    rules.settle_due(&mut ledger)?;
    dispatch(&rules, &mut ledger, info, msg)?;
    ledger.close()
}

fn innermost<P: Protocol>(msg: ProtocolMsg) -> Result<ExecuteMsg> {
    match msg {
        ProtocolMsg::Plain(msg) => Ok(msg),
        ProtocolMsg::WithoutNotices { msg } => innermost::<P>(*msg),
        _ => Err(Error::Unsupported {
            protocol: P::NAME,
            message: "such message",
        }),
    }
}

fn dispatch(
    protocol: &impl Protocol,
    ledger: &mut Ledger,
    info: MessageInfo,
    msg: ExecuteMsg,
) -> Result<()> {
    let MessageInfo { sender, funds } = info;
    match msg {
        // Anyone.
        ExecuteMsg::Stake {} => {
            protocol.admit(ledger, &sender)?;
            ledger.stake(sender, &funds)
        }
        ExecuteMsg::Fund {} => ledger.fund(sender, &funds),
        ExecuteMsg::Settle {} => Ok(()),
        ExecuteMsg::RetryNotice { round, subscriber } => {
            ledger.retry_notice(Round(round), &subscriber)
        }

        // A node, on its own account.
        ExecuteMsg::Unstake {} => ledger.unstake(sender),
        ExecuteMsg::Withdraw {} => ledger.withdraw(sender),
        ExecuteMsg::Claim {} => ledger.claim(sender),
        ExecuteMsg::SetSigner { signer } => ledger.set_signer(sender, signer),

        // A node or its signer, or anyone before it stakes.
        ExecuteMsg::RegisterEnclave { node, attestation } => {
            let node = ledger.principal(&sender, node)?;
            protocol.register_enclave(ledger, node, attestation)
        }

        // A member of the current round, or its signer.
        ExecuteMsg::Alert {
            node,
            evidence,
            vrf_proof,
        } => {
            let member = ledger.member(&sender, node)?;
            let draw = protocol.draw(ledger, member.round, vrf_proof)?;
            protocol.alert(ledger, member, evidence, draw).map(drop)
        }
        ExecuteMsg::Commit {
            node,
            round,
            commitment,
        } => {
            let member = ledger.member(&sender, node)?;
            protocol.commit(ledger, member, Round(round), &commitment)
        }
        ExecuteMsg::Reveal {
            node,
            action,
            nonce,
            signature,
        } => {
            let member = ledger.member(&sender, node)?;
            protocol.reveal(ledger, member, action, &nonce, signature.as_ref())
        }

        // The owner.
        ExecuteMsg::WithdrawPool { amount, recipient } => {
            ownership::require_owner(ledger.storage, &sender)?;
            let recipient = recipient.map_or(Ok(sender), |to| ledger.address("recipient", &to))?;
            ledger.withdraw_pool(recipient, amount.u128(), &protocol.timetable(ledger)?)
        }
        ExecuteMsg::UpdateAllowlist { add, remove } => {
            ownership::require_owner(ledger.storage, &sender)?;
            ledger.update_allowlist(&add, &remove)
        }
        ExecuteMsg::AddSubscriber { address, gas_limit } => {
            ownership::require_owner(ledger.storage, &sender)?;
            ledger.add_subscriber(&address, gas_limit)
        }
        ExecuteMsg::RemoveSubscriber { address } => {
            ownership::require_owner(ledger.storage, &sender)?;
            ledger.remove_subscriber(&address)
        }
        ExecuteMsg::MoveCheckpoint { checkpoint } => {
            ownership::require_owner(ledger.storage, &sender)?;
            protocol.move_checkpoint(ledger, &checkpoint)
        }
        ExecuteMsg::ProposeOwner { owner } => {
            let proposed = owner
                .map(|owner| ledger.address("owner", &owner))
                .transpose()?;
            let event = ownership::propose(ledger.storage, sender, proposed)?;
            ledger.emit(event);
            Ok(())
        }

        // The proposed owner.
        ExecuteMsg::AcceptOwner {} => {
            let event = ownership::accept(ledger.storage, sender)?;
            ledger.emit(event);
            Ok(())
        }
    }
}

pub fn query<P: Protocol>(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary> {
    let Deployment { config, rules } = Deployment::<P>::load(deps.storage)?;
    let mut scratch = Scratch::over(deps.storage);
    let mut ledger = Ledger::open(&mut scratch, deps.api, deps.querier, &env, config)?;
    if let QueryMsg::CheckAlert {
        at_height: Some(height),
        ..
    } = msg
    {
        require_range(
            "at_height",
            height,
            env.block.height,
            lookout_api::limits::MAX_HEIGHT,
        )?;
        ledger.height = height;
    }
    rules.settle_due(&mut ledger)?;
    crate::query::answer(&rules, &mut ledger, msg)
}

/// Takes the failure of a subscriber or of a burn, so that the message that caused it stands.
pub fn reply(deps: DepsMut, reply: Reply) -> Result<Response> {
    let event = match reply.id {
        NOTICE_FAILED => subscribers::record_failure(deps.storage, &reply.payload)?,
        BURN_FAILED => Event::BurnFailed {
            amount: Uint128::new(decode(&reply.payload)?),
        },
        _ => return Err(Error::Corrupt("a reply has an unknown id")),
    };
    Ok(Response::new().add_event(event))
}

/// Refuses state that belongs to another contract or to a later version.
pub fn migrate<P: Protocol>(deps: DepsMut) -> Result<Response> {
    let (name, version) = P::CONTRACT;
    let from = cw2::ensure_from_older_version(deps.storage, name, version)?;
    let Deployment { rules, .. } = Deployment::<P>::load(deps.storage)?;
    rules.migrate(deps.storage, [from.major, from.minor, from.patch])?;
    Ok(Response::new())
}

fn refuse_coins(info: &MessageInfo) -> Result<()> {
    if info.funds.is_empty() {
        return Ok(());
    }
    Err(Error::UnexpectedCoins {
        sent: describe(&info.funds),
    })
}

/// Defines a protocol contract's five entry points, given its [`Protocol`] and the rules it wraps.
#[macro_export]
macro_rules! entry_points {
    ($protocol:ident($rules:ty)) => {
        use cosmwasm_std::{Binary, Deps, DepsMut, Env, MessageInfo, Reply, Response};
        use lookout_api::config::InstantiateMsg;
        use lookout_api::{ExecuteMsg, MigrateMsg, QueryMsg};
        use $crate::{Result, entry};

        #[cfg_attr(not(feature = "library"), cosmwasm_std::entry_point)]
        pub fn instantiate(
            deps: DepsMut,
            env: Env,
            info: MessageInfo,
            msg: InstantiateMsg<$rules>,
        ) -> Result<Response> {
            entry::instantiate(deps, env, info, msg, $protocol)
        }

        /// The `execute` entry point, which takes every message.
        pub mod any {
            use cosmwasm_std::{DepsMut, Env, MessageInfo, Response};

            #[cfg_attr(not(feature = "library"), cosmwasm_std::entry_point)]
            pub fn execute(
                deps: DepsMut,
                env: Env,
                info: MessageInfo,
                msg: lookout_api::ProtocolMsg,
            ) -> $crate::Result<Response> {
                $crate::entry::execute_any::<super::$protocol>(deps, env, info, msg)
            }
        }

        /// As [`any::execute`], for the messages of [`ExecuteMsg`].
        pub fn execute(
            deps: DepsMut,
            env: Env,
            info: MessageInfo,
            msg: ExecuteMsg,
        ) -> Result<Response> {
            entry::execute::<$protocol>(deps, env, info, msg)
        }

        #[cfg_attr(not(feature = "library"), cosmwasm_std::entry_point)]
        pub fn query(deps: Deps, env: Env, msg: QueryMsg) -> Result<Binary> {
            entry::query::<$protocol>(deps, env, msg)
        }

        #[cfg_attr(not(feature = "library"), cosmwasm_std::entry_point)]
        pub fn reply(deps: DepsMut, _env: Env, reply: Reply) -> Result<Response> {
            entry::reply(deps, reply)
        }

        #[cfg_attr(not(feature = "library"), cosmwasm_std::entry_point)]
        pub fn migrate(deps: DepsMut, _env: Env, _msg: MigrateMsg) -> Result<Response> {
            entry::migrate::<$protocol>(deps)
        }
    };
}
