//! Config files, keys and the chain client, against files and loopback servers made here.

mod brief;
mod code;
mod config;
mod dry_run;
mod fees;
mod files;
mod http;
mod key;
mod mock;
mod notify;
mod repeats;
mod rpc;
mod sender;
mod server;
mod tls;
mod units;
