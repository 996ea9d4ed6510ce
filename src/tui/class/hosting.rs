//! What the lecturer's explorer keeps of the class that it serves.

use std::sync::Arc;

use crate::classroom::handout::Handout;
use crate::classroom::poll::{Poll, Query};
use crate::classroom::room::Room;
use crate::play::Play;

pub struct Hosting {
    pub room: Arc<Room>,
    /// What the room is being asked. A question about the move comes again at each of its turns.
    pub asking: Option<Query>,
    /// The poll for that, and the position that it is about.
    pub poll: Option<(Poll, Play)>,
    /// Its number and its text.
    pub handout: Option<(u32, String)>,
    /// Polls and handouts so far.
    count: u32,
}

impl Hosting {
    pub fn new(room: Arc<Room>) -> Self {
        Self { room, asking: None, poll: None, handout: None, count: 0 }
    }

    pub fn present(&self) -> usize {
        self.room.attendance().visitors.len()
    }

    pub fn open_poll(&mut self, question: Query, play: &Play) {
        self.count += 1;
        self.poll = Some((Poll { number: self.count, question, tally: None }, play.clone()));
    }

    pub fn stop_asking(&mut self) {
        self.asking = None;
        self.poll = None;
    }

    /// The poll, if it is about this position.
    pub fn poll_on(&self, play: &Play) -> Option<&Poll> {
        let (poll, asked) = self.poll.as_ref()?;
        asked.is_same(play).then_some(poll)
    }

    pub fn hand_out(&mut self, handout: &Handout) -> Result<(), ron::Error> {
        self.stop_asking();
        self.count += 1;
        self.handout = Some((self.count, ron::to_string(handout)?));
        Ok(())
    }
}
