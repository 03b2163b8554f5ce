//! What follows `expect` or `or NAME`.

use ccproof_model::notation::{Argument, Command, Quoted, Token};
use ccproof_model::{Channel, Standard};

use super::Attribute;
use crate::Facet;

#[derive(Clone, Debug, Default)]
pub struct Expected {
    /// Any screen will do.
    pub(crate) any: bool,
    pub(crate) rows: Vec<ExpectedRow>,
    /// `WINDOW`, `PLANE` and `RECORD`, with the fields required of each.
    pub(crate) objects: Vec<Command>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ExpectedRow {
    pub window: Option<u8>,
    pub row: Option<u16>,
    /// Of the first cell that draws a character.
    pub column: Option<u16>,
    pub dots: Option<(i16, i16)>,
    /// From the first cell that draws a character to the last.
    pub cells: Vec<ExpectedCell>,
    pub written: String,
}

#[derive(Clone, Debug)]
pub(crate) struct ExpectedCell {
    pub character: char,
    /// Others that the cell may show instead.
    pub substitutes: Vec<char>,
    pub attributes: Vec<Attribute>,
}

impl Expected {
    pub(crate) fn parse(tokens: Vec<Token>, channel: Channel) -> Result<Self, String> {
        let mut expected = Self::default();
        let mut tokens = tokens.into_iter().peekable();
        match tokens.peek() {
            None => return Err("say what is expected: rows of text, or `blank`".into()),
            Some(Token::Word(word)) if word.name == "blank" || word.name == "any" => {
                expected.any = word.name == "any";
                tokens.next();
            }
            Some(_) => {}
        }
        let objects: &[&str] =
            if channel.has_screens() { &["WINDOW", "PLANE"] } else { &["RECORD"] };
        while let Some(token) = tokens.next() {
            match token {
                Token::Text(text) => expected.add_row(None, &text, channel)?,
                Token::Word(word) if objects.contains(&word.name.as_str()) => {
                    expected.objects.push(Command::new(word.name));
                }
                Token::Word(word) => match (expected.objects.last_mut(), tokens.peek()) {
                    (_, Some(Token::Text(text))) if word.name.contains([':', ',']) => {
                        expected.add_row(Some(&word), text, channel)?;
                        tokens.next();
                    }
                    (Some(object), _) => object.arguments.push(word),
                    (None, _) => {
                        let objects = objects.join(" or ");
                        return Err(format!("`{word}` is not {objects}, nor a row's position"));
                    }
                },
                _ => return Err("a checkpoint holds no bytes and names no channel".into()),
            }
        }
        Ok(expected)
    }

    fn add_row(
        &mut self,
        at: Option<&Argument>,
        text: &str,
        channel: Channel,
    ) -> Result<(), String> {
        if !channel.has_screens() {
            return Err(format!("{channel} gives records, not rows: write RECORD and its fields"));
        }
        let mut row = match at {
            Some(word) => position(&word.name).ok_or_else(|| {
                format!("`{word}` is not a position such as 15:1, w0:1:4 or 170,389")
            })?,
            None => ExpectedRow::default(),
        };
        row.written =
            format!("{}{}", at.map(|at| format!("{at} ")).unwrap_or_default(), Quoted(text));
        row.cells = cells(text, channel.standard())?;
        let blank = |cell: &ExpectedCell| cell.character.is_whitespace();
        let indent = row.cells.iter().take_while(|cell| blank(cell)).count();
        row.cells.drain(..indent);
        row.column = row.column.map(|column| column.saturating_add(indent as u16));
        while row.cells.pop_if(|cell| blank(cell)).is_some() {}
        if row.cells.is_empty() {
            return Err("a row without text is left out, not written as spaces".into());
        }
        self.rows.push(row);
        Ok(())
    }

    /// Whether a decoder that shows nothing would be caught here.
    pub(crate) fn is_positive(&self) -> bool {
        let hidden = |object: &Command| object.arguments.iter().any(|word| word.name == "hidden");
        !self.rows.is_empty() || !self.objects.iter().all(hidden)
    }

    /// What a decoder must report for this to be judged at all. A position is checked if the
    /// decoder reports it, but is seldom the point.
    pub(crate) fn facets(&self) -> impl Iterator<Item = Facet> {
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let windows = self.objects.iter().filter(|object| object.name != "RECORD");
        cells
            .flat_map(|cell| cell.attributes.iter().map(|attribute| attribute.facet()))
            .chain(windows.map(|_| Facet::Windows))
    }

    /// One line for each row or object, as the case has it.
    pub fn written(&self) -> Vec<String> {
        let rows = self.rows.iter().map(|row| row.written.clone());
        let objects = self.objects.iter().map(|object| object.to_string());
        rows.chain(objects).collect()
    }
}

fn position(word: &str) -> Option<ExpectedRow> {
    if let Some((x, y)) = word.split_once(',') {
        let dots = Some((x.parse().ok()?, y.parse().ok()?));
        return Some(ExpectedRow { dots, ..ExpectedRow::default() });
    }
    let (window, rest) = match word.strip_prefix('w').and_then(|rest| rest.split_once(':')) {
        Some((id, rest)) => (Some(id.parse().ok()?), rest),
        None => (None, word),
    };
    let open = |part: &str| if part == "*" { Some(None) } else { part.parse().ok().map(Some) };
    let (row, column) = rest.split_once(':')?;
    Some(ExpectedRow { window, row: open(row)?, column: open(column)?, ..ExpectedRow::default() })
}

fn cells(text: &str, standard: Standard) -> Result<Vec<ExpectedCell>, String> {
    let mut cells = Vec::new();
    let mut attributes = Vec::new();
    let mut rest = text.chars();
    while let Some(mut character) = rest.next() {
        let mut substitutes = Vec::new();
        if character == '{' && rest.as_str().starts_with('{') {
            rest.next();
        } else if character == '{' {
            let (inside, after) = rest.as_str().split_once('}').ok_or("a `{` has no `}`")?;
            rest = after.chars();
            let Some(list) = inside.strip_prefix('/') else {
                attributes = Attribute::parse_all(inside, standard)?;
                continue;
            };
            substitutes.extend(list.chars().filter(|listed| *listed != ' '));
            if substitutes.is_empty() {
                return Err("`{/}` lists no character".into());
            }
            character = substitutes.remove(0);
        }
        cells.push(ExpectedCell { character, substitutes, attributes: attributes.clone() });
        attributes.retain(|attribute| !matches!(attribute, Attribute::At(..)));
    }
    Ok(cells)
}
