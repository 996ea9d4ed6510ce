//! A whole experiment: is the regret ever above the Joker credit?
//!
//! It finds such an automaton, shrinks it, has the answer checked, and plays the game that shows it.

use std::error::Error;

use maxplay::lab::{Shape, search, shrink};
use maxplay::{
    Advisor, Automaton, Budget, Claim, Determinized, Game, GameKind, Play, Player, Target,
    find_determinizer, joker_credit, least_regret, verify,
};

/// `None` if the budget does not settle it.
fn regret_is_above_credit(automaton: &Automaton, budget: &Budget) -> Option<bool> {
    let Some(credit) = joker_credit(automaton, budget).least.exact() else { return Some(false) };
    Some(least_regret(automaton, budget).least.exact()? > credit)
}

fn main() -> Result<(), Box<dyn Error>> {
    let budget = Budget::default().with_max_states(20_000);
    let mut shape = Shape::default();
    shape.states = (4, 6);
    shape.all_accepting = true;
    let outcome = search(&shape, 0..10_000, &budget, regret_is_above_credit)?;
    let (seed, found) = outcome.found.ok_or("no seed is an example")?;
    let small = shrink(&found, &budget, regret_is_above_credit)?.automaton;
    println!("Seed {seed}, shrunk:\n{}", small.to_ron()?);

    let answer = least_regret(&small, &budget);
    let regret = answer.least.exact().ok_or("the regret is not known")?;
    println!(
        "Joker credit {}, regret {regret}: {:?}",
        joker_credit(&small, &budget).least,
        answer.grounds
    );
    let Determinized::Found(strategy) = find_determinizer(&small, Target::Regret(regret), &budget)?
    else {
        return Err("Eve has no strategy at her own regret".into());
    };
    assert_eq!(verify(&small, &strategy, Claim::Regret(regret), &budget)?, None);

    let mut play = Play::new(Game::new(small.clone(), GameKind::Regret, regret - 1)?);
    let mut advisor = Advisor::default();
    while let Some(best) = advisor.advise(&play, &budget)?.best {
        play.push(best)?;
    }
    assert_eq!(play.winner(), Some(Player::Adam));
    println!(
        "With one less Adam wins on {}, where Eve has {}.",
        small.spell(&play.word()),
        play.total()
    );
    Ok(())
}

#[test]
fn it_runs() {
    assert!(main().is_ok());
}
