import { appendFileSync, closeSync, openSync, readSync, renameSync } from "node:fs";

const NEWLINE = 0x0a;

/** Holds one buffer of the file at a time, so that a measured process never holds the corpus. */
export function* readJsonLines<Row>(path: string): Generator<Row> {
  const file = openSync(path, "r");
  try {
    let buffer = Buffer.allocUnsafe(1 << 20);
    let held = 0;
    for (;;) {
      if (held === buffer.length) buffer = Buffer.concat([buffer], held * 2);
      const read = readSync(file, buffer, held, buffer.length - held, null);
      if (read === 0) break;
      const filled = buffer.subarray(0, held + read);
      let start = 0;
      for (let end = filled.indexOf(NEWLINE); end >= 0; end = filled.indexOf(NEWLINE, start)) {
        yield JSON.parse(filled.toString("utf8", start, end));
        start = end + 1;
      }
      held = filled.copy(buffer, 0, start);
    }
    if (held > 0) yield JSON.parse(buffer.toString("utf8", 0, held));
  } finally {
    closeSync(file);
  }
}

/** The file appears only when it is whole, so an interrupted run leaves nothing that a later one would trust. */
export function writeJsonLines(path: string, rows: Iterable<unknown>): void {
  const file = openSync(`${path}.partial`, "w");
  let lines = "";
  for (const row of rows) {
    lines += `${JSON.stringify(row)}\n`;
    if (lines.length < 1 << 20) continue;
    appendFileSync(file, lines);
    lines = "";
  }
  appendFileSync(file, lines);
  closeSync(file);
  renameSync(`${path}.partial`, path);
}
