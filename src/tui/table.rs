//! A screen's commands. Each row has its handler, and the one table feeds the keys, the key bar and
//! the help.

use super::Context;
use super::keys::Action;
use super::screens::Next;

/// A step that reaches the end of any list.
pub const FAR: isize = isize::MAX / 2;

#[derive(Clone, Copy, Debug)]
pub struct Command {
    pub action: Action,
    /// Its word in the key bar; empty to leave it to the help.
    pub label: &'static str,
    /// Empty to leave it out of the help.
    pub help: &'static str,
}

type Handler<S> = Box<dyn FnOnce(&mut S, &mut Context) -> Next>;

/// Moves a cursor, a bound or a view by so many steps.
pub type StepHandler<S> = fn(&mut S, isize, &mut Context);

/// The earlier of two rows wins a key that both have.
pub struct Table<S> {
    rows: Vec<(Command, Handler<S>)>,
    /// Moves through the screen's list, if it has one.
    browser: Option<StepHandler<S>>,
}

impl<S> Default for Table<S> {
    fn default() -> Self {
        Self { rows: Vec::new(), browser: None }
    }
}

/// `label`, or none.
pub fn label_if(is_shown: bool, label: &'static str) -> &'static str {
    if is_shown { label } else { "" }
}

impl<S: 'static> Table<S> {
    pub fn on<N: Into<Next>>(
        &mut self,
        action: Action,
        label: &'static str,
        help: &'static str,
        handler: impl FnOnce(&mut S, &mut Context) -> N + 'static,
    ) {
        let handler =
            Box::new(|screen: &mut S, context: &mut Context| handler(screen, context).into());
        self.add(Command { action, label, help }, handler);
    }

    fn add(&mut self, command: Command, handler: Handler<S>) {
        if self.commands().all(|known| known.action != command.action) {
            self.rows.push((command, handler));
        }
    }

    /// Two rows for opposite ways, of which the second has no label. `step` gets 1 or -1.
    pub fn on_pair(
        &mut self,
        [more, less]: [Action; 2],
        label: &'static str,
        [more_help, less_help]: [&'static str; 2],
        step: StepHandler<S>,
    ) {
        self.on(more, label, more_help, move |screen, context| step(screen, 1, context));
        self.on(less, "", less_help, move |screen, context| step(screen, -1, context));
    }

    /// The rows that move through a list.
    pub fn browse(&mut self, step: StepHandler<S>) {
        self.browser = Some(step);
        for (action, help, by) in [
            (Action::Up, "Move up", -1),
            (Action::Down, "Move down", 1),
            (Action::PageUp, "", -10),
            (Action::PageDown, "", 10),
            (Action::First, "", -FAR),
            (Action::Last, "", FAR),
        ] {
            self.on(action, "", help, move |screen, context| step(screen, by, context));
        }
    }

    /// Adds the rows of a part of the screen.
    pub fn include<P: 'static>(&mut self, rows: Table<P>)
    where
        S: AsMut<P>,
    {
        for (command, handler) in rows.rows {
            self.add(command, Box::new(|screen, context| handler(screen.as_mut(), context)));
        }
    }

    /// Puts in `rows`, which win over those that have their actions, after the first `at`.
    pub fn insert(&mut self, at: usize, rows: Self) {
        self.rows.retain(|(known, _)| rows.commands().all(|new| new.action != known.action));
        let later = self.rows.split_off(at.min(self.rows.len()));
        self.rows.extend(rows.rows);
        self.rows.extend(later);
    }

    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.rows.iter().map(|(command, _)| *command)
    }

    pub fn run(self, action: Action, screen: &mut S, context: &mut Context) -> Next {
        match self.rows.into_iter().find(|(command, _)| command.action == action) {
            Some((_, handler)) => handler(screen, context),
            None => Next::Stay,
        }
    }

    pub fn browse_by(self, by: isize, screen: &mut S, context: &mut Context) {
        if let Some(step) = self.browser {
            step(screen, by, context);
        }
    }
}
