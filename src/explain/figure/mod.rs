//! The reason for a verdict as a whole LaTeX document, or as a Graphviz graph.
//!
//! Nothing in a document is scaled. What does not fit on the page is split, or set as a table.

mod defence;
mod drawing;
mod parts;
mod positions;
mod strategy;
mod witness;

use std::path::Path;

use super::outline::Outline;
use crate::automaton::{Ratio, Weight};
use crate::energy::Player;
use crate::explain::notation::latex_name;
use crate::games::Subject;
use crate::prove::argument::Defeat;
use crate::solve::refute::lemma::Lemma;
use crate::verify::proof::{Contest, Defence};

const HEAD: &str = r"\documentclass{article}
\usepackage[a4paper, margin=25mm]{geometry}
\usepackage{longtable}
\usepackage{tikz}
\usetikzlibrary{automata}
\newtheorem{lemma}{Lemma}
\pagestyle{empty}
\sloppy
\begin{document}
";

/// The millimetres that a picture may take. The text is 160 wide, and sizes are only estimated.
const PICTURE_WIDTH: f64 = 152.0;
const PICTURE_HEIGHT: f64 = 150.0;

#[derive(Clone, Debug)]
pub enum Figure {
    Strategy(Box<Outline>),
    Witness(Subject, Lemma),
    /// Eve wins the game with this bound.
    Defence(Subject, Contest, Weight, Defence),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Latex,
    Dot,
}

impl Medium {
    pub fn of(path: &Path) -> Result<Self, &'static str> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("tex" | "tikz") => Ok(Self::Latex),
            Some("dot" | "gv") => Ok(Self::Dot),
            _ => Err("the name must end in .tex or .dot"),
        }
    }
}

impl Figure {
    /// A strategy is cut after about `size` rows.
    pub fn of(subject: &Subject, reason: &Defeat, size: usize) -> Self {
        match (reason, subject.automaton()) {
            (Defeat::Witness(refutation), Some(automaton)) => {
                Self::Witness(subject.clone(), Lemma::new(automaton, refutation))
            }
            (Defeat::Strategy(argument), _) => {
                Self::Strategy(Box::new(Outline::new(*argument.clone(), size)))
            }
            (Defeat::Witness(_), None) => unreachable!("a witness is about an automaton"),
        }
    }

    pub fn write(&self, medium: Medium) -> String {
        match medium {
            Medium::Latex => format!("{HEAD}{}\\end{{document}}\n", self.latex()),
            Medium::Dot => self.dot(),
        }
    }

    fn latex(&self) -> String {
        match self {
            Self::Strategy(outline) => strategy::latex(outline),
            Self::Witness(subject, lemma) => witness::latex(subject, lemma),
            Self::Defence(subject, contest, bound, defence) => {
                defence::latex(subject, *contest, *bound, defence)
            }
        }
    }

    fn dot(&self) -> String {
        match self {
            Self::Strategy(outline) => strategy::dot(outline),
            Self::Witness(subject, lemma) => witness::dot(subject, lemma),
            Self::Defence(subject, contest, bound, defence) => {
                defence::dot(subject, *contest, *bound, defence)
            }
        }
    }
}

fn lemma(statement: &str) -> String {
    format!("\\begin{{lemma}}\n{statement}\n\\end{{lemma}}\n")
}

fn centred(picture: &str) -> String {
    format!("\\begin{{center}}\n{}\n\\end{{center}}\n", picture.trim_end())
}

/// A table that may run over several pages. Each row has its cells joined by `&`.
fn long_table(columns: &str, header: &str, rows: &[String]) -> String {
    let rows: String = rows.iter().map(|row| format!("  \\relax {row} \\\\\n")).collect();
    format!(
        "{{\\small\\begin{{longtable}}{{{columns}}}\n  {header} \\\\ \\hline\\endhead\n{rows}  \\hline\n\\end{{longtable}}}}\n"
    )
}

/// That a player wins a game on what is shown below, in LaTeX. With no bound, every bound is meant.
fn win_statement(
    subject: &Subject,
    winner: Player,
    contest: Contest,
    bound: Option<Weight>,
) -> String {
    let (game, symbol) = match contest {
        Contest::Regret(ratio) if ratio == Ratio::ONE => ("regret game".into(), 'r'),
        Contest::Regret(ratio) => (format!("regret game at ratio ${ratio}$"), 'r'),
        Contest::Joker => ("Joker game".into(), 'c'),
        Contest::Delay => ("delay game".into(), 'k'),
        Contest::Energy(start) => {
            (format!("energy game from {}", latex_name(subject.name(start))), 'c')
        }
    };
    let bound = match bound {
        Some(bound) => format!("${symbol} = {}$", contest.unit(subject).show(bound)),
        None => format!("every ${symbol}$"),
    };
    format!("{winner} wins the {game} with {bound} on the {} below.", drawing::kind(subject))
}
