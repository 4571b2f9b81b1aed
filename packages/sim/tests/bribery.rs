//! The briber's bill on the real contracts, against the formulas written out here.

use cosmwasm_std::Int256;
use lookout_api::config::{Order, Payout};
use lookout_game::Round;
use lookout_guardian::response::Source;
use lookout_sim::bribery::{
    Attack, Campaign, Reporting, Strategy, cheapest_attack, cheapest_guarded_attacks, run,
};
use lookout_sim::{Protocol, Setup};

const LOCKSTEP: Protocol = Protocol::Lockstep {
    payout: Payout::Share,
};
const BURNED: Protocol = Protocol::Lockstep {
    payout: Payout::Burn,
};
const SEQUENTIAL: Protocol = Protocol::Sequential {
    order: Order::Lexicographic,
};
const PLAIN: Protocol = Protocol::CommitReveal {
    slash_absent: false,
};
const TEE: Protocol = Protocol::Tee {
    slash_absent: false,
};

fn attack(gain: u128) -> Attack {
    Attack {
        gain,
        strategy: Strategy::Cheapest,
        conditional: false,
        first_round: Round(0),
        rounds: 1,
        seed: 0,
    }
}

/// Four nodes, with λ = 120 and no bounty.
fn play(protocol: Protocol, attack: &Attack) -> Campaign {
    run(Setup::new(protocol, 4, 120, 0).unwrap(), attack, || ()).unwrap()
}

#[test]
fn the_searched_cost_of_silence_meets_the_table() {
    for (nodes, bounty) in [(2, 0), (2, 70), (3, 0), (5, 70), (10, 0), (10, 70), (31, 0)] {
        let (n, lambda, c) = (f64::from(nodes), 1000.0, bounty as f64);
        let harmonic: f64 = (1..=nodes).map(|k| 1.0 / f64::from(k)).sum();
        let search = |protocol| {
            cheapest_attack(&Setup::new(protocol, nodes, 1000, bounty).unwrap(), false).unwrap()
                as f64
        };
        for protocol in [LOCKSTEP, TEE] {
            assert_eq!(search(protocol), lambda * n * (n - 1.0) + n * c);
        }
        for protocol in [SEQUENTIAL, Protocol::vrf()] {
            assert_eq!(search(protocol), lambda * n * (n - 1.0) / 2.0 + n * c);
        }
        assert!((n * lambda..=n * (lambda + c)).contains(&search(BURNED)));
        let early = lambda * (n * harmonic - 1.0) + c * harmonic;
        assert!(
            (early - n..=early + 1e-6).contains(&search(PLAIN)),
            "{nodes}"
        );
    }
}

#[test]
fn a_briber_attacks_only_for_a_profit() {
    // H₄ = 25/12.
    for (protocol, cost) in [
        (LOCKSTEP, 1440),
        (BURNED, 480),
        (SEQUENTIAL, 720),
        (PLAIN, 880),
        (TEE, 1440),
    ] {
        let deterred = play(protocol.clone(), &attack(cost));
        assert_eq!(
            (deterred.suppressed, deterred.bribes_paid.u128()),
            (false, 0)
        );
        let tempted = play(protocol, &attack(cost + 1));
        assert_eq!(
            (tempted.suppressed, tempted.bribes_paid.u128()),
            (true, cost)
        );
        assert_eq!(tempted.payoffs.iter().sum::<Int256>(), Int256::from(cost));
        assert_eq!(tempted.briber_profit, Int256::one());
    }
}

#[test]
fn the_early_reveal_attack_fails_because_the_enclave_will_not_open() {
    let (plain, tee) = (play(PLAIN, &attack(1000)), play(TEE, &attack(1000)));
    assert!(plain.suppressed && plain.early_reveal.unwrap().works);
    assert!(!tee.suppressed);
    let reason = tee.early_reveal.unwrap().reason.unwrap();
    assert!(
        reason.contains("opens at height 102, and the verified height is 101"),
        "{reason}"
    );
}

#[test]
fn a_short_budget_unravels_to_the_first_slot() {
    let short = Attack {
        strategy: Strategy::Budget(719),
        ..attack(0)
    };
    let round = play(SEQUENTIAL, &short).rounds.remove(0);
    assert_eq!((round.alerters[0].0, round.bribes_paid.u128()), (1, 0));
}

#[test]
fn conditional_bribes_save_nothing_where_the_cost_is_a_floor() {
    for (protocol, cost) in [
        (LOCKSTEP, 1440),
        (SEQUENTIAL, 720),
        (TEE, 1440),
        (BURNED, 0),
        (PLAIN, 520),
    ] {
        let setup = Setup::new(protocol, 4, 120, 0).unwrap();
        assert_eq!(cheapest_attack(&setup, true).unwrap(), cost);
    }
    let short = Attack {
        strategy: Strategy::Budget(1439),
        conditional: true,
        ..attack(0)
    };
    assert!(play(LOCKSTEP, &short).bribes_paid.is_zero());
}

#[test]
fn every_round_has_its_own_incident_and_its_own_bill() {
    for protocol in [LOCKSTEP, Protocol::vrf(), PLAIN, TEE] {
        let three = |gain| {
            play(
                protocol.clone(),
                &Attack {
                    rounds: 3,
                    first_round: Round(7),
                    ..attack(gain)
                },
            )
        };
        assert!(
            three(0)
                .rounds
                .iter()
                .all(|round| !round.alerters.is_empty())
        );
        let bought = three(2000);
        assert_eq!(bought.suppressed_rounds, 3);
        assert_eq!(
            bought.total_bribes_paid.u128(),
            3 * bought.bribes_paid.u128()
        );
    }
}

#[test]
fn a_middling_bribe_succeeds_as_often_as_the_equilibrium_says_and_a_seed_repeats() {
    // Three nodes and β = 1.5 λ: each is silent half the time, and all in one round of eight.
    let mixed = |rounds, seed| {
        let attack = Attack {
            strategy: Strategy::Flat(150),
            rounds,
            seed,
            ..attack(600)
        };
        run(Setup::new(LOCKSTEP, 3, 100, 0).unwrap(), &attack, || ()).unwrap()
    };
    let campaign = mixed(400, 1);
    assert!((30..=70).contains(&campaign.suppressed_rounds));
    assert!(campaign.briber_profit.is_negative());
    assert_eq!(mixed(10, 2), mixed(10, 2));
    assert_ne!(mixed(10, 2).rounds, mixed(10, 3).rounds);
}

#[test]
fn reports_to_a_guardian_leave_the_cost_of_silence_as_it_is() {
    for (nodes, bounty, conditional) in [(2, 70, false), (5, 0, false), (5, 70, true)] {
        for protocol in [LOCKSTEP, BURNED, SEQUENTIAL, Protocol::vrf(), PLAIN, TEE] {
            let penalties = if protocol == BURNED { 0 } else { nodes - 1 };
            let prize = Int256::from(1000 * u128::from(penalties) + bounty);
            let setup = Setup::new(protocol, nodes, 1000, bounty).unwrap();
            let unguarded = cheapest_attack(&setup, conditional).unwrap();
            let attacks = cheapest_guarded_attacks(&setup, conditional).unwrap();
            for attack in &attacks {
                assert_eq!(
                    (attack.cost.u128(), attack.prize, attack.bought_payoff),
                    (unguarded, prize, Int256::from(-1000)),
                    "{setup:?} {attack:?}"
                );
            }
            // The guardian did act, and the bought nodes' report did come before the alert.
            let acted = attacks
                .iter()
                .map(|it| (it.reporting, it.guardian_acted_on));
            assert_eq!(
                Vec::from_iter(acted),
                [
                    (Reporting::Never, Some(Source::Notice)),
                    (Reporting::Early, Some(Source::Report)),
                    (Reporting::FrontRun, Some(Source::Report)),
                ]
            );
        }
    }
}

#[test]
fn a_lone_node_has_nobody_to_report_ahead_of_it() {
    let setup = Setup::new(LOCKSTEP, 1, 1000, 70).unwrap();
    for attack in cheapest_guarded_attacks(&setup, false).unwrap() {
        assert_eq!(
            (attack.cost.u128(), attack.guardian_acted_on),
            (70, Some(Source::Notice))
        );
    }
}
