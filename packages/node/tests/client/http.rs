use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use lookout_node::config::HttpUrl;
use lookout_node::http::{Http, HttpError, HttpFailure};
use lookout_node::key::write_secret;

use crate::config::endpoint;
use crate::server::{Answer, dead, serve};

const OK: &str = "HTTP/1.1 200 OK\r\n\r\n";

fn get(url: &str, timeout_ms: u64) -> Result<Vec<u8>, HttpError> {
    Http::new(Duration::from_millis(timeout_ms)).get(&url.parse().unwrap(), 100_000)
}

#[test]
fn a_body_may_reach_the_limit_and_not_pass_it() {
    let url = serve(|body| Answer::Body(String::from_utf8_lossy(body).into_owned()));
    let (http, url) = (Http::new(Duration::from_secs(30)), url.parse().unwrap());
    assert_eq!(http.post_json(&url, b"[12]", 4).unwrap(), b"[12]");
    let error = http.post_json(&url, b"[123]", 4).unwrap_err();
    assert!(matches!(error.failure, HttpFailure::TooLarge(4)), "{error}");
}

#[test]
fn a_flood_is_cut_off_at_the_limit() {
    let url = serve(|_| Answer::Endless {
        head: OK,
        chunk: &[b'x'; 4096],
        pause_ms: 0,
    });
    let error = get(&url, 30_000).unwrap_err();
    assert!(matches!(error.failure, HttpFailure::TooLarge(_)), "{error}");
}

#[test]
fn silence_and_trickles_meet_the_deadline() {
    let cases: [(_, &[u8]); 4] = [
        ("", b""),
        ("HTTP/1.1 200 OK\r\nx-slow: ", b"x"),
        (OK, b"x"),
        (
            "HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n",
            b"1\r\nx\r\n",
        ),
    ];
    for (head, chunk) in cases {
        let url = serve(move |_| Answer::Endless {
            head,
            chunk,
            pause_ms: 2,
        });
        let error = get(&url, 200).unwrap_err();
        assert!(matches!(error.failure, HttpFailure::Timeout(_)), "{error}");
    }
}

#[test]
fn only_a_2xx_status_is_success() {
    assert_eq!(get(&serve(|_| Answer::Status(204)), 30_000).unwrap(), b"");
    for status in [302, 404, 503] {
        let error = get(&serve(move |_| Answer::Status(status)), 30_000).unwrap_err();
        assert!(
            error
                .to_string()
                .ends_with(&format!("HTTP status {status}")),
            "{error}"
        );
    }
}

#[test]
fn errors_name_the_host_and_no_token() {
    let tls_to_nowhere = dead().replace("http", "https");
    for origin in [
        dead(),
        tls_to_nowhere,
        serve(|_| Answer::Status(500)),
        serve(|_| Answer::HangUp),
    ] {
        let url = origin.replace("://", "://me:s3cret@") + "/s3cret?key=s3cret";
        let error = get(&url, 30_000).unwrap_err();
        assert!(error.to_string().starts_with(&origin), "{error}");
        assert!(!format!("{error} {error:?}").contains("s3cret"), "{error}");
    }
}

/// The lines of the request that a GET sends, to the URL that `url` makes of a server's.
fn request_to(url: impl FnOnce(&str) -> HttpUrl) -> Vec<String> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = url(&format!("http://{}", listener.local_addr().unwrap()));
    let server = thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let head = lines.take_while(|line| !line.is_empty()).collect();
        stream.write_all(OK.as_bytes()).unwrap();
        head
    });
    Http::new(Duration::from_secs(30)).get(&url, 0).unwrap();
    server.join().unwrap()
}

#[test]
fn a_password_is_percent_decoded() {
    let head = request_to(|url| (url.replace("://", "://me:p%40ss%2Fword@").parse()).unwrap());
    let login = BASE64_STANDARD.encode("me:p@ss/word");
    let logins = Vec::from_iter(head.iter().filter(|line| line.starts_with("authorization")));
    assert_eq!(logins, [&format!("authorization: Basic {login}")]);
    assert!(!head.concat().contains("p%40ss"), "{head:?}");
}

#[test]
fn headers_come_from_the_config_a_variable_or_a_file_beside_it_and_never_print() {
    let dir = tempfile::tempdir().unwrap();
    write_secret(&dir.path().join("token"), "Bearer s3cret-2").unwrap();
    let headers = "X-Key = 's3cret-1', authorization.file = 'token', x-env.env = 'CARGO_PKG_NAME'";
    let head = request_to(|url| {
        let table = format!("{{ url = '{url}', headers = {{ {headers} }} }}");
        let loaded = endpoint(dir.path(), &table);
        assert_eq!(format!("{loaded} {loaded:?}"), format!("{url} {url}"));
        loaded
    });
    for line in [
        "x-key: s3cret-1",
        "authorization: Bearer s3cret-2",
        "x-env: lookout-node",
    ] {
        assert!(head.contains(&line.into()), "no {line} in {head:?}");
    }
}

#[test]
fn a_header_that_cannot_be_sent_is_named_without_its_value() {
    let dir = tempfile::tempdir().unwrap();
    for (value, expected) in [
        (r#""s3cret\nx-more: 1""#, "x-key must be one line"),
        ("{ env = 'LOOKOUT_UNSET' }", "LOOKOUT_UNSET is not set"),
        ("{ file = 'missing' }", "for the header x-key: cannot read"),
    ] {
        let table = format!("{{ url = '{}', headers.x-key = {value} }}", dead());
        let url = endpoint(dir.path(), &table);
        let error = Http::new(Duration::from_secs(30)).get(&url, 0).unwrap_err();
        let shown = format!("{error} {error:?}");
        assert!(shown.contains(expected), "{shown}");
        assert!(!shown.contains("s3cret"), "{shown}");
    }
}
