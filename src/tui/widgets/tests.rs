//! Reads charts back from the cells on the screen, at all sizes.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use super::energy::EnergyChart;
use super::{delays, ruler};
use crate::energy::INFINITE;
use crate::games::Arrows;
use crate::games::delay::trace::Trace;
use crate::session::levels::Level;
use crate::session::view::WindowsView;
use crate::tui::tests::text;
use crate::{AutomatonBuilder, Game, GameKind, Play};

/// The rows of a chart: each one's label, and its cells right of the axis.
struct Chart(Vec<(Option<i64>, Vec<char>)>);

impl Chart {
    /// `None` if the pane says that it has no room.
    fn read(buf: &Buffer) -> Option<Self> {
        let screen = text(buf);
        let row = |line: &str| {
            let (label, cells) = line.split_once(['┤', '│'])?;
            let label =
                if label.trim() == "∞" { Some(INFINITE) } else { label.trim().parse().ok() };
            Some((label, cells.chars().collect()))
        };
        let rows: Vec<_> = screen.lines().filter_map(row).collect();
        assert!(rows.is_empty() == screen.contains("No room"), "{screen}");
        (!rows.is_empty()).then_some(Self(rows))
    }

    fn rows_with(&self, column: usize, glyphs: &str) -> Vec<usize> {
        (0..self.0.len())
            .filter(|&row| self.0[row].1.get(column).is_some_and(|&c| glyphs.contains(c)))
            .collect()
    }

    fn last_column_with(&self, glyphs: &str) -> usize {
        self.0
            .iter()
            .filter_map(|(_, cells)| cells.iter().rposition(|&c| glyphs.contains(c)))
            .max()
            .unwrap()
    }

    /// Whether `row` is on the right side of every label, with `limits` among the labels.
    fn may_hold(&self, row: usize, value: i64, limits: &[i64]) -> bool {
        let labels =
            || self.0.iter().enumerate().filter_map(|(at, (label, _))| Some((at, (*label)?)));
        limits.iter().all(|limit| labels().any(|(_, label)| label == *limit))
            && labels().all(|(at, label)| value.cmp(&label) == at.cmp(&row))
    }
}

fn amount() -> impl Strategy<Value = i64> {
    prop_oneof![-3..4i64, -15..15i64, -20_000..20_000i64]
}

/// One letter sends a run to each of these weights.
fn fan(weights: &[i64], k: i64) -> (Game, Trace) {
    let mut builder = AutomatonBuilder::default();
    for (at, &weight) in weights.iter().enumerate() {
        builder
            .initial("i")
            .transition("i", "a", weight, &format!("q{at}"))
            .accepting(&format!("q{at}"));
    }
    let automaton = builder.build().unwrap();
    let trace = Trace::new(automaton.useful_part(), automaton.letters().map(|a| (a, 0)), k);
    (Game::new(automaton, GameKind::Delay, k).unwrap(), trace)
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(2017), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_energy_chart_is_true_to_0_and_shades_only_a_shortfall(
        levels in prop::collection::vec((amount(), prop_oneof![4 => amount(), 1 => Just(INFINITE)]), 1..40),
        width in 20..140u16, height in 5..40u16,
    ) {
        let levels: Vec<_> = levels.into_iter().map(|(has, needs)| Level { has, needs: Some(needs), reset: None }).collect();
        let (play, now) = (Play::new(fan(&[0], 0).0), levels[levels.len() - 1]);
        let had: Vec<_> = levels.iter().map(|level| level.has).collect();
        let mut buf = Buffer::empty(Rect::new(0, 0, width, height));
        let drawn = EnergyChart { was_winnable: false, levels, play: &play, voice: play.game().voice(Arrows::Drawn) };
        drawn.draw(buf.area, buf.area.inner(Margin::new(2, 1)), &mut buf);
        let Some(chart) = Chart::read(&buf) else {
            prop_assert!(height < 9);
            return Ok(());
        };
        let (column, screen) = (chart.last_column_with("━"), text(&buf));
        let (line, shaded) = (chart.rows_with(column, "━"), chart.rows_with(column, "░"));
        let [has] = line[..] else { panic!("the line is not whole in {screen}") };
        let has_sliver = match has {
            0 => chart.0[0].1[..column].iter().rev().find(|&&c| c != '━') == Some(&'░') && now.is_short(),
            _ => chart.rows_with(column, "▂") == [has - 1],
        };
        prop_assert_eq!(!shaded.is_empty() || has_sliver, now.is_short(), "{}", screen);
        let axis = screen.lines().position(|line| line.contains(['┤', '│'])).unwrap();
        prop_assert!(!screen.lines().nth(axis + chart.0.len()).unwrap().contains('░'), "{}", screen);
        let needs = shaded.first().or(chart.rows_with(column, "┈").first()).copied();
        prop_assert!(chart.may_hold(has, now.has, &[0]), "{}", screen);
        prop_assert!(needs.is_none_or(|needs| chart.may_hold(needs, now.needs.unwrap(), &[0])), "{}", screen);
        prop_assert!(shaded.iter().all(|&row| row < has), "{}", screen);
        // Read from the right, the line shows a change wherever the energy has one.
        let marks = |x: usize| usize::from(!chart.rows_with(x, "┓┛↑↓").is_empty());
        let shown: usize = (0..=column).map(marks).sum();
        let changes = |rounds: usize| had.windows(2).rev().take(rounds).filter(|pair| pair[0] != pair[1]).count();
        let longest = 6.max(usize::from(width) / 8);
        prop_assert!(shown >= changes(((column + 1) / longest).saturating_sub(1)), "{}", screen);
        let figure = format!("has {}", now.has);
        prop_assert!(screen.contains(&figure), "{}", screen);
    }

    #[test]
    fn the_delay_chart_and_the_ruler_are_true_to_0_and_k(
        delays in prop::collection::vec(amount(), 1..4), k in amount(), width in 34..100u16, height in 3..30u16,
    ) {
        let (k, mut buf) = (k.abs(), Buffer::empty(Rect::new(0, 0, width, height)));
        let (game, trace) = fan(&delays, k);
        let windows = WindowsView { k, trace: trace.clone(), preview: None, notes: Vec::new(), names_determinizer: true };
        for (delay, line) in delays.iter().zip(ruler::window(&game, &windows, (width, 0).into()).iter().skip(1)) {
            let cells: Vec<_> = line.spans[1..line.spans.len() - 1].iter().map(|span| span.content.clone()).collect();
            let (at, last) = (cells.iter().position(|cell| "●×".contains(&**cell)).unwrap(), cells.len() - 1);
            prop_assert_eq!([1, last / 2, last - 1].map(|mark| at.cmp(&mark)), [-k, 0, k].map(|limit| delay.cmp(&limit)));
        }
        delays::draw(&trace, k, &game.voice(Arrows::Drawn), buf.area, &mut buf);
        let Some(chart) = Chart::read(&buf) else {
            prop_assert!(height < 8);
            return Ok(());
        };
        let rows = chart.rows_with(chart.last_column_with("●×"), "●×");
        let fits = |row: usize, delay: i64| chart.may_hold(row, delay, &[-k, 0, k]);
        prop_assert!(delays.iter().all(|&delay| rows.iter().any(|&row| fits(row, delay))), "{}", text(&buf));
        prop_assert!(rows.iter().all(|&row| delays.iter().any(|&delay| fits(row, delay))), "{}", text(&buf));
    }
}
