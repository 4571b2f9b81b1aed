//! Simulating as an account whose key is elsewhere. A simulation checks no signature, but it wants
//! one of the right shape.

use cosmrs::Any;
use cosmrs::proto::cosmos::crypto::multisig::LegacyAminoPubKey;
use cosmrs::proto::cosmos::crypto::multisig::v1beta1::{CompactBitArray, MultiSignature};
use cosmrs::proto::cosmos::tx::signing::v1beta1::SignMode;
use cosmrs::proto::cosmos::tx::v1beta1::ModeInfo;
use cosmrs::proto::cosmos::tx::v1beta1::mode_info::{Multi, Single, Sum};
use cosmrs::proto::traits::Message;

use super::{ChainError, Rpc};

/// As long as a real one, since a transaction pays for its size.
const BLANK_SIGNATURE: [u8; 65] = [0; 65];

pub(super) struct StandIn {
    /// `None` until the account has signed something, and always for a contract.
    pub public_key: Option<Any>,
    pub mode: ModeInfo,
    pub signature: Vec<u8>,
    /// A contract or a module pays no fee: whoever makes it act does.
    pub pays_fee: bool,
}

impl Rpc {
    pub(super) fn stand_in(&self, address: &str) -> Result<StandIn, ChainError> {
        let public_key = self.account_record(address, None)?.pub_key;
        let (mode, signature) = match public_key.as_ref().and_then(members) {
            Some(members) => signed_by_all(members),
            None => (single(SignMode::Direct), BLANK_SIGNATURE.into()),
        };
        let has_coins = self.balance(address, self.config().gas_price.denom())? > 0;
        Ok(StandIn {
            pays_fee: has_coins && !self.is_contract(address)?,
            public_key,
            mode,
            signature,
        })
    }
}

pub(super) fn single(mode: SignMode) -> ModeInfo {
    let sum = Some(Sum::Single(Single { mode: mode.into() }));
    ModeInfo { sum }
}

/// How many keys one of the SDK's own multisigs has.
fn members(key: &Any) -> Option<usize> {
    let multisig = key.type_url == "/cosmos.crypto.multisig.LegacyAminoPubKey";
    let key = LegacyAminoPubKey::decode(key.value.as_slice()).ok()?;
    multisig.then_some(key.public_keys.len())
}

/// Each signature costs gas, and more may sign than must.
fn signed_by_all(members: usize) -> (ModeInfo, Vec<u8>) {
    let multi = Multi {
        bitarray: Some(CompactBitArray {
            extra_bits_stored: (members % 8) as u32,
            elems: vec![u8::MAX; members.div_ceil(8)],
        }),
        mode_infos: vec![single(SignMode::LegacyAminoJson); members],
    };
    let signatures = vec![BLANK_SIGNATURE.into(); members];
    let sum = Some(Sum::Multi(multi));
    (
        ModeInfo { sum },
        MultiSignature { signatures }.encode_to_vec(),
    )
}
