//! From the text of a `.case` file to cases.

use ccproof_model::notation::{self, Token};
use ccproof_model::{Channel, FrameRate, Settings};

use super::{Carrier, Case, CaseError, Checkpoint, Choice, Expected, Line};
use crate::{Facet, Facets, Level};

/// Ids become file names.
const MAX_ID: usize = 200;

/// A line with its continuations, and without its comment if it is free text.
struct Statement<'a> {
    number: usize,
    keyword: &'a str,
    /// What follows the keyword, then each continuation.
    parts: Vec<&'a str>,
}

impl Statement<'_> {
    fn tokens(&self) -> Result<Vec<Token>, String> {
        let parts = self.parts.iter().map(|part| notation::tokens(part));
        Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn words(&self) -> Result<Vec<String>, String> {
        let word = |token| match token {
            Token::Word(word) => Ok(match word.value {
                Some(value) => format!("{}={value}", word.name),
                None => word.name,
            }),
            _ => Err(format!("`{}` takes plain words", self.keyword)),
        };
        self.tokens()?.into_iter().map(word).collect()
    }

    fn one_word(&self) -> Result<String, String> {
        let words = <[String; 1]>::try_from(self.words()?);
        words.map(|[word]| word).map_err(|_| format!("`{}` takes one word", self.keyword))
    }

    fn prose(&self) -> String {
        self.parts.iter().map(|part| part.trim()).collect::<Vec<_>>().join(" ")
    }
}

/// `file` is for error messages.
pub fn parse_cases(file: &str, text: &str) -> Result<Vec<Case>, CaseError> {
    let error = |number, cause| CaseError { file: file.to_owned(), number: Some(number), cause };
    let lines: Vec<&str> = text.lines().collect();
    let mut statements: Vec<Statement<'_>> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let line = line.trim();
        match (line.strip_prefix('+'), statements.last_mut()) {
            _ if line.is_empty() || line.starts_with('#') => {}
            (Some(more), Some(statement)) => statement.parts.push(more),
            _ => {
                let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
                statements.push(Statement { number: index + 1, keyword, parts: vec![rest] });
            }
        }
    }

    let mut cases = Vec::new();
    for group in statements.chunk_by(|_, next| next.keyword != "case") {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        if first.keyword != "case" {
            let stray = group.iter().find_map(|line| Some((line.number, version(line).err()?)));
            if let Some((number, cause)) = stray {
                return Err(error(number, cause));
            }
            continue;
        }
        let mut builder = Builder::new(file, first).map_err(|cause| error(first.number, cause))?;
        // A checkpoint's meaning depends on the channel, wherever its line stands.
        let (body, header): (Vec<_>, Vec<_>) = group[1..]
            .iter()
            .partition(|line| line.keyword.starts_with('@') || line.keyword == "or");
        for statement in header.into_iter().chain(body) {
            builder.add(statement).map_err(|cause| builder.case.error(statement.number, cause))?;
        }
        builder.validate().map_err(|cause| builder.case.error(first.number, cause))?;
        builder.case.source =
            lines[first.number - 1..last.number + last.parts.len() - 1].join("\n");
        cases.push(builder.case);
    }
    Ok(cases)
}

fn version(statement: &Statement<'_>) -> Result<(), String> {
    if statement.keyword != "version" {
        return Err(format!("`{}` comes before the first `case` line", statement.keyword));
    }
    match statement.one_word()?.as_str() {
        "1" => Ok(()),
        other => Err(format!("version {other} of the case language needs a newer ccproof")),
    }
}

pub fn is_case_id(id: &str) -> bool {
    ["608.", "708.", "arib."].iter().any(|prefix| id.starts_with(prefix))
        && id.len() <= MAX_ID
        && id.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '.' | '-'))
}

struct Builder {
    case: Case,
    has_channel: bool,
    frame: u64,
}

impl Builder {
    fn new(file: &str, statement: &Statement<'_>) -> Result<Self, String> {
        let id = statement.one_word()?;
        if !is_case_id(&id) {
            return Err(format!(
                "{id:?} is not a case id: start with 608., 708. or arib., and use up to \
                 {MAX_ID} of a-z, 0-9, . and -"
            ));
        }
        let case = Case {
            id,
            says: String::new(),
            checks: Vec::new(),
            clause: String::new(),
            level: Level::Shall,
            rule: String::new(),
            needs: Vec::new(),
            channel: Channel::Caption(1),
            rate: FrameRate::default(),
            observes: Facets::default(),
            features: Vec::new(),
            permits: Vec::new(),
            settings: Settings::default(),
            carrier: None,
            finds: Vec::new(),
            lines: Vec::new(),
            checkpoints: Vec::new(),
            file: file.to_owned(),
            number: statement.number,
            source: String::new(),
        };
        Ok(Self { case, has_channel: false, frame: 0 })
    }

    fn add(&mut self, statement: &Statement<'_>) -> Result<(), String> {
        let case = &mut self.case;
        match statement.keyword {
            "says" => case.says = statement.prose(),
            "checks" => match &statement.words()?[..] {
                [clause, level] if clause.contains(':') => {
                    (case.clause, case.level) = (clause.clone(), level.parse()?);
                }
                ids => case.checks.extend_from_slice(ids),
            },
            "needs" => case.needs.extend(statement.words()?),
            "channel" => (case.channel, self.has_channel) = (statement.one_word()?.parse()?, true),
            "rate" => case.rate = statement.one_word()?.parse()?,
            "observes" => {
                for word in statement.words()? {
                    case.observes = case.observes.with(word.parse::<Facet>()?);
                }
            }
            "feature" => case.features.extend(statement.words()?),
            "permits" => {
                let prose = statement.prose();
                let (name, why) = prose.split_once(char::is_whitespace).unwrap_or((&prose, ""));
                case.permits.push(Choice { name: name.to_owned(), why: why.trim().to_owned() });
            }
            "setting" => case.settings.0.extend(Settings::from_iter(statement.words()?).0),
            "carrier" => {
                let words = statement.words()?;
                let (format, options) = words.split_first().ok_or("`carrier` takes a format")?;
                case.carrier =
                    Some(Carrier { format: format.parse()?, options: options.iter().collect() });
            }
            "finds" => case.finds.extend(statement.words()?),
            "version" => version(statement)?,
            "or" => self.alternative(statement)?,
            keyword => match keyword.strip_prefix('@') {
                Some(frame) => self.step(frame, statement)?,
                None => return Err(format!("`{keyword}` is not a header, `@FRAME`, `or` or `+`")),
            },
        }
        Ok(())
    }

    fn step(&mut self, written: &str, statement: &Statement<'_>) -> Result<(), String> {
        let count: u64 = written.parse().map_err(|_| format!("`@{written}` is not a frame"))?;
        let frame = if written.starts_with('+') { self.frame.saturating_add(count) } else { count };
        if frame < self.frame {
            return Err(format!("frame {frame} comes after frame {}", self.frame));
        }
        self.frame = frame;
        let (number, channel) = (statement.number, self.case.channel);
        let mut tokens = statement.tokens()?;
        let mut lead = |name: &str| match tokens.first() {
            Some(Token::Word(word)) if word.name == name => {
                let value = word.value.clone().unwrap_or_default();
                tokens.remove(0);
                Some(value)
            }
            _ => None,
        };
        let early = lead("now").is_some();
        if lead("expect").is_none() {
            if early {
                return Err("`now` belongs to `expect`".into());
            }
            self.case.lines.push(Line { frame, number, items: notation::items(tokens, channel)? });
            return Ok(());
        }
        let (first, point, second) = (lead("now"), lead("point"), lead("now"));
        let now = early || first.or(second).is_some();
        let expected = Expected::parse(tokens, channel)?;
        self.case.observes = expected.facets().fold(self.case.observes, Facets::with);
        let alternatives = Vec::new();
        self.case.checkpoints.push(Checkpoint {
            frame,
            number,
            now,
            point,
            expected,
            alternatives,
        });
        Ok(())
    }

    fn alternative(&mut self, statement: &Statement<'_>) -> Result<(), String> {
        let mut tokens = statement.tokens()?.into_iter();
        let name = match tokens.next() {
            Some(Token::Word(word)) if self.case.permits.iter().any(|it| it.name == word.name) => {
                word.name
            }
            _ => return Err("`or` starts with a name from a `permits` line".into()),
        };
        let expected = Expected::parse(tokens.collect(), self.case.channel)?;
        let checkpoint = self.case.checkpoints.last_mut().ok_or("`or` follows no checkpoint")?;
        if checkpoint.alternatives.iter().any(|(earlier, _)| *earlier == name) {
            return Err(format!("this checkpoint already has an `or {name}`"));
        }
        checkpoint.alternatives.push((name, expected));
        Ok(())
    }

    fn validate(&self) -> Result<(), String> {
        let case = &self.case;
        if !self.has_channel {
            return Err("it has no `channel` line".into());
        }
        if case.checks.is_empty() && case.clause.is_empty() {
            return Err("it has no `checks` line".into());
        }
        if case.checkpoints.is_empty() && !case.finds.is_empty() {
            return Ok(());
        }
        for choice in case.choices() {
            if !case.checkpoints.iter().any(|point| point.under(choice).is_positive()) {
                let under = choice.map(|name| format!(" under `{name}`")).unwrap_or_default();
                return Err(format!("a decoder that shows nothing would pass{under}"));
            }
            let mut alternatives = case.checkpoints.iter().flat_map(|point| &point.alternatives);
            if let Some(name) = choice.filter(|name| !alternatives.any(|(or, _)| or == name)) {
                return Err(format!("it permits `{name}` but has no `or {name}`"));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    const HEADER: &str = "case 608.x\nchecks 608:C.7 should\nchannel CC1\n";

    #[test]
    fn relative_frames_and_continuations_join_up() {
        let text = format!(
            "version 1\n{HEADER}@5 RCL # first\n+ \"A\" EOC\n@+25 expect 15:1 \"{{italic}}A\"\n"
        );
        let case = &parse_cases("x.case", &text).unwrap()[0];
        assert_eq!((case.lines[0].frame, case.lines[0].items.len()), (5, 3));
        assert_eq!(case.checkpoints[0].frame, 30);
        assert_eq!(case.observes.iter().collect::<Vec<_>>(), [Facet::Italic]);
        assert_eq!(case.level, Level::Should);
    }

    #[rstest]
    #[case("@30 expect blank", "x.case:1: case 608.x: a decoder that shows nothing would pass")]
    #[case("@30 EOC\n@20 EDM", "x.case:5: case 608.x: frame 20 comes after frame 30")]
    #[case("@30 expect \"A\"\nor other blank", "x.case:5: case 608.x: `or` starts with a name")]
    #[case("permits p why\n@30 expect \"A\"\nor p any", "x.case:1: case 608.x: a decoder that")]
    #[case("@30 expect \"{red}A\"", "x.case:4: case 608.x: `red` is not an attribute")]
    #[case("version 2", "x.case:4: case 608.x: version 2 of the case language needs a newer")]
    fn errors_name_the_file_the_line_and_the_cause(#[case] body: &str, #[case] message: &str) {
        let error = parse_cases("x.case", &format!("{HEADER}{body}")).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
