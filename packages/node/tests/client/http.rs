use std::time::Duration;

use lookout_node::http::{Http, HttpError, HttpFailure};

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
