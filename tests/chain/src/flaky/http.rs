//! One client's connection, and the faults of whatever stands before a node.

use std::io::{self, Write};
use std::net::TcpStream;
use std::thread;

use tungstenite::handshake::derive_accept_key;

use super::rpc::{self, Call};
use super::{Fault, Node, events};
use crate::server::Message;

pub(super) fn serve(node: &Node, mut client: &TcpStream) -> io::Result<()> {
    client.set_nodelay(true)?;
    loop {
        let request = Message::read(client)?;
        let fault = node.receive();
        thread::sleep(fault.one_way());
        match fault {
            Fault::HangsUp => return Ok(()),
            Fault::Stalls => return io::copy(&mut client, &mut io::sink()).map(drop),
            Fault::ServerError => respond(client, "500 Internal Server Error", "")?,
            Fault::RateLimit => respond(client, "429 Too Many Requests\r\nRetry-After: 5", "")?,
            _ if !admits(node, &request) => respond(client, "401 Unauthorized", "")?,
            _ if request.first_line.starts_with("POST ") => {
                let call = Call::parse(&request.body)?;
                let reply = call.reply(rpc::answer(node, fault, &call));
                thread::sleep(fault.one_way());
                respond(client, "200 OK\r\nContent-Type: application/json", &reply)?;
            }
            _ => return upgrade(node, client, &request),
        }
    }
}

fn admits(node: &Node, request: &Message) -> bool {
    let credential = node.setup.credential.as_ref();
    let is_admitted = credential.is_none_or(|(name, value)| request.header(name) == Some(value));
    node.state().traffic.unauthorized += u64::from(!is_admitted);
    is_admitted
}

fn upgrade(node: &Node, mut client: &TcpStream, request: &Message) -> io::Result<()> {
    let is_offered = node.setup.websocket && request.first_line.starts_with("GET /websocket ");
    let Some(key) = request.header("sec-websocket-key").filter(|_| is_offered) else {
        return respond(client, "404 Not Found\r\nConnection: close", "");
    };
    let head = format!(
        "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
         Sec-WebSocket-Accept: {}\r\n\r\n",
        derive_accept_key(key.as_bytes())
    );
    client.write_all(head.as_bytes())?;
    events::relay(node, client).map_err(io::Error::other)
}

/// `head` is the status, and any headers but the length.
fn respond(mut client: &TcpStream, head: &str, body: &str) -> io::Result<()> {
    let length = body.len();
    let response = format!("HTTP/1.1 {head}\r\nContent-Length: {length}\r\n\r\n{body}");
    client.write_all(response.as_bytes())
}
