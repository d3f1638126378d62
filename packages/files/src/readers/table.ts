import { finished } from "node:stream/promises";
import { LIMITS } from "@limn/base";
import { setOwn } from "@limn/index";
import { CsvError, Parser } from "csv-parse";
import { dialect, extent, isBlank, type Layout, type Row, rowNumberer } from "./table-layout.ts";
import {
  BrokenFile,
  type Entry,
  type EntryBatches,
  type Fields,
  type Note,
  type ReadOptions,
  type Text,
} from "./types.ts";

const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?$/i;

/** Reads CSV or TSV. Every value is text, and an empty cell is no value. */
export async function* readTable(text: Text, layout: Layout, options: ReadOptions, note: Note): EntryBatches {
  if (layout.hasTitle) {
    note("taken as the header; what is above it was left out. If that is wrong, give --header-line.", {
      line: layout.firstLine,
    });
  }
  let isAtHeader = options.columns === undefined;
  // The newest row is held back, since the last may be a row of totals.
  let held: Row | undefined;
  let above: Row | undefined;
  for await (const rows of readRows(text, layout, options, note)) {
    const entries: Entry[] = [];
    for (const row of rows) {
      if (isAtHeader) {
        isAtHeader = false;
        continue;
      }
      if (held) entries.push(entryOf(held, layout, options));
      above = held;
      held = row;
    }
    yield entries;
  }
  if (!held) return;
  if (above && isTotals(held.cells, above.cells)) note("left out as a row of totals.", held);
  else yield [entryOf(held, layout, options)];
}

async function* readRows(text: Text, layout: Layout, options: ReadOptions, note: Note): AsyncIterable<Row[]> {
  const parser = new Parser({
    ...dialect(layout.delimiter, options),
    max_record_size: LIMITS.documentBytes,
    raw: true,
  });
  const numberer = rowNumberer(layout.firstLine);
  const rows: Row[] = [];
  let isSwallowing = false;
  parser.on("data", ({ record, raw }: { record: string[]; raw: string }) => {
    isSwallowing ||= record.some((cell) => cell[0] === '"' && cell.includes("\n") && !unquoted(cell, raw, layout));
    if (isSwallowing) return;
    const row = numberer.number(record.map((cell) => (cell[0] === '"' ? (unquoted(cell, raw, layout) ?? cell) : cell)));
    if (raw.includes('"') && record.some((cell) => holdsRows(cell, layout))) {
      note(
        "a quote opens here and takes in lines that look like rows. If they are, close it or give --no-quotes.",
        row,
      );
    }
    if (!isBlank(row.cells)) rows.push(row);
  });
  const failure = finished(parser).catch((error: unknown) => error);
  for await (const piece of fromLine(text, layout.firstLine)) {
    if ((await new Promise((resolve) => parser.write(piece, resolve))) || isSwallowing) break;
    yield rows.splice(0);
  }
  parser.end();
  const error = await failure;
  yield rows;
  if (!error && !isSwallowing) return;
  if (error && !(error instanceof CsvError)) throw error;
  const problem = "a quote opens in this row and is never closed. If quotes are ordinary text here, give --no-quotes.";
  throw new BrokenFile(problem, { line: numberer.line });
}

/**
 * The value of a cell that starts with a quote, or undefined if the `raw` row does not quote it properly. The parser
 * puts the quotes back where anything but a delimiter follows the closing one, even a space.
 */
function unquoted(cell: string, raw: string, { delimiter }: Layout): string | undefined {
  const quoted = (value: string): string => `"${value.replaceAll('"', '""')}"`;
  if (raw.includes(quoted(cell))) return cell;
  const inner = cell.trimEnd().slice(1, -1);
  const written = quoted(inner) + cell.slice(inner.length + 2);
  return [delimiter, "\n"].some((after) => `${raw}\n`.includes(written + after)) ? inner : undefined;
}

/** Whether the later lines of a cell each start as a row does. A quote that ends another row closes such a cell. */
function holdsRows(cell: string, { delimiter, width }: Layout): boolean {
  if (width < 2 || !cell.includes("\n")) return false;
  const [, ...lines] = cell.split(/\n+/).map((line) => line.split(delimiter));
  // A row starts with a key. Prose can start with one word too, but has a space after its comma.
  const startsRow = ([key, ...rest]: string[]): boolean =>
    rest.length > 0 && rest.length < width && /^\S+$/.test(key) && (/\d/.test(key) || /^\S/.test(rest[0]));
  return lines.every(startsRow) && lines.some((cells) => cells.length === width);
}

async function* fromLine(text: Text, line: number): Text {
  let toSkip = line - 1;
  for await (const piece of text) {
    let start = 0;
    while (toSkip > 0) {
      start = piece.indexOf("\n", start) + 1;
      if (start === 0) break;
      toSkip--;
    }
    if (toSkip === 0) yield piece.slice(start);
  }
}

function entryOf({ line, cells }: Row, { columns: names, width }: Layout, options: ReadOptions): Entry {
  const isLong = cells.length > names.length && extent(cells) > names.length;
  if (isLong || (cells.length < width && !options.ragged)) {
    const remedy = isLong
      ? "Put quotes around a value that holds the delimiter."
      : "If rows may leave out their last cells, give --ragged.";
    const count = isLong ? extent(cells) : cells.length;
    return { line, problem: `the header has ${width} columns and this row has ${count}. ${remedy}` };
  }
  const fields: Fields = {};
  for (let at = 0; at < cells.length; at++) {
    // macOS writes accents as separate characters, which would make two keywords of one.
    if (cells[at] !== "") setOwn<unknown>(fields, names[at], cells[at].normalize());
  }
  return { line, fields };
}

/** A label such as "Total", then only numbers, and a gap where the row above has a value. */
function isTotals(cells: readonly string[], above: readonly string[]): boolean {
  const [label, ...values] = cells.filter((cell) => cell !== "");
  return (
    TOTAL.test(label) &&
    values.length > 0 &&
    values.every((value) => /\d/.test(value) && !/\p{L}{4}/u.test(value)) &&
    above.some((cell, at) => cell !== "" && !cells[at])
  );
}
