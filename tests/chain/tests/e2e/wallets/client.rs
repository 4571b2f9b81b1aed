//! The chain's own client, with a keyring of its own.

use std::process::Command;
use std::{env, fs};

use lookout_chain_tests::{DENOM, GAS_PRICE, chain};
use lookout_node::chain::Receipt;
use serde_json::Value;
use tempfile::TempDir;

/// Enough for any fee here, and for the token factory's.
pub const FUNDS: u128 = 100 * 10_u128.pow(18);

pub struct Client {
    home: TempDir,
}

pub struct Wallet {
    pub address: String,
    pub phrase: String,
}

impl Client {
    pub fn new() -> Self {
        let home = TempDir::new().unwrap();
        Self { home }
    }

    #[track_caller]
    fn run(&self, args: &[&str]) -> String {
        let output = Command::new(env::var("LOOKOUT_CHAIN_CLIENT").unwrap())
            .args(args)
            .args(["--keyring-backend", "test", "--output", "json", "--home"])
            .arg(self.home.path())
            .current_dir(&self.home)
            .output()
            .unwrap();
        assert!(output.status.success(), "{args:?}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// `keys add`, with every default unless `flags` has others.
    pub fn add(&self, name: &str, flags: &[&str]) -> Wallet {
        let key: Value = (self.run(&[&["keys", "add", name], flags].concat()).parse()).unwrap();
        Wallet {
            address: key["address"].as_str().unwrap().into(),
            phrase: key["mnemonic"].as_str().unwrap_or_default().into(),
        }
    }

    /// The address of a new key that has coins.
    pub fn funded(&self, name: &str) -> String {
        let address = self.add(name, &[]).address;
        chain().grant(&address, FUNDS);
        address
    }

    #[track_caller]
    pub fn tx(&self, args: &[&str]) -> String {
        let place = ["--node", chain().url(), "--chain-id", chain().id()];
        self.run(&[&["tx"], args, &place].concat())
    }

    /// Runs a `tx` command that pays its own fee, and waits for it to succeed.
    #[track_caller]
    pub fn send(&self, from: &str, args: &[&str]) -> Receipt {
        let price = format!("{GAS_PRICE}{DENOM}");
        let payment = ["--gas", "1000000", "--gas-prices", &price];
        landed(&self.tx(&[args, &payment, &["--yes", "--from", from]].concat()))
    }

    /// Gives the file's name back.
    pub fn save<'a>(&self, name: &'a str, text: &str) -> &'a str {
        fs::write(self.home.path().join(name), text).unwrap();
        name
    }

    #[track_caller]
    pub fn sign_and_broadcast(&self, from: &str, unsigned: &str) -> Receipt {
        let file = self.save("unsigned.json", unsigned);
        self.broadcast(&self.tx(&["sign", file, "--from", from]))
    }

    #[track_caller]
    pub fn broadcast(&self, signed: &str) -> Receipt {
        landed(&self.tx(&["broadcast", self.save("signed.json", signed)]))
    }
}

#[track_caller]
fn landed(reply: &str) -> Receipt {
    let reply: Value = reply.parse().unwrap();
    assert_eq!(reply["code"], 0, "{reply}");
    let receipt = chain().receipt(reply["txhash"].as_str().unwrap());
    assert_eq!(receipt.code, 0, "{}", receipt.log);
    receipt
}
