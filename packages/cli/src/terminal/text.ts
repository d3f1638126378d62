import { stripVTControlCharacters } from "node:util";
import { terminalText } from "@limn/highlight";

/** Someone else's text as part of one line: it can neither steer the terminal nor pose as a line of ours. */
export function inline(text: string): string {
  return terminalText(text).replace(/\r?\n/g, "␊").replaceAll("\t", "␉");
}

/** Cuts text to `length` characters, marking the cut. */
export function shorten(text: string, length: number): string {
  const characters = Array.from(text.slice(0, 2 * length + 2));
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** JSON that is safe on a terminal: the controls that `JSON.stringify` lets through are escaped too. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, jsonValue, indent).replace(
    /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Bytes become hexadecimal and a bigint decimal text. It looks at the holder, since a Buffer has its own `toJSON`. */
function jsonValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Uint8Array) return Buffer.from(original).toString("hex");
  return typeof value === "bigint" ? String(value) : value;
}

/** Not `toLocaleString`, which takes longer to start than a search does. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function byteSize(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

export function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 10) return `${(milliseconds / 1000).toFixed(1)} s`;
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Columns on a terminal: two for East Asian characters and emoji, none for accents and colour codes. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return Array.from(
    stripVTControlCharacters(text)
      .replace(/\p{Mn}/gu, "")
      .replace(wide, ".."),
  ).length;
}

/** Lines with their cells in columns. `alignment` has an `r` for each column that is set to the right. */
export function table(rows: readonly (readonly string[])[], alignment = ""): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, Math.min(widthOf(cell), 40));
  }
  const pad = (cell: string, at: number): string => {
    const padding = " ".repeat(Math.max(0, widths[at] - widthOf(cell)));
    return alignment[at] === "r" ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** What was thrown, in words. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
