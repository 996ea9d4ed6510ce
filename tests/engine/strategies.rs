//! The computer players against every opponent, from the start and after arbitrary mistakes.

use maxplay::*;
use proptest::prelude::*;

use crate::brute;
use crate::model::*;

/// The opponent tries everything for this many choices, and then follows each of a few habits.
const DEPTH: usize = 4;
/// A win of Adam's that takes longer counts as circling.
const PATIENCE: usize = 3000;

struct Match {
    advisor: Advisor,
    computer: Player,
}

impl Match {
    fn advise(&mut self, play: &Play) -> Advice {
        let advice = self.advisor.advise(play, &Budget::default()).unwrap();
        assert_eq!(advice.winner, Some(self.computer), "after {:?}", play.moves());
        advice
    }

    fn against_everyone(&mut self, play: &mut Play, depth: usize) {
        let best = self.advise(play).best;
        let (moves, depth) = match play.turn() {
            Some(player) if player == self.computer => (vec![best.unwrap()], depth),
            Some(_) if depth > 0 => (play.legal_moves(), depth - 1),
            _ => {
                for habit in 0..3 {
                    self.against_habit(play.clone(), habit);
                }
                return;
            }
        };
        for next in moves {
            play.push(next).unwrap();
            // The computer's own moves can go on for ever in an energy game.
            if play.moves().len() < 40 {
                self.against_everyone(play, depth);
            } else {
                self.against_habit(play.clone(), 0);
            }
            play.pop();
        }
    }

    fn against_habit(&mut self, mut play: Play, habit: usize) {
        for turn in 0..if self.computer == Player::Adam { PATIENCE } else { 8 } {
            let Some(best) = self.advise(&play).best else { return };
            let moves = play.legal_moves();
            let next = match habit {
                _ if play.turn() == Some(self.computer) => best,
                0 => best,
                1 => moves[0],
                _ => moves[turn * turn / 3 % moves.len()],
            };
            play.push(next).unwrap();
        }
        assert_eq!(self.computer, Player::Eve, "Adam never cashed in");
    }
}

/// Plays `opening` blindly. Whoever is then said to win must do so.
fn winner_wins(game: Game, opening: &[usize], truth_at_start: Option<bool>) {
    let (mut play, mut advisor) = (Play::new(game), Advisor::default());
    let mut forcing =
        |play: &Play| advisor.advise(play, &Budget::default()).unwrap().winner.unwrap();
    assert!(truth_at_start.is_none_or(|eve_wins| eve_wins == (forcing(&play) == Player::Eve)));
    for choice in opening {
        let moves: Vec<_> =
            play.legal_moves().into_iter().filter(|&next| next != Move::Stop).collect();
        if let Some(&next) = moves.get(choice % moves.len().max(1)) {
            play.push(next).unwrap();
        }
    }
    let computer = forcing(&play);
    Match { advisor, computer }.against_everyone(&mut play, DEPTH);
}

fn opening() -> impl Strategy<Value = Vec<usize>> {
    prop_oneof![Just(vec![]), prop::collection::vec(0..60usize, 1..8)]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn in_the_regret_game(n in small(4, 2), bound in 0..6i64, opening in opening()) {
        winner_wins(Game::new(n.automaton(), GameKind::Regret, bound).unwrap(), &opening, brute::regret(&n, bound));
    }

    #[test]
    fn in_the_joker_game(n in small(4, 2), credit in 0..6i64, opening in opening()) {
        winner_wins(Game::new(n.automaton(), GameKind::Joker, credit).unwrap(), &opening, Some(brute::joker(&n, credit)));
    }

    #[test]
    fn in_the_delay_game(n in small(4, 2), k in 0..3i64, opening in opening()) {
        winner_wins(Game::new(n.build(Semiring::MinPlus), GameKind::Delay, k).unwrap(), &opening, brute::delay(&n, k));
    }

    #[test]
    fn in_the_energy_game(arena in small_arena(7, 3), credit in 0..8i64, opening in opening()) {
        winner_wins(Game::new(arena.build(1), GameKind::Energy, credit).unwrap(), &opening, Some(brute::energy(&arena, credit)[0]));
    }

    /// With room to spare, Eve still concedes no more than she must, and Adam takes all of it.
    #[test]
    fn the_loser_resists_as_well_as_it_can(n in small(4, 2), spare in -1..3i64) {
        let automaton = n.automaton();
        let regret = least_regret(&automaton, &budget()).least.exact().filter(|&regret| regret > 0);
        prop_assume!(regret.is_some());
        let (regret, mut advisor) = (regret.unwrap(), Advisor::default());
        let mut play = Play::new(Game::new(automaton.clone(), GameKind::Regret, regret + spare).unwrap());
        while let Some(best) = advisor.advise(&play, &Budget::default()).unwrap().best {
            play.push(best).unwrap();
            prop_assert!(play.moves().len() < PATIENCE);
        }
        for (bound, winner) in [(regret, Player::Eve), (regret - 1, Player::Adam)] {
            let mut rerun = Play::new(Game::new(automaton.clone(), GameKind::Regret, bound).unwrap());
            for &next in play.moves() {
                rerun.push(next).unwrap();
            }
            prop_assert_eq!(rerun.winner(), Some(winner));
        }
    }
}
