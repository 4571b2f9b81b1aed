//! Whose certificates are believed: Mozilla's roots, the system's, and a URL's own `ca_file`.

use std::io;
use std::sync::{Arc, LazyLock};

use rustls::crypto::CryptoProvider;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::config::HttpUrl;

/// The bundled ones serve a system that has none, such as a bare container.
static USUAL_ROOTS: LazyLock<Vec<CertificateDer<'static>>> = LazyLock::new(|| {
    let mut roots = rustls_native_certs::load_native_certs().certs;
    roots.extend_from_slice(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    roots.sort_by(|one, other| one[..].cmp(other));
    roots.dedup();
    roots
});

pub(super) struct Roots(Vec<CertificateDer<'static>>);

impl Roots {
    pub fn of(url: &HttpUrl) -> Result<Self, String> {
        if !url.is_tls() {
            return Ok(Self(Vec::new()));
        }
        let mut roots = USUAL_ROOTS.clone();
        if let Some(path) = url.ca_file() {
            let unusable = |reason| format!("cannot use {} as `ca_file`: {reason}", path.display());
            let own: Vec<_> = CertificateDer::pem_file_iter(path)
                .and_then(Iterator::collect)
                .map_err(|error| unusable(error.to_string()))?;
            if own.is_empty() {
                return Err(unusable("it holds no certificate in PEM".into()));
            }
            roots.extend(own);
        }
        Ok(Self(roots))
    }

    pub fn for_requests(&self) -> TlsConfig {
        let roots = (self.0.iter()).map(|root| Certificate::from_der(root).to_owned());
        TlsConfig::builder()
            .root_certs(RootCerts::Specific(Arc::new(roots.collect())))
            .unversioned_rustls_crypto_provider(provider())
            .build()
    }

    pub fn for_sockets(self) -> Result<Arc<ClientConfig>, rustls::Error> {
        let mut store = RootCertStore::empty();
        store.add_parsable_certificates(self.0);
        let builder = ClientConfig::builder_with_provider(provider());
        let builder = builder.with_safe_default_protocol_versions()?;
        Ok(Arc::new(
            builder.with_root_certificates(store).with_no_client_auth(),
        ))
    }
}

/// Whether the handshake failed on the server's certificate, so that no request was sent.
pub(super) fn is_untrusted(error: &io::Error) -> bool {
    let cause = error.get_ref().and_then(|cause| cause.downcast_ref());
    matches!(cause, Some(rustls::Error::InvalidCertificate(_)))
}

#[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}
