//! The reason for a verdict as a whole LaTeX document, or as a Graphviz graph.

mod strategy;
mod witness;

use std::path::Path;

use crate::explain::outline::Outline;
use crate::format::tikz::escape::escape;
use crate::games::Subject;
use crate::prove::argument::Defeat;
use crate::solve::refute::lemma::Lemma;

/// `\fitted` shrinks a picture that is larger than the page.
const HEAD: &str = r"\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{automata}
\newtheorem{lemma}{Lemma}
\newcommand{\fitted}[1]{\begin{center}\sbox0{#1}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0\relax>.8\textheight\sbox0{\resizebox*{!}{.8\textheight}{\usebox0}}\fi
  \usebox0\end{center}}
\pagestyle{empty}
\begin{document}
";

#[derive(Clone, Debug)]
pub enum Figure {
    Strategy(Box<Outline>),
    Witness(Subject, Lemma),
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
        let document = |body: String| format!("{HEAD}{body}\\end{{document}}\n");
        match (self, medium) {
            (Self::Strategy(outline), Medium::Latex) => document(strategy::latex(outline)),
            (Self::Strategy(outline), Medium::Dot) => strategy::dot(outline),
            (Self::Witness(subject, lemma), Medium::Latex) => {
                document(witness::latex(subject, lemma))
            }
            (Self::Witness(subject, lemma), Medium::Dot) => witness::dot(subject, lemma),
        }
    }
}

fn lemma(statement: &str) -> String {
    format!("\\begin{{lemma}}\n{}\n\\end{{lemma}}\n", escape(statement))
}

fn fitted(picture: &str) -> String {
    format!("\\fitted{{%\n{}}}\n", picture.trim_end())
}
