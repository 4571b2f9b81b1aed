use std::fs;

use lookout_node::config::Settings;
use lookout_node::key::write_secret;
use lookout_node::watch::test_receivers;

use crate::config::{CHAIN, assert_refused};
use crate::server::{Answer, serve};

#[test]
fn a_receiver_must_have_the_keys_of_its_service() {
    for (keys, expected) in [
        ("'slack'", "6, `notify`: \"slack\" needs `url`"),
        (
            "'slack'\nurl = 't0ken'",
            "6, `notify`: for `url`: expected an http",
        ),
        (
            "'discord'\ntoken = 't0ken'",
            "6, `notify`: this service needs `url`",
        ),
        (
            "'telegram'\ntoken = 't0ken'",
            "6, `notify`: \"telegram\" needs",
        ),
        (
            "'pagerduty'\ntoken = 't0ken'",
            "6, `notify`: \"pagerduty\" needs",
        ),
        (
            "'telegram'\nchat_id = 1.5",
            "8, `notify.chat_id`: expected a chat's",
        ),
        ("'teams'", "7, `notify.service`: unknown variant `teams`"),
        (
            "'slack'\nevents = ['alarm']",
            "8, `notify.events`: unknown variant",
        ),
        ("'slack'\nevents = []", "6, `notify`: `events` is empty"),
    ] {
        let text = format!("{CHAIN}[[notify]]\nservice = {keys}");
        assert_refused(text, &format!(", line {expected}"));
    }
}

#[test]
fn a_mistake_is_blamed_on_the_table_that_has_it() {
    let good = "[[notify]]\nservice = 'slack'\nurl.env = 'A'\n";
    let text = format!("{CHAIN}{good}[[notify]]\nservice = 'discord'");
    assert_refused(text, ", line 9, `notify`: \"discord\" needs `url`");
}

#[test]
fn a_receivers_secrets_never_print_and_their_variables_are_known() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let tables = "notify = [
        { service = 'slack', url.env = 'A', headers.x-key.env = 'B' },
        { service = 'telegram', token.env = 'C', chat_id = 1 },
        { service = 'pagerduty', routing_key.env = 'D' },
        { service = 'pagerduty', routing_key = 's3cret', url = 'https://a.example/s3cret' },
    ]";
    fs::write(&file, format!("{tables}\n{CHAIN}")).unwrap();
    let settings = Settings::load(file.path()).unwrap();
    assert_eq!(settings.secret_variables(), ["A", "B", "C", "D"]);
    assert!(!format!("{settings:?}").contains("s3cret"));
}

#[test]
fn a_receivers_files_lie_beside_the_config() {
    let dir = tempfile::tempdir().unwrap();
    write_secret(&dir.path().join("url"), &serve(|_| Answer::Status(202))).unwrap();
    write_secret(&dir.path().join("key"), "s3cret").unwrap();
    let table = "[[notify]]\nservice = 'pagerduty'\nurl.file = 'url'\nrouting_key.file = 'key'";
    let path = dir.path().join("lookout.toml");
    fs::write(&path, format!("{CHAIN}{table}")).unwrap();
    let trials = test_receivers(&Settings::load(&path).unwrap());
    assert_eq!(trials[0].error, None);
}
