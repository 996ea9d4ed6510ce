//! How the computer plays Eve, written out: as a deterministic automaton, or as a table.

pub(crate) mod automaton;
pub(crate) mod table;

use std::collections::VecDeque;

use hashbrown::HashSet;

use self::automaton::{FoundState, StateMeaning, StrategyAutomaton};
use crate::automaton::constructions::Numbering;
use crate::automaton::runs;
use crate::automaton::{Automaton, Machine, Names, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Player};
use crate::games::common::{Playable, Played, Worth};
use crate::games::{Game, Move};
use crate::play::computer::choosing::{Chooser, Style};
use crate::play::computer::lookahead::{Spot, Tables};
use crate::play::computer::shortest::Shortest;
use crate::play::history::{Play, with_line};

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
            let mut tables = Tables::new(line.first(), budget)?;
            let mut shortest = Shortest::new();
            let (look, start) = tables.catch_up(line, budget)?;
            let chooser = Chooser { look, shortest: &mut shortest, line, style: Style::Steady };
            Explorer(chooser).explore(game, start)
        })
    }
}

struct Explorer<'a, P: Playable>(Chooser<'a, P>);

impl<P: Playable> Explorer<'_, P> {
    fn explore(&mut self, game: &Game, start: Spot<P>) -> Result<EvesStrategy, Exhausted> {
        let (worth, _) = self.judge(&start)?;
        if start.position.with_ample_energy().is_some() {
            return self.tabulate(start).map(EvesStrategy::Table);
        }
        match (game.automaton(), worth.winner()) {
            (Some(automaton), Some(Player::Eve)) => {
                self.draw(automaton, start).map(EvesStrategy::Drawn)
            }
            (_, winner) => Ok(EvesStrategy::None(winner)),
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

    /// The spot after Eve's move, if it is her turn.
    fn answered(&mut self, spot: Spot<P>) -> Result<Spot<P>, Exhausted> {
        match self.judge(&spot)? {
            (_, Some(hers)) => self.0.look.after(&spot, hers),
            (_, None) => Ok(spot),
        }
    }

    /// The ends of the round under way, with Eve's answers and every move of Adam's but stopping.
    fn onward(&mut self, spot: &Spot<P>) -> Result<Vec<(Option<Played>, Tokens)>, Exhausted> {
        let is_hers = spot.position.view().turn() == Some(Player::Eve);
        let moves =
            if is_hers { self.judge(spot)?.1.into_iter().collect() } else { spot.position.moves() };
        let mut ends = Vec::new();
        for next in moves.into_iter().filter(|&next| next != Move::Stop) {
            let played = Played::at(&spot.position, next);
            let arrow = played.arrow.is_some().then_some(played);
            let after = self.0.look.after(spot, next)?;
            let view = after.position.view();
            if view.begins_round() || view.turn().is_none() {
                ends.push((arrow, view.tokens()));
            } else {
                for (later, end) in self.onward(&after)? {
                    ends.push((arrow.or(later), end));
                }
            }
        }
        Ok(ends)
    }

    fn tabulate(&mut self, start: Spot<P>) -> Result<Vec<StrategyRow>, Exhausted> {
        let starts = if start.position.view().begins_round() {
            vec![start.position.view().tokens()]
        } else {
            self.onward(&start)?.into_iter().map(|(_, tokens)| tokens).collect()
        };

        let mut queue = VecDeque::from([start]);
        let mut seen = HashSet::new();
        let mut rows = Vec::new();
        while let Some(mut spot) = queue.pop_front() {
            if let Some(rich) = spot.position.with_ample_energy() {
                spot = spot.with(rich);
            }
            let view = spot.position.view();
            if view.begins_round() {
                let is_new = seen.insert(view.tokens());
                if !is_new {
                    continue;
                }
            }
            if rows.len() > MOST_STATES {
                return Err(Exhausted::States(MOST_STATES));
            }

            let mut after = Vec::new();
            for next in spot.position.moves() {
                after.push(self.0.look.after(&spot, next)?);
            }
            if view.begins_round() {
                rows.push(self.row(&spot, &after, starts.contains(&view.tokens()))?);
            }
            queue.extend(after);
        }
        rows.sort_by_key(|row| row.tokens);
        Ok(rows)
    }

    /// The row for a spot that begins a round. `after` holds the spot after each move.
    fn row(
        &mut self,
        spot: &Spot<P>,
        after: &[Spot<P>],
        is_start: bool,
    ) -> Result<StrategyRow, Exhausted> {
        let view = spot.position.view();
        let tokens = view.tokens();
        let (worth, _) = self.judge(spot)?;
        if worth.at_least == INFINITE {
            return Ok(StrategyRow {
                tokens,
                is_start,
                needs: INFINITE,
                plays: Vec::new(),
                onward: Vec::new(),
            });
        }

        let mut plays = Vec::new();
        let after_letters = after.iter().filter(|next| next.position.view().unanswered().is_some());
        for choice in after_letters.chain([spot]) {
            if let (_, Some(hers)) = self.judge(choice)? {
                plays.push(Played::at(&choice.position, hers));
            }
        }
        let needs = worth.at_least + view.energy.unwrap_or(0);
        Ok(StrategyRow { tokens, is_start, needs, plays, onward: self.onward(spot)? })
    }

    fn draw(&mut self, source: &Automaton, start: Spot<P>) -> Result<StrategyAutomaton, Exhausted> {
        let too_large = Exhausted::States(MOST_STATES);
        let key = |spot: &Spot<P>| {
            let view = spot.position.view();
            Ok((view.eve, view.window.map(<[_]>::to_vec), spot.memory().ok_or(too_large)?))
        };
        let first = self.answered(start)?;
        if first.position.view().turn().is_none() {
            return Ok(StrategyAutomaton::new(
                source,
                Machine::new(Vec::new()),
                Names::default(),
                &[],
            ));
        }

        let first_weight = first.position.view().total;
        let mut numbering = Numbering::new();
        numbering.number(key(&first)?);
        let mut found = vec![(first, Vec::new())];
        let mut states = Vec::new();
        while let Some((spot, word)) = found.get(states.len()).cloned() {
            let before = spot.position.view().total;
            let mut state = FoundState::default();
            for played in spot.position.moves() {
                let next = self.0.look.after(&spot, played)?;
                let next = self.answered(next)?;
                let weight = next.position.view().total - before;
                let Move::Letter(letter) = played else {
                    state.last = Some(weight);
                    continue;
                };
                let to = numbering.number(key(&next)?);
                if to.index() == found.len() {
                    found.push((next, [&word[..], &[letter]].concat()));
                }
                state.steps.push(Step { letter, to, weight });
            }

            let view = spot.position.view();
            let mut runs = view.window.unwrap_or(view.runs).to_vec();
            if view.window.is_none() {
                runs::lower(&mut runs, before);
            }
            state.memory = StateMeaning { eve: view.eve, word, runs };
            states.push(state);
            if found.len() > MOST_STATES {
                return Err(too_large);
            }
        }
        StrategyAutomaton::merging(source, first_weight, &states, self.0.look.budget)
    }
}
