//! Decoders that are Rust values: the reference, and those that a test builds.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ccproof_model::{Channel, Decoder, Settings, Transcript};
use ccproof_reference::Checker;
use ccproof_reference::carriage::Format;
use ccproof_suite::Case;

use crate::{Delivery, Profile, Session, Subject, Trouble};

pub struct InProcess<F> {
    pub profile: Profile,
    /// Gives a fresh decoder, or says why the case is unsupported.
    pub make: F,
}

pub fn reference() -> impl Subject {
    let profile = Profile {
        version: Some(env!("CARGO_PKG_VERSION").into()),
        formats: Format::ALL.to_vec(),
        finds: true,
        ..Profile::complete("reference")
    };
    InProcess { profile, make: ccproof_reference::decoder }
}

impl<F: Fn(Channel, &Settings) -> Result<Box<dyn Decoder>, String> + Sync> Subject
    for InProcess<F>
{
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn session(&self) -> Box<dyn Session + '_> {
        Box::new(self)
    }
}

impl<F: Fn(Channel, &Settings) -> Result<Box<dyn Decoder>, String>> Session for &InProcess<F> {
    fn answer(&mut self, case: &Case, delivery: &Delivery<'_>) -> Result<Transcript, Trouble> {
        let read = delivery.units();
        let (units, findings) = read.map_err(|error| Trouble::Crash(error.to_string()))?;
        let decode = || {
            let mut decoder =
                (self.make)(case.channel, &case.settings).map_err(Trouble::Unsupported)?;
            Ok(Transcript::of(&mut *decoder, &units))
        };
        let mut transcript = catch_panic(decode)?;
        if self.profile.finds && !case.finds.is_empty() {
            let frame_based = case.carrier.as_ref().is_none_or(|it| it.format.is_frame_based());
            let mut checker = Checker::new(&case.settings, frame_based);
            units.iter().for_each(|unit| checker.push(unit, &mut transcript));
            checker.finish(&mut transcript);
            transcript.findings.extend(findings);
        }
        Ok(transcript)
    }
}

/// Turns a decoder's panic into a crash.
pub fn catch_panic<T>(decode: impl FnOnce() -> Result<T, Trouble>) -> Result<T, Trouble> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|panic| {
        let literal = panic.downcast_ref::<&str>().copied();
        let message = literal.or(panic.downcast_ref::<String>().map(String::as_str));
        Err(Trouble::Crash(format!("it panicked: {}", message.unwrap_or("no message"))))
    })
}
