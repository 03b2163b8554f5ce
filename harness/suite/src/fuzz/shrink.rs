//! Makes a programme as small as it can be while something stays true of it.

use ccproof_model::notation::{Command, Item};

use super::Programme;

/// Takes away runs of commands, then arguments, characters and pauses, until nothing more can go.
/// Where any filler would do it puts the letter A, so that one cause ends as one programme.
pub fn shrink(mut best: Programme, holds: &mut dyn FnMut(&Programme) -> bool) -> Programme {
    loop {
        let before = best.clone();
        drop_items(&mut best, holds);
        simplify_items(&mut best, holds);
        join_lines(&mut best, holds);
        if best == before {
            return best;
        }
    }
}

fn drop_items(best: &mut Programme, holds: &mut dyn FnMut(&Programme) -> bool) {
    let mut run = best.items().count().next_power_of_two() / 2;
    while run > 0 {
        // Overlapping short runs take pairs that must go together, such as show and hide.
        let step = if run <= 4 { 1 } else { run };
        let mut end = best.items().count();
        while end > 0 {
            let start = end.saturating_sub(run);
            let candidate = best.filtered(|index, _| !(start..end).contains(&index));
            end = if !candidate.lines.is_empty() && holds(&candidate) {
                *best = candidate;
                start
            } else {
                end.saturating_sub(step)
            };
        }
        run /= 2;
    }
}

fn simplify_items(best: &mut Programme, holds: &mut dyn FnMut(&Programme) -> bool) {
    for line in 0..best.lines.len() {
        for index in 0..best.lines[line].len() {
            let mut attempt = 0;
            while let Some(item) = simpler(&best.lines[line][index].1).into_iter().nth(attempt) {
                let mut candidate = best.clone();
                candidate.lines[line][index].1 = item;
                (attempt, *best) =
                    if holds(&candidate) { (0, candidate) } else { (attempt + 1, best.clone()) };
            }
        }
    }
}

fn join_lines(best: &mut Programme, holds: &mut dyn FnMut(&Programme) -> bool) {
    for index in (1..best.lines.len()).rev() {
        let mut candidate = best.clone();
        let later = candidate.lines.remove(index);
        let line = &mut candidate.lines[index - 1];
        line.extend(later);
        line.dedup_by(|later, earlier| match (later, earlier) {
            ((channel, Item::Text(more)), (same, Item::Text(text))) if channel == same => {
                text.push_str(more);
                true
            }
            _ => false,
        });
        if holds(&candidate) {
            *best = candidate;
        }
    }
}

/// The boldest first.
fn simpler(item: &Item) -> Vec<Item> {
    let filler = Item::Text("A".into());
    let mut all = match item {
        Item::Command(command) => {
            let without = |index| {
                let mut command = command.clone();
                command.arguments.remove(index);
                command.into()
            };
            [filler, Command::new(&command.name).into()]
                .into_iter()
                .chain((0..command.arguments.len()).map(without))
                .collect()
        }
        Item::Text(text) => {
            let characters: Vec<char> = text.chars().collect();
            let (length, half) = (characters.len(), characters.len() / 2);
            let parts = [0..half, half..length, 1.min(length)..length, 0..length.saturating_sub(1)];
            let parts = parts.map(|part| characters[part].iter().collect::<String>());
            let plain = characters
                .iter()
                .map(|it| if it.is_ascii_alphanumeric() || *it == ' ' { *it } else { 'A' });
            let same_length = ["A".repeat(length), plain.collect()];
            let texts = ["A".to_owned()].into_iter().chain(parts).chain(same_length);
            texts.filter(|shorter| !shorter.is_empty() && text != "A").map(Item::Text).collect()
        }
        Item::Bytes(_) => vec![filler],
    };
    all.dedup();
    all.retain(|other| other != item);
    all
}

#[cfg(test)]
mod tests {
    use ccproof_model::{Channel, FrameRate, notation};

    use super::*;

    #[test]
    fn only_what_the_property_needs_is_left() {
        let channel = Channel::Service(1);
        let lines =
            [r#"DF0 visible rows=3 "one" CR"#, r#"SPA italic underline "twö words" BS"#, "DLW 0"];
        let lines = lines.map(|line| notation::parse(line, channel).unwrap()).into();
        let spelt =
            |it: &Programme| it.items().map(|(_, item)| format!("{item} ")).collect::<String>();
        let mut holds = |it: &Programme| {
            ["visible", "underline", "ö"].iter().all(|word| spelt(it).contains(word))
        };
        let small = shrink(Programme { channel, rate: FrameRate::default(), lines }, &mut holds);
        assert_eq!(spelt(&small), r#"DF0 visible SPA underline "ö" "#);
    }
}
