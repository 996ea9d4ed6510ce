//! The settings of a visitor's terminal. Nothing else that a client sends reaches the environment
//! of its process, and even these do not reach it as text.

use crate::text::names_utf8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Looks {
    /// Whether each of `LC_ALL`, `LC_CTYPE` and `LANG` names UTF-8, if it was sent.
    locale: [Option<bool>; 3],
    is_antique: bool,
    has_no_colour: bool,
}

impl Looks {
    /// Says whether the variable is a setting of the terminal.
    pub fn set(&mut self, name: &str, value: &str) -> bool {
        let is_utf8 = if value.is_empty() { None } else { Some(names_utf8(value)) };
        match name {
            "LC_ALL" => self.locale[0] = is_utf8,
            "LC_CTYPE" => self.locale[1] = is_utf8,
            "LANG" => self.locale[2] = is_utf8,
            "TERM" => self.is_antique = value.starts_with("vt") || value == "ansi",
            "NO_COLOR" => self.has_no_colour = !value.is_empty(),
            _ => return false,
        }
        true
    }

    /// Windows and PuTTY send no locale, and do show UTF-8.
    pub fn environment(self) -> [(&'static str, &'static str); 2] {
        let is_utf8 = self.locale.into_iter().flatten().next().unwrap_or(!self.is_antique);
        [
            ("LANG", if is_utf8 { "C.UTF-8" } else { "C" }),
            ("NO_COLOR", if self.has_no_colour { "1" } else { "" }),
        ]
    }
}
