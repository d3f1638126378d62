import type { Engine } from "../options.ts";
import type { CorpusResults } from "../results.ts";

export const ENGINE_NAMES: Record<Engine, string> = {
  limn: "Limn",
  lucene: "Lucene",
  fts5: "FTS5",
  minisearch: "MiniSearch",
};

export type Cell = string | number | undefined;

/** Three significant digits, but no digit before the point is rounded away. */
export function figure(value: number): string {
  const whole = value >= 100 || Number.isInteger(value);
  return whole ? Math.round(value).toLocaleString("en-US") : value.toPrecision(value < 0.1 ? 2 : 3);
}

export function megabytes(bytes: number | undefined): number | undefined {
  return bytes === undefined ? undefined : bytes / 1e6;
}

export function corpusLabel({ source, scale, variant }: CorpusResults): string {
  return variant ? `${source}, ${variant}` : scale === 1 ? source : `${source} × ${scale}`;
}

/** The first column holds labels. Rows and columns with nothing in them are left out, and so is an empty table. */
export function table(header: readonly string[], allRows: readonly (readonly Cell[])[]): string {
  const rows = allRows.filter((row) => row.slice(1).some((cell) => cell !== undefined));
  if (rows.length === 0) return "";
  const columns = [...header.keys()].filter((column) => rows.some((row) => row[column] !== undefined));
  const text = (cell: Cell): string => (typeof cell === "number" ? figure(cell) : (cell ?? "–"));
  const cells = [header, ...rows].map((row) => columns.map((column) => text(row[column])));
  const widths = columns.map((_, at) => Math.max(4, ...cells.map((row) => row[at].length)));
  const rule = widths.map((width, at) => (at === 0 ? "-".repeat(width) : ":".padStart(width, "-")));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join(" | ")} |`;
  return [cells[0], rule, ...cells.slice(1)].map(line).join("\n");
}

/** Empty if every block is. */
export function section(heading: string, ...blocks: (string | undefined)[]): string {
  const filled = blocks.filter(Boolean);
  return filled.length === 0 ? "" : [heading, ...filled].join("\n\n");
}
