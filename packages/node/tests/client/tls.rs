use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs, thread};

use lookout_node::config::HttpUrl;
use lookout_node::http::{Http, HttpError, HttpFailure};
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use rustls::crypto::ring;
use rustls::pki_types::PrivateKeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::config::endpoint;

/// Returns the URL of a server certified for `name` by a new authority, and that authority in PEM.
#[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
fn serve(name: &str) -> (String, String) {
    let mut authority = CertificateParams::default();
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    (authority.distinguished_name).push(DnType::CommonName, "A private authority");
    let authority = CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
    let key = KeyPair::generate().unwrap();
    let server = CertificateParams::new([name.to_owned()]).unwrap();
    let chain = vec![server.signed_by(&key, &authority).unwrap().into()];
    let key = PrivateKeyDer::Pkcs8(key.serialize_der().into());
    let config = ServerConfig::builder_with_provider(ring::default_provider().into());
    let config = config.with_safe_default_protocol_versions().unwrap();
    let config = config.with_no_client_auth().with_single_cert(chain, key);
    let config = Arc::new(config.unwrap());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            // A client that refuses the certificate breaks off.
            let _ = greet(stream, Arc::clone(&config));
        }
    });
    (url, authority.pem())
}

fn greet(stream: TcpStream, config: Arc<ServerConfig>) -> io::Result<()> {
    let mut stream = StreamOwned::new(ServerConnection::new(config).unwrap(), stream);
    for line in BufReader::new(&mut stream).lines() {
        if line?.is_empty() {
            break;
        }
    }
    stream.write_all(b"HTTP/1.1 200 OK\r\ncontent-length: 5\r\n\r\nhello")?;
    stream.flush()
}

fn get(url: &HttpUrl) -> Result<Vec<u8>, HttpError> {
    Http::new(Duration::from_secs(30)).get(url, 100)
}

fn get_trusting(url: &str, pem: &str) -> Result<Vec<u8>, HttpError> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("ca.pem"), pem).unwrap();
    let table = format!("{{ url = '{url}', ca_file = 'ca.pem' }}");
    get(&endpoint(dir.path(), &table))
}

#[test]
fn a_private_authority_is_trusted_through_ca_file() {
    let (url, authority) = serve("127.0.0.1");
    assert_eq!(get_trusting(&url, &authority).unwrap(), b"hello");
}

#[test]
fn an_unknown_authority_or_another_hosts_certificate_is_refused() {
    let (url, _) = serve("127.0.0.1");
    let (misnamed, other_authority) = serve("rpc.example");
    for result in [
        get(&url.parse().unwrap()),
        get_trusting(&url, &other_authority),
        get_trusting(&misnamed, &other_authority),
    ] {
        let error = result.unwrap_err();
        assert!(matches!(error.failure, HttpFailure::Connect(_)), "{error}");
        assert!(error.to_string().contains("certificate"), "{error}");
    }
}

#[test]
fn a_ca_file_without_certificates_is_named() {
    let error = get_trusting(&serve("127.0.0.1").0, "hello").unwrap_err();
    let expected = "ca.pem as `ca_file`: it holds no certificate";
    assert!(error.to_string().contains(expected), "{error}");
}

/// A process reads the system's store once, so this test runs itself again as the client.
#[test]
fn a_private_authority_is_trusted_through_the_systems_store() {
    const SERVER: &str = "LOOKOUT_TEST_TLS_SERVER";
    if let Ok(url) = env::var(SERVER) {
        return assert_eq!(get(&url.parse().unwrap()).unwrap(), b"hello");
    }
    let (url, authority) = serve("127.0.0.1");
    let store = tempfile::NamedTempFile::new().unwrap();
    fs::write(&store, authority).unwrap();
    let client = Command::new(env::current_exe().unwrap())
        .arg("trusted_through_the_systems_store")
        .env(SERVER, url)
        .env("SSL_CERT_FILE", store.path())
        .output();
    let report = String::from_utf8(client.unwrap().stdout).unwrap();
    assert!(report.contains("ok. 1 passed"), "{report}");
}
