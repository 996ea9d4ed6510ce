//! `Lesson(...)` files.

use serde::Deserialize;

use super::challenge::{Challenge, StepGoal};
use super::exercise::unindented;
use super::lesson::{Activity, Lesson, LessonStep, Page, Quiz, QuizOption};
use crate::format::FormatError;
use crate::format::ron::kind::Kind;
use crate::format::ron::raw::Raw;
use crate::format::ron::replay::{read_algorithm, read_embedded, read_number, read_play};
use crate::format::ron::syntax::Source;
use crate::games::{GameKind, Subject};
use crate::session::side::Side;
use crate::text::{prose, quoted};

/// Each is picked by a digit.
const MOST_CHOICES: usize = 9;

#[derive(Deserialize)]
#[serde(rename = "Lesson", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct LessonFile<'a> {
    title: String,
    theme: Option<String>,
    steps: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(rename = "Step", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct StepFile<'a> {
    id: Option<Raw<'a>>,
    text: String,
    #[serde(alias = "arena")]
    automaton: Option<Raw<'a>>,
    algorithm: Option<Raw<'a>>,
    game: Option<GameKind>,
    side: Option<Side>,
    bound: Option<Raw<'a>>,
    ratio: Option<Raw<'a>>,
    moves: Option<Vec<Raw<'a>>>,
    task: Option<String>,
    goal: Option<Raw<'a>>,
    rounds: Option<usize>,
    choices: Option<Vec<ChoiceFile>>,
    after: Option<String>,
    hint: Option<String>,
    chart: Option<bool>,
    start: Option<Raw<'a>>,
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
    Determinizer,
    Algorithm,
}

/// An answer, and what to say to a student who picks it.
#[derive(Deserialize)]
#[serde(rename = "Choice")]
enum ChoiceFile {
    Right(String, #[serde(default)] String),
    Wrong(String, #[serde(default)] String),
}

/// `look_up` finds an automaton that a step gives by name, or says why it cannot.
pub fn read(
    text: &str,
    mut look_up: impl FnMut(&str) -> Result<Subject, String>,
) -> Result<Lesson, FormatError> {
    let source = Source { text, row: "Step(...)" };
    let file: LessonFile<'_> = source.document(text, Kind::Lesson)?;
    if file.steps.is_empty() {
        return Err(FormatError::at(text, text, "a lesson needs at least one step"));
    }

    let mut steps: Vec<LessonStep> = Vec::new();
    let mut ids = hashbrown::HashSet::new();
    for place in file.steps {
        let reader = StepReader { source, place, fields: source.parse(place)? };
        let id = match reader.fields.id {
            Some(id) => prose(&source.name(id)?),
            None => (steps.len() + 1).to_string(),
        };
        let is_new = ids.insert(id.clone());
        if !is_new {
            return Err(reader.error(format!(
                "two steps have the id {}; a step without an id has its number as one",
                quoted(&id)
            )));
        }
        let subject = reader.subject(&mut look_up)?;
        steps.push(LessonStep { id, activity: reader.activity(subject)? });
    }
    Ok(Lesson { title: prose(&file.title), theme: file.theme.as_deref().map(prose), steps })
}

fn prose_or_nothing(text: &Option<String>) -> String {
    prose(text.as_deref().unwrap_or_default())
}

struct StepReader<'a> {
    source: Source<'a>,
    /// The text of the whole step.
    place: Raw<'a>,
    fields: StepFile<'a>,
}

impl StepReader<'_> {
    fn error(&self, message: impl std::fmt::Display) -> FormatError {
        self.source.error(self.place, message)
    }

    fn required<T>(&self, value: Option<T>, field: &str) -> Result<T, FormatError> {
        value.ok_or_else(|| self.error(format!("the field \"{field}\" is missing")))
    }

    fn subject(
        &self,
        look_up: &mut impl FnMut(&str) -> Result<Subject, String>,
    ) -> Result<Option<Subject>, FormatError> {
        let Some(raw) = self.fields.automaton else { return Ok(None) };
        if raw.0.ends_with(')') {
            return read_embedded(self.source, raw).map(Some);
        }
        match look_up(&self.source.name(raw)?) {
            Ok(subject) => Ok(Some(subject)),
            Err(message) => Err(self.source.error(raw, message)),
        }
    }

    /// A field that is given, and that means something only in a game.
    fn field_of_a_game(&self) -> Option<&'static str> {
        let fields = &self.fields;
        let given = [
            ("game", fields.game.is_some()),
            ("goal", fields.goal.is_some()),
            ("side", fields.side.is_some()),
            ("bound", fields.bound.is_some()),
            ("ratio", fields.ratio.is_some()),
            ("algorithm", fields.algorithm.is_some()),
            ("moves", fields.moves.is_some()),
            ("rounds", fields.rounds.is_some()),
            ("chart", fields.chart.is_some()),
            ("start", fields.start.is_some()),
        ];
        given.into_iter().find(|&(_, is_given)| is_given).map(|(name, _)| name)
    }

    fn activity(&self, subject: Option<Subject>) -> Result<Activity, FormatError> {
        let fields = &self.fields;
        let quiz = match (self.field_of_a_game(), &fields.choices) {
            (Some(field), Some(_)) => {
                return Err(self
                    .error(format!("a step with \"choices\" has no game, and so no \"{field}\"")));
            }
            (Some(_), None) => {
                let challenge = self.challenge(self.required(subject, "automaton")?)?;
                return Ok(Activity::Challenge(Box::new(challenge)));
            }
            (None, Some(choices)) => Some(self.quiz(choices)?),
            (None, None)
                if fields.task.is_some() || fields.hint.is_some() || fields.after.is_some() =>
            {
                return Err(self.error(
                    "a step with \"task\", \"hint\" or \"after\" needs a \"goal\" or \"choices\"",
                ));
            }
            (None, None) => None,
        };
        Ok(Activity::Page(Page { text: prose(&fields.text), figure: subject, quiz }))
    }

    fn quiz(&self, choices: &[ChoiceFile]) -> Result<Quiz, FormatError> {
        let question = prose(self.required(self.fields.task.as_ref(), "task")?);
        let mut options = Vec::new();
        for choice in choices {
            let (text, remark, is_right, fallback) = match choice {
                ChoiceFile::Right(text, remark) => (text, remark, true, &self.fields.after),
                ChoiceFile::Wrong(text, remark) => (text, remark, false, &self.fields.hint),
            };
            let remark = format!("{remark} {}", prose_or_nothing(fallback));
            options.push(QuizOption { text: prose(text), is_right, remark: prose(&remark) });
        }
        if !(2..=MOST_CHOICES).contains(&options.len()) {
            return Err(self.error(format!("a question needs 2 to {MOST_CHOICES} choices")));
        }
        if options.iter().filter(|option| option.is_right).count() != 1 {
            return Err(self.error("exactly one of the choices must be Right(...)"));
        }
        Ok(Quiz { question, options })
    }

    fn challenge(&self, subject: Subject) -> Result<Challenge, FormatError> {
        let Self { source, ref fields, .. } = *self;
        let game = self.required(fields.game, "game")?;
        let side = self.required(fields.side, "side")?;
        let bound = self.required(fields.bound, "bound")?;
        let task = self.required(fields.task.as_ref(), "task")?;
        let written_goal = self.required(fields.goal, "goal")?;

        let goal = match source.parse(written_goal)? {
            GoalFile::Win => StepGoal::Win,
            GoalFile::Regret(raw) => StepGoal::Regret(read_number(source, raw, subject.unit())?),
            GoalFile::Value(raw) => StepGoal::Value(read_number(source, raw, subject.unit())?),
            GoalFile::Survive(rounds) => StepGoal::Survive(rounds),
            GoalFile::LeastBound => StepGoal::LeastBound,
            GoalFile::Guess => StepGoal::Guess,
            GoalFile::Windows(count) => StepGoal::Windows(count),
            GoalFile::Determinizer => StepGoal::Determinizer,
            GoalFile::Algorithm => StepGoal::Algorithm,
        };
        if fields.rounds.is_some() && !goal.is_played() {
            return Err(source.error(
                written_goal,
                "this goal is not met by playing, so it takes no \"rounds\"",
            ));
        }

        let algorithm = match fields.algorithm {
            Some(raw) => Some(read_algorithm(source, &subject, game, raw, &[])?),
            None => None,
        };
        let moves = fields.moves.as_deref().unwrap_or_default();
        let opening = read_play(source, subject, algorithm, (game, bound, fields.ratio), moves)?;
        if !goal.fits(&opening, side) {
            return Err(source
                .error(written_goal, "this goal cannot be met in this game or from this side"));
        }

        Ok(Challenge {
            opening,
            text: prose(&fields.text),
            side,
            task: prose(task),
            goal,
            most_rounds: fields.rounds,
            after: prose_or_nothing(&fields.after),
            hint: prose_or_nothing(&fields.hint),
            has_chart: fields.chart.unwrap_or(true),
            start: self.start(goal)?,
        })
    }

    fn start(&self, goal: StepGoal) -> Result<String, FormatError> {
        let Some(raw) = self.fields.start else { return Ok(String::new()) };
        if !matches!(goal, StepGoal::Determinizer | StepGoal::Algorithm) {
            let message = "only the goals Determinizer and Algorithm take a \"start\"";
            return Err(self.source.error(raw, message));
        }
        match read_embedded(self.source, raw)?.automaton() {
            Some(_) => Ok(unindented(raw.0)),
            None => Err(self.source.error(raw, "\"start\" must be an Automaton(...)")),
        }
    }
}
