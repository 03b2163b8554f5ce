//! The interpretation layer (8): commands act on a service's eight windows.

use ccproof_model::notation::hex;
use ccproof_model::{Cell, Change, Place, Rule, Time};

use crate::charset::{self, Code};
use crate::command::{Command, WindowAction};
use crate::grid::Slot;
use crate::pane::Pane;
use crate::parameters::{Definition, Pen, WindowAttributes};
use crate::receiver::Receiver;
use crate::report::Report;
use crate::{lint, rules, words};

/// Where a lenient decoder puts text that has no window: a roll-up at the bottom.
const STAND_IN: Definition = Definition {
    visible: true,
    row_lock: true,
    column_lock: true,
    priority: 0,
    relative: true,
    vertical: 99,
    horizontal: 50,
    anchor: 7,
    rows: 4,
    columns: 32,
    window_style: 2,
    pen_style: 1,
};

/// Text before a service's first DefineWindow is the end of a caption that was joined late, and
/// may never have been meant to be seen. It is taken as meant if no window comes in this time.
const JOINING: Time = Time::from_millis(2000);

#[derive(Default)]
pub struct Windows {
    pub receiver: Receiver,
    panes: [Option<Pane>; 8],
    /// There is no current window while this one is undefined.
    current: u8,
    /// The windows that the stream never defined, as a map.
    stand_ins: u8,
    births: u64,
    /// A window has been defined, or the wait for one is over.
    joined: bool,
    /// Where text started to arrive before that.
    early_text: Option<Place>,
    /// What the present run of text has been reported for.
    reported: Option<&'static Rule>,
    /// A window has been shown or hidden with an effect, so transitions are worth looking for.
    has_effects: bool,
    /// The screen may differ from the one last built.
    pub dirty: bool,
    /// A caption has appeared, gone or moved on a line since the last screen was reported.
    pub cut: bool,
}

impl Windows {
    pub fn new(receiver: Receiver) -> Self {
        Self { receiver, ..Self::default() }
    }

    pub fn defined(&self) -> impl Iterator<Item = (u8, &Pane)> {
        (0..).zip(&self.panes).filter_map(|(id, pane)| Some((id, pane.as_ref()?)))
    }

    pub fn reset(&mut self) {
        self.apply(WindowAction::Delete, 0xFF, Time::ZERO);
        self.reported = None;
    }

    #[inline]
    pub fn is_in_transition(&self) -> bool {
        self.transitions_end().is_some()
    }

    /// The first end of a fade or a wipe.
    #[inline]
    fn transitions_end(&self) -> Option<Time> {
        let ends = || self.panes.iter().flatten().filter_map(Pane::transition_ends).min();
        self.has_effects.then(ends).flatten()
    }

    /// When something will next happen without any command.
    #[inline]
    pub fn next_timer(&self) -> Option<Time> {
        let joined = self.early_text.map(|at| at.time + JOINING);
        self.transitions_end().into_iter().chain(joined).min()
    }

    pub fn expire(&mut self, report: &mut Report<'_>) {
        let now = report.at.time;
        if self.early_text.is_some_and(|at| at.time + JOINING <= now) {
            self.join(!self.receiver.lenient, report);
            self.apply(WindowAction::Display, self.stand_ins, now);
        }
        for pane in self.panes.iter_mut().flatten() {
            if pane.transition_ends().is_some_and(|ends| ends <= now) {
                pane.end_transition();
                self.dirty = true;
                self.cut |= !pane.is_visible();
            }
        }
    }

    /// Stops waiting for the service's first window.
    fn join(&mut self, cost_text: bool, report: &mut Report<'_>) {
        self.joined = true;
        if let Some(at) = self.early_text.take() {
            let mut report = Report { at, service: report.service, out: report.out };
            report.add_costly(rules::NO_WINDOW, "text comes before any DefineWindow", cost_text);
        }
    }

    pub fn execute(&mut self, command: Command, report: &mut Report<'_>) {
        if self.completes_line(command)
            && let Some(pane) = &mut self.panes[usize::from(self.current)]
        {
            pane.complete_line();
        }
        match command {
            Command::Character(code) => self.write_character(code, report),
            Command::TransparentSpace { breaking } => {
                self.write(Slot::Transparent { breaking }, report)
            }
            Command::SetCurrentWindow(id) => {
                self.select(id);
                if self.panes[usize::from(id)].is_none() {
                    report.add(rules::UNDEFINED_WINDOW, format!("CW{id}"));
                }
            }
            Command::DefineWindow(id, definition) => self.define(id, definition, report),
            // Before the first DefineWindow there are only stand-ins, which must stay hidden.
            Command::Windows(..) if !self.joined => {}
            Command::Windows(action, map) => self.apply(action, map, report.at.time),
            // The input buffer sees to the last three.
            Command::Null
            | Command::EndOfText
            | Command::Delay(_)
            | Command::DelayCancel
            | Command::Reset => {}
            _ => self.direct(command, report),
        }
    }

    /// Is a row completion indicator (9.10.1). The pane judges SetPenLocation.
    fn completes_line(&self, command: Command) -> bool {
        match command {
            Command::Null
            | Command::Backspace
            | Command::SetPenAttributes(_)
            | Command::SetPenColor(_)
            | Command::SetPenLocation { .. } => false,
            Command::DefineWindow(id, definition) => {
                id != self.current || !self.repeats(id, definition)
            }
            _ => !command.is_text(),
        }
    }

    fn repeats(&self, id: u8, definition: Definition) -> bool {
        self.panes[usize::from(id)].as_ref().is_some_and(|pane| pane.definition == definition)
    }

    fn select(&mut self, id: u8) {
        (self.current, self.reported) = (id, None);
    }

    fn touch(&mut self, on_show: bool, change: Change) {
        self.dirty |= on_show;
        self.cut |= on_show && change == Change::Cut;
    }

    /// Runs a command that acts on the current window.
    fn direct(&mut self, command: Command, report: &mut Report<'_>) {
        let Some(pane) = &mut self.panes[usize::from(self.current)] else {
            if self.reported.is_none() {
                report.add(rules::NO_WINDOW, format!("{} is ignored", words::write(command)));
            }
            return;
        };
        let mut change = Change::Edit;
        match command {
            Command::SetPenAttributes(attributes) => {
                return pane.set_pen(Pen { attributes, ..pane.pen }, &self.receiver);
            }
            Command::SetPenColor(color) => {
                return pane.set_pen(Pen { color, ..pane.pen }, &self.receiver);
            }
            Command::SetPenLocation { row, column } => {
                self.reported = None;
                return pane.set_location(row, column);
            }
            Command::SetWindowAttributes(sent) => {
                change = restyle(pane, sent, &self.receiver, report)
            }
            Command::Backspace => pane.backspace(),
            _ => {
                match command {
                    Command::FormFeed => pane.form_feed(),
                    Command::HorizontalCarriageReturn => pane.restart_line(),
                    _ => pane.carriage_return(),
                }
                (self.reported, change) = (None, Change::Cut);
            }
        }
        let on_show = pane.is_on_show();
        self.touch(on_show, change);
    }

    #[inline]
    pub fn write_character(&mut self, code: Code, report: &mut Report<'_>) {
        let character = match (code.character(self.receiver.wide_set), code) {
            (Some(character), Code::Extended(_)) if self.receiver.substitutes => {
                charset::substitute(character).unwrap_or(character)
            }
            (Some(character), _) => character,
            (None, _) => {
                let bytes = Command::Character(code).encode();
                report.add(rules::UNASSIGNED_CHARACTER, format!("<{}>", hex(&bytes)));
                charset::UNSUPPORTED
            }
        };
        let Some(pane) = &mut self.panes[usize::from(self.current)] else {
            let style = self.receiver.style(Pen::default().style());
            return self.write(Slot::Filled(Cell { character, style }), report);
        };
        let slot = Slot::Filled(Cell { character, style: pane.style });
        if self.joined && !self.receiver.hides(pane.pen.attributes.tag) && pane.type_on(slot) {
            self.dirty |= pane.is_on_show();
        } else {
            self.write(slot, report);
        }
    }

    fn write(&mut self, slot: Slot, report: &mut Report<'_>) {
        let (id, lenient) = (self.current, self.receiver.lenient);
        let inked = slot.cell().filter(|cell| !cell.is_blank());
        let mut fault = None;
        let entry = &mut self.panes[usize::from(id)];
        if entry.is_none() {
            fault = Some(rules::NO_WINDOW);
            if lenient && inked.is_some() {
                let definition = Definition { visible: self.joined, ..STAND_IN };
                *entry = Some(Pane::new(definition, self.births, &self.receiver));
                self.stand_ins |= 1 << id;
                self.cut = true;
            }
        }
        if let Some(pane) =
            entry.as_mut().filter(|pane| !self.receiver.hides(pane.pen.attributes.tag))
        {
            let change = pane.write(slot, false).or_else(|| {
                fault = Some(rules::TEXT_OUTSIDE);
                lenient.then(|| pane.write(slot, true)).flatten()
            });
            let on_show = pane.is_on_show();
            self.touch(on_show && change.is_some(), change.unwrap_or(Change::Edit));
        }
        if inked.is_some() && !self.joined {
            self.early_text.get_or_insert(report.at);
            self.reported = Some(rules::NO_WINDOW);
        } else if let (Some(rule), Some(cell)) = (fault, inked)
            && self.reported.replace(rule) != Some(rule)
        {
            let detail = format!("the text from {:?} on, for window {id}", cell.character);
            report.add_costly(rule, detail, !lenient);
        }
    }

    fn define(&mut self, id: u8, definition: Definition, report: &mut Report<'_>) {
        self.join(false, report);
        self.apply(WindowAction::Delete, self.stand_ins, report.at.time);
        self.select(id);
        if self.repeats(id, definition) {
            return;
        }
        lint::window(id, &definition, &self.receiver, report);
        let Some(pane) = &mut self.panes[usize::from(id)] else {
            self.births += 1;
            self.panes[usize::from(id)] = Some(Pane::new(definition, self.births, &self.receiver));
            return self.touch(definition.visible, Change::Cut);
        };
        let was_on_show = pane.is_on_show();
        let mut change =
            if pane.is_visible() == definition.visible { Change::Edit } else { Change::Cut };
        if pane.reshape(definition, &self.receiver) {
            report.add(
                rules::TEXT_CROPPED,
                words::write(Command::DefineWindow(id, definition)).to_string(),
            );
            change = Change::Cut;
        }
        if definition.window_style != 0 {
            let style = WindowAttributes::predefined(definition.window_style);
            change = change.max(restyle(pane, style, &self.receiver, report));
        }
        pane.set_visible(definition.visible, report.at.time);
        self.has_effects |= pane.transition_ends().is_some();
        self.touch(was_on_show || definition.visible, change);
    }

    fn apply(&mut self, action: WindowAction, map: u8, now: Time) {
        for id in (0..8).filter(|id| map >> id & 1 == 1) {
            let Some(pane) = &mut self.panes[id] else { continue };
            let (visible, on_show) = (pane.is_visible(), pane.is_on_show());
            let changes = match action {
                WindowAction::Clear => {
                    pane.clear();
                    on_show
                }
                WindowAction::Delete => {
                    self.panes[id] = None;
                    self.stand_ins &= !(1 << id);
                    on_show
                }
                WindowAction::Display | WindowAction::Hide | WindowAction::Toggle => {
                    let show = action == WindowAction::Display
                        || action == WindowAction::Toggle && !visible;
                    pane.set_visible(show, now);
                    self.has_effects |= pane.transition_ends().is_some();
                    // A window that fades off is cut when it has gone.
                    self.dirty |= show != visible;
                    pane.is_on_show() != on_show
                }
            };
            self.touch(changes, Change::Cut);
        }
    }
}

/// Sets a window's attributes. A new justification clears the window (9.10.1).
fn restyle(
    pane: &mut Pane,
    sent: WindowAttributes,
    receiver: &Receiver,
    report: &mut Report<'_>,
) -> Change {
    let old = std::mem::replace(&mut pane.attributes, receiver.window(sent));
    if old.justify == pane.attributes.justify {
        return Change::Edit;
    }
    if pane.unseen && pane.grid.has_text() {
        let detail = format!("{} becomes {}", old.justify, sent.justify);
        report.add_costly(rules::JUSTIFY_CLEARS, detail, !receiver.lenient);
        if receiver.lenient {
            return Change::Edit;
        }
    }
    pane.clear();
    Change::Cut
}
