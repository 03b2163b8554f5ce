// From a player's cues to screens (docs/screens.md).

/**
 * @typedef {Record<string, string | boolean>} Style The attributes of a span.
 * @typedef {{ text: string, style: Style, start?: number }} Run It may appear after its cue does.
 * @typedef {{ runs: Run[], row?: number, column?: number, window?: number }} Line
 * @typedef {{ start: number, end: number, lines: Line[] }} Cue Times are in seconds.
 */

/** @type {Record<string, string>} */
export const COLORS = {
  white: "#ffffff",
  green: "#00ff00",
  blue: "#0000ff",
  cyan: "#00ffff",
  red: "#ff0000",
  yellow: "#ffff00",
  magenta: "#ff00ff",
  black: "#000000",
};

/**
 * @param {Line} line
 * @param {number} seconds
 */
function rowAt({ runs, ...place }, seconds) {
  const shown = runs.filter((run) => run.text !== "" && (run.start ?? seconds) <= seconds);
  let end = 0;
  const spans = shown.map(({ text, style }) => {
    const start = end;
    end += [...text].length;
    return { start, length: end - start, ...style };
  });
  return { ...place, text: shown.map((run) => run.text).join(""), spans };
}

/**
 * What a player shows at each moment when a cue or a run starts or ends.
 * @param {Cue[]} cues
 * @returns {import("./pipe.mjs").Screen[]}
 */
export function screensOf(cues) {
  const moments = cues.flatMap(({ start, end, lines }) => [
    start,
    end,
    ...lines.flatMap((line) => line.runs.flatMap((run) => run.start ?? [])),
  ]);
  return [...new Set(moments)]
    .sort((a, b) => a - b)
    .map((seconds) => ({
      seconds: Math.max(seconds, 0),
      rows: cues
        .filter((cue) => cue.start <= seconds && seconds < cue.end)
        .flatMap((cue) => cue.lines.map((line) => rowAt(line, seconds)))
        .filter((row) => row.text.trim() !== ""),
    }));
}
