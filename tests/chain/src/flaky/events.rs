//! A subscription to new blocks, as the fault lets it see them.

use std::io::ErrorKind;
use std::net::TcpStream;
use std::thread;
use std::time::Duration;

use serde_json::json;
use tungstenite::protocol::Role;
use tungstenite::{Error, Result, WebSocket};

use super::rpc::{Answer, Call};
use super::upstream::{self, Event, NEW_HEADERS};
use super::{Fault, Node};

/// How long a ping may wait for its answer.
const PATIENCE: Duration = Duration::from_millis(100);

type Socket<'a> = WebSocket<&'a TcpStream>;

pub(super) fn relay(node: &Node, client: &TcpStream) -> Result<()> {
    let mut socket = WebSocket::from_raw_socket(client, Role::Server, None);
    let call = subscription(&mut socket)?;
    node.state().traffic.subscriptions += 1;
    client.set_read_timeout(Some(Duration::from_millis(1)))?;
    let mut tip = upstream::tip();
    loop {
        answer_pings(&mut socket)?;
        let Some(event) = upstream::event_after(tip, PATIENCE) else {
            continue;
        };
        tip = event.height();
        let fault = node.state().fault;
        match node.announce(fault) {
            Fault::HangsUp | Fault::ServerError => return Ok(()),
            Fault::Stalls => {}
            Fault::FrozenAt(height) if tip > height => {}
            fault => {
                thread::sleep(fault.one_way());
                socket.send(call.reply(moved_to(event, fault.height(tip))).into())?;
            }
        }
    }
}

/// Waits for the only call that is offered here, and confirms it.
fn subscription(socket: &mut Socket) -> Result<Call> {
    loop {
        let Ok(call) = Call::parse(&socket.read()?.into_data()) else {
            continue;
        };
        let query = call.params["query"].as_str().or(call.params[0].as_str());
        if call.method == "subscribe" && query.is_some_and(|it| it.replace(' ', "") == NEW_HEADERS)
        {
            socket.send(call.reply(Ok(json!({}))).into())?;
            return Ok(call);
        }
        let refusal = format!("only a subscription to {NEW_HEADERS} is offered");
        socket.send(call.reply(Err(refusal)).into())?;
    }
}

/// Reading is what sends the pongs, and what finds out that the client has gone.
fn answer_pings(socket: &mut Socket) -> Result<()> {
    match socket.read() {
        Err(Error::Io(error)) if error.kind() == ErrorKind::WouldBlock => Ok(()),
        other => other.and_then(|_| socket.flush()),
    }
}

/// An earlier block has a real header to show, and a later one can only be made up.
fn moved_to(mut event: Event, height: u64) -> Answer {
    if height < event.height() {
        *event.header() = upstream::header(height)?;
    }
    event.header()["height"] = height.to_string().into();
    Ok(event.0)
}
