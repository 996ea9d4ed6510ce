//! How the computer plays Eve, written out: as a deterministic automaton, or as a table.

pub(crate) mod automaton;
pub(crate) mod table;

use hashbrown::HashSet;

use self::automaton::{FoundState, StateMeaning, StrategyAutomaton};
use crate::automaton::constructions::Numbering;
use crate::automaton::runs;
use crate::automaton::{Automaton, Machine, Names, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Player};
use crate::games::common::{Playable, Played, Worth};
use crate::play::computer::choosing::{Chooser, Style};
use crate::play::computer::lookahead::{Spot, Tables};
use crate::play::computer::shortest::Shortest;
use crate::play::history::{Play, with_line};

use crate::games::{Game, Move};

/// Nobody reads more states or rows than this. `determinize` writes larger strategies.
pub const MOST_STATES: usize = 3000;

#[derive(Clone, Debug)]
pub enum EvesStrategy {
    Drawn(StrategyAutomaton),
    /// One row for each placing of the tokens that the start leads to.
    Table(Vec<StrategyRow>),
    /// Adam wins, or that is unknown.
    None(Option<Player>),
}

#[derive(Clone, Debug)]
pub struct StrategyRow {
    pub tokens: Tokens,
    /// Whether a play can begin here.
    pub is_start: bool,
    /// `INFINITE` if no energy helps.
    pub needs: Weight,
    /// Her move, or her answer to each letter. With what she needs, these keep her safe.
    pub plays: Vec<Played>,
    /// Where the next round can begin if she does, each with the first arrow on the way.
    pub onward: Vec<(Option<Played>, Tokens)>,
}

pub type Tokens = [Option<StateId>; 3];

impl EvesStrategy {
    pub fn find(game: &Game, budget: &Budget) -> Result<Self, Exhausted> {
        if let Some(algorithm) = game.algorithm() {
            return StrategyAutomaton::of(algorithm)
                .map(Self::Drawn)
                .ok_or(Exhausted::States(MOST_STATES));
        }
        let play = Play::new(game.clone());
        with_line!(play, line => {
            let (mut tables, mut shortest) = (Tables::new(line.first(), budget)?, Shortest::new());
            let (look, start) = tables.catch_up(line, budget)?;
            Explorer(Chooser { look, shortest: &mut shortest, line, style: Style::Steady }).explore(game, start)
        })
    }
}

struct Explorer<'a, P: Playable>(Chooser<'a, P>);

impl<P: Playable> Explorer<'_, P> {
    fn explore(&mut self, game: &Game, start: Spot<P>) -> Result<EvesStrategy, Exhausted> {
        match (start.position.with_ample_energy(), game.automaton(), self.judge(&start)?.0.winner())
        {
            (None, Some(automaton), Some(Player::Eve)) => {
                self.draw(automaton, start).map(EvesStrategy::Drawn)
            }
            (None, _, winner) => Ok(EvesStrategy::None(winner)),
            (Some(_), ..) => self.tabulate(start).map(EvesStrategy::Table),
        }
    }

    /// The spot's worth, and Eve's move if it is her turn.
    fn judge(&mut self, spot: &Spot<P>) -> Result<(Worth, Option<Move>), Exhausted> {
        let ratings = self.0.look.rate(spot)?;
        let worth = self.0.look.worth(spot, &ratings);
        let is_hers = spot.position.view().turn() == Some(Player::Eve);
        let pick = if is_hers { self.0.pick(spot, &ratings, worth)? } else { None };
        Ok((worth, pick.map(|(at, _)| ratings[at].candidate)))
    }

    fn answered(&mut self, spot: Spot<P>) -> Result<Spot<P>, Exhausted> {
        self.judge(&spot)?.1.map_or(Ok(spot.clone()), |hers| self.0.look.after(&spot, hers))
    }

    /// The ends of the round under way, with Eve's answers and every move of Adam's but stopping.
    fn onward(&mut self, spot: &Spot<P>) -> Result<Vec<(Option<Played>, Tokens)>, Exhausted> {
        let is_hers = spot.position.view().turn() == Some(Player::Eve);
        let moves =
            if is_hers { self.judge(spot)?.1.into_iter().collect() } else { spot.position.moves() };
        let mut ends = Vec::new();
        for next in moves.into_iter().filter(|&next| next != Move::Stop) {
            let arrow =
                Some(Played::at(&spot.position, next)).filter(|played| played.arrow.is_some());
            let after = self.0.look.after(spot, next)?;
            let view = after.position.view();
            if view.begins_round() || view.turn().is_none() {
                ends.push((arrow, view.tokens()));
            } else {
                ends.extend(
                    self.onward(&after)?.into_iter().map(|(later, end)| (arrow.or(later), end)),
                );
            }
        }
        Ok(ends)
    }

    fn tabulate(&mut self, start: Spot<P>) -> Result<Vec<StrategyRow>, Exhausted> {
        let starts = match start.position.view() {
            view if view.begins_round() => vec![(None, view.tokens())],
            _ => self.onward(&start)?,
        };
        let (mut queue, mut seen, mut rows) =
            (std::collections::VecDeque::from([start]), HashSet::new(), Vec::new());
        while let Some(spot) = queue.pop_front() {
            let spot =
                spot.position.with_ample_energy().map_or(spot.clone(), |rich| spot.with(rich));
            let view = spot.position.view();
            if view.begins_round() && !seen.insert(view.tokens()) {
                continue;
            } else if rows.len() > MOST_STATES {
                return Err(Exhausted::States(MOST_STATES));
            }
            let each = spot.position.moves().into_iter().map(|next| self.0.look.after(&spot, next));
            let after: Vec<_> = each.collect::<Result<_, _>>()?;
            if view.begins_round() {
                let short = self.judge(&spot)?.0.at_least;
                let needs =
                    if short == INFINITE { short } else { short + view.energy.unwrap_or(0) };
                let mut plays = Vec::new();
                let answers =
                    after.iter().filter(|next| next.position.view().unanswered().is_some());
                for choice in answers.chain([&spot]).filter(|_| needs != INFINITE) {
                    plays.extend(
                        self.judge(choice)?.1.map(|hers| Played::at(&choice.position, hers)),
                    );
                }
                let (tokens, onward) = (
                    view.tokens(),
                    if needs == INFINITE { Vec::new() } else { self.onward(&spot)? },
                );
                let is_start = starts.iter().any(|start| start.1 == tokens);
                rows.push(StrategyRow { tokens, is_start, needs, plays, onward });
            }
            queue.extend(after);
        }
        rows.sort_by_key(|row| row.tokens);
        Ok(rows)
    }

    fn draw(&mut self, source: &Automaton, start: Spot<P>) -> Result<StrategyAutomaton, Exhausted> {
        let too_large = Exhausted::States(MOST_STATES);
        let key = |spot: &Spot<P>| {
            let view = spot.position.view();
            Ok((view.eve, view.window.map(<[_]>::to_vec), spot.memory().ok_or(too_large)?))
        };
        let (first, mut numbering) = (self.answered(start)?, Numbering::new());
        if first.position.view().turn().is_none() {
            return Ok(StrategyAutomaton::new(
                source,
                Machine::new(Vec::new()),
                Names::default(),
                &[],
            ));
        }
        numbering.number(key(&first)?);
        let (mut found, mut states) = (vec![(first, Vec::new())], Vec::new());
        while let Some((spot, word)) = found.get(states.len()).cloned() {
            let (before, mut state) = (spot.position.view().total, FoundState::default());
            for played in spot.position.moves() {
                let next = self.0.look.after(&spot, played).and_then(|next| self.answered(next))?;
                let weight = next.position.view().total - before;
                let Move::Letter(letter) = played else {
                    state.last = Some(weight);
                    continue;
                };
                let to = numbering.number(key(&next)?);
                found.extend(
                    (to.index() == found.len()).then(|| (next, [&word[..], &[letter]].concat())),
                );
                state.steps.push(Step { letter, to, weight });
            }
            let view = spot.position.view();
            state.memory = StateMeaning {
                eve: view.eve,
                word,
                runs: view.window.unwrap_or(view.runs).to_vec(),
            };
            runs::lower(&mut state.memory.runs, if view.window.is_some() { 0 } else { before });
            states.push(state);
            if found.len() > MOST_STATES {
                return Err(too_large);
            }
        }
        StrategyAutomaton::merging(
            source,
            found[0].0.position.view().total,
            &states,
            self.0.look.budget,
        )
    }
}
