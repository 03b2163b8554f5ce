// mux.js, the transmuxer of Video.js.

import { userData } from "../node/a53.mjs";
import { screensOf } from "../node/cues.mjs";
import { findPackage, importFrom } from "../node/packages.mjs";
import { serve } from "../node/pipe.mjs";

/**
 * @import { Line, Run } from "../node/cues.mjs"
 *
 * @typedef {object} Caption
 * @property {string} stream CC1-CC4, or cc708_ and a service number.
 * @property {number} startPts
 * @property {number} endPts
 * @property {number} [startTime] In seconds, once a demuxer has placed it.
 * @property {number} [endTime]
 * @property {{ text: string, line: number, position: number }[]} [content] The rows, in 608.
 * @property {string} [text] In 708.
 */

const { mp2t, mp4 } = (await importFrom(findPackage("mux.js"), "cjs/index.js")).default;

const TICKS_A_SECOND = 90_000;
const SEI_T35 = 4;
const RBSP_TRAILING_BITS = 0x80;

/**
 * Video.js makes each row a WebVTT cue of its own, so a tag does not outlast its row.
 * @param {string} marked
 * @returns {Run[]}
 */
function runsOf(marked) {
  const style = { italic: false, underline: false };
  return marked.split(/(<\/?[iu]>)/).flatMap((part, index) => {
    if (index % 2 === 0) return [{ text: part, style: { ...style } }];
    style[part.includes("i") ? "italic" : "underline"] = !part.includes("/");
    return [];
  });
}

/**
 * @param {Caption} caption
 * @returns {Line[]}
 */
function linesOf({ content, text = "" }) {
  if (!content) return text.split("\n").map((row) => ({ runs: [{ text: row, style: {} }] }));
  // The 32 columns take up the middle 80 percent of the picture.
  return content.map((row) => ({
    row: row.line,
    column: 1 + Math.round((row.position - 10) / 2.5),
    runs: runsOf(row.text),
  }));
}

/**
 * @param {Uint8Array} file
 * @returns {Caption[]}
 */
function readTransportStream(file) {
  /** @type {Caption[]} */
  const captions = [];
  const transmuxer = new mp4.Transmuxer();
  transmuxer.on("caption", (/** @type {Caption} */ caption) => captions.push(caption));
  transmuxer.push(file);
  transmuxer.flush();
  return captions;
}

/**
 * @param {Uint8Array} file
 * @returns {Caption[]}
 */
function readFragments(file) {
  const parser = new mp4.CaptionParser();
  parser.init();
  const parsed = parser.parse(file, mp4.probe.videoTrackIds(file), mp4.probe.timescale(file));
  return parsed?.captions ?? [];
}

await serve(({ channel, settings }) => {
  const service = /^S(\d+)$/.exec(channel)?.[1];
  // It reads P16 as Unicode unless it is given an encoding.
  const encoding = settings.p16 === "euc-kr" ? settings.p16 : undefined;
  const stream = new mp2t.CaptionStream({ captionServices: { [`SERVICE${service}`]: { encoding } } });
  /** @type {Caption[]} */
  let captions = [];
  stream.on("data", (/** @type {Caption} */ caption) => captions.push(caption));
  return {
    ccData(seconds, entries) {
      const pts = Math.round(seconds * TICKS_A_SECOND);
      for (const payload of userData(entries)) {
        const escapedRBSP = Uint8Array.of(SEI_T35, payload.length, ...payload, RBSP_TRAILING_BITS);
        stream.push({ nalUnitType: "sei_rbsp", escapedRBSP, pts, dts: pts });
      }
      stream.flush();
    },
    file(format, bytes) {
      captions = format === "fmp4" ? readFragments(bytes) : readTransportStream(bytes);
    },
    end() {
      const name = service ? `cc708_${service}` : channel;
      const wanted = captions.filter((caption) => caption.stream === name);
      return screensOf(
        wanted.map((caption) => ({
          start: caption.startTime ?? caption.startPts / TICKS_A_SECOND,
          end: caption.endTime ?? caption.endPts / TICKS_A_SECOND,
          lines: linesOf(caption),
        })),
      );
    },
  };
});
