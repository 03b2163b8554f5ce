//! Every finding on every line 21 channel, in one pass.

use std::collections::{BTreeMap, BTreeSet};

use ccproof_model::{
    Change, Channel, Events, Field, Finding, Findings, Record, Screen, Settings, Time, Unit,
};

use crate::article::ArticleReader;
use crate::code::Code;
use crate::conduct::Conduct;
use crate::line::{Line, Received};
use crate::service::Service;
use crate::terminal::Terminal;
use crate::url::UrlReader;
use crate::xds::{Language, Receiver, Value};

/// Runs all the decoders, and checks the rules that bind only streams and encoders.
pub struct Checker {
    lines: [Line; 2],
    /// For each field, its two caption and two Text channels.
    terminals: [[Terminal; 4]; 2],
    xds: Receiver,
    urls: UrlReader,
    articles: [ArticleReader; 4],
    conduct: Conduct,
    carried: BTreeSet<Channel>,
    languages: BTreeMap<Channel, Language>,
}

/// Notes that a channel gave a record, and passes findings on.
struct Tally<'a>(Channel, &'a mut BTreeSet<Channel>, &'a mut dyn Findings);

impl Findings for Tally<'_> {
    fn finding(&mut self, finding: Finding) {
        self.2.finding(finding);
    }
}

impl Events for Tally<'_> {
    fn screen(&mut self, _: Time, _: Change, _: &Screen) {}

    fn record(&mut self, _: Time, _: Record) {
        self.1.insert(self.0);
    }
}

impl Checker {
    /// Reads only `lenient`.
    pub fn new(settings: &Settings) -> Self {
        let lenient = settings.flag("lenient");
        let terminals = [1, 3].map(|first| {
            let (caption, text) = (Channel::Caption, Channel::Text);
            [caption(first), caption(first + 1), text(first), text(first + 1)]
                .map(|channel| Terminal::new(channel, lenient))
        });
        Self {
            lines: [Field::One, Field::Two].map(|field| Line::new(field, lenient)),
            terminals,
            xds: Receiver::default(),
            urls: UrlReader::default(),
            articles: ArticleReader::all(),
            conduct: Conduct::default(),
            carried: BTreeSet::new(),
            languages: BTreeMap::new(),
        }
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        let at = unit.at;
        self.lines.iter_mut().for_each(|line| _ = line.catch_up(at.time));
        for &triplet in unit.triplets() {
            let Some(field) = triplet.field() else { continue };
            let received = self.lines[field as usize].receive(at, unit.rate, triplet, out);
            self.conduct.pair(at, field, triplet, received, out);
            if received == Received::Nothing {
                continue;
            }
            for terminal in &mut self.terminals[field as usize] {
                terminal.take(at, received, out);
            }
            self.articles.take(at, received, &mut Tally(Channel::Article, &mut self.carried, out));
            if field == Field::One {
                self.urls.take(at, received, &mut Tally(Channel::Url, &mut self.carried, out));
                if self.urls.is_within_url() && received.channel() == Some(Channel::Text(2)) {
                    self.conduct.url_pair(at, out);
                }
            } else {
                for update in self.xds.updates(at, received, out) {
                    self.carried.insert(Channel::Xds);
                    self.conduct.xds(at, &update, out);
                    if let Some(Value::CaptionServices { services }) = update.current() {
                        self.languages
                            .extend(services.iter().map(|one| (one.service, one.language)));
                    }
                }
            }
            let inked = match received {
                Received::Characters(_, bytes) => bytes.iter().any(|byte| *byte > b' '),
                Received::Code { code, .. } => matches!(code, Code::Special(_) | Code::Extended(_)),
                _ => false,
            };
            self.carried.extend(received.channel().filter(|_| inked));
        }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        self.conduct.finish(out);
        self.terminals.iter_mut().flatten().for_each(|terminal| terminal.finish(out));
        self.xds.finish(&mut Tally(Channel::Xds, &mut self.carried, out));
        self.urls.finish(&mut Tally(Channel::Url, &mut self.carried, out));
        self.articles.finish(&mut Tally(Channel::Article, &mut self.carried, out));
    }

    /// Those that carried text or records, each with its language if XDS names one.
    pub fn channels(&self) -> Vec<(Channel, Option<String>)> {
        let language = |channel| self.languages.get(channel)?.code().map(str::to_owned);
        self.carried.iter().map(|channel| (*channel, language(channel))).collect()
    }
}
