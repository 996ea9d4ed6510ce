//! The screens for proofs, witnesses and typed words.

use super::*;
use crate::budget::Budget;
use crate::explain::outline::{End, Outline};
use crate::games::{Arrows, Game};
use crate::lab::Shape;
use crate::play::{Advisor, Play};
use crate::prove::argument::Argument;
use crate::verify::proof::Contest;
use crate::{Player, gallery};

/// The screen as one line, so that a sentence can be found wherever it is broken.
fn prose(driver: &Driver) -> String {
    let screen = driver.screen(200, 40);
    screen.split_whitespace().filter(|word| word.is_ascii()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_loop_says_which_run_it_rests_on() {
    let mut driver = Driver::playing("small-leak", GameKind::Regret, Side::Adam);
    assert!(prose(driver.keys("x")).contains("Adam wins with every bound"));
    let text = prose(driver.keys("↓↓"));
    assert!(
        text.contains("The play is back at [1], and the run to i is 1 further ahead."),
        "{text}"
    );
    assert!(text.contains("At [1] Adam relies only on this: Eve is in i"), "{text}");
}

#[test]
fn a_witness_has_a_screen_of_its_own_on_which_keys_step_n() {
    let mut driver = Driver::playing("two-rates", GameKind::Delay, Side::Adam);
    let screen = driver.keys("x").screen(80, 24);
    assert!(
        screen.contains("Not determinizable") && !screen.contains("Adam's strategy"),
        "{screen}"
    );
    assert!(
        screen.contains("a^n c is worth 2.") && screen.contains('●') && screen.contains('○'),
        "{screen}"
    );
    let screen = driver.keys("++").screen(80, 24);
    assert!(
        screen.contains("a^n c is worth 6.") && screen.contains("a^n b is worth 3."),
        "{screen}"
    );
    assert!(prose(driver.keys("↓\r")).contains("Value 3."));
}

#[test]
fn a_wrong_total_is_explained_by_stopping() {
    let mut play =
        Play::new(Game::new(gallery::subject("figure-2").unwrap(), GameKind::Delay, 9).unwrap());
    let letter = play.legal_moves()[0];
    play.push(letter).and_then(|()| play.push(crate::Move::Output(1))).unwrap();
    let mut driver = Driver::new(Launch::Gallery);
    let origin = crate::tui::origin::Origin::default();
    driver.app.follow(screens::Next::push(screens::Explain::new(play, origin)));
    driver.settle();
    let screen = driver.screen(80, 24);
    assert!(screen.contains("Adam wins"), "{screen}");
}

#[test]
fn a_typed_word_takes_powers_and_shows_the_runs_after_eve_is_stranded() {
    let typed = |word: &str| {
        prose(Driver::playing("two-rates", GameKind::Regret, Side::Adam).keys("w").keys(word))
    };
    let texts = [typed("a^2 b"), typed("a^2 c")];
    assert!(texts[0].contains(" f 2") && texts[1].contains(" f 4"), "{texts:?}");
    assert!(texts.iter().any(|text| text.contains("Eve cannot read")), "{texts:?}");
    assert!(typed("(a^1000)^1000 c").contains("Value 2000000. The word has more than"));
}

/// The rules are the judge: each line is a legal play, and has the numbers that its row states.
fn check_lines(outline: &Outline) -> usize {
    let (argument, reading) = (&outline.argument, outline.reading(Arrows::Ascii));
    for (at, row) in outline.rows.iter().enumerate() {
        let (play, said) = (outline.play(at), (reading.moves(row), reading.ending(at)));
        let refers = matches!(row.end, Some(End::Loops(_) | End::Joins(_)));
        assert_eq!(refers, outline.action(row).is_none());
        assert!(argument.surplus(row.node, &row.tally) >= 0, "{said:?}");
        assert!(play.winner() != Some(Player::Eve), "{said:?}");
        assert!(row.end != Some(End::Won) || play.winner() == Some(Player::Adam), "{said:?}");
        assert!(row.end.is_some() || argument.surplus(row.node, &row.tally) == 0, "{said:?}");
        let view = play.view();
        match (argument.contest, play.winner()) {
            (_, Some(_)) => {}
            (Contest::Regret(_), _) => {
                let is_real = |run: &crate::automaton::runs::Run| {
                    crate::automaton::runs::find(view.runs, run.state) >= Some(run.weight())
                };
                assert!(
                    view.total == row.tally.total && row.tally.sums.iter().all(is_real),
                    "{said:?}"
                );
            }
            (Contest::Delay, _) => {
                assert_eq!(view.window.map(<[_]>::len), Some(row.tally.sums.len()));
            }
            _ => assert_eq!(view.energy, Some(play.game().bound() - row.tally.leads[0].weight())),
        }
    }
    outline.rows.len()
}

#[test]
fn every_line_of_a_proof_is_a_real_play_also_from_the_middle_of_a_game() {
    let (budget, mut rows, mut cuts) = (Budget::default().with_max_states(2000), 0, 0);
    let random = (0..40).map(|seed| {
        Shape { all_accepting: seed % 2 == 0, ..Shape::default() }.generate(seed).unwrap().into()
    });
    for subject in gallery::names().map(|name| gallery::subject(name).unwrap()).chain(random) {
        for kind in subject.games() {
            let mut play = Play::new(Game::new(subject.clone(), kind, 1).unwrap());
            let mut advisor = Advisor::default();
            while play.moves().len() < 6 && play.turn().is_some() {
                let adam_wins = advisor.winner(&play, &budget) == Ok(Some(Player::Adam));
                let mut stopped = play.clone();
                let is_over = stopped.push(crate::Move::Stop).is_ok()
                    && stopped.winner() == Some(Player::Adam);
                let is_left_out = kind == GameKind::Delay && is_over;
                if adam_wins
                    && !is_left_out
                    && !matches!(play.view().stage, crate::games::Stage::Reply(_))
                {
                    let mut outline = Outline::new(Argument::find(&play, &budget).unwrap(), 3);
                    while let Some(cut) =
                        outline.rows.iter().position(|row| row.end == Some(End::Cut))
                    {
                        outline.open(cut, 2);
                        cuts += 1;
                    }
                    rows += check_lines(&outline);
                }
                let moves = play.legal_moves();
                play.push(moves[(rows + play.moves().len()) % moves.len()]).unwrap();
            }
        }
    }
    assert!(rows > 500 && cuts > 50, "{rows} {cuts}");
}
