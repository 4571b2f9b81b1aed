//! What a request shows to be let in, and keeping it out of what a server says back.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::percent_decode_str;
use ureq::http::header::AUTHORIZATION;
use ureq::http::{HeaderMap, HeaderName, HeaderValue, Uri};
use zeroize::Zeroizing;

use crate::config::HttpUrl;

/// A shorter piece of a URL is taken for a word, and not for a token.
const SHORTEST_TOKEN: usize = 8;

pub(super) struct Credentials {
    /// Without the user and the password, which are in `headers`.
    pub uri: Uri,
    pub headers: HeaderMap,
    tokens: Vec<Zeroizing<String>>,
}

impl Credentials {
    pub fn read(url: &HttpUrl) -> Result<Self, String> {
        let not_a_url = |_| "it is not a URL".to_owned();
        let given: Uri = url.expose().parse().map_err(not_a_url)?;
        let rest = given.path_and_query().map_or("/", |rest| rest.as_str());
        let mut credentials = Self {
            uri: format!("{url}{rest}").parse().map_err(not_a_url)?,
            headers: HeaderMap::new(),
            tokens: Vec::new(),
        };
        credentials.note(rest);
        let authority = given.authority().map_or("", |each| each.as_str());
        if let Some((login, _)) = authority.rsplit_once('@') {
            credentials.log_in(login)?;
        }
        for (name, secret) in url.headers() {
            let value = secret.read();
            let value = value.map_err(|error| format!("for the header {name}: {error}"))?;
            credentials.add(name, &value)?;
        }
        Ok(credentials)
    }

    /// `text` without the tokens, which a server may quote when it refuses them.
    pub fn redact(&self, text: &str) -> String {
        let hide = |text: String, token: &Zeroizing<String>| text.replace(&**token, "<hidden>");
        self.tokens.iter().fold(text.to_owned(), hide)
    }

    fn log_in(&mut self, login: &str) -> Result<(), String> {
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        let [user, password] = [user, password].map(|it| Vec::from_iter(percent_decode_str(it)));
        // Some providers take the token as the user.
        self.note(&String::from_utf8_lossy(&user));
        self.note(&String::from_utf8_lossy(&password));
        let pair = BASE64_STANDARD.encode([user, password].join(&b':'));
        self.add(AUTHORIZATION.as_str(), &format!("Basic {pair}"))
    }

    fn add(&mut self, name: &str, text: &str) -> Result<(), String> {
        let unfit = || format!("the header {name} must be one line of text");
        let mut value = HeaderValue::from_str(text).map_err(|_| unfit())?;
        value.set_sensitive(true);
        let name = HeaderName::try_from(name).map_err(|_| unfit())?;
        self.headers.insert(name, value);
        self.note(text);
        Ok(())
    }

    fn note(&mut self, text: &str) {
        let pieces = [text]
            .into_iter()
            .chain(text.split(['/', '?', '&', '=', ' ']));
        let tokens = pieces.filter(|piece| piece.len() >= SHORTEST_TOKEN);
        (self.tokens).extend(tokens.map(|token| token.to_owned().into()));
    }
}
