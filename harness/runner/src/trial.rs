//! One decoder on one case.

use ccproof_model::{Transcript, Unit};
use ccproof_suite::{Case, Judgement, Mismatch, Observer, Stream, judge};

use crate::{Delivery, Profile, Session, Trouble};

#[derive(Clone, Debug, PartialEq)]
pub enum Trial {
    /// With the permitted choice that the decoder showed, if not the reference's.
    Pass(Option<String>),
    Mismatch(Box<Mismatch>),
    /// It did not pass, but the case relies on this optional feature.
    Lacks(String),
    Trouble(Trouble),
}

/// Takes no notice of the cases that this one builds on.
pub fn try_case(
    case: &Case,
    stream: &Stream,
    profile: &Profile,
    session: &mut dyn Session,
) -> Trial {
    let unsupported = |reason| Trial::Trouble(Trouble::Unsupported(reason));
    let delivery =
        match profile.excuse(case).map_or_else(|| Delivery::of(case, stream, profile), Err) {
            Ok(delivery) => delivery,
            Err(reason) => return unsupported(reason),
        };
    let answer = match session.answer(case, &delivery) {
        Ok(answer) => answer,
        Err(trouble) => return Trial::Trouble(trouble),
    };
    match judge(case, stream, profile.observer_of(case.channel.standard()), &answer) {
        Judgement::Unobservable(reason) => unsupported(reason),
        Judgement::Pass(choice) => match missed_rule(case, &answer).filter(|_| profile.finds) {
            Some(reason) => Trial::Trouble(Trouble::Nonsense(reason)),
            None => Trial::Pass(choice),
        },
        Judgement::Fail(mismatch) => match unfairness(case, stream, profile, &delivery) {
            Some(reason) => unsupported(reason),
            None => profile
                .undeclared_feature(case)
                .cloned()
                .map_or(Trial::Mismatch(mismatch), Trial::Lacks),
        },
    }
}

fn missed_rule(case: &Case, answer: &Transcript) -> Option<String> {
    let mut found: Vec<_> = answer.findings.iter().map(|finding| finding.rule.id).collect();
    found.sort_unstable();
    found.dedup();
    if case.is_clean() {
        return (!found.is_empty()).then(|| format!("the stream trips [{}]", found.join(", ")));
    }
    let missed = case.finds.iter().find(|id| !found.contains(&id.as_str()))?;
    Some(format!("the stream does not trip {missed}; it trips [{}]", found.join(", ")))
}

/// Why a right decoder would have failed too: the form in which it was given the stream, or the
/// receiver's options that it declares, keep the reference from passing.
fn unfairness(
    case: &Case,
    stream: &Stream,
    profile: &Profile,
    delivery: &Delivery<'_>,
) -> Option<String> {
    if profile.finds {
        return None;
    }
    let passes = |units: &[Unit<'_>], settings, observer| {
        let answer =
            ccproof_reference::transcribe(units, case.channel, settings).unwrap_or_default();
        matches!(judge(case, stream, observer, &answer), Judgement::Pass(_))
    };
    if !passes(&stream.units, &case.settings, Observer::complete()) {
        return None;
    }
    let delivered = delivery.units().map(|(units, _)| units).unwrap_or_default();
    if !passes(&delivered, &case.settings, Observer::complete()) {
        return Some(
            "the decoder's input format cannot carry this stream as it was written".into(),
        );
    }
    let mut settings = profile.receiver.clone();
    settings.0.extend(case.settings.0.clone());
    let observer = Observer { colors: profile.observer.colors, ..Observer::complete() };
    (!passes(&delivered, &settings, observer))
        .then(|| "the receiver's options that the decoder declares call for another screen".into())
}
