// Keeps the cells that aribb24.js's renderers would draw, and gives them as a screen.

/**
 * @import { ARIBB24ParsedToken, ARIBB24Parser, ARIBB24ParserState } from "aribb24.js"
 *
 * @typedef {{ x: number, y: number, width: number, height: number }} Box
 * @typedef {{ width: number, height: number, levels: number, dots: number[] }} Glyph
 * @typedef {{ text: string, box: Box, style: object, glyph?: Glyph }} Cell
 */

/** @type {Record<string, string>} */
const SIZES = {
  Small: "small",
  Middle: "middle",
  Tiny: "tiny",
  DoubleHeight: "tall",
  DoubleWidth: "wide",
  DoubleHeightAndWidth: "double",
};
/** @type {Record<string, string>} By the alpha of a colour. */
const OPACITIES = { FF: "solid", 80: "translucent", "00": "transparent" };
const FLASHING_STOP = 0x4f;
const GETA_MARK = "\u3013";

/**
 * Whether the middle of `inner` lies in `outer`.
 * @param {Box} outer
 * @param {Box} inner
 */
function covers(outer, inner) {
  const [x, y] = [inner.x + inner.width / 2 - outer.x, inner.y + inner.height / 2 - outer.y];
  return x > 0 && x < outer.width && y > 0 && y < outer.height;
}

/**
 * @param {{ width: number, height: number, depth: number, binary: ArrayBufferLike }} pattern
 * @returns {Glyph}
 */
function glyphOf({ width, height, depth, binary }) {
  const bits = Array.from(new Uint8Array(binary), (byte) => byte.toString(2).padStart(8, "0")).join("");
  const level = (/** @type {number} */ dot) => parseInt(bits.slice(dot * depth, (dot + 1) * depth), 2);
  const dots = Array.from({ length: width * height }, (_, dot) => level(dot) || 0);
  return { width, height, levels: 2 ** depth, dots };
}

/**
 * A row's cells from left to right, with empty ones in the gaps.
 * @param {Cell[]} cells
 * @returns {Cell[]}
 */
function filled(cells) {
  return cells
    .toSorted((a, b) => a.box.x - b.box.x)
    .flatMap((cell, index, sorted) => {
      const { box } = cell;
      const from = index === 0 ? box.x : sorted[index - 1].box.x + sorted[index - 1].box.width;
      const gap = Array.from({ length: Math.round((box.x - from) / box.width) }, (_, count) => ({
        text: " ",
        box: { ...box, x: from + count * box.width },
        style: { empty: true },
      }));
      return [...gap, cell];
    });
}

export class Canvas {
  /** @type {Cell[]} */
  #cells = [];
  #plane = { width: 0, height: 0, vertical: false };
  #parser;
  #colors;

  /**
   * @param {typeof ARIBB24Parser} parser
   * @param {string[]} colors The package's colour map, each `#RRGGBBAA`.
   */
  constructor(parser, colors) {
    this.#parser = parser;
    this.#colors = colors;
  }

  clear() {
    this.#cells = [];
  }

  /**
   * Draws one statement, all at once as the renderers do.
   * @param {ARIBB24ParsedToken[]} tokens
   * @param {ARIBB24ParserState} last The parser's state after them.
   */
  paint(tokens, last) {
    const [width, height] = last.plane;
    if (width !== this.#plane.width || height !== this.#plane.height) this.clear();
    this.#plane = { width, height, vertical: false };
    for (const token of tokens) {
      if (token.tag === "ClearScreen" && token.time === 0) {
        this.clear();
      } else if (token.tag === "DRCS") {
        this.#draw({ ...this.#cell(GETA_MARK, token.state), glyph: glyphOf(token) });
      } else if (token.tag === "Character" && token.non_spacing) {
        // The parser gives a mark after its base character, and a screen has it before.
        this.#cells.splice(-1, 0, this.#cell(token.character, token.state));
      } else if (token.tag === "Character") {
        this.#draw(this.#cell(token.character, token.state));
      }
    }
  }

  screen() {
    const bottom = (/** @type {Cell} */ { box }) => box.y + box.height;
    const lines = [...new Set(this.#cells.map(bottom))].sort((a, b) => a - b);
    /** @type {Glyph[]} */
    const glyphs = [];
    const rows = lines.map((line) => {
      const cells = filled(this.#cells.filter((cell) => bottom(cell) === line));
      const points = cells.flatMap((cell) => [...cell.text].map((text) => ({ ...cell, text })));
      return {
        text: points.map(({ text }) => text).join(""),
        spans: points.map(({ style }, start) => ({ start, length: 1, ...style })),
        boxes: points.map(({ box, glyph }, start) => ({
          start,
          ...box,
          glyph: glyph && glyphs.push(glyph) - 1,
        })),
      };
    });
    return { rows, glyphs, plane: rows.length > 0 ? this.#plane : undefined };
  }

  /** @param {Cell} cell */
  #draw(cell) {
    this.#cells = this.#cells.filter((old) => !covers(cell.box, old.box));
    this.#cells.push(cell);
  }

  /**
   * @param {string} text
   * @param {ARIBB24ParserState} state
   * @returns {Cell}
   */
  #cell(text, state) {
    const [width, height] = this.#parser.box(state);
    const [across, down] = this.#parser.scale(state);
    // The position is the cell's bottom left dot, within the display area.
    const box = {
      x: state.margin[0] + state.position[0],
      y: state.margin[1] + state.position[1] + 1 - height,
      width,
      height,
      font_width: Math.floor(state.fontsize[0] * across),
      font_height: Math.floor(state.fontsize[1] * down),
    };
    const [fg, bg] = [this.#colors[state.foreground], this.#colors[state.background]];
    const edge = state.ornament === null ? undefined : this.#colors[state.ornament];
    const style = {
      fg: fg.slice(0, 7),
      fg_opacity: state.flashing === FLASHING_STOP ? OPACITIES[fg.slice(7)] : "flash",
      bg: bg.slice(0, 7),
      bg_opacity: OPACITIES[bg.slice(7)],
      size: SIZES[state.size] ?? "standard",
      underline: state.underline,
      enclosure: state.highlight,
      ...(edge && { edge: "uniform", edge_color: edge.slice(0, 7) }),
    };
    return { text, box, style };
  }
}
