//! A program written against release 4f79ed1, where it passes too. It uses everything that was
//! public there. Do not edit it to make it pass: what it relies on is promised.

use std::collections::HashSet;
use std::error::Error;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use maxplay::{
    Advice, Advisor, Answer, Arena, Automaton, AutomatonBuilder, BestRun, Budget, Claim,
    Determinization, Edge, Exhausted, Fault, FormatError, Game, GameError, GameKind, IllegalMove,
    Least, LetterId, LimitError, Move, PairCredits, Play, Player, Progress, PumpedLoop, Pumping,
    Rate, Rating, Refusal, Semiring, StateId, Subject, Target, Transition, UnknownLetter, Weight,
    decide_credit, decide_delay, decide_regret, determinize, gallery, joker_credit, least_credits,
    least_delay, least_regret, pair_credits, read, verify,
};

type Outcome = Result<(), Box<dyn Error>>;

fn named(name: &str) -> Automaton {
    gallery::automaton(name).unwrap()
}

macro_rules! each_is {
    ($bounds:path: $($name:ty),+) => {{
        fn is<T: $bounds>() {}
        $(is::<$name>();)+
    }};
}

trait Shared: Clone + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Clone + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Shared for T {}

/// These are checked by the compiler.
const _: fn() = || {
    each_is!(Shared: Advice, Answer, Arena, Automaton, AutomatonBuilder, BestRun, Budget,
        Determinization, FormatError, Game, PairCredits, Play, Pumping, Rating, Refusal, Subject);
    each_is!(Send: Advisor);
    each_is!(UnwindSafe: Advisor);
    each_is!(Default: Advisor, AutomatonBuilder, Budget, Edge, LetterId, Progress, Semiring, StateId);
    each_is!(Copy: Claim, Edge, Exhausted, Fault, GameError, GameKind, IllegalMove, Least, LetterId,
        LimitError, Move, Player, Progress, Rate, Semiring, StateId, Target, Transition);
    each_is!(Eq: Answer, BestRun, Claim, Exhausted, Fault, FormatError, GameError, IllegalMove, Least,
        LimitError, Progress, PumpedLoop, Pumping, Refusal, Semiring, Target, UnknownLetter);
    each_is!(std::hash::Hash: Edge, GameKind, LetterId, Move, Player, StateId, Transition);
    each_is!(Ord: LetterId, Rate, StateId);
    each_is!(Error: Exhausted, FormatError, GameError, IllegalMove, LimitError, UnknownLetter);
    each_is!(serde::de::DeserializeOwned: GameKind, Player, Semiring);
};

#[test]
fn automata_are_built_read_and_evaluated() -> Outcome {
    let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
    let (p, a): (StateId, LetterId) = (builder.state("p"), builder.letter("a"));
    builder.describe("Title", "About").initial("p").accepting("q");
    builder.transition("p", "a", 3, "q").transition("p", "a", 2, "q").transition("q", "b", 1, "x");
    let n = builder.build()?;
    let q = n.state("q").unwrap();
    assert_eq!((n.name(), n.description(), n.semiring()), ("Title", "About", Semiring::MinPlus));
    assert_eq!((n.states().len(), n.letters().len(), n.initial()), (3, 2, &[p][..]));
    assert_eq!((n.state_name(q), n.letter_name(a), n.letter("a")), ("q", "a", Some(a)));
    assert!(n.is_accepting(q) && n.is_deterministic() && (p.index(), a.index()) == (0, 0));
    let first = Transition { from: p, letter: a, weight: 2, to: q };
    assert_eq!(n.transitions().next(), Some(first));
    let word = n.parse_word("a")?;
    let value: Option<Weight> = n.value(&word);
    assert_eq!((value, n.spell(&word)), (Some(2), "a".to_owned()));
    let BestRun { value, start, transitions, .. } = n.best_run(&word).unwrap();
    assert_eq!((value, start, transitions), (2, p, vec![first]));
    let unknown = n.parse_word("z").unwrap_err().to_string();
    assert_eq!(unknown, r#""z" is not a letter; the alphabet is "a", "b""#);

    let budget = Budget::default();
    assert_eq!((n.trim().states().len(), n.scale(5)?.value(&word)), (2, Some(10)));
    assert_eq!(n.scale(1_000_000_000).unwrap_err(), LimitError::Weight(2_000_000_000));
    assert_eq!(n.delay_construction(1, &budget)?.states().len(), 9);
    assert_eq!(n.subset_construction(&budget)?.value(&word), Some(2));
    assert_eq!(n.to_ron()?.parse::<Automaton>()?.value(&word), Some(2));
    assert!(LimitError::Count("states") != LimitError::Transitions);
    assert!(LimitError::FileSize.to_string().contains("256 MiB"));
    Ok(())
}

#[test]
fn files_are_read_with_their_places() -> Outcome {
    match read(b"0 1 a 3\n1 2\n")? {
        (Subject::Automaton(n), _) => assert_eq!(n.value(&n.parse_word("a$")?), Some(5)),
        (Subject::Arena(_), _) => panic!("this is AT&T text"),
    }
    let error: FormatError = read(b"Automaton(\n  inital: [],\n)").unwrap_err();
    assert_eq!(error.line_and_column(), Some((2, 3)));
    assert_eq!(error.message(), r#"unknown field "inital"; did you mean "initial"?"#);
    Ok(())
}

#[test]
fn arenas_are_solved() -> Outcome {
    let Some(Subject::Arena(arena)) = gallery::subject("energy-reset") else { panic!() };
    let (start, copy): (_, Arena) = (arena.start(), arena.to_ron()?.parse()?);
    assert_eq!((arena.vertex_name(start), arena.owner(start)), ("v0", Player::Eve));
    let Edge { to, weight, reset } = arena.edges(start)[0];
    assert_eq!((arena.vertex_name(to), weight, reset), ("v1", 1, false));
    assert_eq!(copy.vertices().len(), 3);
    assert_eq!(least_credits(&copy, &Budget::default())?[start.index()], Some(2));
    assert!(matches!(Subject::from(copy), Subject::Arena(_)));
    Ok(())
}

#[test]
fn answers_keep_their_reasons() -> Outcome {
    let (figure, budget) = (named("figure-3"), Budget::default());
    let told = |Answer { least, reason, .. }: Answer| match least {
        Least::Exact(bound) => format!("{bound}: {reason}"),
        Least::Unbounded => format!("none: {reason}"),
        Least::Unknown { at_least, at_most } => format!("{at_least} to {at_most:?}: {reason}"),
    };
    let tiny = Budget::default().with_max_states(1).with_max_megabytes(100);
    let answers = [
        joker_credit(&figure, &budget),
        least_regret(&figure, &budget),
        least_delay(&figure, None, &budget),
        least_delay(&named("figure-2"), Some(1), &budget),
        least_regret(&named("max-count"), &budget),
        least_regret(&named("ski-rental"), &tiny),
    ];
    let expected = [
        "1: Adam's run can get 1 ahead of Eve's, and she can stop it there.",
        "1: Eve stays within 1 with no memory, and Adam can force that much.",
        "0: Eve's outputs can follow a best run exactly.",
        "4 to None: Undecided: delays above 1 were not tried.",
        "none: Adam wins the Joker game with every credit.",
        "0 to None: Undecided: a construction passed 1 states.",
    ];
    assert_eq!(answers[3].exhausted, Some(Exhausted::MaxDelay(1)));
    assert_eq!(answers[5].exhausted, Some(Exhausted::States(1)));
    assert_eq!(
        (answers[0].least.exact(), answers[4].least.to_string()),
        (Some(1), "unbounded".into())
    );
    assert_eq!(answers.map(told), expected);
    assert!(decide_credit(&figure, 1, &budget)? && decide_delay(&figure, 0, &budget)?);
    assert!(!decide_regret(&figure, 0, &budget)?);

    let (l, r) = (figure.state("l").unwrap(), figure.state("r").unwrap());
    let credits = pair_credits(&figure, &budget)?;
    assert!(credits.credit(l, r) == Some(1) && credits.winning_region().any(|p| p == (l, r, 1)));
    Ok(())
}

#[test]
fn budgets_run_out() {
    let (figure, cancelled) = (named("figure-3"), Budget::default());
    cancelled.cancel();
    assert_eq!(decide_regret(&figure, 1, &cancelled), Err(Exhausted::Cancelled));
    let hurried = Budget::default().with_timeout(Duration::ZERO);
    assert_eq!(decide_regret(&figure, 1, &hurried), Err(Exhausted::Time));
    let Progress { stage, states, .. } = Budget::default().progress();
    assert_eq!((stage, states), ("", 0));
    assert_ne!(Exhausted::Memory, Exhausted::Overflow);
}

#[test]
fn determinizers_are_found_or_refused_in_words() -> Outcome {
    let budget = Budget::default();
    let outcome = |name, target| match determinize(&named(name), target, &budget).unwrap() {
        Determinization::Found(found) => Ok(*found),
        Determinization::Impossible(reason) => Err::<Automaton, String>(reason),
    };
    assert_eq!(outcome("figure-1", Target::Minimal)?.states().len(), 3);
    let refused = |name, target| outcome(name, target).unwrap_err();
    assert_eq!(refused("figure-3", Target::Regret(0)), "Adam wins the regret game with bound 0.");
    assert_eq!(refused("figure-2", Target::Delay(3)), "Adam wins the delay game with bound 3.");

    let max_count = named("max-count");
    let witness = least_delay(&max_count, None, &budget).witness.unwrap();
    let lines = witness.explain(&max_count).join("\n");
    assert!(lines.ends_with("the rates of loops add up, which would make 2."));
    assert_eq!(
        refused("max-count", Target::Exact),
        format!("The automaton is not determinizable.\n{lines}")
    );
    let Pumping { loops, suffix, joint_rate, .. } = witness;
    let PumpedLoop { prefix, word, suffix: own, rate, settled, .. } = &loops[0];
    assert!(prefix.is_empty() && suffix.is_empty() && own.is_empty());
    assert_eq!((word.len(), *settled, rate.fraction(), joint_rate.to_f64()), (1, 1, (1, 1), 1.0));

    let (figure, found) = (named("figure-2"), outcome("figure-2", Target::Delay(4))?);
    assert_eq!(verify(&figure, &found, Claim::Exact, &budget)?, None);
    let Refusal { fault, word, message, .. } =
        verify(&figure, &found, Claim::Delay(3), &budget)?.unwrap();
    assert_eq!((fault, word), (Fault::Delay, Some(vec!["a".into(), "b".into()])));
    assert_eq!(message, r#"On "ab", no best run stays within 3 of the determinizer's sums."#);
    let twice = verify(&figure, &figure, Claim::Regret(0), &budget)?.unwrap().fault;
    assert_eq!(twice, Fault::NotDeterministic);
    assert!(![Fault::Language, Fault::Value, Fault::Homomorphism].contains(&twice));
    Ok(())
}

#[test]
fn games_are_played_on_advice() -> Outcome {
    let figure = named("figure-3");
    let [i, l, r] = ["i", "l", "r"].map(|name| figure.state(name).unwrap());
    let a = Move::Letter(figure.letter("a").unwrap());
    let mut play = Play::new(Game::new(figure.clone(), GameKind::Regret, 0)?);
    assert_eq!(play.push(Move::Stop), Err(IllegalMove));
    [Move::Start(i), a].into_iter().try_for_each(|next| play.push(next))?;
    assert_eq!(play.legal_moves(), [Move::Take(l), Move::Take(r)]);
    let Advice { winner, ratings, best, reason, .. } =
        Advisor::default().advise(&play, &Budget::default())?;
    let Rating { candidate, winner: after, .. } = ratings[1];
    assert_eq!((winner, best), (Some(Player::Adam), Some(Move::Take(l))));
    assert_eq!((candidate, after), (Move::Take(r), Some(Player::Adam)));
    assert_eq!(reason, "She avoids r, which cannot read b.");
    assert_eq!((play.pop(), play.moves(), play.turn()), (Some(a), &[Move::Start(i)][..], winner));

    let mut seen = HashSet::new();
    let games = [
        ("figure-3", GameKind::Regret, 0),
        ("patience", GameKind::Joker, 1),
        ("figure-2", GameKind::Delay, 3),
        ("energy-reset", GameKind::Energy, 1),
    ];
    for (name, kind, bound) in games {
        assert!(gallery::names().any(|known| known == name));
        let mut play = Play::new(Game::new(gallery::subject(name).unwrap(), kind, bound)?);
        let mut advisor = Advisor::default();
        while let Some(best) = advisor.advise(&play, &Budget::default())?.best {
            play.push(best)?;
        }
        assert_eq!(play.winner().map(|winner| winner.to_string()), Some("Adam".into()));
        seen.extend(play.moves().iter().map(|played| match played {
            Move::Start(_) | Move::Letter(_) | Move::Take(_) | Move::Joker(_) => "run",
            Move::Output(_) => "output",
            Move::Stop => "stop",
            Move::Follow(_) => "edge",
            _ => "later",
        }));
    }
    assert_eq!(seen, HashSet::from(["run", "output", "stop", "edge"]));
    let refused = |kind, bound| Game::new(figure.clone(), kind, bound).unwrap_err();
    assert_eq!(refused(GameKind::Energy, 0), GameError::NeedsArena);
    assert_eq!(refused(GameKind::Joker, -1), GameError::Bound);
    let arena = gallery::subject("energy-toll").unwrap();
    assert_eq!(Game::new(arena, GameKind::Delay, 0).unwrap_err(), GameError::NeedsAutomaton);
    Ok(())
}
