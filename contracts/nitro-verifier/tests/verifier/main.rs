#![cfg(test)]
#![allow(
    clippy::arithmetic_side_effects,
    reason = "an overflow should fail the test"
)]

mod policy;
mod vectors;

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{Addr, OwnedDeps, Timestamp, from_json, to_json_vec};
use lookout_api::verifier::{AssuranceResponse, Attestation, VerifierQuery};
use lookout_nitro_verifier::contract::{instantiate, query};
use lookout_nitro_verifier::msg::InstantiateMsg;

struct Verifier(OwnedDeps<MockStorage, MockApi, MockQuerier>);

impl Verifier {
    fn new(msg: InstantiateMsg) -> Result<Self, String> {
        let mut deps = mock_dependencies();
        let info = message_info(&Addr::unchecked("operator"), &[]);
        instantiate(deps.as_mut(), mock_env(), info, msg).map_err(|error| error.to_string())?;
        Ok(Self(deps))
    }

    /// Asks as a protocol does, through the shared interface.
    fn ask(&self, msg: &VerifierQuery, now: u64) -> Vec<u8> {
        let mut env = mock_env();
        env.block.time = Timestamp::from_seconds(now);
        let msg = from_json(to_json_vec(msg).unwrap()).unwrap();
        query(self.0.as_ref(), env, msg).unwrap().into()
    }

    fn is_hardware(&self) -> bool {
        let answer = self.ask(&VerifierQuery::Assurance {}, 0);
        from_json::<AssuranceResponse>(answer).unwrap().hardware
    }

    /// The public key and the user data, in hex.
    fn verify(&self, document: &[u8], now: u64) -> Result<[String; 2], String> {
        let document = document.into();
        match from_json(self.ask(&VerifierQuery::VerifyAttestation { document }, now)).unwrap() {
            Attestation::Valid {
                public_key,
                user_data,
            } => Ok([public_key.to_hex(), user_data.to_hex()]),
            Attestation::Refused { reason } => Err(reason),
        }
    }

    #[track_caller]
    fn refuses(&self, document: &[u8], now: u64, complaint: &str) {
        let reason = self.verify(document, now).unwrap_err();
        assert!(reason.contains(complaint), "{reason}");
    }
}
