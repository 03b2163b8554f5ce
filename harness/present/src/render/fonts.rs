//! Outlines of characters: from the embedded DejaVu fonts, or else from a system font.

use std::sync::{LazyLock, OnceLock};

use ab_glyph::{Font, FontArc, FontVec, OutlineCurve, Point};
use tiny_skia::{Path, PathBuilder, Transform};

/// Families with Japanese characters, then with Korean ones, on Linux, macOS and Windows.
const SYSTEM_FAMILIES: [&[&str]; 2] = [
    &[
        "Noto Sans CJK JP",
        "Noto Sans JP",
        "Source Han Sans JP",
        "IPAGothic",
        "TakaoGothic",
        "VL Gothic",
        "Hiragino Sans",
        "Yu Gothic",
        "Meiryo",
        "MS Gothic",
    ],
    &["Noto Sans CJK KR", "Noto Sans KR", "NanumGothic", "Apple SD Gothic Neo", "Malgun Gothic"],
];

#[derive(Clone, Copy, PartialEq)]
pub enum Face {
    Mono,
    Sans,
    Serif,
    SerifItalic,
}

/// A character in ems, with its origin on the baseline and y pointing down.
pub struct Outline {
    /// `None` for a space.
    pub path: Option<Path>,
    pub advance: f32,
}

fn embedded(face: Face) -> Option<&'static FontArc> {
    static FONTS: LazyLock<[Option<FontArc>; 4]> = LazyLock::new(|| {
        [
            dejavu::sans_mono::regular(),
            dejavu::sans::regular(),
            dejavu::serif::regular(),
            dejavu::serif::italic(),
        ]
        .map(|data| FontArc::try_from_slice(data).ok())
    });
    FONTS[face as usize].as_ref()
}

/// The system's fonts are looked at only when a character needs one, and only once.
fn system(script: usize) -> Option<&'static FontArc> {
    static INSTALLED: LazyLock<fontdb::Database> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        database
    });
    static FONTS: [OnceLock<Option<FontArc>>; 2] = [OnceLock::new(), OnceLock::new()];
    let load = || {
        let families: Vec<_> =
            SYSTEM_FAMILIES[script].iter().map(|name| fontdb::Family::Name(name)).collect();
        let id = INSTALLED.query(&fontdb::Query { families: &families, ..Default::default() })?;
        let font = INSTALLED.with_face_data(id, |data, index| {
            FontVec::try_from_vec_and_index(data.to_vec(), index)
        });
        Some(FontArc::new(font?.ok()?))
    };
    FONTS[script].get_or_init(load).as_ref()
}

/// `None` if no font has the character.
pub fn outline(face: Face, character: char) -> Option<Outline> {
    let character = if character.is_whitespace() { ' ' } else { character };
    let fonts = [face, Face::Sans].into_iter().filter_map(embedded);
    let mut fonts = fonts.chain((0..SYSTEM_FAMILIES.len()).filter_map(system));
    let font = fonts.find(|font| font.glyph_id(character).0 != 0)?;
    let (id, scale) = (font.glyph_id(character), font.units_per_em()?.recip());
    let path = font.outline(id).and_then(|outline| trace(&outline.curves));
    Some(Outline {
        path: path.and_then(|path| path.transform(Transform::from_scale(scale, -scale))),
        advance: font.h_advance_unscaled(id) * scale,
    })
}

/// A curve that does not start where the last one ended starts a contour.
fn trace(curves: &[OutlineCurve]) -> Option<Path> {
    let mut path = PathBuilder::new();
    let mut pen: Option<Point> = None;
    for curve in curves {
        let (OutlineCurve::Line(from, to)
        | OutlineCurve::Quad(from, _, to)
        | OutlineCurve::Cubic(from, _, _, to)) = *curve;
        if pen.replace(to) != Some(from) {
            path.close();
            path.move_to(from.x, from.y);
        }
        match *curve {
            OutlineCurve::Line(..) => path.line_to(to.x, to.y),
            OutlineCurve::Quad(_, a, _) => path.quad_to(a.x, a.y, to.x, to.y),
            OutlineCurve::Cubic(_, a, b, _) => path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
        }
    }
    path.close();
    path.finish()
}
