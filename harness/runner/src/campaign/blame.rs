//! From a small programme on which the decoder differs to its cause and its case.
//!
//! The written cases are the evidence: the one most like the programme that the decoder does not
//! pass gives the clause, or shows that the difference is one that the standard permits.

use ccproof_suite::{Case, Facet, Facets, Marks, Programme};

use super::probe::Symptom;
use super::{Campaign, Cause};
use crate::{RunError, Trial, Trouble};

/// How many of the written cases most like a programme are tried.
const NEAREST: usize = 40;
/// A mark rarer than this says something about a cause; commoner ones are in every stream.
const TELLING: f64 = 1.0;

impl<'a> Campaign<'a> {
    pub(super) fn blame(
        &mut self,
        index: usize,
        small: &Programme,
        symptom: Symptom,
        id: &str,
    ) -> Result<Option<Case>, RunError> {
        let standard = small.channel.standard();
        let marks = Marks::of(small.channel, small.items()).with_channel(small.channel);
        let letter = self.letter(small)?;
        let nearest = self.standards[index].1.nearest(&marks);
        let witness = self.witness(&nearest)?;
        let root = witness.clone().map(|it| self.root(it)).transpose()?;

        let kinship = &self.standards[index].1;
        let shared = |case: &Case| {
            Marks::of_case(case).0.intersection(&marks.0).cloned().collect::<Vec<_>>()
        };
        let telling = |marks: &[String]| marks.iter().any(|mark| kinship.rarity(mark) > TELLING);
        let own: Vec<_> = marks.0.iter().cloned().collect();
        let witness = witness.filter(|(case, _)| telling(&shared(case)) || !telling(&own));
        let suspects = witness.as_ref().map_or(own, |(case, _)| shared(case));
        let rarest =
            suspects.into_iter().max_by(|a, b| kinship.rarity(a).total_cmp(&kinship.rarity(b)));
        let culprit = letter.map(Marks::letter).or(rarest);

        let witness = witness.and(root);
        let like = witness.as_ref().map(|(case, _)| *case);
        let same = |cause: &&mut Cause| {
            let earlier = nearest.iter().find(|case| Some(&case.id) == cause.like.as_ref());
            let alike = earlier.zip(like).is_some_and(|(earlier, like)| {
                earlier.checks.first() == like.checks.first()
                    || cause.case.is_some() && telling(&shared(earlier))
            });
            cause.standard == standard
                && (alike
                    || culprit
                        .as_ref()
                        .map_or(cause.marks.is_empty(), |it| cause.marks.contains(it)))
        };
        if let Some(cause) = self.progress.causes.iter_mut().find(same) {
            cause.marks.extend(culprit.filter(|mark| !cause.marks.contains(mark)));
            return Ok(None);
        }

        let (case, summary) = match witness {
            Some((_, Trial::Lacks(feature))) => {
                (None, format!("lacks the optional feature {feature}"))
            }
            Some((_, Trial::Pass(Some(choice)))) => {
                (None, format!("takes the permitted choice {choice}"))
            }
            _ => match self.plainest_case(small, symptom, id, like.or(nearest.first().copied()))? {
                Some((case, summary)) => (Some(case), summary),
                None => return Ok(None),
            },
        };
        self.progress.causes.push(Cause {
            case: case.as_ref().map(|case| case.id.clone()),
            standard,
            summary,
            like: like.map(|case| case.id.clone()),
            marks: Vec::from_iter(culprit),
        });
        Ok(case)
    }

    /// The one letter or digit, besides the shrinker's filler, that the difference depends on.
    fn letter(&mut self, small: &Programme) -> Result<Option<char>, RunError> {
        let mut letters = small.texts().flat_map(str::chars).filter(|it| *it != 'A');
        let letter = letters.next().filter(char::is_ascii_alphanumeric);
        let Some(letter) = letter.filter(|first| letters.all(|it| it == *first)) else {
            return Ok(None);
        };
        let other = small.respelt(letter, if letter == 'B' { "C" } else { "B" });
        Ok(self.prober.symptom(&other)?.is_none().then_some(letter))
    }

    /// The first of `cases` on which the decoder and the reference part.
    fn witness(&mut self, cases: &[&'a Case]) -> Result<Option<(&'a Case, Trial)>, RunError> {
        for &case in cases.iter().take(NEAREST) {
            if !self.tried.contains_key(case.id.as_str()) {
                self.tried.insert(&case.id, self.prober.try_case(case)?);
            }
            match &self.tried[case.id.as_str()] {
                Trial::Pass(None) | Trial::Trouble(Trouble::Unsupported(_)) => {}
                trial => return Ok(Some((case, trial.clone()))),
            }
        }
        Ok(None)
    }

    /// The simplest case that fails among a witness and those that it builds on.
    fn root(&mut self, witness: (&'a Case, Trial)) -> Result<(&'a Case, Trial), RunError> {
        let needed: Vec<_> = witness.0.needs.iter().filter_map(|id| self.suite.case(id)).collect();
        match self.witness(&needed)? {
            Some(simpler) if Symptom::of(&simpler.1).is_some() => self.root(simpler),
            _ => Ok(witness),
        }
    }

    /// The case that asks for the least and still shows the symptom, with that in words.
    fn plainest_case(
        &mut self,
        small: &Programme,
        symptom: Symptom,
        id: &str,
        like: Option<&Case>,
    ) -> Result<Option<(Case, String)>, RunError> {
        let all = self.prober.profile.observer.facets;
        let facets = all.iter().map(|facet| Facets::from_iter([Facet::Text, facet])).chain([all]);
        for (facets, repeats) in facets.flat_map(|it| [(it, false), (it, true)]) {
            let Some(mut draft) = self.prober.draft(small, id, facets) else { break };
            draft.repeats = repeats;
            if let Some(like) = like {
                (draft.clause, draft.level) = (like.clause.clone(), like.level);
                draft.says = format!(
                    "Found by fuzzing. The clause is that of {}, which is most like it.",
                    like.id
                );
            }
            let Ok(case) = draft.finish() else { continue };
            let trial = self.prober.try_case(&case)?;
            let summary = match &trial {
                Trial::Mismatch(mismatch) => &mismatch.difference,
                Trial::Trouble(
                    Trouble::Crash(cause) | Trouble::Timeout(cause) | Trouble::Nonsense(cause),
                ) => cause,
                _ => continue,
            };
            if Symptom::of(&trial) == Some(symptom) {
                return Ok(Some((case, summary.lines().next().unwrap_or_default().to_owned())));
            }
        }
        Ok(None)
    }
}
