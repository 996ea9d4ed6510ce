//! The pane that shows how Eve plays: a diagram of her strategy, or a table.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Panes;
use crate::automaton::{Ratio, StateId};
use crate::energy::{INFINITE, Player};
use crate::games::common::Played;
use crate::games::common::narration::list_runs;
use crate::games::{Subject, Voice};
use crate::play::strategy::eve::automaton::{StateMeaning, StrategyAutomaton};
use crate::play::strategy::eve::{EvesStrategy, StrategyRow};
use crate::session::framing::{Extent, Pane};
use crate::session::view::{BoardView, StrategyView};
use crate::solve::Least;
use crate::text::{elide, pad};
use crate::tui::board::strategy::present;
use crate::tui::diagram::Marks;
use crate::tui::frame::Frame;
use crate::tui::theme;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::plot::infinity;
use crate::tui::widgets::text::{hanging, paragraph, put, rows, styled, wrap_all};

impl Panes {
    pub(super) fn draw_strategy(&self, view: &BoardView<'_>, area: Rect, frame: &mut Frame<'_>) {
        let title = match (view.play.view().window, self.arrangement.strategy) {
            _ if view.game().algorithm().is_some() => "The algorithm",
            (None, _) => "Eve's strategy",
            (_, Some(Extent::Met)) => "Determinizer so far",
            _ => "The whole determinizer",
        };
        let inner = pane(frame, area, title, self.arrangement.focus == Pane::Strategy);
        let message = match &view.strategy {
            None => Line::default(),
            Some(StrategyView::Hidden) => styled("It is hidden with the verdict.", theme::FAINT),
            Some(StrategyView::Pending(progress)) => progress.as_str().into(),
            Some(StrategyView::Failed(cause)) => format!("It cannot be shown: {cause}.").into(),
            Some(StrategyView::Found(found)) => {
                let (present, count) = present(found, view.play);
                let selected = self.arrangement.strategy_cursor.or(present);
                let selected = selected.filter(|&at| at < count).unwrap_or(0);
                match found {
                    EvesStrategy::Table(table) => {
                        return draw_table(table, (present, selected), &view.voice(), inner, frame);
                    }
                    EvesStrategy::Drawn(_) if count == 0 => "No word is accepted.".into(),
                    EvesStrategy::Drawn(drawn) => {
                        return self.draw_copies(view, drawn, selected, area, frame);
                    }
                    EvesStrategy::None(Some(_)) => no_strategy(view).into(),
                    EvesStrategy::None(None) => {
                        "Whether Eve has a winning strategy is unknown.".into()
                    }
                }
            }
        };
        paragraph(frame, inner, &[message], 0);
    }

    fn draw_copies(
        &self,
        view: &BoardView<'_>,
        drawn: &StrategyAutomaton,
        selected: usize,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        let arrangement = self.arrangement;
        let grows = arrangement.strategy == Some(Extent::Met);
        let subject = Subject::Automaton(drawn.automaton.clone());
        let path = drawn.path(view.play);
        let state = StateId::new(selected);

        let mut notes = Vec::new();
        if path.is_none() && !grows {
            notes.push(styled("The play has left this strategy.", theme::WARNING));
        }
        let mut note = styled(subject.label(state), theme::STRONG);
        note.push_span(meaning(&drawn.memories[selected], &view.voice()));
        notes.push(note);
        let inner = area.inner(Margin::new(2, 1));
        let notes = wrap_all(&notes, inner.width);
        // Two lines are always kept, so that the drawing seldom moves with the selection.
        let height = notes.len().min(usize::from(inner.height / 3)).max(2) as u16;
        let height = height.min(inner.height);
        let notes_area = Rect { y: inner.bottom() - height, height, ..inner };
        rows(frame, notes_area, &notes, 0);
        let last = path
            .iter()
            .flat_map(|path| path.windows(2).last())
            .map(|ends| (Some(Player::Eve), ends[0], ends[1]));
        let marks = Marks {
            eve: path.as_ref().and_then(|path| path.last().copied()),
            taken: last.collect(),
            selected: arrangement.strategy_cursor.is_some().then_some(state),
            is_partial: grows,
            is_enlarged: arrangement.is_zoomed,
            ..Marks::default()
        };
        let canvas = area.inner(Margin::new(1, 1));
        self.strategy_diagram.draw(
            &subject,
            &marks,
            Rect { height: canvas.height - height, ..canvas },
            frame,
        );
        let caption = self.strategy_diagram.remark(&subject).unwrap_or_else(|| {
            styled(
                if arrangement.focus == Pane::Strategy {
                    " ↑↓ select a state "
                } else {
                    " Tab here to select a state "
                },
                theme::FAINT,
            )
        });
        footer(frame, area, caption);
    }
}

/// What a state of her strategy stands for, to follow its name.
fn meaning(memory: &StateMeaning, voice: &Voice<'_>) -> String {
    let Some(eve) = memory.eve else {
        return match &memory.runs[..] {
            [] => " is never reached.".into(),
            runs => format!(" is the window with {}.", list_runs(runs, "at delay", voice)),
        };
    };
    let place = match &memory.word[..] {
        [] => " is where Eve starts.".into(),
        word => format!(" is where Eve is after {}.", voice.word(word)),
    };
    let rivals = memory.runs.iter().filter(|run| run.state != eve || run.weight() != 0);
    let rivals: Vec<_> = rivals
        .map(|run| match (voice.state(run.state), run.weight()) {
            (state, 0) => format!("to {state} is level with her"),
            (state, lead @ 1..) => format!("to {state} is {} ahead", voice.number(lead)),
            (state, lead) => format!("to {state} is {} behind", voice.number(-lead)),
        })
        .collect();
    if rivals.is_empty() {
        return place;
    }
    format!("{place} The best run {}.", rivals.join(", the one "))
}

fn no_strategy(view: &BoardView<'_>) -> String {
    let symbol = view.game().about().symbol;
    if view.least == Some(Least::Unbounded) {
        let here = if view.game().ratio() == Ratio::ONE { "" } else { " at this ratio" };
        return format!("Eve has no winning strategy{here}, whatever {symbol} is.");
    }
    let bound = view.voice().limit();
    format!("With {symbol} = {bound} Eve has no winning strategy. Raise {symbol} to look for one.")
}

fn draw_table(
    table: &[StrategyRow],
    (present, selected): (Option<usize>, usize),
    voice: &Voice<'_>,
    area: Rect,
    frame: &mut Frame<'_>,
) {
    let has_pairs = voice.subject.automaton().is_some();
    let heading = if has_pairs { vec!["Eve", "Adam", "needs"] } else { vec!["vertex", "needs"] };
    let cells = |row: &StrategyRow| -> Vec<String> {
        let needs = if row.needs == INFINITE { infinity().into() } else { voice.amount(row.needs) };
        row.tokens
            .iter()
            .flatten()
            .map(|&state| elide(&voice.state(state), 10).into())
            .chain([needs])
            .collect()
    };
    let cells: Vec<_> = table.iter().map(cells).collect();
    let width = |column: usize| {
        cells.iter().map(|row| row[column].width()).fold(heading[column].len(), usize::max) + 1
    };
    let widths: Vec<_> = (0..heading.len()).map(width).collect();
    let aligned = |cells: &[String]| -> String {
        cells.iter().zip(&widths).map(|(cell, &width)| pad(cell, width)).collect()
    };
    let heading: Vec<_> = heading.into_iter().map(String::from).collect();
    put(frame, area, (2, 0), styled(aligned(&heading) + "she plays", theme::FAINT));
    let play = |played: &Played| match played.letter {
        Some(letter) => format!("{} {}", voice.letter(letter), played.narrowly(voice, 10)),
        None => played.narrowly(voice, 10),
    };
    let first = selected.saturating_sub(area.height.into());
    let mut lines = Vec::new();
    let mut selected_line = 0;
    for (at, row) in table.iter().enumerate().skip(first).take(3 * usize::from(area.height)) {
        let (sign, style) = if present == Some(at) {
            ('▶', theme::player(Player::Eve))
        } else if at == selected {
            (' ', theme::SELECTED)
        } else {
            (' ', Style::new())
        };
        let head = Span::styled(format!("{sign} {}", aligned(&cells[at])), style);
        let plays = match &row.plays[..] {
            [] if row.needs != INFINITE && !has_pairs => styled("Adam moves", theme::FAINT),
            plays => Line::from(plays.iter().map(play).collect::<Vec<_>>().join(", ")),
        };
        if at == selected {
            selected_line = lines.len();
        }
        lines.extend(hanging(head, plays, area.width));
    }
    let body = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
    rows(frame, body, &lines, selected_line.saturating_sub(usize::from(body.height) / 2));
}
