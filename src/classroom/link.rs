//! What passes between the server and a visitor's process.
//!
//! The process has no terminal device. Keys, sizes and broadcasts come as packets on its standard
//! input, its screen leaves on its standard output, and its reports are lines on its standard error.

use std::io::{self, Read, Write};

use serde::{Deserialize, Serialize};

use super::poll::Vote;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Packet {
    Keys(Vec<u8>),
    /// Columns and rows.
    Size(u16, u16),
    Broadcast(String),
}

impl Packet {
    pub fn bytes(&self) -> Vec<u8> {
        let framed = |kind: u8, body: &[u8]| {
            [&[kind][..], &(body.len() as u32).to_le_bytes(), body].concat()
        };
        match self {
            Self::Keys(keys) => framed(b'k', keys),
            Self::Size(columns, rows) => {
                framed(b's', &[columns.to_le_bytes(), rows.to_le_bytes()].concat())
            }
            Self::Broadcast(text) => framed(b'b', text.as_bytes()),
        }
    }

    /// `None` once the server has gone.
    pub fn read(from: &mut impl Read) -> Option<Self> {
        let mut head = [0; 5];
        from.read_exact(&mut head).ok()?;
        let ([kind, length @ ..], mut body) = (head, Vec::new());
        from.take(u32::from_le_bytes(length).into()).read_to_end(&mut body).ok()?;
        match (kind, &body[..]) {
            (b'k', _) => Some(Self::Keys(body)),
            (b's', &[a, b, c, d]) => {
                Some(Self::Size(u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])))
            }
            (b'b', _) => String::from_utf8(body).ok().map(Self::Broadcast),
            _ => None,
        }
    }
}

/// What a student tells the lecturer, about the question or the handout with this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Report {
    Vote(u32, Vote),
    Solved(u32),
}

impl Report {
    pub fn send(self) {
        if let Ok(line) = ron::to_string(&self) {
            let _ = io::stderr().write_all((line + "\n").as_bytes());
        }
    }
}
