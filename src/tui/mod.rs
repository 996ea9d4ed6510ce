//! The explorer: a stack of screens, driven by one channel of events.

mod answers;
mod app;
mod board;
mod class;
mod context;
mod diagram;
mod event_loop;
mod events;
mod frame;
mod item;
mod job;
mod keyboard;
mod keys;
mod launch;
mod memory;
mod origin;
mod pointer;
mod screens;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use self::app::App;
use self::class::{Feed, Hosting};
use self::context::Context;
use self::event_loop::EventLoop;
use self::events::Event;
pub use self::launch::Launch;
use self::memory::Memory;
use self::terminal::Terminal;
use crate::access::Access;
use crate::budget::Allowance;
use crate::classroom::room::Room;
use crate::classroom::share::Share;
use crate::platform::signals::{HANG_UP, Request};

/// The explorer's place in a class.
pub enum Audience {
    Nobody,
    /// Whoever opens the shared file.
    Followers(Share),
    /// The visitors of this process's server.
    Class(Share, Arc<Room>),
    /// It is itself one of a server's visitors.
    Visitor {
        has_lecturer: bool,
    },
}

/// What the command line's options ask of the explorer.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub allowance: Allowance,
    pub hides_verdicts: bool,
    pub has_mouse: bool,
}

/// How the explorer ended.
#[derive(Debug, Default)]
pub struct Farewell {
    pub message: Option<String>,
    /// The exit code, if it did not end because it was asked to.
    pub code: Option<i32>,
}

pub fn run(
    mut launch: Launch,
    access: Access,
    settings: Settings,
    audience: Audience,
) -> io::Result<Farewell> {
    // Diagrams are laid out in parallel, but a class should not start a thread for each core each.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(2).build_global();
    let (sender, events) = mpsc::channel();
    let memory = if access.kiosk { Memory::none() } else { Memory::of_user() };
    let mut context = Context::new(access, settings.allowance, memory, sender.clone());
    context.answers.set_hidden(settings.hides_verdicts);
    context.has_mouse = settings.has_mouse;
    if matches!(audience, Audience::Class(..) | Audience::Visitor { .. }) {
        launch = launch.for_a_class();
        if matches!(launch, Launch::Game { .. } | Launch::Lesson(_)) {
            context.answers.set_hidden(true);
        }
    }
    match audience {
        Audience::Nobody => {}
        Audience::Followers(share) => context.share = Some(share),
        Audience::Class(share, room) => {
            room.observe(move || _ = sender.send(Event::Wake));
            context.share = Some(share);
            context.hosting = Some(Hosting::new(room));
        }
        Audience::Visitor { has_lecturer } => {
            context.feed = Some(Feed::of_class(sender));
            if has_lecturer {
                context.notify("You have joined. The lecturer's game opens here when it begins.");
            }
        }
    }
    host(App::new(launch, context), &events)
}

fn open_terminal(context: &Context, events: &Receiver<Event>) -> io::Result<Terminal> {
    if context.is_visitor() {
        let size = events.iter().find_map(|event| match event {
            Event::Size(columns, rows) => Some((columns, rows)),
            _ => None,
        });
        return Terminal::enter(size, context.has_mouse);
    }
    events::listen_for_signals(context.workers.events.clone())?;
    let terminal = Terminal::enter(None, context.has_mouse)?;
    events::listen_for_keys(context.workers.events.clone())?;
    Ok(terminal)
}

/// However the loop ends, the terminal is restored and unsaved text is kept.
fn host(mut app: App, events: &Receiver<Event>) -> io::Result<Farewell> {
    let mut terminal = open_terminal(&app.context, events)?;

    // A message printed now would vanish with the alternate screen.
    let usual_hook = panic::take_hook();
    let sender = app.context.workers.events.clone();
    panic::set_hook(Box::new(move |panic| drop(sender.send(Event::Panic(panic.to_string())))));
    let ended = panic::catch_unwind(AssertUnwindSafe(|| {
        EventLoop::new(&mut app, &mut terminal, events).run()
    }));
    panic::set_hook(usual_hook);

    let rescued = app.rescue();
    drop(terminal);
    let last_event = match ended {
        Ok(Ok(event)) => event,
        Ok(Err(_)) => Some(Event::Signal(HANG_UP)),
        Err(_) => events.try_iter().find(|event| matches!(event, Event::Panic(_))),
    };
    Ok(match last_event {
        Some(Event::Signal(Request::End(code))) => Farewell { message: rescued, code: Some(code) },
        Some(Event::Panic(panic)) => {
            let message = format!("maxplay has a bug: it {panic}\n{}", rescued.unwrap_or_default());
            Farewell { message: Some(message), code: Some(101) }
        }
        _ => Farewell { message: rescued, code: None },
    })
}
