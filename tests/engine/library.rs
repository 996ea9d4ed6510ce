//! What the library offers for experiments, and how it refuses what cannot be done.

use maxplay::lab::{Condition, Family, GenerateError, Shape, Unmet, search, shrink};
use maxplay::*;

#[test]
fn a_faulty_arena_is_refused_by_name() {
    let error = |change: fn(&mut ArenaBuilder) -> &mut ArenaBuilder| {
        let mut builder = ArenaBuilder::new("v");
        change(builder.vertex("v", Player::Eve).edge("v", 0, "v"));
        builder.build().err()
    };
    assert_eq!(error(|b| b), None);
    assert_eq!(error(|b| b.edge("v", 1, "w")), Some(ArenaError::NoOwner("w".into())));
    assert_eq!(error(|b| b.vertex("v", Player::Adam)), Some(ArenaError::TwoOwners("v".into())));
    assert_eq!(error(|b| b.vertex("w", Player::Adam)), Some(ArenaError::DeadEnd("w".into())));
    assert_eq!(error(|b| b.reset("v", 0, "v")), Some(ArenaError::EvesReset("v".into())));
    assert_eq!(error(|b| b.edge("v", 1 << 40, "v")), Some(LimitError::Weight(1 << 40).into()));
}

#[test]
fn the_lab_refuses_what_it_cannot_make() {
    let mut shape = Shape::default();
    shape.letters = 0;
    let letters = GenerateError::Parameter { name: "letters", allowed: 1..=26 };
    assert_eq!(shape.generate(0).unwrap_err(), letters);
    assert_eq!(search(&shape, 0..9, &Budget::default(), |_, _| None).unwrap_err(), letters);
    assert_eq!(
        Family::JPair.build(0).unwrap_err().to_string(),
        "j-pair takes a number from 1 to 1000"
    );
    assert!("regret >".parse::<Condition>().unwrap_err().to_string().ends_with("at the end"));
    let figure = Family::LateChoice.build(2).unwrap();
    let unmet = |answer| shrink(&figure, &Budget::default(), |_, _| answer).unwrap_err();
    assert_eq!((unmet(Some(false)), unmet(None)), (Unmet::False, Unmet::Unknown));
}

#[test]
fn a_window_is_read_in_the_automatons_own_signs() {
    let ski = gallery::automaton("ski-rental").unwrap();
    let (rent, own) = (ski.state("rent").unwrap(), ski.state("own").unwrap());
    let moves = [Move::Letter(ski.letter("s").unwrap()), Move::Output(2)];
    let mut play = Play::new(Game::new(ski, GameKind::Delay, 2).unwrap());
    moves.into_iter().try_for_each(|next| play.push(next)).unwrap();
    assert_eq!((play.window(), play.energy()), (Some(vec![(rent, -1), (own, 2)]), None));
}
