// The 608 parser of dash.js, which the Common Media Library publishes.

import { userData } from "../node/a53.mjs";
import { COLORS, screensOf } from "../node/cues.mjs";
import { findPackage, importFrom } from "../node/packages.mjs";
import { serve } from "../node/pipe.mjs";

/**
 * @import { CaptionScreen, PenState } from "@svta/cml-608"
 * @import { Cue, Line, Style } from "../node/cues.mjs"
 */

/** @type {typeof import("@svta/cml-608")} */
const { Cta608Parser, extractCta608Data } = await importFrom(
  findPackage("@svta/cml-608"),
  "dist/index.js",
);

/**
 * @param {PenState} pen
 * @returns {Style}
 */
function styleOf({ foreground, background, italics, underline, flash }) {
  const [name, semi] = background.split("_");
  return {
    fg: COLORS[foreground ?? "white"],
    fg_opacity: flash ? "flash" : "solid",
    bg: COLORS[name] ?? COLORS.black,
    bg_opacity: name === "transparent" ? name : semi ? "translucent" : "solid",
    italic: italics,
    underline,
  };
}

/**
 * @param {CaptionScreen} screen
 * @returns {Line[]}
 */
function linesOf(screen) {
  return screen.getTextAndFormat().flatMap(({ chars }, index) => {
    const first = chars.findIndex((cell) => cell.uchar !== " ");
    const last = chars.findLastIndex((cell) => cell.uchar !== " ");
    if (first < 0) return [];
    const cells = chars.slice(first, last + 1);
    const runs = cells.map((cell) => ({ text: cell.uchar, style: styleOf(cell.penState) }));
    return [{ row: index + 1, column: first + 1, runs }];
  });
}

await serve(({ channel }) => {
  const index = Number(channel.slice("CC".length)) - 1;
  const field = index >> 1;
  /** @type {Cue[]} */
  const cues = [];
  const listener = {
    /** @type {(start: number, end: number, screen: CaptionScreen) => void} */
    newCue: (start, end, screen) => void cues.push({ start, end, lines: linesOf(screen) }),
  };
  const [first, second] = index % 2 === 0 ? [listener, null] : [null, listener];
  const parser = new Cta608Parser(field === 0 ? 1 : 3, first, second);
  let now = 0;
  return {
    ccData(seconds, entries) {
      now = seconds;
      for (const payload of userData(entries)) {
        const pairs = extractCta608Data(new DataView(payload.buffer), [0, payload.length])[field];
        if (pairs.length > 0) parser.addData(seconds, pairs);
      }
    },
    end() {
      parser.cueSplitAtTime(now);
      return screensOf(cues);
    },
  };
});
