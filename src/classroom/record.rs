//! The file of `serve --record`: a row of CSV for each answer and each finished task.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::platform::folders;
use crate::text::printable;

/// The byte-order mark makes Excel read the names as UTF-8.
const HEADER: &str = "\u{feff}time,name,kind,question,answer,right\r\n";
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub enum RecordEntry<'a> {
    /// `is_right` is `None` if the solver has not settled that.
    Answer {
        question: &'a str,
        answer: &'a str,
        is_right: Option<bool>,
    },
    Finished {
        task: &'a str,
    },
    /// From here on, the questions are numbered from 1 again.
    Restart,
}

#[derive(Debug)]
pub struct RecordFile(File);

impl RecordFile {
    /// Goes on with an earlier record, and refuses any other file.
    pub fn open(path: &Path) -> io::Result<Self> {
        let mut file = folders::open_to_append(path)?;
        let mut start = Vec::new();
        (&file).take(HEADER.len() as u64).read_to_end(&mut start)?;
        if !start.is_empty() && start != HEADER.as_bytes() {
            return Err(io::Error::other("it holds something other than a record of a class"));
        }
        folders::make_private(&file)?;
        if start.is_empty() {
            file.write_all(HEADER.as_bytes())?;
            return Ok(Self(file));
        }
        let mut record = Self(file);
        record.append("", &RecordEntry::Restart)?;
        Ok(record)
    }

    pub fn append(&mut self, name: &str, entry: &RecordEntry<'_>) -> io::Result<()> {
        let (kind, question, answer, is_right) = match *entry {
            RecordEntry::Answer { question, answer, is_right } => {
                ("answer", question, answer, is_right)
            }
            RecordEntry::Finished { task } => ("task", task, "", Some(true)),
            RecordEntry::Restart => ("restart", "", "", None),
        };
        let right = match is_right {
            Some(true) => "yes",
            Some(false) => "no",
            None => "",
        };
        let seconds = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let row =
            [&utc(seconds), &cell(name), kind, &cell(question), &cell(answer), right].join(",");
        // One write, so that the rows of two servers do not mix.
        self.0.write_all((row + "\r\n").as_bytes())
    }
}

/// An apostrophe keeps a spreadsheet from taking text for a formula, a number or a date.
fn cell(text: &str) -> String {
    let text = printable(text);
    let mark = if text.is_empty() || is_plain_text(&text) { "" } else { "'" };
    format!("\"{mark}{}\"", text.replace('"', "\"\""))
}

fn is_plain_text(text: &str) -> bool {
    let lower = text.to_lowercase();
    let is_date = MONTHS.iter().any(|month| lower.starts_with(month))
        && lower.ends_with(|c: char| c.is_ascii_digit())
        && lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).count() == 1;
    text.starts_with(char::is_alphabetic) && !is_date && lower != "true" && lower != "false"
}

/// Such as `2025-03-01T09:05:00Z`.
fn utc(seconds: u64) -> String {
    let is_leap = |year: u64| {
        year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
    };
    let days_in = |year, month| match month {
        2 if is_leap(year) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    let mut year = 1970;
    let mut month = 1;
    let mut days = seconds / 86_400;
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        month += 1;
        if month > 12 {
            month = 1;
            year += 1;
        }
    }
    let time = format!("{:02}:{:02}:{:02}", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    format!("{year}-{month:02}-{:02}T{time}Z", days + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_stays_text() {
        for name in ["=1+1", "+1", "-2", "@x", "007", "1e5", "3/2", "TRUE", "March 1", "sept2"] {
            assert_eq!(cell(name), format!("\"'{name}\""));
        }
        assert_eq!(cell("Zoë, \"Z\"\n"), "\"Zoë, \"\"Z\"\"\\n\"");
        assert_eq!(cell("maria"), "\"maria\"");
    }

    #[test]
    fn a_second_server_goes_on_with_the_record_and_says_so() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("class.csv");
        for _ in 0..2 {
            RecordFile::open(&path)
                .unwrap()
                .append("ann", &RecordEntry::Finished { task: "t" })
                .unwrap();
        }
        let text = std::fs::read_to_string(path).unwrap();
        let kinds: Vec<_> = text.lines().map(|row| row.split(',').nth(2).unwrap()).collect();
        assert_eq!(kinds, ["kind", "task", "restart", "task"]);
    }

    #[test]
    fn times_follow_the_calendar() {
        assert_eq!(utc(0), "1970-01-01T00:00:00Z");
        assert_eq!(utc(951_868_799), "2000-02-29T23:59:59Z");
        assert_eq!(utc(4_107_542_400), "2100-03-01T00:00:00Z");
    }
}
