//! Turns the bytes of a file into text, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FormatError;
use super::MAX_FILE_BYTES;
use crate::automaton::LimitError;

#[derive(Debug)]
pub struct Decoded {
    /// With no byte-order mark, and with `\n` between lines.
    pub text: String,
    pub crlf: bool,
    /// Set if the encoding had to be guessed.
    pub notice: Option<FormatError>,
}

/// A key and a space, then Kaldi's mark for binary data or the start of an FST.
fn is_binary_archive(bytes: &[u8]) -> bool {
    let key = bytes.iter().take(256).take_while(|byte| byte.is_ascii_graphic()).count();
    key > 0 && matches!(bytes[key..], [b' ', 0, b'B', ..] | [b' ', 0xd6, 0xfd, 0xb2, 0x7e, ..])
}

/// What to do with a file that is no text that maxplay can decode.
fn remedy(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xd6, 0xfd, 0xb2, 0x7e, ..] => {
            Some("this is a binary OpenFst file; turn it into text with `fstprint --acceptor`")
        }
        [0x1f, 0x8b, ..] => Some("this file is compressed; unpack it with `gunzip`"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Some("this file is in UTF-32; save it as UTF-8")
        }
        _ if is_binary_archive(bytes) => Some(
            "this is a binary Kaldi archive; turn it into text with `lattice-copy ark:FILE ark,t:-`, or with `fstcopy`",
        ),
        _ => None,
    }
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    // Every format starts with an ASCII character, which shows UTF-16 even without a mark.
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, FormatError> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged && let Some(offset) = text.find('\u{fffd}') {
        let name = if encoding == UTF_8 { "UTF-8" } else { "UTF-16" };
        let message =
            format!("the file starts as {name}, but these bytes are not; save it again as UTF-8");
        return Err(FormatError::at(&text, &text[offset..], message));
    }
    Ok(text.into_owned())
}

pub fn decode(bytes: Vec<u8>) -> Result<Decoded, FormatError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(LimitError::FileSize.into());
    }
    if let Some(remedy) = remedy(&bytes) {
        return Err(FormatError::new(remedy));
    }

    let mut notice = None;
    let mut text = match marked_encoding(&bytes) {
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..])?,
        None => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => {
                let guess = "the file is not UTF-8, so it was read as Windows-1252";
                notice = Some(FormatError::new(guess));
                WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            }
        },
    };

    let mut crlf = false;
    if text.contains('\r') {
        crlf = text.contains("\r\n");
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Old tools end a file with Ctrl-Z or pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(Decoded { text, crlf, notice })
}
