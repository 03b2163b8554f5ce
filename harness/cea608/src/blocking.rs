//! Blocking by content advisory, from a viewer's settings (CTA-608-E F.2, C.20, Annex L).

use ccproof_model::{Events, Place, Record, Settings, Time};

use crate::line::Received;
use crate::service::Service;
use crate::xds::{Flag, Rating, Receiver, System, Value};

/// L.4.1 c.
const TIMEOUT: Time = Time::from_millis(5000);

/// One box of the viewer's grid: a rating with at most one flag.
type Cell = (System, u8, Option<Flag>);

/// Every box that a viewer can tick, with its name in the settings.
fn grid() -> impl Iterator<Item = (Cell, String)> {
    let levels = System::ALL.iter().flat_map(|system| (1..8).map(|level| (*system, level)));
    levels.flat_map(|(system, level)| {
        let flags = [None].into_iter().chain(Flag::ALL.iter().copied().map(Some));
        flags.filter_map(move |flag| {
            let rating = Rating::new(system, level, flag.as_slice()).filter(|r| r.level() > 0)?;
            let prefix = match system {
                System::CanadianEnglish => "en:",
                System::CanadianFrench => "fr:",
                _ => "",
            };
            let name = rating.to_string().replace(" ans ", "").replace("Not Rated", "not-rated");
            Some(((system, level, flag), format!("{prefix}{name}")))
        })
    })
}

/// Ratings that are more and less restrictive forms of each other share a ladder (L.11, L.12).
fn ladder((system, level, _): Cell) -> (System, bool) {
    (system, matches!((system, level), (System::Mpa, 7) | (System::UsTv, 1 | 2)))
}

/// The boxes that one word of a setting covers; with `upwards`, the more restrictive ones too.
fn cells(word: &str, upwards: bool) -> Result<Vec<Cell>, String> {
    let all = grid().map(|(cell, _)| cell);
    if let Ok(flag) = word.parse::<Flag>() {
        return Ok(all.filter(|cell| cell.2 == Some(flag)).collect());
    }
    let (chosen, _) =
        grid().find(|(_, name)| name.eq_ignore_ascii_case(word)).ok_or_else(|| {
            format!("{word:?} is not a rating such as TV-14, TV-PG-V, V, PG-13, en:14+ or fr:13+")
        })?;
    let covers = |cell: &Cell| {
        ladder(*cell) == ladder(chosen)
            && (cell.1 == chosen.1 || upwards && cell.1 > chosen.1)
            && (chosen.2.is_none() || cell.2 == chosen.2)
    };
    Ok(all.filter(covers).collect())
}

#[derive(Clone, Debug, Default)]
pub struct Blocker {
    cells: Vec<Cell>,
    /// The default state of L.3.
    blocks_unrated: bool,
    receiver: Receiver,
    started: bool,
    blocked: bool,
    /// When the rating in force runs out.
    deadline: Option<Time>,
}

impl Blocker {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        let mut blocker = Self::default();
        for (name, block) in [("block", true), ("allow", false)] {
            let list: String = settings.get(name)?.unwrap_or_default();
            for word in list.split(',').map(str::trim).filter(|word| !word.is_empty()) {
                if word.eq_ignore_ascii_case("unrated") {
                    blocker.blocks_unrated = block;
                    continue;
                }
                let named = cells(word, block).map_err(|cause| format!("{name}: {cause}"))?;
                blocker.cells.retain(|cell| !named.contains(cell));
                blocker.cells.extend(named.into_iter().filter(|_| block));
            }
        }
        Ok(blocker)
    }

    /// The settings can block something.
    pub fn is_armed(&self) -> bool {
        self.blocks_unrated || !self.cells.is_empty()
    }

    fn blocks(&self, rating: Rating) -> bool {
        let ticked = |flag| self.cells.contains(&(rating.system(), rating.level(), flag));
        match rating.flags().next() {
            None => ticked(None),
            Some(_) => rating.flags().map(Some).any(ticked),
        }
    }

    fn decide(&mut self, time: Time, reason: &str, rating: Option<Rating>, out: &mut dyn Events) {
        let rated = rating.filter(|rating| rating.level() > 0);
        self.deadline = rated.map(|_| time + TIMEOUT);
        let blocked = rated.map_or(self.blocks_unrated, |rating| self.blocks(rating));
        if std::mem::replace(&mut self.blocked, blocked) == blocked {
            return;
        }
        let mut record = Record::new();
        record.insert("blocked".into(), blocked.into());
        record.insert("reason".into(), reason.into());
        if let Some(rating) = rating {
            record.insert("system".into(), rating.system().name().into());
            record.insert("name".into(), rating.to_string().into());
        }
        out.record(time, record);
    }
}

impl Service for Blocker {
    fn advance(&mut self, time: Time, out: &mut dyn Events) {
        if !std::mem::replace(&mut self.started, true) {
            self.decide(time, "unrated", None, out);
        }
        if let Some(deadline) = self.deadline.filter(|deadline| *deadline <= time) {
            self.decide(deadline, "timeout", None, out);
        }
    }

    fn take(&mut self, at: Place, received: Received, out: &mut dyn Events) {
        if received == Received::Lost {
            self.decide(at.time, "signal-loss", None, out);
        }
        let updates = self.receiver.updates(at, received, out);
        // A composite may hold both a new title and its rating; the later one is what counts.
        let last = updates.iter().rev().find_map(|update| match update.current()? {
            Value::Rating(rating) if rating.level() > 0 => Some(("rating", Some(*rating))),
            Value::Rating(rating) => Some(("unrated", Some(*rating))),
            Value::Description { .. } => None,
            _ => update.new_program.then_some(("new-program", None)),
        });
        if let Some((reason, rating)) = last {
            self.decide(at.time, reason, rating, out);
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.receiver.finish(out);
        if let Some(deadline) = self.deadline {
            self.decide(deadline, "timeout", None, out);
        }
    }
}
