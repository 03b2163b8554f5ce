// aribb24.js. Its own feeder and parser are run; its controller and renderers need a browser, so
// this file and canvas.mjs stand in for them.

import { setImmediate } from "node:timers/promises";

import { findPackage, importFrom } from "../node/packages.mjs";
import { serve } from "../node/pipe.mjs";
import { Canvas } from "./canvas.mjs";

/** @import { ARIBB24Token } from "aribb24.js" */

const installed = findPackage("aribb24.js");
/** @type {typeof import("aribb24.js")} */
const { ARIBB24Parser, MPEGTSFeeder } = await importFrom(installed, "dist/esm/index.mjs");
/** @type {string[]} */
const colors = (await importFrom(installed, "dist/esm/runtime/common/colortable.mjs")).default;

/** How long after a moment the playhead is put, so that what is due then has come. */
const INSTANT = 1e-4;
const PRIVATE_STREAM_1 = 0xbd;

// The feeder decodes in a promise that nothing awaits. In a browser an exception there is logged
// and no more captions come, so that is what is judged.
process.on("unhandledRejection", (error) => console.error(error));

/** @param {Buffer} packet */
function payloadOf(packet) {
  // Superimposed text comes in private_stream_2, which has no optional header.
  return new Uint8Array(packet.subarray(packet[3] === PRIVATE_STREAM_1 ? 9 + packet[8] : 6));
}

await serve(({ channel, settings }) => {
  const language = Number(channel.slice("ARIB".length)) - 1;
  const type = "superimpose" in settings ? "Superimpose" : "Caption";
  const feeder = new MPEGTSFeeder({ recieve: { type, language }, tokenizer: {}, offset: {} });
  /** @type {Set<number>} */
  const arrivals = new Set();
  return {
    pes(seconds, packet) {
      feeder.feedB24(payloadOf(packet), seconds);
      arrivals.add(seconds);
    },
    async end() {
      const canvas = new Canvas(ARIBB24Parser, colors);
      const screens = [];
      const moments = [...arrivals].sort((a, b) => a - b);
      let painted;
      feeder.prepare(-1);
      for (const [index, seconds] of moments.entries()) {
        // Moving the playhead starts the decoding, which ends within the event loop's turn.
        feeder.content(seconds + INSTANT);
        await setImmediate();
        const current = feeder.content(seconds + INSTANT);
        if (!current) continue;
        if (current !== painted) {
          painted = current;
          const parser = new ARIBB24Parser(current.state, { magnification: 1 });
          const tokens = current.data.filter((token) => token.tag !== "Bitmap");
          canvas.paint(parser.parse(/** @type {ARIBB24Token[]} */ (tokens)), parser.currentState());
          screens.push({ seconds, ...canvas.screen() });
        }
        const expiry = current.pts + current.duration;
        if (expiry < (moments[index + 1] ?? Infinity) + INSTANT) {
          canvas.clear();
          screens.push({ seconds: expiry, ...canvas.screen() });
        }
      }
      feeder.destroy();
      return screens;
    },
  };
});
