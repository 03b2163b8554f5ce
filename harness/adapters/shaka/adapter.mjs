// Shaka Player's lib/cea.

import { join } from "node:path";

import { userData } from "../node/a53.mjs";
import { COLORS, screensOf } from "../node/cues.mjs";
import { findPackage } from "../node/packages.mjs";
import { serve } from "../node/pipe.mjs";
import { loadShaka } from "./closure.mjs";

/**
 * @import { Cue, Line } from "../node/cues.mjs"
 *
 * @typedef {object} ShakaCue
 * @property {number} startTime
 * @property {number} endTime
 * @property {string} payload
 * @property {boolean} lineBreak
 * @property {string} fontStyle
 * @property {string[]} textDecoration
 * @property {string} color
 * @property {string} backgroundColor
 * @property {{ id: string }} region
 * @property {ShakaCue[]} nestedCues
 */

const shaka = loadShaka(join(findPackage("shaka-player").folder, "lib"), [
  "shaka.polyfill.Map",
  "shaka.cea.CeaDecoder",
  "shaka.cea.Mp4CeaParser",
  "shaka.cea.TsCeaParser",
]);
shaka.polyfill.Map.install();

/**
 * @param {string} css A name, or `rgba(...)` for what is not solid.
 * @returns {[color: string, opacity: string]}
 */
function paintOf(css) {
  if (css in COLORS) return [COLORS[css], "solid"];
  const numbers = css.match(/[\d.]+/g)?.map(Number);
  if (numbers?.length !== 4) throw new Error(`the adapter does not know the colour ${css}`);
  const hex = Buffer.from(numbers.slice(0, 3)).toString("hex");
  return [`#${hex}`, numbers[3] === 0 ? "transparent" : "translucent"];
}

/**
 * @param {ShakaCue} cue
 * @returns {Cue}
 */
function cueOf({ startTime, endTime, region, nestedCues }) {
  const id = /win(\d)$/.exec(region.id)?.[1];
  const window = id === undefined ? undefined : Number(id);
  /** @type {Line[]} */
  const lines = [{ window, runs: [] }];
  for (const part of nestedCues) {
    if (part.lineBreak) {
      lines.push({ window, runs: [] });
      continue;
    }
    const [[fg], [bg, bg_opacity]] = [paintOf(part.color), paintOf(part.backgroundColor)];
    const italic = part.fontStyle === "italic";
    const underline = part.textDecoration.includes("underline");
    const style = { fg, bg, bg_opacity, italic, underline };
    // Its displayer holds each part back until its own start, which is how it types 608 text.
    lines[lines.length - 1].runs.push({ text: part.payload, start: part.startTime, style });
  }
  return { start: startTime, end: endTime, lines };
}

/**
 * @param {Uint8Array} transportStream
 * @returns {number} In seconds.
 */
function firstTimeIn(transportStream) {
  const { TsParser } = shaka.util;
  return new TsParser().parse(transportStream).getVideoData()[0].pts / TsParser.Timescale;
}

await serve(({ channel }) => {
  const decoder = new shaka.cea.CeaDecoder();
  return {
    ccData(seconds, entries) {
      for (const payload of userData(entries)) decoder.extract(payload, seconds);
    },
    file(format, bytes) {
      const isMp4 = format === "fmp4";
      const parser = isMp4 ? new shaka.cea.Mp4CeaParser() : new shaka.cea.TsCeaParser();
      parser.init(bytes);
      /** @type {{ packet: Uint8Array, pts: number }[]} */
      const messages = parser.parse(bytes);
      // The first picture to be sent is also the first to be shown.
      const origin = isMp4 ? messages[0]?.pts : firstTimeIn(bytes);
      for (const { packet, pts } of messages) decoder.extract(packet, pts - origin);
    },
    end() {
      /** @type {{ stream: string, cue: ShakaCue }[]} */
      const captions = decoder.decode();
      const name = channel.replace(/^S/, "svc");
      return screensOf(captions.filter(({ stream }) => stream === name).map(({ cue }) => cueOf(cue)));
    },
  };
});
