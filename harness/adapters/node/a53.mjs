// Players take caption data as they find it in video, so the adapters wrap it again.

/** The most that the five bits of cc_count can say. */
const MAX_ENTRIES = 31;
/** Country, provider, "GA94" and user_data_type_code. */
const HEADER = [0xb5, 0x00, 0x31, 0x47, 0x41, 0x39, 0x34, 0x03];
const PROCESS_CC_DATA = 0x40;

/**
 * The payloads of the ITU-T T.35 SEI messages that carry one picture's cc_data (ATSC A/72).
 * @param {Uint8Array} entries Three bytes each.
 * @returns {Generator<Uint8Array>}
 */
export function* userData(entries) {
  for (let start = 0; start < entries.length; start += 3 * MAX_ENTRIES) {
    const part = entries.subarray(start, start + 3 * MAX_ENTRIES);
    yield Uint8Array.of(...HEADER, PROCESS_CC_DATA | (part.length / 3), 0xff, ...part, 0xff);
  }
}
