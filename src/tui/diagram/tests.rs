//! Reads diagrams back from the cells on the screen, as a person would.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::grid::{Direction, Point, edges};
use super::{Diagram, Marks};
use crate::automaton::{Automaton, StateId};
use crate::games::Subject;
use crate::lab::{Problem, Shape, Textbook};
use crate::tui::frame::Frame;

/// Source, letter, weight and target, by name.
type Fact = (String, String, i64, String);

struct Reader {
    buf: Buffer,
    boxes: Vec<Rect>,
}

impl Reader {
    fn at(&self, (x, y): Point) -> char {
        let cell =
            u16::try_from(x).ok().zip(u16::try_from(y).ok()).and_then(|place| self.buf.cell(place));
        cell.and_then(|cell| cell.symbol().chars().next()).unwrap_or(' ')
    }

    fn box_at(&self, (x, y): Point) -> Option<Rect> {
        self.boxes.iter().copied().find(|area| area.contains((x as u16, y as u16).into()))
    }

    fn name(&self, area: Rect) -> String {
        let (left, top, right, bottom) = edges(area);
        (left + 1..right)
            .map(|x| self.at((x, (top + bottom) / 2)))
            .filter(char::is_ascii_alphanumeric)
            .collect()
    }

    /// The label through a point. A single space between two parts belongs to it.
    fn label(&self, (x, y): Point) -> String {
        let is_text = |x: i32| self.at((x, y)).is_ascii_graphic();
        let inside =
            |x: &i32| is_text(*x) || (self.at((*x, y)) == ' ' && is_text(x - 1) && is_text(x + 1));
        let start = (0..=x).rev().take_while(inside).last().unwrap_or(x);
        (start..).take_while(inside).map(|x| self.at((x, y))).collect()
    }

    /// Follows a line to the box that it points at, and picks up the label on the way.
    fn follow(&self, mut point: Point, mut direction: Direction) -> (String, Rect) {
        let mut labels = BTreeSet::new();
        loop {
            point = direction.step(point, 1);
            let glyph = self.at(point);
            let turn = Direction::ALL.into_iter().find(|&next| {
                next != direction && next != direction.reversed() && direction.line(next) == glyph
            });
            if glyph == direction.arrowhead() {
                assert_eq!(labels.len(), 1, "a line has one label");
                let target = self.box_at(point).or(self.box_at(direction.step(point, 1)));
                return (labels.pop_first().unwrap(), target.expect("an arrowhead touches a box"));
            } else if let Some(next) = turn {
                direction = next;
            } else if !if direction.is_horizontal() { "─╌┼" } else { "│╎┼" }.contains(glyph)
            {
                let label = self.label(point);
                assert!(!label.is_empty(), "a line breaks off at {point:?}");
                labels.insert(label);
            }
        }
    }

    fn drawn(&self, area: Rect) -> Vec<(String, Rect)> {
        let (left, top, right, bottom) = edges(area);
        let border = (left..=right).flat_map(|x| (top..=bottom).map(move |y| (x, y)));
        let tees = border.flat_map(|point| {
            Direction::ALL
                .into_iter()
                .zip(["├╟", "┬╤", "┤╢", "┴╧"])
                .filter(move |(_, tees)| tees.contains(self.at(point)))
                .map(move |(direction, _)| (point, direction))
        });
        let corners = [((right, top), Direction::Right), ((left, bottom), Direction::Left)]
            .into_iter()
            .filter(|&(corner, direction)| {
                let (next, glyphs) = (
                    direction.step(corner, 1),
                    if direction == Direction::Right { "─╌╮╯" } else { "─╌╭╰" },
                );
                self.box_at(next).is_none() && glyphs.contains(self.at(next))
            });
        tees.chain(corners).map(|(point, direction)| self.follow(point, direction)).collect()
    }
}

fn facts(from: &str, label: &str, to: &str) -> Vec<Fact> {
    let parts = label
        .split_whitespace()
        .map(|part| part.split_once(':').unwrap_or_else(|| panic!("{label} is no label")));
    parts
        .flat_map(|(letters, weight)| {
            letters
                .split(',')
                .map(move |a| (from.into(), a.into(), weight.parse().unwrap(), to.into()))
        })
        .collect()
}

/// The states on show, and every transition that can be read off, scrolling the list to its end.
fn read(
    subject: &Subject,
    diagram: &mut Diagram,
    (area, marks): (Rect, &Marks),
) -> (BTreeSet<String>, BTreeSet<Fact>) {
    let (mut states, mut found) = (BTreeSet::new(), BTreeSet::new());
    let mut row_lines = Vec::new();
    for scrolled in 0.. {
        let mut buf = Buffer::empty(area);
        diagram.draw(subject, marks, area, &mut Frame::new(&mut buf));
        let drawing = diagram.peek(|cached| cached.drawing.clone());
        let reader =
            Reader { buf, boxes: drawing.boxes.iter().map(|state_box| state_box.area).collect() };
        let (is_list, is_drawing) =
            (!drawing.is_folded || scrolled > 0, !drawing.is_folded || scrolled == 0);
        for &from in reader.boxes.iter().filter(|_| is_drawing) {
            states.insert(reader.name(from));
            for (label, to) in
                reader.drawn(from).into_iter().filter(|(label, _)| !label.starts_with('['))
            {
                found.extend(facts(&reader.name(from), &label, &reader.name(to)));
            }
        }
        let rows = drawing.list_area.rows().skip(1).filter(|_| is_list).map(|row| {
            (0..area.width).map(|x| reader.at((x.into(), row.y.into()))).collect::<String>()
        });
        let list = rows.collect::<Vec<_>>().join(" ");
        let words: Vec<&str> = list.split_whitespace().collect();
        for at in (0..words.len()).filter(|&at| words[at] == "→") {
            let label: Vec<&str> =
                words[at + 2..].iter().copied().take_while(|word| word.contains(':')).collect();
            found.extend(facts(words[at - 1], &label.join(" "), words[at + 1]));
        }
        if let Some(rows) = &drawing.rows {
            // Each step of scrolling brings one new line, at the bottom.
            let fresh =
                if scrolled == 0 { rows.area } else { rows.area.rows().next_back().unwrap() };
            for column in 0..rows.columns {
                let xs = column * rows.column_width..(column + 1) * rows.column_width;
                let line = |y: u16| xs.clone().map(|x| reader.at((x as i32, y.into()))).collect();
                row_lines.extend(fresh.rows().map(|row| -> String { line(row.y) }));
            }
        }
        if scrolled >= drawing.hidden() {
            break;
        }
        diagram.scroll(1);
    }
    let (mut from, mut labels) = (String::new(), Vec::new());
    for word in row_lines.iter().flat_map(|line| line.split_whitespace()) {
        match word.split_once('→') {
            Some((label, to)) => {
                labels.push(label);
                found.extend(facts(&from, &std::mem::take(&mut labels).join(" "), to));
            }
            None if word.contains(':') => labels.push(word),
            None if word == "▶" => {}
            None => {
                from = word.trim_end_matches('═').into();
                states.insert(from.clone());
            }
        }
    }
    (states, found)
}

fn truth(automaton: &Automaton, shown: &BTreeSet<String>) -> BTreeSet<Fact> {
    let name = |state: StateId| automaton.state_name(state).to_owned();
    let all = automaton
        .transitions()
        .map(|t| (name(t.from), automaton.letter_name(t.letter).to_owned(), t.weight, name(t.to)));
    all.filter(|fact| shown.contains(&fact.0)).collect()
}

proptest! {
    #![proptest_config(Config { cases: 200 * std::env::var("MAXPLAY_CASES_TIMES").map_or(1, |times| times.parse().unwrap()), rng_seed: RngSeed::Fixed(2017), failure_persistence: None, max_shrink_iters: 20, ..Config::default() })]

    #[test]
    fn every_transition_is_drawn_or_listed_with_its_own_label(
        seed: u64, states in prop_oneof![1..6u32, 1..12u32, 20..60u32], letters in 1..5u32, max_weight in prop_oneof![Just(2), Just(500)],
        width in 48..110u16, height in 11..30u16, is_enlarged: bool,
    ) {
        let automaton = Shape { states: (states, states), letters, max_weight, ..Shape::default() }.generate(seed).unwrap();
        let (subject, mut diagram) = (Subject::from(automaton.clone()), Diagram::default());
        let marks = Marks { is_enlarged, ..Marks::default() };
        let (shown, found) = read(&subject, &mut diagram, (Rect::new(0, 0, width, height), &marks));
        prop_assert!(shown.contains("s0"));
        let whole = diagram.peek(|cached| cached.drawing.whole);
        let named = |all: bool| automaton.states().filter(|&s| all || automaton.is_useful(s)).map(|s| automaton.state_name(s).to_owned()).collect();
        prop_assert!(!whole || shown.is_superset(&named(false)));
        let (truth, mut buf) = (truth(&automaton, &if whole { named(true) } else { shown }), Buffer::empty(Rect::new(0, 0, width, height)));
        diagram.recentre();
        diagram.draw(&subject, &marks, Rect::new(0, 0, width, height), &mut Frame::new(&mut buf));
        prop_assert!(found == truth, "{:?} in\n{}", found.symmetric_difference(&truth).collect::<Vec<_>>(), crate::tui::tests::text(&buf));
    }
}

#[test]
fn panning_reaches_every_state() {
    let automaton = Shape { states: (40, 40), letters: 2, max_weight: 2, ..Shape::default() }
        .generate(1)
        .unwrap();
    let (subject, mut diagram, mut seen) =
        (Subject::from(automaton), Diagram::default(), BTreeSet::new());
    for _ in 0..40 {
        seen.extend(read(&subject, &mut diagram, (Rect::new(0, 0, 51, 12), &Marks::default())).0);
        diagram.pan(1);
    }
    assert_eq!(seen.len(), 40);
}

#[test]
fn where_boxes_do_not_fit_rows_show_every_state() {
    let random = Shape { states: (40, 40), ..Shape::default() }.generate(1).unwrap();
    let skis = Problem::SkiRental { price: 4 }.algorithm(Textbook::BuyOnDay(4)).unwrap();
    for (automaton, width, height) in [(random, 138, 35), (skis, 38, 9)] {
        let (subject, area) = (Subject::from(automaton.clone()), Rect::new(0, 0, width, height));
        let (shown, found) = read(&subject, &mut Diagram::default(), (area, &Marks::default()));
        assert_eq!((shown.len(), found.len()), (subject.len(), automaton.transitions().count()));
    }
}

#[test]
fn useless_states_give_way_before_a_useful_arrow_is_listed() {
    let figure = crate::gallery::automaton("figure-1").unwrap();
    let listed = |automaton: Automaton, width, height| {
        let subject = Subject::from(automaton);
        let drawing = super::compose::whole(&subject, (width, height).into())?;
        Some(drawing.listed.iter().filter(|(arrow, _)| subject.is_useful_arrow(arrow)).count())
    };
    let sizes = [38, 40, 44, 51, 60]
        .into_iter()
        .flat_map(|width| (7..14).map(move |height| (width, height)));
    let roomy: Vec<_> =
        sizes.filter(|&(width, height)| listed(figure.trim(), width, height) == Some(0)).collect();
    assert!(roomy.len() > 15);
    for (width, height) in roomy {
        assert_eq!(listed(figure.clone(), width, height), Some(0));
    }
}
