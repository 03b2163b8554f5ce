// The decoder's side of the pipe protocol (docs/decoders.md).

import { Console } from "node:console";
import { createInterface } from "node:readline";

/**
 * @typedef {{ channel: string, settings: Record<string, string> }} Start
 * @typedef {{ seconds: number, rows: object[] }} Screen
 *
 * @typedef {object} Session A fresh decoder, for one case.
 * @property {(seconds: number, entries: Buffer) => void} [ccData]
 * @property {(seconds: number, packet: Buffer) => void} [pes]
 * @property {(format: string, bytes: Uint8Array) => void} [file]
 * @property {() => Screen[] | Promise<Screen[]>} end
 */

/**
 * Answers cases until standard input ends. An exception from the decoder ends the process, and
 * ccproof reports it as a crash.
 * @param {(start: Start) => Session} open
 */
export async function serve(open) {
  // A decoder's log must not pass for its answer.
  globalThis.console = new Console(process.stderr);
  /** @type {Session | undefined} */
  let session;
  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    if (request.event === "start") {
      session = open(request);
    } else if (request.event === "data" && "cc_data" in request) {
      session?.ccData?.(request.seconds, Buffer.from(request.cc_data, "hex"));
    } else if (request.event === "data" && "pes" in request) {
      session?.pes?.(request.seconds, Buffer.from(request.pes, "hex"));
    } else if (request.event === "file") {
      // A copy, because a Buffer may be a view of a shared pool, which demuxers do not expect.
      session?.file?.(request.format, new Uint8Array(Buffer.from(request.bytes, "hex")));
    } else if (request.event === "end") {
      const answer = [...((await session?.end()) ?? []), { event: "done" }];
      process.stdout.write(answer.map((value) => `${JSON.stringify(value)}\n`).join(""));
    }
  }
}
