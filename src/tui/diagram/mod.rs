//! The state diagram. Every transition that leaves a state on show is either drawn, with its
//! label on its own line, or listed beside the drawing.

mod compose;
mod drawing;
mod excerpt;
mod grid;
mod overview;
mod paint;
mod route;
mod rows;
#[cfg(test)]
mod tests;
mod wire;

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ratatui::layout::{Rect, Size};
use ratatui::text::Line;

use self::drawing::Drawing;
pub use self::paint::Marks;
use crate::automaton::StateId;
use crate::games::Subject;
use crate::text::count;
use crate::tui::frame::Frame;

/// A diagram with its place in a large automaton. It lays itself out again only when it must.
#[derive(Debug, Default)]
pub struct Diagram {
    /// How many states the view has moved away from the tokens.
    pan: usize,
    scroll: usize,
    cache: Arc<Mutex<Option<Cached>>>,
    prepared_for: Cell<Size>,
    /// Set while the overview takes the drawing's place, to what was last said of it.
    overview: Option<RefCell<String>>,
}

#[derive(Debug)]
struct Cached {
    subject: Subject,
    size: Size,
    is_enlarged: bool,
    centres: Vec<StateId>,
    drawing: Drawing,
}

impl Cached {
    /// Keeps `earlier` if it still fits.
    fn renew(
        earlier: Option<Self>,
        subject: &Subject,
        centres: Vec<StateId>,
        (size, is_enlarged): (Size, bool),
    ) -> Self {
        let mut is_known_too_large = false;
        if let Some(cached) = earlier
            && cached.subject.is_same(subject)
            && (cached.size, cached.is_enlarged) == (size, is_enlarged)
        {
            if cached.drawing.whole || cached.centres == centres {
                return cached;
            }
            is_known_too_large = true;
        }
        let whole =
            if is_known_too_large { None } else { compose::all(subject, size, is_enlarged) };
        let drawing =
            whole.unwrap_or_else(|| compose::compact(subject, &centres, size, is_enlarged));
        Self { subject: subject.clone(), size, is_enlarged, centres, drawing }
    }
}

fn lock(cache: &Mutex<Option<Cached>>) -> MutexGuard<'_, Option<Cached>> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Diagram {
    pub fn draw(&self, subject: &Subject, marks: &Marks, area: Rect, frame: &mut Frame<'_>) {
        if let Some(remark) = &self.overview {
            let centre = self.centres(subject, marks).first().copied().unwrap_or_default();
            let said = overview::draw(subject, marks, centre, area, frame);
            remark.replace(said);
            return;
        }
        let mut cache = lock(&self.cache);
        let cached = Cached::renew(
            cache.take(),
            subject,
            self.centres(subject, marks),
            (area.as_size(), marks.is_enlarged),
        );
        paint::paint(subject, &cached.drawing, marks, self.scroll, area, frame);
        *cache = Some(cached);
    }

    /// Lays it out on another thread, since it is likely to be drawn soon.
    pub fn prepare(&self, subject: &Subject, size: Size) {
        if self.prepared_for.get() == size {
            return;
        }
        self.prepared_for.set(size);
        let cache = self.cache.clone();
        let centres = self.centres(subject, &Marks::default());
        let subject = subject.clone();
        std::thread::spawn(move || {
            let mut cache = lock(&cache);
            *cache = Some(Cached::renew(cache.take(), &subject, centres, (size, false)));
        });
    }

    fn centres(&self, subject: &Subject, marks: &Marks) -> Vec<StateId> {
        let mut centres = marks.centres();
        if centres.is_empty() {
            centres.extend(subject.initial().iter().take(2));
        }
        if self.pan == 0 {
            centres
        } else {
            compose::nearest(subject, &centres, self.pan + 1)
                .split_off(self.pan.min(subject.len().saturating_sub(1)))
        }
    }

    fn peek<T: Default>(&self, look: impl FnOnce(&Cached) -> T) -> T {
        lock(&self.cache).as_ref().map(look).unwrap_or_default()
    }

    /// Whether, as last drawn, there is more to see by panning or scrolling.
    pub fn is_partial(&self) -> bool {
        self.peek(|cached| !cached.drawing.whole || !cached.drawing.listed.is_empty())
    }

    /// What belongs under the diagram: how much is left out, or else a key to its marks.
    pub fn caption(&self, subject: &Subject, marks: &Marks) -> Line<'static> {
        self.remark(subject).unwrap_or_else(|| marks.legend(subject))
    }

    /// How much is left out, if anything is.
    pub fn remark(&self, subject: &Subject) -> Option<Line<'static>> {
        let (whole, folded, shown) =
            self.peek(|Cached { drawing, .. }| (drawing.whole, drawing.is_folded, drawing.shown()));
        let useless = count(subject.len().saturating_sub(shown), "useless state");
        Some(Line::from(match (&self.overview, whole, folded) {
            (Some(remark), ..) => format!(" {} ", remark.borrow()),
            _ if shown == subject.len() => return None,
            (_, false, _) if shown == 0 => " part of one state's arrows ".into(),
            (_, false, _) => format!(" {shown} of {} states ", subject.len()),
            (.., true) => format!(" {useless} left out "),
            _ => format!(" {useless} only listed "),
        }))
    }

    pub fn toggle_overview(&mut self) {
        self.overview = match self.overview {
            Some(_) => None,
            None => Some(RefCell::default()),
        };
    }

    pub fn overview_label(&self) -> &'static str {
        match (&self.overview, self.is_partial()) {
            (Some(_), _) => "diagram",
            (_, true) => "overview",
            _ => "",
        }
    }

    /// Moves the view through all states, the nearest to the tokens first, or else through the list.
    pub fn pan(&mut self, by: isize) {
        if self.peek(|cached| cached.drawing.whole) {
            return self.scroll(by);
        }
        let last = self.peek(|cached| cached.subject.len()).saturating_sub(1);
        self.pan = self.pan.saturating_add_signed(by).min(last);
        self.scroll = 0;
    }

    pub fn scroll(&mut self, by: isize) {
        let last = self.peek(|cached| cached.drawing.hidden());
        self.scroll = self.scroll.saturating_add_signed(by).min(last);
    }

    pub fn recentre(&mut self) {
        self.pan = 0;
        self.scroll = 0;
    }
}
