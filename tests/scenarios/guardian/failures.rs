//! Actions that fail, and running them again.

use cosmwasm_std::Binary;
use lookout_tests::*;
use serde_json::{Value, json};

use super::{wait, with};

struct Three {
    suite: Suite,
    guardian: Guardian,
    targets: [Target; 3],
    evidence: Binary,
}

impl Three {
    /// The incident `a` has been reported, and the second of three actions has failed.
    fn reported(terms: Value) -> Self {
        let mut suite = Protocol::Lockstep.with_nodes(1).build();
        let targets = [(); 3].map(|()| suite.new_target());
        let actions =
            (targets.iter().zip(["one", "two", "three"])).map(|(it, name)| it.action(name));
        let guardian = suite.guard(with(terms, "actions", Vec::from_iter(actions)));
        suite.set_failing(&targets[1], true);
        let evidence = suite.validator.incident("a");
        guardian.report(&mut suite, &evidence).unwrap();
        Self {
            suite,
            guardian,
            targets,
            evidence,
        }
    }

    fn mended(terms: Value) -> Self {
        let mut it = Self::reported(terms);
        it.suite.set_failing(&it.targets[1], false);
        it
    }

    fn runs(&self) -> [usize; 3] {
        (self.targets.each_ref()).map(|target| self.suite.pauses(target).len())
    }

    fn retry(&mut self, action: &str) -> Result<(), String> {
        self.guardian.retry(&mut self.suite, "a", action).map(drop)
    }

    fn failed(&self) -> Vec<String> {
        self.guardian.failed(&self.suite)
    }
}

#[test]
fn one_failing_action_among_three_blocks_no_other_and_anyone_runs_it_again_once() {
    let mut it = Three::reported(json!({}));
    assert_eq!(it.runs(), [1, 0, 1]);
    it.retry("two").refused(&["lacks the role"]);
    it.retry("one").refused(&["no failure"]);
    it.retry("four").refused(&["no action \"four\""]);
    assert_eq!(it.failed(), ["a/two"]);

    it.suite.set_failing(&it.targets[1], false);
    it.suite.validator.mend();
    it.retry("two").unwrap();
    it.retry("two").refused(&["no failure"]);
    assert_eq!(it.runs(), [1, 1, 1]);
    assert!(it.failed().is_empty());
}

#[test]
fn a_report_within_the_cooldown_runs_only_what_failed() {
    let mut it = Three::reported(json!({}));
    wait(&mut it.suite, 1);
    it.guardian.report(&mut it.suite, &it.evidence).unwrap();
    assert_eq!((it.runs(), it.failed()), ([1, 0, 1], vec!["a/two".into()]));
    it.suite.set_failing(&it.targets[1], false);
    it.guardian.report(&mut it.suite, &it.evidence).unwrap();
    assert_eq!((it.runs(), it.failed()), ([1, 1, 1], vec![]));
}

#[test]
fn a_new_run_takes_the_place_of_the_last_ones_failures() {
    let mut it = Three::mended(json!({"cooldown_blocks": 5}));
    wait(&mut it.suite, 5);
    it.guardian.report(&mut it.suite, &it.evidence).unwrap();
    assert_eq!((it.runs(), it.failed()), ([2, 1, 2], vec![]));
    it.retry("two").refused(&["no failure"]);
}

#[test]
fn a_failure_can_be_run_again_until_its_time_is_over() {
    for (blocks, is_open) in [(30, true), (31, false)] {
        let mut it = Three::mended(json!({"retry_blocks": 30, "proves_past": true}));
        wait(&mut it.suite, blocks);
        assert_eq!(it.failed().len(), usize::from(is_open));
        assert_eq!(it.retry("two").is_ok(), is_open);
        assert!(it.guardian.report(&mut it.suite, &it.evidence).is_err());
    }
}

#[test]
fn a_dismissal_ends_the_failures_of_its_own_incident_alone() {
    let mut it = Three::reported(json!({}));
    let other = it.suite.validator.incident("b");
    it.guardian.report(&mut it.suite, &other).unwrap();
    it.suite.set_failing(&it.targets[1], false);
    it.guardian.dismiss(&mut it.suite, "a").unwrap();
    it.retry("two").refused(&["no failure"]);
    (it.guardian.report(&mut it.suite, &it.evidence)).refused(&["dismissed"]);
    assert_eq!(it.failed(), ["b/two"]);
}

#[test]
fn changing_the_actions_ends_every_failure() {
    let mut it = Three::mended(json!({}));
    let actions = [it.targets[0].action("one"), it.targets[2].action("two")];
    let msg = json!({"set_actions": {"actions": actions}});
    it.guardian.send(&mut it.suite, &owner(), msg).unwrap();
    it.retry("two").refused(&["no failure"]);
    assert_eq!((it.runs(), it.failed()), ([1, 0, 1], vec![]));
}

#[test]
fn an_actions_messages_succeed_or_fail_together() {
    for spare_depth in [0, 3] {
        let mut suite = Protocol::Lockstep.with_nodes(1).build();
        let [first, second] = [(); 2].map(|()| suite.new_target());
        let action = json!({"name": "both", "msgs": [first.pause(), second.pause()]});
        let guardian = suite.guard(json!({"actions": [with(action, "spare_depth", spare_depth)]}));
        suite.set_failing(&second, true);
        let evidence = suite.validator.incident("a");
        guardian.report(&mut suite, &evidence).unwrap();
        assert!(suite.pauses(&first).is_empty());

        suite.set_failing(&second, false);
        guardian.retry(&mut suite, "a", "both").unwrap();
        assert_eq!([first, second].map(|it| suite.pauses(&it).len()), [1, 1]);
    }
}

#[test]
fn a_target_that_calls_back_cannot_make_its_action_run_twice_or_borrow_the_role() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let [hostile, sound] = [(); 2].map(|()| suite.new_target());
    let guardian = suite.guard(json!({"actions": [sound.action("sound")]}));
    for (id, callback) in [
        ("a", json!({"report": {"evidence": Binary::from(b"a")}})),
        ("b", json!({"retry": {"id": "b", "action": "hostile"}})),
        ("c", json!({"send": {"msgs": [sound.pause()]}})),
    ] {
        let msgs = [hostile.pause_and_send(&guardian.0, &callback)];
        let actions = json!([{"name": "hostile", "msgs": msgs}, sound.action("sound")]);
        let msg = json!({"set_actions": {"actions": actions}});
        guardian.send(&mut suite, &owner(), msg).unwrap();
        let evidence = suite.validator.incident(id);
        guardian.report(&mut suite, &evidence).unwrap();
        assert_eq!(guardian.failed(&suite), [format!("{id}/hostile")]);
    }
    assert_eq!(suite.pauses(&sound).len(), 3);
    assert!(suite.pauses(&hostile).is_empty());
}

#[test]
fn a_run_is_told_in_these_events() {
    let mut it = Three::reported(json!({}));
    let evidence = it.suite.validator.incident("b");
    let (suite, guardian) = (&mut it.suite, &it.guardian);
    let mut events = guardian.report(suite, &evidence).unwrap();
    suite.set_failing(&it.targets[1], false);
    events.extend(guardian.retry(suite, "b", "two").unwrap());
    events.extend(guardian.dismiss(suite, "b").unwrap());
    let incident = json!({"id": "b", "onset": {"height": 1}});
    let notice = json!({"lookout_alert": {"round": 7, "cause": "proven", "incident": incident}});
    events.extend(
        guardian
            .send(suite, &suite.contract.clone(), notice)
            .unwrap(),
    );
    for msg in [
        json!({"send": {"msgs": [it.targets[0].pause()]}}),
        json!({"set_actions": {"actions": []}}),
    ] {
        events.extend(guardian.send(suite, &owner(), msg).unwrap());
    }
    let lines = events.iter().filter_map(|event| {
        let pairs = event
            .attributes
            .iter()
            .skip(1)
            .map(|it| match it.key.as_str() {
                "error" => format!("error={}", !it.value.is_empty()),
                key => format!("{key}={}", it.value),
            });
        let name = event.ty.strip_prefix("wasm-lookout_guardian_")?;
        Some(format!("{name} {}", Vec::from_iter(pairs).join(" ")))
    });
    let expected = [
        "acted incident=b action=one source=report",
        "acted incident=b action=two source=report",
        "acted incident=b action=three source=report",
        "failed incident=b action=two error=true",
        "retried incident=b action=two",
        "dismissed incident=b",
        "ignored round=7 reason=the owner has dismissed it",
        "sent count=1",
        "actions_set count=0",
    ];
    assert_eq!(Vec::from_iter(lines), expected);
}
