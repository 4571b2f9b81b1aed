//! Stored code, as endpoints tell of it.

use lookout_node::cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use sha2::{Digest, Sha256};

use crate::mock::{self, Chain, found};

/// An endpoint that has these bytes under every id.
fn storing(data: &[u8]) -> String {
    let code_info = Some(wasm::CodeInfoResponse {
        data_hash: Sha256::digest(data).to_vec(),
        ..Default::default()
    });
    let data = data.to_vec();
    let reply = wasm::QueryCodeResponse { code_info, data };
    Chain::new().endpoint_with("Code", move |_, _| Some(found(&reply)))
}

#[test]
fn an_endpoint_that_has_other_code_under_an_id_is_named() {
    let urls = [b"ours", b"ours", b"evil"].map(|data| storing(data));
    let ours = Sha256::digest(b"ours").into();
    let dispute = |urls: &[String]| mock::rpc(urls).endpoint_disputing_code(7, &ours);
    assert!(dispute(&urls[..2]).is_none());
    assert_eq!(dispute(&urls).unwrap().expose(), urls[2]);
}
