//! What passes between the server and a visitor's process.
//!
//! The process has no terminal device. Keys, sizes and news come as packets on its standard input,
//! its screen leaves on its standard output, and its reports are lines on its standard error.

use std::io::{self, Read, Write};

use serde::{Deserialize, Serialize};

use super::poll::Vote;
use super::seat::{SeatNews, StepName, Work};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Packet {
    Keys(Vec<u8>),
    /// Columns and rows.
    Size(u16, u16),
    Broadcast(String),
    Seat(SeatNews),
}

impl Packet {
    /// A letter for the kind, the length of the body, and the body.
    pub fn bytes(&self) -> Vec<u8> {
        let packed = |kind: u8, body: &[u8]| {
            [&[kind][..], &(body.len() as u32).to_le_bytes(), body].concat()
        };
        match self {
            Self::Keys(keys) => packed(b'k', keys),
            Self::Size(columns, rows) => {
                packed(b's', &[columns.to_le_bytes(), rows.to_le_bytes()].concat())
            }
            Self::Broadcast(text) => packed(b'b', text.as_bytes()),
            Self::Seat(news) => packed(b'n', ron::to_string(news).unwrap_or_default().as_bytes()),
        }
    }

    /// `None` once the server has gone.
    pub fn read(from: &mut impl Read) -> Option<Self> {
        let mut head = [0; 5];
        from.read_exact(&mut head).ok()?;
        let [kind, length @ ..] = head;
        let mut body = Vec::new();
        from.take(u32::from_le_bytes(length).into()).read_to_end(&mut body).ok()?;
        match (kind, &body[..]) {
            (b'k', _) => Some(Self::Keys(body)),
            (b's', &[a, b, c, d]) => {
                Some(Self::Size(u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])))
            }
            (b'b', _) => String::from_utf8(body).ok().map(Self::Broadcast),
            (b'n', _) => ron::de::from_bytes(&body).ok().map(Self::Seat),
            _ => None,
        }
    }
}

/// What a student's process tells the server.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StudentReport {
    /// The reply to [`SeatNews::Taken`].
    Claim {
        name: String,
        takes_over: bool,
    },
    /// With the number of its question.
    Vote(u32, Vote),
    Work(Work),
    /// A number or an option that was given in a lesson or a hand-out.
    Answered {
        question: String,
        answer: String,
        is_right: bool,
    },
    Finished(StepName),
}

impl StudentReport {
    pub fn send(self) {
        if let Ok(line) = ron::to_string(&self) {
            let _ = io::stderr().write_all((line + "\n").as_bytes());
        }
    }
}
