//! `Lesson(...)` files.

use serde::Deserialize;

use super::lesson::{Lesson, LessonStep, StepGoal};
use crate::format::FormatError;
use crate::format::ron::kind::Kind;
use crate::format::ron::raw::Raw;
use crate::format::ron::replay::{read_algorithm, read_embedded, read_number, read_play};
use crate::format::ron::syntax::Source;
use crate::games::{GameKind, Subject};
use crate::session::side::Side;
use crate::text::prose;

#[derive(Deserialize)]
#[serde(rename = "Lesson", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct LessonFile<'a> {
    title: String,
    steps: Vec<StepFile<'a>>,
}

#[derive(Deserialize)]
#[serde(rename = "Step", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct StepFile<'a> {
    text: String,
    #[serde(alias = "arena")]
    automaton: Raw<'a>,
    algorithm: Option<Raw<'a>>,
    game: GameKind,
    side: Side,
    bound: Raw<'a>,
    ratio: Option<Raw<'a>>,
    #[serde(default)]
    moves: Vec<Raw<'a>>,
    task: String,
    goal: Raw<'a>,
    #[serde(default)]
    after: String,
    #[serde(default)]
    hint: String,
    chart: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename = "Goal", bound(deserialize = "'de: 'a"))]
enum GoalFile<'a> {
    Win,
    Regret(Raw<'a>),
    Value(Raw<'a>),
    Survive(usize),
    LeastBound,
    Guess,
    Windows(usize),
}

/// `built_in` looks up an automaton that a step gives by name, or says why it cannot.
pub fn read(
    text: &str,
    built_in: impl Fn(&str) -> Result<Subject, String>,
) -> Result<Lesson, FormatError> {
    let source = Source { text, row: "Step(...)" };
    let file: LessonFile<'_> = source.document(text, Kind::Lesson)?;
    let mut steps = Vec::new();
    for step in file.steps {
        let subject = if step.automaton.0.ends_with(')') {
            read_embedded(source, step.automaton)?
        } else {
            built_in(&source.name(step.automaton)?)
                .map_err(|message| source.error(step.automaton, message))?
        };
        let goal = match source.parse(step.goal)? {
            GoalFile::Win => StepGoal::Win,
            GoalFile::Regret(raw) => StepGoal::Regret(read_number(source, raw, subject.unit())?),
            GoalFile::Value(raw) => StepGoal::Value(read_number(source, raw, subject.unit())?),
            GoalFile::Survive(rounds) => StepGoal::Survive(rounds),
            GoalFile::LeastBound => StepGoal::LeastBound,
            GoalFile::Guess => StepGoal::Guess,
            GoalFile::Windows(count) => StepGoal::Windows(count),
        };
        let algorithm =
            step.algorithm.map(|raw| read_algorithm(source, &subject, step.game, raw, &[]));
        let terms = (step.game, step.bound, step.ratio);
        let opening = read_play(source, subject, algorithm.transpose()?, terms, &step.moves)?;
        if !goal.fits(&opening, step.side) {
            return Err(
                source.error(step.goal, "this goal cannot be met in this game or from this side")
            );
        }
        steps.push(LessonStep {
            opening,
            text: prose(&step.text),
            side: step.side,
            task: prose(&step.task),
            goal,
            after: prose(&step.after),
            hint: prose(&step.hint),
            has_chart: step.chart.unwrap_or(true),
        });
    }
    if steps.is_empty() {
        return Err(FormatError::at(text, text, "a lesson needs at least one step"));
    }
    Ok(Lesson { title: prose(&file.title), steps })
}
