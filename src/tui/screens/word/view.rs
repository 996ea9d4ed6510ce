//! Draws a typed word: the line of input, the diagram and the table.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::table::WordTable;
use super::{LONGEST_FOLLOWED, Typed, WordScreen};
use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::common::evidence::Walk;
use crate::games::common::words::Stranded;
use crate::games::{Arrows, Voice};
use crate::tui::answers::{Answers, EvesRun, Told};
use crate::tui::diagram::Marks;
use crate::tui::frame::Frame;
use crate::tui::theme;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{list, paragraph, put, rows, styled, title_bar, wrap_all};

const MOST_LETTERS_LISTED: usize = 30;

impl WordScreen {
    pub(super) fn render(&self, answers: &Answers, area: Rect, frame: &mut Frame<'_>) {
        let [top, entry, picture, bottom] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Length(3),
            Constraint::Fill(1),
            Constraint::Length((area.height * 2 / 5).max(6)),
        ])
        .areas(area);
        let subject = self.subject();
        let mut eves_run = answers.eves_run(&subject, &self.sought);
        if self.sought != self.letters() && matches!(eves_run, Told::Known(_)) {
            eves_run = Told::Pending(None);
        }
        let (remark, key) = match eves_run {
            Told::Hidden => ("Eve's run is hidden with the verdict", "A follows the best run"),
            _ => ("Eve moves as in the regret game", "E follows Eve's run, and A the best run"),
        };
        title_bar(frame, top, &self.title, styled(remark, theme::FAINT));
        self.draw_input(entry, frame);

        let best = match &self.typed {
            Typed::Word(word) => Walk::best(&self.automaton, word),
            Typed::Unreadable(_) => None,
            Typed::Long(_) => return self.draw_long_word(picture, bottom, frame),
        };
        let eve = match eves_run {
            Told::Known(Ok(Some(walk))) => Some(walk),
            _ => None,
        };
        let row = self.cursor.unwrap_or(self.letters().len());
        pane(frame, picture, key, false);
        let marks = self.marks(best.as_ref(), eve, row);
        self.diagram.draw(&subject, &marks, picture.inner(Margin::new(1, 1)), frame);
        footer(frame, picture, self.diagram.caption(&subject, &Marks::default()));

        let game = subject.game(None);
        let voice = game.voice(Arrows::on_screen());
        let summary = self.summary(best.as_ref().map(Walk::sum), eves_run, &voice);
        let table = WordTable {
            automaton: &self.automaton,
            word: self.letters(),
            best: best.as_ref(),
            eve,
            voice: &voice,
        };
        draw_table(summary, &table.lines(), row, bottom, frame);
    }

    fn draw_input(&self, area: Rect, frame: &mut Frame<'_>) {
        let letters = self.automaton.letters().take(MOST_LETTERS_LISTED);
        let alphabet: Vec<_> = letters.map(|letter| self.automaton.letter_label(letter)).collect();
        let inner = pane(frame, area, &format!("Type a word over {}", alphabet.join(" ")), true);
        self.input.draw(inner, frame);
    }

    fn draw_long_word(&self, picture: Rect, bottom: Rect, frame: &mut Frame<'_>) {
        pane(frame, picture, "Automaton", false);
        let canvas = picture.inner(Margin::new(1, 1));
        self.diagram.draw(&self.subject(), &Marks::default(), canvas, frame);

        let lead = match self.long_value.answer(0) {
            None => "Working out the value. ".into(),
            Some(Err(cause)) => format!("The value is unknown: {cause}. "),
            Some(Ok(None)) => "Not accepted. ".into(),
            Some(Ok(Some(value))) => format!("Value {}. ", self.automaton.unit().show(*value)),
        };
        let why = format!("The word has more than {LONGEST_FOLLOWED} letters, so no run is shown.");
        let summary = Line::from_iter([Span::styled(lead, theme::STRONG), Span::raw(why)]);
        let inner = pane(frame, bottom, "The whole word", false);
        paragraph(frame, inner, &[summary], 0);
    }

    /// The two runs, and all others, after the first `letters`.
    fn marks(&self, best: Option<&Walk>, eve: Option<&Walk>, letters: usize) -> Marks {
        let start = self.automaton.start_runs();
        let runs = self.automaton.plain_part().advance_word(&start, &self.letters()[..letters]);
        let mut marks =
            Marks { runs: runs.iter().map(|run| run.state).collect(), ..Marks::default() };
        for (walk, player) in [(best, Player::Adam), (eve, Player::Eve)] {
            let Some(walk) = walk else { continue };
            let Some(taken) = walk.transitions.get(..letters) else { continue };
            let mut state = walk.start;
            if let Some(last) = taken.last() {
                state = last.to;
                marks.taken.push((Some(player), last.from, last.to));
            }
            match player {
                Player::Adam => marks.adam = Some(state),
                Player::Eve => marks.eve = Some(state),
            }
        }
        marks
    }

    fn summary(
        &self,
        value: Option<Weight>,
        eve: Told<&EvesRun>,
        voice: &Voice<'_>,
    ) -> Line<'static> {
        if let Typed::Unreadable(error) = &self.typed {
            return styled(error.to_string(), theme::WARNING);
        }
        let lead = match value {
            Some(value) => format!("Value {}. ", voice.number(value)),
            None => "Not accepted. ".into(),
        };
        let on_eve = match eve {
            Told::Known(Ok(Some(walk))) => self.how_eve_fares(walk, value, voice),
            Told::Known(Err(cause)) => format!("Eve's run is unknown: {cause}."),
            told => told.progress().unwrap_or_default(),
        };
        Line::from_iter([Span::styled(lead, theme::STRONG), Span::raw(on_eve)])
    }

    fn how_eve_fares(&self, walk: &Walk, value: Option<Weight>, voice: &Voice<'_>) -> String {
        if let Some(&unread) = self.letters().get(walk.transitions.len()) {
            return Stranded::on_letter(&self.automaton, walk.end(), unread).ending(voice) + ".";
        }
        let Some(value) = value else { return String::new() };
        if !self.automaton.is_accepting(walk.end()) {
            return "Eve ends in a state that does not accept.".into();
        }
        let regret = (value - walk.sum()).abs();
        format!("Eve gets {}, so her regret is {}.", voice.number(walk.sum()), voice.number(regret))
    }
}

/// The first line of `table` is its heading.
fn draw_table(summary: Line<'_>, table: &[String], row: usize, area: Rect, frame: &mut Frame<'_>) {
    let inner = pane(frame, area, "Letter by letter", false);
    let summary = wrap_all(&[summary], inner.width);
    let used = summary.len() as u16 + 1;
    rows(frame, inner, &summary, 0);
    put(frame, inner, (2, used - 1), styled(&table[0], theme::FAINT));
    let lines: Vec<_> = table[1..].iter().map(|line| Line::from(line.trim_end())).collect();
    let rest = Rect { y: inner.y + used, height: inner.height.saturating_sub(used), ..inner };
    list(frame, rest, &lines, Some(row));
}
