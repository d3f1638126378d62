import { type Options, parse } from "csv-parse/sync";
import { countLineEnds } from "./streams.ts";
import { BrokenFile, type ReadOptions } from "./types.ts";

export interface Row {
  line: number;
  cells: string[];
}

export interface Layout {
  delimiter: string;
  /** The line of the header or, with `--columns`, of the first record. */
  firstLine: number;
  /** Whether anything but blank lines and directives stands above that. */
  hasTitle: boolean;
  /** A field name for each cell of the header. */
  columns: string[];
  /** The number of cells that a row must have: those up to the last that has a name. */
  width: number;
}

/** The rarer in running text, the earlier: a tie goes to the first. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_LINES = 200;

/** Quotes inside a cell, as in `5" disk`, are text; and the reader checks the width of rows itself. */
export function dialect(delimiter: string, options: ReadOptions): Options {
  const quote = options.quotes === false ? null : '"';
  return { delimiter, quote, record_delimiter: "\n", relax_quotes: true, relax_column_count: true, ltrim: true };
}

/** Gives rows their line numbers, in order, and trims their cells. `line` is that of the next row. */
export function rowNumberer(firstLine: number): { number(cells: string[]): Row; readonly line: number } {
  let line = firstLine;
  return {
    number(cells: string[]): Row {
      const row = { line, cells: cells.map((cell) => cell.trim()) };
      line++;
      for (const cell of cells) line += countLineEnds(cell);
      return row;
    },
    get line(): number {
      return line;
    },
  };
}

/** The number of cells up to the last that holds anything. */
export function extent(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** Whether a row is blank, or the fence around a table that was copied from a page. */
export function isBlank(cells: readonly string[]): boolean {
  return cells.length === 1 ? /^(```\w*)?$/.test(cells[0]) : extent(cells) === 0;
}

function sampleRows(head: string, delimiter: string, options: ReadOptions): Row[] {
  const sample = head.split("\n", SAMPLE_LINES + (options.headerLine ?? 0)).join("\n");
  // The sample may end inside quotes.
  const rows = parse(sample, { ...dialect(delimiter, options), skip_records_with_error: true }) as string[][];
  return rows
    .map(rowNumberer(1).number)
    .filter(({ line, cells }) => line >= (options.headerLine ?? 1) && !isBlank(cells))
    .filter(({ line, cells }) => line > 1 || !/^sep=.?$/i.test(cells[0]));
}

/** The commonest number and how often it occurs. A tie goes to the larger. */
function commonest(numbers: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of numbers) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, count };
}

/** The delimiter that cuts the most rows into the same number of cells, if any cuts a fair share of them. */
function findDelimiter(head: string, options: ReadOptions): string | undefined {
  let best: { delimiter: string; count: number; value: number } | undefined;
  for (const delimiter of DELIMITERS.filter((candidate) => head.includes(candidate))) {
    const rows = sampleRows(head, delimiter, options);
    const widths = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
    const { value, count } = commonest(widths);
    if (widths.length === 0 || (rows[0].cells.length === 1 && count < rows.length / 3)) continue;
    const isBetter = !best || count > best.count || (count === best.count && value > 2 * best.value);
    if (isBetter) best = { delimiter, count, value };
  }
  return best?.delimiter;
}

/** Numbers and dates are values and not names, though a year may head a column. */
function areNames(cells: readonly string[]): boolean {
  return cells.every((cell) => !/^[-+]?\d[\d.,/: -]*$/.test(cell) || /^(19|20)\d\d(-\d\d)?$/.test(cell));
}

function namesId(cells: readonly string[]): boolean {
  return cells.some((cell) => /^_?id$/i.test(cell));
}

/** Whether a blank line stands above a row, as it does between the details of an export and its table. */
function followsGap(row: Row, rows: readonly Row[]): boolean {
  return !rows.some(({ line }) => line === row.line - 1);
}

/** The first row that names nearly all the columns in use. What stands above it is a title or notes. */
function findHeader(rows: readonly Row[]): Row | undefined {
  const width = commonest(rows.map(({ cells }) => extent(cells))).value;
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, at) => (cell && at < width ? [at] : []))));
  // Data frames leave the column of row numbers without a name.
  const isFull = ({ cells }: Row): boolean =>
    cells.filter((cell, at) => cell !== "" || (at === 0 && extent(cells) >= width)).length >= 0.75 * used.size;
  const top = rows.slice(0, 20);
  const named = top.find(({ cells }) => namesId(cells) && areNames(cells) && cells.length >= width);
  const full = top.find((row) => isFull(row) && row.cells.length >= width) ?? top.find(isFull) ?? top[0];
  // Further down, "id" may be a value: the code of Indonesian, say.
  if (named && (named.line <= full.line || !areNames(full.cells) || followsGap(named, top))) return named;
  return areNames(full.cells) ? full : undefined;
}

/** Names that a query can spell without escapes: `Unit Price ($)` gives `unit_price`. Repeats are numbered. */
function fieldNames(header: readonly string[]): string[] {
  const taken = new Set<string>();
  return header.map((cell, index) => {
    const words = cell
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}_]+/gu);
    const base = words?.join("_") ?? `column_${index + 1}`;
    let name = base;
    for (let repeat = 2; taken.has(name); repeat++) name = `${base}_${repeat}`;
    taken.add(name);
    return name;
  });
}

/** Works out the delimiter and the place of the header from the start of a file. */
export function findLayout(head: string, fallback: string, options: ReadOptions): Layout {
  const directive = /^"?sep=(.)"?\n/i.exec(head)?.[1];
  const delimiter = options.delimiter ?? directive ?? findDelimiter(head, options) ?? fallback;
  const rows = sampleRows(head, delimiter, options);
  if (rows.length === 0)
    return { delimiter, firstLine: options.headerLine ?? 1, hasTitle: false, columns: [], width: 0 };
  const header = options.headerLine || options.columns ? rows[0] : findHeader(rows);
  if (header) {
    const names = options.columns ?? header.cells;
    const hasTitle = header !== rows[0];
    return { delimiter, firstLine: header.line, hasTitle, columns: fieldNames(names), width: extent(names) };
  }
  throw new BrokenFile(
    "found values where the names of the columns should be. Name them with --columns, or give --header-line.",
    { line: rows[0].line },
  );
}

/** The delimiter of text that is plainly a table: several rows, all of one width, under short names. */
export function evidentDelimiter(head: string): string | undefined {
  const delimiter = findDelimiter(head, {});
  if (delimiter === undefined) return undefined;
  const rows = sampleRows(head, delimiter, {});
  const header = findHeader(rows);
  if (!header || header.cells.length < 2) return undefined;
  const below = rows.slice(rows.indexOf(header) + 1);
  const fitting = below.filter(({ cells }) => cells.length === header.cells.length);
  if (fitting.length < Math.max(1, below.length / 2)) return undefined;
  if (namesId(header.cells)) return delimiter;
  // Prose has a space after its commas, and code has its indentation and brackets.
  const isProse = delimiter !== "\t" && head.split("\n")[header.line - 1].includes(`${delimiter} `);
  const isNamed =
    header.cells.filter(Boolean).length > 1 &&
    header.cells.every((cell) => /^$|^[\p{L}_][\p{L}\p{N} _.()%#/-]{0,39}$/u.test(cell));
  return isNamed && !isProse && fitting.length >= 0.9 * below.length ? delimiter : undefined;
}
