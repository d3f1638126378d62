import { LIMITS, messageOf } from "@limn/base";
import { entryOf, isFiller, nullForNonFinite, quoteLongIntegers, withoutLastCommas } from "./json-syntax.ts";
import { BrokenFile, type Entry, type EntryBatches, type Fields, type Text } from "./types.ts";

/** Escapes make JSON longer than what is stored. */
const LONGEST_LINE = 2 * LIMITS.documentBytes;

/** A clean line costs one `JSON.parse`; everything else happens only after that has failed. */
export async function* readJsonLines(text: Text): EntryBatches {
  let lineNumber = 0;
  let unfinished = "";
  const entriesOf = (lines: readonly string[]): Entry[] => {
    const entries: Entry[] = [];
    for (const line of lines) {
      lineNumber++;
      const entry = line === "" ? undefined : readLine(line, lineNumber);
      if (entry) entries.push(entry);
    }
    return entries;
  };

  for await (const piece of text) {
    const lines = piece.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    if (unfinished.length > LONGEST_LINE) {
      throw new BrokenFile("the line is longer than any document may be.", { line: lineNumber + lines.length + 1 });
    }
    yield entriesOf(lines);
  }
  yield entriesOf([unfinished]);
}

function readLine(text: string, line: number): Entry | undefined {
  try {
    return parse(text, line);
  } catch (error) {
    if (isFiller(text)) return undefined;
    try {
      // `trim` also takes the byte-order mark that `cat` leaves between joined files.
      return parse(withoutLastCommas(nullForNonFinite(text.trim())), line);
    } catch {
      return { line, problem: `not valid JSON: ${messageOf(error)}.` };
    }
  }
}

function parse(text: string, line: number): Entry {
  const entry = entryOf(JSON.parse(text), line);
  return entry.fields && hasHugeNumber(entry.fields) ? entryOf(JSON.parse(quoteLongIntegers(text)), line) : entry;
}

function hasHugeNumber(fields: Fields): boolean {
  const pending: object[] = [];
  for (let values: object | undefined = fields; values; values = pending.pop()) {
    for (const value of Array.isArray(values) ? values : Object.values(values)) {
      if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
      if (typeof value === "object" && value !== null) pending.push(value);
    }
  }
  return false;
}
