//! Actions and their keys. Any printable character can be a letter of an automaton, so every
//! action also has a key that is not one.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Accept,
    Mark,
    Back,
    Quit,
    Help,
    Palette,
    Review,
    First,
    Last,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Undo,
    Redo,
    Restart,
    ToEnd,
    NextPane,
    PreviousPane,
    Zoom,
    Hints,
    HideVerdict,
    Raise,
    Lower,
    SetBound,
    DelayPane,
    Widen,
    Narrow,
    Pause,
    Stop,
    TypeOutput,
    NextGame,
    NextSide,
    Explain,
    Word,
    Save,
    SaveAs,
    Open,
    Edit,
    New,
    Shrink,
    ShrinkWhere,
    Compare,
    Climb,
    Lessons,
    NextStep,
    PreviousStep,
    Play,
    UndoText,
    RedoText,
    GoToError,
    Strategy,
    Export,
    Overview,
    Puzzle,
    RaiseRatio,
    LowerRatio,
    Resume,
    Rejoin,
    Invite,
    Class,
    AskMove,
    AskBound,
    AskOther,
    /// Any key that asks or hands out, where there is nothing to ask.
    AskInVain,
    HandOut,
    Task,
    NoneIsEnough,
    TakeOver,
    Names,
    NewCode,
    Door,
    Dismiss,
    AsAdam,
    AsEve,
    /// One of a problem's textbook algorithms, by its place.
    Attack(usize),
    /// An answer to a question, by its place.
    Choose(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Code(KeyCode),
}

impl Key {
    /// `None` for a chord that maxplay has no use for.
    pub fn of(event: KeyEvent) -> Option<Self> {
        let control = event.modifiers.contains(KeyModifiers::CONTROL);
        let alt = event.modifiers.contains(KeyModifiers::ALT);
        match event.code {
            _ if alt => None,
            // A terminal in a line mode, or a script, sends a line feed for Enter.
            KeyCode::Char('j') if control => Some(Self::Code(KeyCode::Enter)),
            KeyCode::Char('h') if control => Some(Self::Code(KeyCode::Backspace)),
            KeyCode::Char(c) => Some(if control { Self::Ctrl(c) } else { Self::Char(c) }),
            code => Some(Self::Code(code)),
        }
    }

    /// The key as text, if a number can begin with it.
    pub fn begins_number(self) -> Option<String> {
        if let Self::Char(c @ ('-' | '0'..='9')) = self { Some(c.into()) } else { None }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arrow =
            |sign: &str, word: &str| if crate::text::ascii_only() { word } else { sign }.to_owned();
        f.pad(&match *self {
            Self::Char(' ') => "Space".into(),
            Self::Char(c) => c.into(),
            Self::Ctrl(' ') => "^Space".into(),
            Self::Ctrl(c) => format!("^{}", c.to_ascii_uppercase()),
            Self::Code(KeyCode::Up) => arrow("↑", "Up"),
            Self::Code(KeyCode::Down) => arrow("↓", "Down"),
            Self::Code(KeyCode::Left) => arrow("←", "Left"),
            Self::Code(KeyCode::Right) => arrow("→", "Right"),
            Self::Code(KeyCode::PageUp) => "PgUp".into(),
            Self::Code(KeyCode::PageDown) => "PgDn".into(),
            Self::Code(KeyCode::BackTab) => "Shift-Tab".into(),
            Self::Code(code) => code.to_string(),
        })
    }
}

const DIGITS: &[Key] = {
    use Key::Char;
    &[
        Char('1'),
        Char('2'),
        Char('3'),
        Char('4'),
        Char('5'),
        Char('6'),
        Char('7'),
        Char('8'),
        Char('9'),
    ]
};

impl Action {
    /// The first is the one that is shown, unless it is a letter.
    pub fn keys(self) -> &'static [Key] {
        use Key::{Char, Code, Ctrl};
        use KeyCode::F;
        match self {
            Self::Accept => &[Code(KeyCode::Enter)],
            Self::Back => &[Code(KeyCode::Esc)],
            Self::Quit => &[Char('q'), Ctrl('q'), Ctrl('c')],
            Self::Help => &[Char('?'), Code(F(1))],
            Self::Palette => &[Char(':'), Ctrl(' ')],
            Self::Review => &[Char('f'), Char('F'), Ctrl(']')],
            Self::First => &[Code(KeyCode::Home)],
            Self::Last => &[Code(KeyCode::End)],
            Self::Up => &[Code(KeyCode::Up), Char('k')],
            Self::Down => &[Code(KeyCode::Down), Char('j')],
            Self::Left => &[Code(KeyCode::Left)],
            Self::Right => &[Code(KeyCode::Right)],
            Self::PageUp => &[Code(KeyCode::PageUp)],
            Self::PageDown => &[Code(KeyCode::PageDown)],
            Self::Undo => &[Code(KeyCode::Left), Code(KeyCode::PageUp), Code(KeyCode::Backspace)],
            Self::Redo => &[Code(KeyCode::Right), Code(KeyCode::PageDown)],
            Self::Restart => &[Char('r'), Ctrl('r'), Code(KeyCode::Home)],
            Self::Resume => &[Char('r'), Ctrl('r')],
            Self::ToEnd | Self::Rejoin => &[Code(KeyCode::End)],
            Self::NextPane => &[Code(KeyCode::Tab)],
            Self::PreviousPane => &[Code(KeyCode::BackTab)],
            Self::Zoom => &[Char('z'), Code(F(2))],
            Self::Hints => &[Char('!'), Code(F(3))],
            Self::DelayPane => &[Char('d'), Code(F(4))],
            Self::Lower => &[Char('-'), Code(F(5))],
            Self::Raise => &[Char('+'), Code(F(6))],
            Self::SetBound => &[Char('='), Code(F(7))],
            Self::HideVerdict => &[Char('v'), Code(F(8))],
            Self::Narrow => &[Char('['), Code(F(9))],
            Self::Widen => &[Char(']'), Code(F(10))],
            Self::Mark => &[Char(' ')],
            Self::Pause => &[Char(' '), Ctrl('t')],
            Self::Stop => &[Char('.'), Ctrl('d')],
            Self::TypeOutput | Self::Open => &[Char('o'), Ctrl('o')],
            Self::NextGame | Self::GoToError => &[Char('g'), Ctrl('g')],
            Self::Strategy => &[Char('y'), Ctrl('y')],
            Self::Overview => &[Char('m'), Code(F(11)), Ctrl('v')],
            Self::Export => &[Char('X'), Code(F(12))],
            Self::RaiseRatio => &[Char('>'), Ctrl('f')],
            Self::LowerRatio => &[Char('<'), Ctrl('a')],
            Self::NextSide | Self::Play | Self::Puzzle => &[Char('p'), Ctrl('p')],
            Self::Explain => &[Char('x'), Ctrl('x')],
            Self::Word => &[Char('w'), Ctrl('w')],
            Self::Save => &[Ctrl('s')],
            Self::SaveAs => &[Ctrl('o')],
            Self::Edit => &[Char('e'), Ctrl('e')],
            Self::New | Self::NextStep => &[Char('n'), Ctrl('n')],
            Self::PreviousStep => &[Char('N'), Ctrl('b')],
            Self::Shrink => &[Char('s'), Ctrl('s')],
            Self::Compare => &[Char('c'), Ctrl('t')],
            Self::ShrinkWhere => &[Char('S'), Ctrl('k')],
            Self::Lessons => &[Char('l'), Ctrl('t')],
            Self::Invite | Self::Class => &[Char('C'), Ctrl('u')],
            Self::AskMove => &[Char('A'), Ctrl('k')],
            Self::AskBound => &[Char('B'), Ctrl('e')],
            Self::AskInVain => &[Char('A'), Char('B'), Char('H'), Char('Q')],
            Self::AskOther => &[Char('Q'), Code(KeyCode::Insert)],
            Self::NoneIsEnough => &[Char('n'), Ctrl('n')],
            Self::TakeOver => &[Char('t')],
            Self::Choose(at) => DIGITS.get(at..=at).unwrap_or_default(),
            Self::HandOut | Self::Task => &[Char('H'), Code(KeyCode::Delete)],
            Self::Names => &[Char('n')],
            Self::Climb => &[Char('u'), Ctrl('g')],
            Self::NewCode => &[Char('c')],
            Self::Door => &[Char('o')],
            Self::Dismiss => &[Char('d')],
            Self::AsAdam => &[Char('A'), Ctrl('a')],
            Self::AsEve => &[Char('E'), Ctrl('e')],
            Self::Attack(0) => &[Char('1')],
            Self::Attack(1) => &[Char('2')],
            Self::Attack(_) => &[Char('3')],
            Self::UndoText => &[Ctrl('u')],
            Self::RedoText => &[Ctrl('r')],
        }
    }
}

/// A cursor that goes round from one end of its list to the other.
pub fn cycled(cursor: usize, by: isize, length: usize) -> usize {
    (cursor as isize + by).rem_euclid(length as isize) as usize
}

/// A cursor that stops at the ends of its list.
pub fn moved(cursor: usize, by: isize, length: usize) -> usize {
    cursor.saturating_add_signed(by).min(length.saturating_sub(1))
}
