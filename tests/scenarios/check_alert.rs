use lookout_api::response::RefusalCode::{
    AlreadyPaid, BadEvidence, EvidenceTooLarge, Lapsed, NotCommitted, NotOnDuty, Repeat, TooRecent,
    ValidatorFailed, WrongTime,
};
use lookout_api::validator::{Onset, Verdict};
use lookout_tests::{Protocol, alerting};

#[test]
fn each_fault_in_the_evidence_has_its_code() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(1).build();
        suite.play_out(0, &[1]);
        let validator = &suite.validator;
        let good = validator.incident("stale");
        for (evidence, expected) in [
            (good.clone(), Ok(1)),
            (b"false".into(), Err(BadEvidence)),
            ([0; 65].into(), Err(EvidenceTooLarge)),
            (validator.incident("incident-0"), Err(AlreadyPaid)),
            (
                validator.accept("new", "new", Onset::Height(suite.height())),
                Err(TooRecent),
            ),
            (
                validator.judge(
                    "old",
                    Verdict::Lapsed {
                        reason: "mended".into(),
                    },
                ),
                Err(Lapsed),
            ),
        ] {
            assert_eq!(
                suite.check_alert(1, &evidence, None),
                expected,
                "{protocol:?}"
            );
        }
        assert_eq!(suite.check_alert(2, &good, None), Err(NotOnDuty));
        validator.set_broken(true);
        assert_eq!(suite.check_alert(1, &good, None), Err(ValidatorFailed));
    }
}

#[test]
fn a_check_at_a_later_height_foretells_what_an_alert_there_does() {
    for protocol in [Protocol::Lockstep, Protocol::Rotating] {
        for (number, height) in
            (1..=4).flat_map(|number| (1000..1034).map(move |height| (number, height)))
        {
            let builder = protocol
                .with_stakes(&[100, 500, 500])
                .set("params.max_nodes", 4);
            let mut suite = builder.build();
            suite.go_to(0, 0).unstake(3).unwrap();
            suite.stake(4, 100).unwrap();
            suite.play(0, &[2]);
            let height = suite.height().max(height);
            let evidence = suite.validator.incident("stale");
            let foretold = suite.check_alert(number, &evidence, Some(height));
            let sent = suite.go_to_height(height).alert(number, &evidence);
            let counted = sent.ok().map(|_| suite.round().round);
            assert_eq!(
                foretold.ok(),
                counted,
                "{protocol:?}, node {number} at {height}"
            );
        }
    }
}

#[test]
fn a_lockstep_check_knows_the_window_and_a_repeat() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    let evidence = suite.validator.incident("stale");
    let answers = [999, 1000, 1002, 1003].map(|at| suite.check_alert(1, &evidence, Some(at)));
    assert_eq!(answers, [Err(WrongTime), Ok(0), Ok(0), Err(WrongTime)]);
    suite.go_to(0, 0).alert(1, &evidence).unwrap();
    assert_eq!(suite.check_alert(1, &evidence, None), Err(Repeat));
    assert_eq!(suite.check_alert(2, &evidence, None), Ok(0));
    assert_eq!(
        suite.check_alert(2, &evidence, Some(1010)),
        Err(AlreadyPaid)
    );
}

#[test]
fn a_commit_reveal_check_follows_the_node_through_the_round() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let evidence = suite.validator.incident("stale");
    suite.commit_all(0, &[(1, alerting(&evidence))]);
    assert_eq!(suite.check_alert(1, &evidence, None), Ok(0));
    assert_eq!(suite.check_alert(2, &evidence, None), Err(NotCommitted));
    assert_eq!(suite.check_alert(1, &evidence, Some(1009)), Err(WrongTime));
    suite.reveal(1, &alerting(&evidence)).unwrap();
    assert_eq!(suite.check_alert(1, &evidence, None), Err(Repeat));
}
