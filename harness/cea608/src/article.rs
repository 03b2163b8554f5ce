//! Enhanced Text articles (CTA-608-E G.2).

use std::collections::VecDeque;

use ccproof_model::notation::{Item, Quoted};
use ccproof_model::{Channel, Events, Findings, Place, Rule, Time};
use serde::Serialize;

use crate::code::{Code, Control, Marker, Preamble};
use crate::line::Received;
use crate::memory::{COLUMNS, Content, ROWS};
use crate::rules;
use crate::service::{Service, record};
use crate::terminal::Terminal;

const MAX_NAME: usize = 32;
const MAX_PAGES: usize = 16;

/// How many articles each service stores.
const MAX_STORED: usize = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Article {
    pub name: String,
    /// Replaces all that is stored under the name.
    pub cleared: bool,
    /// Each a list of rows.
    pub pages: Vec<Vec<String>>,
}

impl Article {
    /// The transmission of G.2.5, in the notation of cases.
    pub fn items(&self) -> Result<Vec<Item>, String> {
        let mut rows = self.pages.iter().flatten();
        if self.name.chars().count() > MAX_NAME
            || self.pages.len() > MAX_PAGES
            || self.pages.iter().any(|page| page.len() > ROWS)
            || rows.any(|row| row.chars().count() > COLUMNS)
        {
            return Err(
                "an article has a name of 32 characters, and 16 pages of 15 rows of 32".into()
            );
        }
        let item = |code: Code| Item::from(code.command());
        let (marker, new_row) =
            (|which| item(Code::Article(which)), item(Control::CarriageReturn.into()));
        let mut items = vec![
            item(Control::ResumeTextDisplay.into()),
            marker(Marker::NameStart),
            new_row.clone(),
            Item::Text(self.name.clone()),
            marker(if self.cleared { Marker::Clear } else { Marker::NameEnd }),
            new_row.clone(),
        ];
        for (number, page) in (1..).zip(&self.pages) {
            items.extend((number > 1).then(|| marker(Marker::Page(number))));
            for (row, text) in (1..).zip(page) {
                let pac = Code::Pac { row, preamble: Preamble::Indent(0), underline: false };
                items.extend([item(pac), Item::Text(text.clone()), new_row.clone()]);
            }
        }
        items.push(marker(Marker::End));
        Ok(items)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// Between articles, where Text is of the old style.
    Outside,
    Name,
    /// After the name or a page code, where a Carriage Return only leads up to row 1.
    Top,
    Body,
}

/// Collects the articles of one Text service.
#[derive(Clone, Debug)]
pub struct ArticleReader {
    channel: Channel,
    /// Edits the row in hand, in its own top row.
    editor: Terminal,
    stage: Stage,
    article: Article,
    /// Rows since the top of page 1.
    position: usize,
    overflowed: bool,
    stored: VecDeque<Article>,
    at: Place,
}

impl ArticleReader {
    /// One for each of T1-T4. Rows are edited leniently, so that a name's true length is known.
    pub fn all() -> [Self; 4] {
        [1, 2, 3, 4].map(Channel::Text).map(|channel| Self {
            channel,
            editor: Terminal::new(channel, true),
            stage: Stage::Outside,
            article: Article::default(),
            position: 0,
            overflowed: false,
            stored: VecDeque::new(),
            at: Place::default(),
        })
    }

    fn report(&self, rule: &'static Rule, why: &str, out: &mut dyn Findings) {
        let detail = format!("{} in {}: {why}", Quoted(&self.article.name), self.channel);
        out.finding(rule.at(self.at, detail).on(Channel::Article));
    }

    /// Empties the editor, and gives its row if anything was written there.
    fn take_row(&mut self) -> Option<String> {
        let slots = &self.editor.displayed().rows[0];
        let characters = slots.iter().map(|slot| match slot.content {
            Content::Character(character) => character,
            _ => ' ',
        });
        let row = (!slots.is_empty()).then(|| characters.collect::<String>().trim_end().to_owned());
        self.editor = Terminal::new(self.channel, true);
        row
    }

    fn store_row(&mut self, out: &mut dyn Findings) {
        let Some(text) = self.take_row() else { return };
        let (page, row) = (self.position / ROWS, self.position % ROWS);
        if page >= MAX_PAGES {
            if !std::mem::replace(&mut self.overflowed, true) {
                self.report(rules::ARTICLE_TOO_LONG, "page 17 begins", out);
            }
            return;
        }
        let pages = &mut self.article.pages;
        pages.resize(pages.len().max(page + 1), Vec::new());
        let rows = &mut pages[page];
        rows.resize(rows.len().max(row + 1), String::new());
        rows[row] = text;
    }

    fn end_name(&mut self, cleared: bool, out: &mut dyn Findings) {
        let name = self.take_row().unwrap_or_default();
        self.article =
            Article { name: name.chars().take(MAX_NAME).collect(), cleared, pages: Vec::new() };
        if name != self.article.name {
            self.report(rules::ARTICLE_NAME, "the name is too long", out);
        }
        let known = self.stored.iter().position(|stored| stored.name == self.article.name);
        if let Some(stored) = known.and_then(|index| self.stored.remove(index)).filter(|_| !cleared)
        {
            self.article.pages = stored.pages;
        }
        (self.stage, self.position, self.overflowed) = (Stage::Top, 0, false);
    }

    fn close(&mut self, complete: bool, out: &mut dyn Events) {
        match std::mem::replace(&mut self.stage, Stage::Outside) {
            Stage::Outside => return,
            Stage::Name => {
                self.article.name = self.take_row().unwrap_or_default();
                return self.report(rules::ARTICLE_NAME, "the name has no end code", out);
            }
            Stage::Top | Stage::Body => self.store_row(out),
        }
        if !complete {
            self.report(rules::ARTICLE_END, "it is cut short", out);
        }
        let mut fields =
            record(&serde_json::json!({ "service": self.channel, "complete": complete }));
        fields.extend(record(&self.article));
        out.record(self.at.time, fields);
        if self.stored.len() == MAX_STORED {
            self.stored.pop_front();
        }
        self.stored.push_back(std::mem::take(&mut self.article));
    }

    fn marker(&mut self, marker: Marker, out: &mut dyn Events) {
        match (marker, self.stage) {
            (Marker::NameStart, _) => {
                self.close(false, out);
                self.stage = Stage::Name;
            }
            (Marker::NameEnd | Marker::Clear, Stage::Name) => {
                self.end_name(marker == Marker::Clear, out)
            }
            (Marker::NameEnd | Marker::Clear, _) => {
                self.report(rules::ARTICLE_NAME, "a name ends that has not started", out);
            }
            (Marker::End, _) => self.close(true, out),
            (Marker::Page(page), Stage::Top | Stage::Body) => {
                self.store_row(out);
                (self.stage, self.position) = (Stage::Top, (usize::from(page) - 1) * ROWS);
            }
            (Marker::Page(_), _) => {}
        }
    }

    fn take(&mut self, at: Place, received: Received, out: &mut dyn Events) {
        self.at = at;
        let code = match received {
            Received::Code { code, .. } => Some(code),
            _ => None,
        };
        match (code, self.stage) {
            (Some(Code::Article(marker)), _) => return self.marker(marker, out),
            (_, Stage::Outside) => return,
            (Some(Code::Control(Control::TextRestart | Control::ResumeTextDisplay)), _) => return,
            (Some(Code::Control(Control::CarriageReturn)), Stage::Name) => return,
            (Some(Code::Control(Control::CarriageReturn)), stage) => {
                self.store_row(out);
                self.position += usize::from(stage == Stage::Body);
                self.stage = Stage::Body;
                return;
            }
            (Some(Code::Pac { row, .. }), Stage::Top | Stage::Body) => {
                let position = self.position / ROWS * ROWS + usize::from(row) - 1;
                if position != self.position {
                    self.store_row(out);
                    self.position = position;
                }
            }
            _ => {}
        }
        if self.stage == Stage::Top {
            self.stage = Stage::Body;
        }
        self.editor.take(at, received, &mut ());
    }
}

impl Service for [ArticleReader; 4] {
    /// An article that the stream leaves open is given at the last moment, so that times never fall.
    fn advance(&mut self, time: Time, _: &mut dyn Events) {
        self.iter_mut().for_each(|reader| reader.at.time = time);
    }

    fn take(&mut self, at: Place, received: Received, out: &mut dyn Events) {
        if let Some(Channel::Text(number)) = received.channel()
            && let Some(reader) = self.get_mut(usize::from(number) - 1)
        {
            reader.take(at, received, out);
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.iter_mut().for_each(|reader| reader.close(false, out));
    }
}
