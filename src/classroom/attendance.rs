//! Who is in the class, and what they have answered. Only a [`RecordFile`] writes any of it down.

use std::collections::{BTreeMap, VecDeque};

use super::code::Code;
use super::link::StudentReport;
use super::poll::Vote;
use super::record::{RecordEntry, RecordFile};
use super::seat::{Mistake, Seat, SeatNews, StepName, WorkStatus, tidy_name};
use crate::platform::files;
use crate::text::count;

const FAILURES_KEPT: usize = 2;
/// These keep a visitor who makes up names or finishes puzzles for ever from filling the memory.
const MOST_SEATS: usize = 5000;
const MOST_FINISHED: usize = 1000;

pub const DOOR_IS_CLOSED: &str = "The lecturer has closed the door to new visitors.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VisitorId(pub u64);

/// Names that differ only in their capitals are one student's, since phones add capitals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeatKey(String);

impl SeatKey {
    fn of(name: &str) -> Self {
        Self(name.to_lowercase())
    }
}

/// One connection with a process of its own.
pub struct Visitor {
    /// `None` while the visitor is asked about a name that is in use.
    pub seat: Option<SeatKey>,
    pub process: u32,
    pub tell: Box<dyn Fn(SeatNews) + Send>,
    /// Ends the visit, with a sentence for the visitor.
    pub dismiss: Box<dyn FnOnce(&'static str) + Send>,
}

/// How far the room is with a hand-out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Headway {
    pub solved: usize,
    pub trying: usize,
    pub stuck: usize,
    /// With how many students made it.
    pub commonest: Option<(Mistake, usize)>,
}

impl Headway {
    pub fn students(&self) -> usize {
        self.solved + self.trying + self.stuck
    }
}

pub struct Attendance {
    pub code: Code,
    /// Whether new names are let in.
    pub is_open: bool,
    pub visitors: BTreeMap<VisitorId, Visitor>,
    seats: BTreeMap<SeatKey, Seat>,
    /// Why the last few connections failed, with no names. The latest is last.
    pub failures: VecDeque<String>,
    /// The number of the question on which votes count.
    pub open_poll: Option<u32>,
    /// The number and the title of the hand-out on which work counts.
    pub open_handout: Option<(u32, String)>,
    record: Option<RecordFile>,
    /// How many rows of the record could not be written, and why the last could not.
    pub lost_rows: usize,
    cause_of_loss: String,
    /// Votes on the open question that the lecturer's explorer has yet to put in words.
    unrecorded: Vec<(String, Vote)>,
    /// A line for each question and hand-out so far, with no names.
    pub minutes: Vec<String>,
}

impl Attendance {
    pub fn new(code: Code, record: Option<RecordFile>) -> Self {
        Self {
            code,
            is_open: true,
            visitors: BTreeMap::new(),
            seats: BTreeMap::new(),
            failures: VecDeque::new(),
            open_poll: None,
            open_handout: None,
            record,
            lost_rows: 0,
            cause_of_loss: String::new(),
            unrecorded: Vec::new(),
            minutes: Vec::new(),
        }
    }

    pub fn note_failure(&mut self, failure: String) {
        self.failures.retain(|earlier| *earlier != failure);
        if self.failures.len() == FAILURES_KEPT {
            self.failures.pop_front();
        }
        self.failures.push_back(failure);
    }

    /// A closed door still lets in a student who has lost their connection.
    pub fn admits(&self, name: &str) -> bool {
        self.seats.contains_key(&SeatKey::of(name))
            || (self.is_open && self.seats.len() < MOST_SEATS)
    }

    /// The connections that would stay if `name` joined, and took its seat over.
    pub fn visitors_beside(&self, name: &str) -> usize {
        let key = SeatKey::of(name);
        self.visitors.values().filter(|visitor| visitor.seat.as_ref() != Some(&key)).count()
    }

    fn holder(&self, key: &SeatKey) -> Option<VisitorId> {
        let holder = self.visitors.iter().find(|(_, visitor)| visitor.seat.as_ref() == Some(key));
        holder.map(|(&id, _)| id)
    }

    /// Seats a visitor under `name`. If another connection has that name, the visitor is asked first.
    pub fn claim(&mut self, id: VisitorId, name: &str, takes_over: bool) {
        let Some(visitor) = self.visitors.get(&id) else { return };
        let key = SeatKey::of(name);
        if !self.admits(name) {
            return self.dismiss(id, DOOR_IS_CLOSED);
        }
        if let Some(holder) = self.holder(&key) {
            if !takes_over {
                return (visitor.tell)(SeatNews::Taken(name.into()));
            }
            self.dismiss(holder, "Another connection has taken over your name and your seat.");
        }

        let Some(visitor) = self.visitors.get_mut(&id) else { return };
        let seat = self.seats.entry(key.clone()).or_insert_with(|| Seat::new(name.into()));
        visitor.seat = Some(key);
        (visitor.tell)(SeatNews::Seated {
            name: seat.name.clone(),
            belongings: seat.belongings.clone(),
            is_recorded: self.record.is_some(),
        });
    }

    /// Ends a visit. Its seat stays.
    pub fn dismiss(&mut self, id: VisitorId, why: &'static str) {
        if let Some(visitor) = self.visitors.remove(&id) {
            (visitor.dismiss)(why);
        }
    }

    /// Takes a seat away, with its vote and its work.
    pub fn drop_student(&mut self, key: &SeatKey) {
        if let Some(holder) = self.holder(key) {
            self.dismiss(holder, "The lecturer has ended your visit.");
        }
        self.seats.remove(key);
    }

    /// Each seat, its student's name, and whether they are connected.
    pub fn roll(&self) -> Vec<(SeatKey, String, bool)> {
        let row = |(key, seat): (&SeatKey, &Seat)| {
            (key.clone(), seat.name.clone(), self.holder(key).is_some())
        };
        self.seats.iter().map(row).collect()
    }

    fn connected(&self) -> impl Iterator<Item = &Seat> {
        self.visitors.values().filter_map(|visitor| self.seats.get(visitor.seat.as_ref()?))
    }

    pub fn present(&self) -> usize {
        self.connected().count()
    }

    pub fn hear(&mut self, id: VisitorId, report: StudentReport) {
        let Some(visitor) = self.visitors.get(&id) else { return };
        let Some(key) = &visitor.seat else {
            if let StudentReport::Claim { name, takes_over } = report {
                self.claim(id, &tidy_name(&name), takes_over);
            }
            return;
        };
        let Some(seat) = self.seats.get_mut(key) else { return };
        let name = seat.name.clone();
        match report {
            StudentReport::Claim { .. } => {}
            StudentReport::Vote(poll, _) if self.open_poll != Some(poll) => {
                (visitor.tell)(SeatNews::TooLate(seat.belongings.vote));
            }
            StudentReport::Vote(poll, vote) => {
                if self.record.is_some() && seat.belongings.vote != Some((poll, vote)) {
                    self.unrecorded.push((name, vote));
                }
                seat.belongings.vote = Some((poll, vote));
            }
            StudentReport::Work(work) => {
                let Some((number, title)) = self.open_handout.clone() else { return };
                if work.handout != number {
                    return;
                }
                let has_just_solved = seat.note_work(work);
                if has_just_solved {
                    self.write(&name, &RecordEntry::Finished { task: &title });
                }
            }
            StudentReport::Answered { question, answer, is_right } => {
                let is_right = Some(is_right);
                self.write(
                    &name,
                    &RecordEntry::Answer { question: &question, answer: &answer, is_right },
                );
            }
            StudentReport::Finished(step) => {
                let finished = &mut seat.belongings.finished;
                if finished.len() < MOST_FINISHED && !finished.contains(&step) {
                    let task = step.to_string();
                    finished.insert(step);
                    self.write(&name, &RecordEntry::Finished { task: &task });
                }
            }
        }
    }

    pub fn take_unrecorded(&mut self) -> Vec<(String, Vote)> {
        std::mem::take(&mut self.unrecorded)
    }

    pub fn write(&mut self, name: &str, entry: &RecordEntry<'_>) {
        let Some(record) = &mut self.record else { return };
        if let Err(error) = record.append(name, entry) {
            self.lost_rows += 1;
            self.cause_of_loss = files::cause(&error);
        }
    }

    pub fn record_warning(&self) -> Option<String> {
        let rows = count(self.lost_rows, "row");
        (self.lost_rows > 0).then(|| format!("The record has lost {rows}: {}.", self.cause_of_loss))
    }

    pub fn votes(&self, poll: u32) -> impl Iterator<Item = Vote> {
        self.seats.values().filter_map(move |seat| seat.belongings.vote_on(poll))
    }

    /// How many are connected and have not voted.
    pub fn undecided(&self, poll: u32) -> usize {
        self.connected().filter(|seat| seat.belongings.vote_on(poll).is_none()).count()
    }

    pub fn headway(&self, handout: u32) -> Headway {
        let yet_to_begin = self.connected().filter(|seat| seat.effort(handout).is_none()).count();
        let mut headway = Headway { trying: yet_to_begin, ..Headway::default() };
        let mut mistakes = BTreeMap::new();
        for seat in self.seats.values() {
            match seat.effort(handout) {
                Some(WorkStatus::Solved) => headway.solved += 1,
                Some(WorkStatus::Trying) => headway.trying += 1,
                Some(WorkStatus::Stuck) => headway.stuck += 1,
                None => {}
            }
            for mistake in seat.mistakes(handout) {
                *mistakes.entry(mistake).or_insert(0) += 1;
            }
        }
        let commonest = mistakes.into_iter().max_by_key(|&(_, students)| students);
        headway.commonest = commonest.map(|(mistake, students)| (mistake.clone(), students));
        headway
    }

    /// How the class went, with no names. It is empty if nobody came.
    pub fn summary(&self) -> Vec<String> {
        if self.seats.is_empty() {
            return Vec::new();
        }
        let mut lines = vec![format!("{} took part.", count(self.seats.len(), "student"))];
        lines.extend(self.minutes.iter().cloned());
        let mut finishers: BTreeMap<&StepName, usize> = BTreeMap::new();
        for step in self.seats.values().flat_map(|seat| &seat.belongings.finished) {
            *finishers.entry(step).or_insert(0) += 1;
        }
        for (step, students) in finishers {
            lines.push(format!("{step}: {students} finished it on their own."));
        }
        lines.extend(self.record_warning());
        lines
    }
}
