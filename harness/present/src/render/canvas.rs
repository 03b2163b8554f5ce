//! A picture, and the marks that captions make on it.

use std::collections::BTreeSet;

use ccproof_model::{Color, Edge, Opacity, Style};
use tiny_skia::{FillRule, LineJoin, Paint, Path, Pixmap, Rect, Stroke, Transform};

/// A rectangle, in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Frame {
    pub fn shifted(self, right: f32, down: f32) -> Self {
        Self { x: self.x + right, y: self.y + down, ..self }
    }

    /// A frame of another size about the same centre.
    pub fn resized(self, width: f32, height: f32) -> Self {
        Self {
            width,
            height,
            ..self.shifted((self.width - width) / 2.0, (self.height - height) / 2.0)
        }
    }

    /// Strips inside the bottom, right, top and left edges.
    pub fn sides(self, thickness: f32) -> [Self; 4] {
        let (level, upright) =
            (Self { height: thickness, ..self }, Self { width: thickness, ..self });
        [
            level.shifted(0.0, self.height - thickness),
            upright.shifted(self.width - thickness, 0.0),
            level,
            upright,
        ]
    }

    /// On whole pixels, so that neighbours meet without a seam.
    pub fn snapped(self) -> Option<Rect> {
        let [left, top, right, bottom] =
            [self.x, self.y, self.x + self.width, self.y + self.height]
                .map(|edge| edge.round().clamp(0.0, f32::from(u16::MAX)));
        Rect::from_ltrb(left, top, right, bottom).filter(|_| left < right && top < bottom)
    }
}

/// A character, ready to draw.
pub struct Mark {
    pub style: Style,
    /// Its background box.
    pub cell: Frame,
    /// Outlines in pixels, each with how strongly it takes the foreground, up to 1.
    pub ink: Vec<(Path, f32)>,
    /// The height of its font, in pixels.
    pub em: f32,
}

pub struct Canvas {
    pub pixmap: Pixmap,
    /// Whether things that flash are in their visible phase.
    pub lit: bool,
    /// The characters that no font has.
    pub missing: BTreeSet<char>,
}

impl Canvas {
    pub fn frame(&self) -> Frame {
        Frame {
            x: 0.0,
            y: 0.0,
            width: self.pixmap.width() as f32,
            height: self.pixmap.height() as f32,
        }
    }

    fn alpha(&self, opacity: Opacity) -> f32 {
        match opacity {
            Opacity::Solid => 1.0,
            Opacity::Flash => f32::from(self.lit),
            Opacity::Translucent => 0.5,
            Opacity::Transparent => 0.0,
        }
    }

    pub fn fill(&mut self, frame: Frame, color: Color, opacity: Opacity) {
        let mut paint = paint(color, self.alpha(opacity));
        paint.anti_alias = false;
        if let Some(rect) = frame.snapped() {
            self.pixmap.fill_rect(rect, &paint, Transform::identity(), None);
        }
    }

    /// Backgrounds go first and edges next, so that neither covers a neighbour that leans over.
    pub fn marks(&mut self, marks: &[Mark], vertical: bool) {
        let whole = self.frame();
        let marks =
            || marks.iter().filter(|mark| mark.cell.x < whole.width && mark.cell.y < whole.height);
        marks().for_each(|mark| {
            self.fill(mark.cell, mark.style.background, mark.style.background_opacity)
        });
        marks().for_each(|mark| self.edge(mark));
        marks().for_each(|mark| self.body(mark, vertical));
    }

    fn edge(&mut self, mark: &Mark) {
        let (style, step) = (mark.style, (mark.em / 22.0).max(1.0));
        // An edge has the opacity of the foreground (CEA-708-B 8.5.8).
        let paint = paint(style.edge_color, self.alpha(style.foreground_opacity));
        let offsets: &[(f32, f32)] = match style.edge {
            Edge::None | Edge::Hollow | Edge::Uniform => &[],
            Edge::Raised => &[(0.5, 0.5), (1.0, 1.0)],
            Edge::Depressed => &[(-0.5, -0.5), (-1.0, -1.0)],
            Edge::ShadowLeft => &[(-2.0, 2.0)],
            Edge::ShadowRight => &[(2.0, 2.0)],
        };
        for (path, _) in &mark.ink {
            if style.edge == Edge::Uniform {
                self.stroke(path, &paint, step * if style.bold { 3.5 } else { 2.5 });
            }
            for (right, down) in offsets {
                let shift = Transform::from_translate(right * step, down * step);
                self.pixmap.fill_path(path, &paint, FillRule::Winding, shift, None);
            }
        }
    }

    fn body(&mut self, mark: &Mark, vertical: bool) {
        let style = mark.style;
        for (path, strength) in &mark.ink {
            let paint = paint(style.foreground, self.alpha(style.foreground_opacity) * strength);
            if style.edge != Edge::Hollow {
                self.pixmap.fill_path(path, &paint, FillRule::Winding, Transform::identity(), None);
            }
            if style.bold || style.edge == Edge::Hollow {
                self.stroke(path, &paint, mark.em / if style.bold { 22.0 } else { 36.0 });
            }
        }
        // In vertical writing an underline runs down the right side.
        let sides = style.enclosure | u8::from(style.underline) << u8::from(vertical);
        for (bit, side) in
            mark.cell.sides((mark.em / 18.0).round().max(1.0)).into_iter().enumerate()
        {
            if sides >> bit & 1 == 1 {
                self.fill(side, style.foreground, style.foreground_opacity);
            }
        }
    }

    fn stroke(&mut self, path: &Path, paint: &Paint<'_>, width: f32) {
        let stroke = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
        self.pixmap.stroke_path(path, paint, &stroke, Transform::identity(), None);
    }
}

fn paint(Color([red, green, blue]): Color, alpha: f32) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (alpha * 255.0).round() as u8);
    paint
}
