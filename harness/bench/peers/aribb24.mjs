// @ts-check
// aribb24.mjs FILE count|text: aribb24.js's placed characters, from PES data packets end to end.

import { readFileSync } from "node:fs";
import process from "node:process";
import {
  ARIBB24JapaneseInitialParserState,
  ARIBB24JapaneseJIS8Tokenizer,
  ARIBB24Parser,
  demuxDatagroup,
  demuxIndependentPES,
} from "aribb24.js";

/** The data packet's header and the data group's, which ends with its size. */
const HEADERS = 3 + 5;
const CRC = 2;

/**
 * @param {Buffer} file
 * @returns {Generator<import("aribb24.js").ARIBB24ParsedToken[]>}
 */
function* statements(file) {
  const tokenizer = new ARIBB24JapaneseJIS8Tokenizer();
  for (let start = 0; start < file.length; ) {
    const end = start + HEADERS + file.readUInt16BE(start + HEADERS - 2) + CRC;
    const packet = demuxIndependentPES(file.subarray(start, end));
    start = end;
    const group = packet && demuxDatagroup(packet.data);
    if (group?.tag === "CaptionStatement") {
      const parser = new ARIBB24Parser(ARIBB24JapaneseInitialParserState);
      yield parser.parse(tokenizer.tokenize(group));
    }
  }
}

const [path = "", mode] = process.argv.slice(2);
let screens = 0;
for (const tokens of statements(readFileSync(path))) {
  screens += 1;
  if (mode === "text") {
    const characters = tokens.map((token) => (token.tag === "Character" ? token.character : ""));
    process.stdout.write(`${characters.join("")}\n`);
  }
}
process.stdout.write(`${screens}\n`);
