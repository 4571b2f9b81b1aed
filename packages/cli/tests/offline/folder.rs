//! A user's working folder, and the binary run in it.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::thread;

use serde_json::Value;
use tempfile::TempDir;

/// BIP-39's all-zero vector, and its well-known address at m/44'/118'/0'/0/0.
pub const PHRASE: &str =
    "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";
pub const COSMOS_ADDRESS: &str = "cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4";

/// An endpoint that hangs up on every request.
pub fn dead_endpoint() -> String {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || listener.incoming().for_each(drop));
    url
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// `example` with `edits`, beside files that begin as Wasm does and hold their contract's name.
    pub fn with_deploy_file(example: &str, edits: &[(&str, &str)]) -> Self {
        let folder = Self::new();
        for name in [
            "lockstep",
            "sequential",
            "commit-reveal",
            "nitro-verifier",
            "stale-feed",
            "price-deviation",
            "circuit-breaker",
            "guardian",
            "state-validator",
            "payroll",
        ] {
            let wasm = format!("\0asm\x01\0\0\0crates.io:lookout-{name}");
            folder.write(&format!("artifacts/{name}.wasm"), wasm);
        }
        let text = edits.iter().fold(example.to_owned(), |text, (old, new)| {
            assert!(text.contains(old), "the example has no {old:?}");
            text.replacen(old, new, 1)
        });
        folder.write("examples/deploy.toml", text);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// `$PHRASE` holds [`PHRASE`].
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lookout"));
        command.args(line.split(' ')).current_dir(&self.0);
        command.env_remove("LOOKOUT_CONFIG").env("PHRASE", PHRASE);
        command.stdin(Stdio::null());
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{stderr}");
        output
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_slice(&self.run(&format!("{line} --json")).stdout).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, line: &str, parts: &[&str]) {
        let output = self.command(line).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{stderr}");
        assert!(output.stdout.is_empty());
        for part in parts {
            assert!(stderr.contains(part), "no {part:?} in: {stderr}");
        }
    }
}
