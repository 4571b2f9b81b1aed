//! Changing the other chain's validator set, as its operators would.

use lookout_node::cosmrs::Any;
use lookout_node::cosmrs::proto::cosmos::base::v1beta1::Coin;
use lookout_node::cosmrs::proto::cosmos::staking::v1beta1::{
    MsgDelegate, MsgUndelegate, QueryValidatorRequest, QueryValidatorResponse,
};
use lookout_node::tendermint_rpc::endpoint::abci_query;
use prost::Message;

use crate::chain::setting;
use crate::raw::{self, Signatory};
use crate::{DENOM, other_chain};

const OPERATOR: &str = "injvaloper";
/// The stake that gives one unit of voting power.
const UNIT: u128 = 1_000_000_000_000_000_000;
const GAS: u64 = 3_000_000;

/// The four operators. Each change is one transaction, and gives the first height that the new set
/// signs, once that block is made. A change outlasts the test that made it.
pub struct Staking;

impl Staking {
    /// In the order of [`other_rpcs`](crate::other_rpcs). One with no power is out of the set.
    pub fn powers() -> [u64; 4] {
        operators().map(|operator| (stake_of(&operator) / UNIT).try_into().unwrap())
    }

    /// A change that a light client can skip: the strongest validator gains a tenth.
    pub fn shift() -> u64 {
        let mut powers = Self::powers();
        let most = powers.iter_mut().max().unwrap();
        *most += most.div_ceil(10);
        Self::set_powers(powers)
    }

    /// A change that a light client cannot skip: the weakest validator, which holds a quarter of the
    /// power at most, becomes the only one.
    pub fn hand_over() -> u64 {
        let powers = Self::powers();
        let heir = (0..powers.len()).min_by_key(|&index| powers[index]);
        Self::set_powers(std::array::from_fn(|index| {
            if Some(index) == heir { 1000 } else { 0 }
        }))
    }

    /// The chain starts with `[1000; 4]`. Where nothing is to change, it gives the latest height.
    pub fn set_powers(powers: [u64; 4]) -> u64 {
        let chain = other_chain();
        // The first operator is the faucet.
        let _faucet = chain.faucet();
        let change = |(operator, power)| restake(&operator, power).map(|msg| (operator, msg));
        let (mut signers, msgs): (Vec<_>, Vec<_>) = operators()
            .into_iter()
            .zip(powers)
            .filter_map(change)
            .unzip();
        if msgs.is_empty() {
            return chain.height();
        }
        let hash = raw::submit(chain, &mut signers, msgs, GAS);
        // CometBFT applies a block's changes to the block after the next.
        let first = raw::success(chain, &hash).height + 2;
        chain.wait_for_height(first);
        first
    }
}

fn operators() -> [Signatory; 4] {
    let files = setting("LOOKOUT_OTHER_VALIDATOR_KEYS");
    let files = Vec::from_iter(files.split(','));
    std::array::from_fn(|index| Signatory::new(other_chain(), raw::key_from_phrase(files[index])))
}

fn stake_of(operator: &Signatory) -> u128 {
    let validator_addr = operator.address(OPERATOR);
    let question = QueryValidatorRequest { validator_addr }.encode_to_vec();
    let path = Some("/cosmos.staking.v1beta1.Query/Validator".into());
    let request = abci_query::Request::new(path, question, None, false);
    let response = other_chain().rpc.call(request).unwrap().response;
    let reply = QueryValidatorResponse::decode(response.value.as_slice()).unwrap();
    reply
        .validator
        .expect(&response.log)
        .tokens
        .parse()
        .unwrap()
}

/// The message that brings a validator to this power, unless it has it.
fn restake(operator: &Signatory, power: u64) -> Option<Any> {
    // An operator that takes back its last coin is jailed.
    let (stake, wanted) = (stake_of(operator), (u128::from(power) * UNIT).max(1));
    let (delegator_address, validator_address) =
        (operator.address("inj"), operator.address(OPERATOR));
    let amount = Some(Coin {
        denom: DENOM.into(),
        amount: stake.abs_diff(wanted).to_string(),
    });
    let msg = if wanted > stake {
        Any::from_msg(&MsgDelegate {
            delegator_address,
            validator_address,
            amount,
        })
    } else {
        Any::from_msg(&MsgUndelegate {
            delegator_address,
            validator_address,
            amount,
        })
    };
    (wanted != stake).then(|| msg.unwrap())
}
