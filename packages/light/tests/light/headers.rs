//! Which headers a trusted block vouches for.

use cosmwasm_std::Timestamp;
use cosmwasm_std::testing::MockApi;
use lookout_light::{HeaderError, Host, LightBlock, Native, Trusted, Validator};
use tendermint::block::CommitSig;
use tendermint::{Signature, Time};

use crate::{NOW, chain, chain_of, equal, signed_by, trusted, verify};

fn vote(block: &mut LightBlock, place: usize) -> (&mut Time, &mut Option<Signature>) {
    match &mut block.signed_header.commit.signatures[place] {
        CommitSig::BlockIdFlagCommit {
            timestamp,
            signature,
            ..
        } => (timestamp, signature),
        other => unreachable!("{other:?}"),
    }
}

#[test]
fn the_next_header_and_a_far_one_verify() {
    let chain = chain();
    for height in [11, 90] {
        let block = verify(&chain, &chain.light_block(height).unwrap()).unwrap();
        assert_eq!((block.height(), block.time().seconds()), (height, height));
    }
}

#[test]
fn a_header_of_another_chain_id_is_refused_though_the_same_validators_signed_it() {
    let block = chain_of("theirs", equal(1..=6)).light_block(20).unwrap();
    let (found, expected) = ("theirs".into(), "ours".into());
    let flaw = verify(&chain(), &block).unwrap_err();
    assert_eq!(flaw, HeaderError::OtherChain { found, expected });
}

#[test]
fn a_chain_with_the_same_id_and_other_validators_is_refused() {
    let twin = chain_of("ours", equal(11..=16));
    let flaw = |height| verify(&chain(), &twin.light_block(height).unwrap()).unwrap_err();
    assert_eq!(flaw(11), HeaderError::OtherSuccessors);
    assert_eq!(
        flaw(20),
        HeaderError::TooLittleTrust {
            signed: 0,
            total: 60
        }
    );
}

#[test]
fn exactly_two_thirds_of_the_power_are_too_little() {
    let chain = chain();
    verify(&chain, &signed_by(&chain, &[1, 2, 3, 4, 5])).unwrap();
    let flaw = verify(&chain, &signed_by(&chain, &[1, 2, 3, 4])).unwrap_err();
    assert_eq!(
        flaw,
        HeaderError::TooLittlePower {
            signed: 40,
            total: 60
        }
    );
}

#[test]
fn exactly_a_third_of_the_trusted_power_is_too_little() {
    let mut chain = chain();
    chain.change_validators(15, equal(4..=9));
    verify(&chain, &chain.light_block(20).unwrap()).unwrap();
    chain.change_validators(15, equal(5..=10));
    let flaw = verify(&chain, &chain.light_block(20).unwrap()).unwrap_err();
    assert_eq!(
        flaw,
        HeaderError::TooLittleTrust {
            signed: 20,
            total: 60
        }
    );
}

#[test]
fn a_repeated_vote_or_validator_is_refused() {
    let chain = chain();
    let mut block = signed_by(&chain, &[1, 2, 3, 4]);
    let votes = &mut block.signed_header.commit.signatures;
    votes[4] = votes[0].clone();
    let first = votes[0].validator_address().unwrap();
    let repeated = HeaderError::RepeatedSigner(first.as_bytes().into());
    assert_eq!(verify(&chain, &block).unwrap_err(), repeated);
    block.validators[4] = block.validators[0].clone();
    assert_eq!(verify(&chain, &block).unwrap_err(), repeated);
}

/// Five votes are enough, so whichever is counted last lies beyond the two thirds.
#[test]
fn a_forged_time_or_signature_is_refused_on_any_vote() {
    let (chain, api) = (chain(), MockApi::default());
    let good = chain.light_block(20).unwrap();
    for place in 0..6 {
        let (mut backdated, mut forged) = (good.clone(), good.clone());
        *vote(&mut backdated, place).0 = Time::unix_epoch();
        *vote(&mut forged, place).1 = Signature::new([1; 64]).unwrap();
        let voter = good.signed_header.commit.signatures[place].validator_address();
        let flaw = HeaderError::FalseSignature(voter.unwrap().as_bytes().into());
        for block in [backdated, forged] {
            assert_eq!(verify(&chain, &block).unwrap_err(), flaw);
            let (signed, set) = (&block.signed_header, &block.validators);
            let on_host = trusted(&chain, 10).verify(signed, set, NOW, &Host(&api));
            assert_eq!(on_host.unwrap_err(), flaw);
        }
    }
}

#[test]
fn a_vote_for_no_block_counts_for_nothing() {
    let chain = chain();
    let mut block = signed_by(&chain, &[1, 2, 3, 4, 5]);
    let (timestamp, signature) = vote(&mut block, 4);
    block.signed_header.commit.signatures[4] = CommitSig::BlockIdFlagNil {
        timestamp: *timestamp,
        signature: signature.clone(),
        validator_address: block.validators[4].pub_key.into(),
    };
    let flaw = verify(&chain, &block).unwrap_err();
    assert_eq!(
        flaw,
        HeaderError::TooLittlePower {
            signed: 40,
            total: 60
        }
    );
}

#[test]
fn a_changed_header_or_power_is_refused() {
    let chain = chain();
    let [mut restated, mut reweighed] = [(); 2].map(|()| chain.light_block(20).unwrap());
    restated.signed_header.header.app_hash = vec![9; 32].try_into().unwrap();
    reweighed.validators[0].voting_power = 1000u32.into();
    let flaws = [restated, reweighed].map(|block| verify(&chain, &block).unwrap_err());
    assert_eq!(
        flaws,
        [HeaderError::OtherBlock, HeaderError::OtherValidators]
    );
}

#[test]
fn a_header_must_be_later_than_the_trusted_one_and_under_ten_minutes_ahead() {
    let chain = chain();
    let flaw = |height| verify(&chain, &chain.light_block(height).unwrap()).err();
    let not_later = Some(HeaderError::NotLater { trusted: 10 });
    assert_eq!([flaw(9), flaw(10)], [not_later.clone(), not_later]);
    assert_eq!(
        [flaw(699), flaw(700)],
        [None, Some(HeaderError::FromTheFuture)]
    );
}

#[test]
fn the_vote_time_is_the_median_by_power() {
    for (powers, second) in [([10, 10, 10], 22), ([21, 10, 10], 21), ([10, 10, 21], 23)] {
        let chain = chain_of("ours", (1..).zip(powers).collect());
        let block = verify(&chain, &signed_by(&chain, &[1, 2, 3])).unwrap();
        assert_eq!(block.vote_time, Timestamp::from_seconds(second));
    }
}

#[test]
fn trust_goes_on_only_with_the_validators_that_a_header_names() {
    let (chain, other) = (chain(), chain_of("ours", equal(1..=5)));
    let header = chain.header(10).unwrap();
    let flaw = |set: &[Validator]| Trusted::new(&header, set).unwrap_err();
    assert_eq!(flaw(&other.validators(11)), HeaderError::OtherValidators);
    let huge = Validator::ed25519(&[1; 32], i64::MAX.unsigned_abs()).unwrap();
    let out_of_range = HeaderError::Malformed("its voting power is out of range");
    assert_eq!(
        [flaw(&[]), flaw(&[huge])],
        [out_of_range.clone(), out_of_range]
    );
}

#[test]
fn over_a_third_of_the_trusted_validators_vouch_for_a_header_of_any_height() {
    let chain = chain();
    let vouched =
        |block: LightBlock| trusted(&chain, 50).vouches_for(&block.signed_header, &Native);
    assert_eq!(vouched(signed_by(&chain, &[1, 2, 3])), Ok(()));
    let too_little = HeaderError::TooLittleTrust {
        signed: 20,
        total: 60,
    };
    assert_eq!(vouched(signed_by(&chain, &[1, 2])), Err(too_little));
    let mut forged = signed_by(&chain, &[1, 2, 3]);
    *vote(&mut forged, 2).0 = Time::unix_epoch();
    assert!(matches!(
        vouched(forged),
        Err(HeaderError::FalseSignature(_))
    ));
}
