//! The list of games, and the macros that lead from a `GameKind` to that game's `Position` type.
//!
//! Code that holds a play reaches the rules through these macros. Proofs, flags and lesson goals
//! differ from game to game, so they match on `GameKind` themselves.

// `$d` stands for `$` in the macros that this one writes.
macro_rules! games {
    ($d:tt $($(#[$doc:meta])* $name:ident => $folder:ident,)+) => {
        /// Which game is played.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
        #[non_exhaustive]
        pub enum GameKind {
            $($(#[$doc])* $name,)+
        }

        impl GameKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$name,)+];

            /// Its name in replays and lessons.
            pub(crate) fn name_in_files(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)+
                }
            }
        }

        /// The positions of one play.
        #[derive(Clone, Debug)]
        pub(crate) enum Positions {
            $($name(Vec<super::$folder::Position>),)+
        }

        $(impl From<Vec<super::$folder::Position>> for Positions {
            fn from(positions: Vec<super::$folder::Position>) -> Self {
                Self::$name(positions)
            }
        })+

        /// Evaluates `body` with `P` as the position type of the game `kind`.
        macro_rules! with_game {
            ($d kind:expr, $d P:ident => $d body:expr) => {
                match $d kind {
                    $(crate::games::GameKind::$name => {
                        type $d P = crate::games::$folder::Position;
                        $d body
                    })+
                }
            };
        }

        /// Evaluates `body` on the vector inside [`Positions`], whichever game it is of.
        macro_rules! with_positions {
            ($d positions:expr, $d each:ident => $d body:expr) => {
                match $d positions {
                    $(crate::games::Positions::$name($d each) => $d body,)+
                }
            };
        }

        pub(crate) use {with_game, with_positions};
    };
}

games! { $
    /// Eve builds a run and must end near the word's value.
    Regret => regret,
    /// Eve's run must keep up with a run that Adam builds and may restart.
    Joker => joker,
    /// Eve outputs numbers, and must stay near a best run and end on its value.
    Delay => delay,
    /// Eve must keep the energy at 0 or more on an arena.
    Energy => energy,
}
