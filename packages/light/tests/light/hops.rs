//! Packing a header, and leaving out votes.

use cosmwasm_std::Timestamp;
use lookout_light::{HeaderError, Hop, LightBlock, Native, Preference};

use crate::{NOW, chain, chain_of, equal, signed_by, trusted, verify};

/// The places of the validators whose votes it has.
fn voters(block: &LightBlock) -> Vec<usize> {
    let votes = &block.signed_header.commit.signatures;
    Vec::from_iter((0..votes.len()).filter(|&place| votes[place].is_commit()))
}

#[test]
fn a_hop_unpacks_to_the_block_that_was_packed() {
    let mut chain = chain();
    chain.change_validators(15, equal(3..=8));
    chain.change_validators(21, equal(4..=9));
    let (from, block) = (trusted(&chain, 10), signed_by(&chain, &[3, 4, 5, 7, 8]));
    let hop = Hop::pack(&block, &from).unwrap();
    assert_eq!(
        hop.unpack(&from).unwrap().signed_header,
        block.signed_header
    );
    let (_, onward) = hop.pass(&from, NOW, &Native).unwrap();
    let named = block.signed_header.header.next_validators_hash;
    assert_eq!(onward.validators_hash(), named.as_bytes());
}

#[test]
fn a_hop_follows_only_the_block_that_it_was_packed_from() {
    let chain = chain();
    let hop = Hop::pack(&chain.light_block(20).unwrap(), &trusted(&chain, 10)).unwrap();
    let flaw = hop.land(&trusted(&chain, 9), NOW, &Native).unwrap_err();
    assert_eq!(flaw, HeaderError::OtherStart { from: 10 });
}

#[test]
fn a_hop_without_its_changed_next_validators_lands_but_does_not_pass() {
    let mut chain = chain();
    chain.change_validators(21, equal(2..=7));
    let (from, mut block) = (trusted(&chain, 10), chain.light_block(20).unwrap());
    block.next_validators.clear();
    let hop = Hop::pack(&block, &from).unwrap();
    assert_eq!(hop.land(&from, NOW, &Native).unwrap().height(), 20);
    let flaw = hop.pass(&from, NOW, &Native).unwrap_err();
    assert_eq!(
        flaw,
        HeaderError::Malformed("its voting power is out of range")
    );
}

#[test]
fn thinning_keeps_the_strongest_or_the_first_votes() {
    let chain = chain_of("ours", vec![(1, 10), (2, 10), (3, 10), (4, 30), (5, 40)]);
    let block = signed_by(&chain, &[1, 2, 3, 4, 5]);
    for (preference, kept) in [
        (Preference::Fewest, vec![3, 4]),
        (Preference::Earliest, vec![0, 1, 2, 3, 4]),
    ] {
        let thin = block.thin(&trusted(&chain, 10), preference).unwrap();
        assert_eq!(voters(&thin), kept);
        verify(&chain, &thin).unwrap();
    }
}

#[test]
fn thinning_keeps_the_weak_votes_that_the_trusted_block_needs() {
    let mut chain = chain();
    chain.change_validators(15, [equal(1..=6), vec![(7, 1000)]].concat());
    let block = chain.light_block(20).unwrap();
    let thin = block
        .thin(&trusted(&chain, 10), Preference::Fewest)
        .unwrap();
    assert_eq!(voters(&thin), [0, 1, 2, 6]);
    verify(&chain, &thin).unwrap();
}

#[test]
fn one_validators_absurd_vote_time_does_not_keep_a_block_from_being_packed() {
    let chain = chain();
    let time = |number| Timestamp::from_nanos(if number == 1 { u64::MAX } else { 1 });
    let block = chain.sign(chain.header(20).unwrap(), |it| Some(time(it)));
    let from = trusted(&chain, 10);
    let thin = block.unwrap().thin(&from, Preference::Fewest).unwrap();
    assert_eq!(voters(&thin), [1, 2, 3, 4, 5]);
    let hop = Hop::pack(&thin, &from).unwrap();
    hop.land(&from, NOW, &Native).unwrap();
}
