//! One programme through every conversion: the stream that comes out, and what it shows.

use std::fmt::Write;

use ccproof_model::{Glyph, Unit};

use crate::convert::CONVERSIONS;
use crate::support::*;

/// Table B7-1's musical note.
const NOTE: &str = "000000000000000e003e01f201ce013e01f201c2010201020102011a013e0d7e\
                    1f7c3f383e001c000000000000000000";

/// Ruby, sizes and colours; an addition with a wait; DRCS; an erasure.
fn analog() -> Units {
    play(&format!(
        "@30 B37 format=analog CS COL bg=15 SSZ APS 11 4 \"じまく\" NSZ APS 6 2 YLF \"字幕\" MSZ \"TV\"
         @60 APS 7 2 STL CNF \"追加\" SPL TIME 0.5s APF FLC on \"点滅\"
         @120 CS DRCS hex={NOTE} APS 3 4 CHAR set=drcs1 SZX double APS 2 3 \"大\"
         @150 CS"
    ))
}

/// The same programme, and then pages in styles that analog captions do not have.
fn digital(format: &str) -> Units {
    let mut units = unwrap(&convert(&analog(), &format!("analog-to-{format}")).0).0;
    let (style, vertical) = match format {
        "hd" => {
            ("SDF 640 432 SDP 160 54 SHS 4 SVS 12", "SWF 8 SDF 600 420 SDP 180 54 SHS 6 SVS 24")
        }
        _ => (
            "SDF 480 387 SDP 120 48 SSM 30 30 SHS 0 SVS 13",
            "SWF 10 SDF 400 370 SDP 160 48 SSM 30 30 SHS 7 SVS 10",
        ),
    };
    let side = if format == "hd" { 36 } else { 30 };
    units.extend(play(&format!(
        "@180 STREAM format={format} DRCS width={side} height={side} CS {style} ACPS 320 341 ORN 1 0 \"座標\" CHAR set=drcs1
         @210 CS {vertical} APS 1 2 COL palette=2 COL fg=3 \"縦書き\""
    )));
    units
}

/// Two dots to a character, one above the other.
fn picture(glyph: &Glyph) -> String {
    let (width, mut text) = (usize::from(glyph.width), String::new());
    for pair in glyph.dots.chunks(2 * width) {
        let set = |at| usize::from(pair.get(at).is_some_and(|dot| *dot > 0));
        let line = (0..width).map(|x| ['·', '▀', '▄', '█'][set(x) + 2 * set(x + width)]);
        writeln!(text, "     {}", String::from_iter(line)).unwrap();
    }
    text
}

fn describe(units: &[Unit<'_>]) -> String {
    let mut text = String::new();
    for (frame, mut line) in inspect(units) {
        line.retain(|(_, item)| !item.to_string().starts_with("ANC"));
        let line = spell(&line);
        // The patterns are drawn below.
        let mut parts = line.split(" hex=");
        let first = parts.next().unwrap();
        let hex = |it: char| it.is_ascii_digit() || "abcdef\" ".contains(it);
        let rest = parts.map(|part| format!(" hex=... {}", part.trim_start_matches(hex)));
        if !line.is_empty() {
            writeln!(text, "@{frame:<3} {first}{}", String::from_iter(rest)).unwrap();
        }
    }
    for (frame, screen) in screens(units) {
        let plane = screen.plane.map(|it| format!("{}x{}", it.width, it.height));
        writeln!(text, "frame {frame}: {}", plane.unwrap_or("blank".into())).unwrap();
        for row in &screen.rows {
            let cell = row.boxes[0];
            let size = format!("{}x{}", cell.width, cell.height);
            writeln!(text, "     {size} at {},{} {}", cell.x, cell.y, row.text()).unwrap();
        }
        text.extend(screen.glyphs.iter().map(picture));
    }
    text
}

#[test]
fn every_conversion_has_its_golden_file() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../../golden/arib");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    let source = |format| if format == "analog" { analog() } else { digital(format) };
    for format in ["analog", "hd", "sd"] {
        insta::assert_snapshot!(format!("source-{format}"), describe(&source(format)));
    }
    for words in CONVERSIONS.into_iter().chain(["analog-to-hd drcs-mode=a"]) {
        let (units, findings) = convert(&source(words.split('-').next().unwrap()), words);
        let mut text = describe(&units);
        for finding in findings {
            writeln!(text, "lost at frame {}: {}", RATE.frame_at(finding.at.time), finding.detail)
                .unwrap();
        }
        assert_eq!(check(&units), [], "{words}");
        insta::assert_snapshot!(words.replace(" drcs-mode=", "-mode-"), text);
    }
}
