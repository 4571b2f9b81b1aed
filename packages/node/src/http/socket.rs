//! A WebSocket to the server behind a URL, with that URL's credentials and roots.

use std::io::ErrorKind;
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use tungstenite::client::IntoClientRequest;
use tungstenite::protocol::WebSocketConfig;
use tungstenite::stream::MaybeTlsStream;
use tungstenite::{Connector, Error, HandshakeError, Message, WebSocket};
use ureq::http::Uri;

use super::HttpFailure::{self, Broken, Connect};
use super::USER_AGENT;
use super::credentials::Credentials;
use super::tls::Roots;
use crate::config::HttpUrl;

const MAX_MESSAGE_BYTES: usize = 1 << 20;

pub(crate) struct Socket(WebSocket<MaybeTlsStream<TcpStream>>);

impl Socket {
    /// `name` is added to the URL's path. No read or write waits longer than `timeout`.
    pub fn open(url: &HttpUrl, name: &str, timeout: Duration) -> Result<Self, HttpFailure> {
        let Credentials { uri, headers, .. } = Credentials::read(url).map_err(Connect)?;
        // Going around a proxy could show this machine to a server that should not see it.
        let is_proxied = |proxy: ureq::Proxy| !proxy.is_no_proxy(&uri);
        if !url.is_loopback() && ureq::Proxy::try_from_env().is_some_and(is_proxied) {
            return Err(Connect("a WebSocket cannot go through the proxy".into()));
        }
        let origin = url.to_string().replacen("http", "ws", 1);
        let query = uri.query().map(|it| format!("?{it}")).unwrap_or_default();
        let address = format!("{origin}{}/{name}{query}", uri.path().trim_end_matches('/'));
        let mut request = address.into_client_request().map_err(explain)?;
        request.headers_mut().insert("user-agent", USER_AGENT);
        request.headers_mut().extend(headers);
        let tls = Roots::of(url).map_err(Connect)?.for_sockets();
        let tls = Connector::Rustls(tls.map_err(|error| Connect(error.to_string()))?);
        let limits = WebSocketConfig::default()
            .max_message_size(Some(MAX_MESSAGE_BYTES))
            .max_frame_size(Some(MAX_MESSAGE_BYTES));
        let stream = connect(&uri, url.is_tls(), timeout);
        let stream = stream.map_err(|error| Connect(error.to_string()))?;
        match tungstenite::client_tls_with_config(request, stream, Some(limits), Some(tls)) {
            Ok((socket, _)) => Ok(Self(socket)),
            Err(HandshakeError::Failure(error)) => Err(explain(error)),
            Err(HandshakeError::Interrupted(_)) => Err(HttpFailure::Timeout(timeout)),
        }
    }

    pub fn send(&mut self, text: &str) -> Result<(), HttpFailure> {
        self.0.send(Message::text(text)).map_err(explain)
    }

    /// `None` if the timeout passes, or something other than text comes.
    pub fn receive(&mut self) -> Result<Option<String>, HttpFailure> {
        match self.0.read() {
            Ok(Message::Text(text)) => Ok(Some(text.as_str().into())),
            Ok(_) => Ok(None),
            Err(Error::Io(error))
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
            {
                Ok(None)
            }
            Err(error) => Err(explain(error)),
        }
    }
}

fn connect(uri: &Uri, is_tls: bool, timeout: Duration) -> std::io::Result<TcpStream> {
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    let port = uri.port_u16().unwrap_or(if is_tls { 443 } else { 80 });
    let mut stream = Err(ErrorKind::NotFound.into());
    for address in (host, port).to_socket_addrs()? {
        stream = stream.or_else(|_| TcpStream::connect_timeout(&address, timeout));
    }
    let stream: TcpStream = stream?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(timeout))?;
    stream.set_write_timeout(Some(timeout))?;
    Ok(stream)
}

/// Some of the library's messages quote the request, so only those known not to are passed on.
fn explain(error: Error) -> HttpFailure {
    match error {
        Error::Http(reply) => HttpFailure::Status(reply.status().as_u16()),
        Error::Io(_) | Error::Tls(_) | Error::Capacity(_) | Error::ConnectionClosed => {
            Broken(error.to_string())
        }
        _ => Broken("it is not a valid WebSocket".into()),
    }
}
