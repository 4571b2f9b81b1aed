//! The protocol between host and enclave.

use std::io::Write;
use std::os::unix::net::UnixStream;
use std::{fs, thread};

use lookout_enclave::host::Address;
use lookout_enclave::server;
use lookout_enclave::wire::{self, Reply};
use tempfile::TempDir;

use crate::*;

#[test]
fn bad_frames_are_refused_and_cost_the_enclave_nothing() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("socket");
    let listener = server::listen(&path).unwrap();
    let platform = Development::with_clock(|| Duration::from_secs(100));
    thread::spawn(move || server::serve(platform, listener.incoming()));

    let mut rig = Rig::sealed();
    let mut host = Host(Address::Unix(path.clone()));
    assert!(host.status().unwrap().is_none());
    host.start(&rig.chain, binding(&rig.chain, CHECKPOINT))
        .unwrap();
    rig.commitment = host.seal(CHOICE).unwrap();

    let deep = [b"\x01\0\0\x10\0".as_slice(), &[b'['; 4096]].concat();
    // Found by fuzzing: base64 of this length makes CometBFT's decoder panic.
    let mut request = serde_json::json!(Request::Advance(
        rig.chain.light_block(OPENS).unwrap().into()
    ));
    request["advance"]["signed_header"]["commit"]["signatures"][0]["signature"] =
        "AAAAAAA==".into();
    let mut bad_base64 = Vec::new();
    wire::write(&mut bad_base64, &request).unwrap();
    for (frame, complaint) in [
        (b"\x02\0\0\0\0".as_slice(), "version 2"),
        (b"\x01\0\x10\0\x01", "1048577 bytes"),
        (b"\x01\0\0\0\x06\"leak\"", "unknown variant"),
        (&deep, "not understood"),
        (&bad_base64, "does not decode"),
    ] {
        let mut socket = UnixStream::connect(&path).unwrap();
        socket.write_all(frame).unwrap();
        let reply: Result<Reply, Refusal> = wire::read(&mut socket).unwrap();
        let reason = reply.unwrap_err().to_string();
        assert!(reason.contains(complaint), "{reason}");
    }
    UnixStream::connect(&path)
        .unwrap()
        .write_all(b"\x01\0")
        .unwrap();

    let record = rig.record().to_bytes();
    store(
        &mut rig.chain,
        "protocol",
        Published::storage_key(NODE),
        record,
    );
    assert!(host.unseal(&rig.chain, rig.commitment, OPENS).is_ok());
}

#[test]
fn listening_replaces_a_dead_socket_and_nothing_else() {
    let folder = TempDir::new().unwrap();
    let [socket, file] = ["socket", "file"].map(|name| folder.path().join(name));
    let first = server::listen(&socket).unwrap();
    assert!(server::listen(&socket).is_err());
    drop(first);
    assert!(server::listen(&socket).is_ok());
    fs::write(&file, "kept").unwrap();
    assert!(server::listen(&file).is_err());
    assert_eq!(fs::read(file).unwrap(), b"kept");
}

#[test]
fn an_address_names_its_kind() {
    assert_eq!(
        "vsock:16:5000".parse(),
        Ok(Address::Vsock {
            cid: 16,
            port: 5000
        })
    );
    assert_eq!("unix:a:b".parse(), Ok(Address::Unix("a:b".into())));
    for text in ["enclave.sock", "unix:", "vsock:16", "vsock:16:x", "tcp:1:2"] {
        assert!(text.parse::<Address>().is_err(), "{text}");
    }
}
