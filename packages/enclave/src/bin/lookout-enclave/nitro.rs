//! The Nitro Secure Module as a platform.

use std::time::Duration;

use aws_nitro_enclaves_nsm_api::api::{Request, Response};
use aws_nitro_enclaves_nsm_api::driver::{nsm_init, nsm_process_request};
use lookout_enclave::{Platform, Refusal, server};
use vsock::{VMADDR_CID_ANY, VsockListener};

const PORT: u32 = 5000;

/// The module's file descriptor, which stays open for the life of the enclave.
struct Nsm(i32);

pub fn run() -> Result<(), String> {
    let descriptor = nsm_init();
    if descriptor < 0 {
        return Err("there is no Nitro Secure Module at /dev/nsm".into());
    }
    // An enclave's vsock leads to its parent instance and nowhere else.
    let listener = VsockListener::bind_with_cid_port(VMADDR_CID_ANY, PORT)
        .map_err(|error| format!("cannot listen on vsock port {PORT}: {error}"))?;
    server::serve(Nsm(descriptor), listener.incoming());
    Ok(())
}

impl Nsm {
    fn document(
        &self,
        public_key: Option<&[u8]>,
        user_data: Option<&[u8]>,
    ) -> Result<Vec<u8>, Refusal> {
        let request = Request::Attestation {
            public_key: public_key.map(|bytes| bytes.to_vec().into()),
            user_data: user_data.map(|bytes| bytes.to_vec().into()),
            nonce: None,
        };
        match nsm_process_request(self.0, request) {
            Response::Attestation { document } => Ok(document),
            other => Err(failure(&other)),
        }
    }
}

impl Platform for Nsm {
    fn random(&self) -> Result<[u8; 32], Refusal> {
        match nsm_process_request(self.0, Request::GetRandom) {
            Response::GetRandom { random } => (random.first_chunk().copied())
                .ok_or_else(|| Refusal::platform("too few random bytes")),
            other => Err(failure(&other)),
        }
    }

    /// The hypervisor's time, read from a document: the enclave's own clock drifts.
    fn now(&self) -> Result<Duration, Refusal> {
        let bytes = self.document(None, None)?;
        let document = lookout_nitro::parse_unverified(&bytes).map_err(Refusal::platform)?;
        Ok(Duration::from_millis(document.timestamp_ms))
    }

    fn attest(&self, public_key: &[u8], user_data: &[u8]) -> Result<Vec<u8>, Refusal> {
        self.document(Some(public_key), Some(user_data))
    }
}

/// The host reads this, so it never quotes a reply, which could hold random bytes.
fn failure(response: &Response) -> Refusal {
    match response {
        Response::Error(code) => Refusal::platform(format_args!("{code:?}")),
        _ => Refusal::platform("an unexpected reply"),
    }
}
