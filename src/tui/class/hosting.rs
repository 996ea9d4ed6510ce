//! What the lecturer's explorer keeps of the class that it serves.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::solution::Solution;
use crate::classroom::handout::Handout;
use crate::classroom::poll::{Marking, Poll, Query, Tally, Vote};
use crate::classroom::record::RecordEntry;
use crate::classroom::room::Room;
use crate::play::Play;
use crate::text::count;

/// Students become stuck by doing nothing, so the count of them is drawn again this often.
const RECOUNT_EVERY: Duration = Duration::from_secs(5);

pub struct OpenQuestion {
    pub poll: Poll,
    /// The position as the class gets it.
    pub play: Play,
    /// The title of the automaton, or the lesson's step.
    pub topic: String,
    /// It is found while the room votes, and shown only once the answers are marked.
    pub solution: Solution,
}

impl OpenQuestion {
    /// How the record and the summary name it.
    fn label(&self) -> String {
        let Self { poll, play, topic, .. } = self;
        let game = play.game();
        let setting = match poll.query {
            Query::WhichMove | Query::WhoWins => format!("{topic}, {}", game.title()),
            Query::LeastBound | Query::Ratio { .. } => format!("{topic}, {}", game.name()),
            Query::Choice { .. } => topic.clone(),
        };
        let again = if poll.earlier.is_some() { ", asked again" } else { "" };
        format!("Q{} ({setting}{again}): {}", poll.number, poll.query.sentence(play))
    }

    pub fn words(&self, vote: Vote) -> Option<String> {
        self.poll.query.words(vote, &self.play)
    }

    pub fn marking(&self, tally: &Tally) -> Option<Marking> {
        self.solution.marking(tally.votes(), &self.play)
    }
}

pub struct OpenTask {
    pub number: u32,
    pub handout: Handout,
    /// Which step or position it is.
    topic: String,
    /// As it is sent.
    pub text: String,
}

impl OpenTask {
    fn label(&self) -> String {
        format!("H{} ({}): {}", self.number, self.topic, self.handout.step.task)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum LiftedHiding {
    JustNow,
    /// The refutation is the last of so many screens.
    AtDepth(usize),
}

pub struct Hosting {
    pub room: Arc<Room>,
    pub question: Option<OpenQuestion>,
    /// Whether the room is asked at each of the lecturer's turns.
    pub asks_each_move: bool,
    pub task: Option<OpenTask>,
    /// Set while a refutation shows verdicts that were hidden before it.
    pub lifted_hiding: Option<LiftedHiding>,
    /// Questions and hand-outs so far.
    count: u32,
    lost_rows_told: usize,
}

impl Hosting {
    pub fn new(room: Arc<Room>) -> Self {
        Self {
            room,
            question: None,
            asks_each_move: false,
            task: None,
            lifted_hiding: None,
            count: 0,
            lost_rows_told: 0,
        }
    }

    pub fn present(&self) -> usize {
        self.room.attendance().present()
    }

    /// Whether the lecturer's board belongs to a question or a task.
    pub fn is_engaged(&self) -> bool {
        self.question.is_some() || self.asks_each_move || self.task.is_some()
    }

    /// Whether no verdict may be shown.
    pub fn seals_answers(&self) -> bool {
        match &self.question {
            Some(question) => question.poll.marking.is_none(),
            None => self.is_engaged(),
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.task.is_some().then(|| Instant::now() + RECOUNT_EVERY)
    }

    pub fn ask(&mut self, query: Query, play: Play, topic: String, solution: Solution) {
        self.close_question();
        self.count += 1;
        let poll = Poll { number: self.count, query, earlier: None, tally: None, marking: None };
        self.question = Some(OpenQuestion { poll, play, topic, solution });
        self.room.attendance().open_poll = Some(self.count);
    }

    pub fn ask_again(&mut self) {
        let Some(OpenQuestion { poll, play, topic, solution }) = self.close_question() else {
            return;
        };
        self.ask(poll.query, play, topic, solution);
        if let Some(question) = &mut self.question {
            question.poll.earlier = poll.tally;
        }
    }

    /// Ends the voting, unless nobody has voted. `favourite` wins a tie.
    pub fn reveal(&mut self, favourite: Option<Vote>) -> bool {
        let Some(question) = &mut self.question else { return false };
        let mut attendance = self.room.attendance();
        let votes = attendance.votes(question.poll.number);
        let tally = Tally::of(votes.filter(|&vote| question.words(vote).is_some()), favourite);
        if tally.total() == 0 {
            return false;
        }
        attendance.open_poll = None;
        question.poll.tally = Some(tally);
        true
    }

    /// Ends the question, and notes how it went.
    pub fn close_question(&mut self) -> Option<OpenQuestion> {
        self.room.attendance().open_poll = None;
        self.record_votes();
        let question = self.question.take()?;
        let mut attendance = self.room.attendance();
        let tally = Tally::of(attendance.votes(question.poll.number), None);
        if tally.total() > 0 {
            attendance.minutes.push(minute(&question, &tally));
        }
        Some(question)
    }

    pub fn stop_asking(&mut self) {
        self.asks_each_move = false;
        self.close_question();
    }

    /// Writes the votes that have come to the record.
    pub fn record_votes(&self) {
        let Some(question) = &self.question else { return };
        let mut attendance = self.room.attendance();
        for (name, vote) in attendance.take_unrecorded() {
            let Some(answer) = question.words(vote) else { continue };
            let marking = question.solution.marking([vote], &question.play);
            let is_right = marking.and_then(|marking| marking.is_right(vote));
            let entry =
                RecordEntry::Answer { question: &question.label(), answer: &answer, is_right };
            attendance.write(&name, &entry);
        }
    }

    /// A sentence, if the record has lost rows since the last call.
    pub fn take_warning(&mut self) -> Option<String> {
        let attendance = self.room.attendance();
        if attendance.lost_rows == self.lost_rows_told {
            return None;
        }
        self.lost_rows_told = attendance.lost_rows;
        attendance.record_warning()
    }

    pub fn hand_out(&mut self, handout: Handout, topic: String) -> Result<(), ron::Error> {
        let text = ron::to_string(&handout)?;
        self.count += 1;
        let task = OpenTask { number: self.count, handout, topic, text };
        self.room.attendance().open_handout = Some((task.number, task.label()));
        self.task = Some(task);
        Ok(())
    }

    pub fn call_back(&mut self) {
        let Some(task) = self.task.take() else { return };
        let mut attendance = self.room.attendance();
        attendance.open_handout = None;
        let headway = attendance.headway(task.number);
        let mut line =
            format!("{} {} of {} solved it.", task.label(), headway.solved, headway.students());
        if let Some((mistake, students)) = &headway.commonest {
            let mistake = task.handout.describe(mistake);
            line +=
                &format!(" The commonest mistake, by {}: {mistake}.", count(*students, "student"));
        }
        attendance.minutes.push(line);
    }
}

impl Drop for Hosting {
    /// What is open when the lecturer quits goes in the summary too.
    fn drop(&mut self) {
        self.close_question();
        self.call_back();
    }
}

fn minute(question: &OpenQuestion, tally: &Tally) -> String {
    let marking = question.marking(tally);
    let mut answers = Vec::new();
    for &(vote, votes) in &tally.0 {
        let is_right = marking.as_ref().is_some_and(|marking| marking.right.contains(&vote));
        let mut words = question.words(vote).unwrap_or_default();
        if matches!(question.poll.query, Query::Choice { .. }) {
            words = format!("\"{}\"", words.trim_end_matches('.'));
        }
        answers.push(format!("{votes} for {words}{}", if is_right { " (right)" } else { "" }));
    }
    let mut line = format!("{} {}.", question.label(), answers.join("; "));
    if let Some(marking) = marking {
        line += &format!(" {} of {} had it.", marking.count_right(tally), tally.total());
    }
    line
}
