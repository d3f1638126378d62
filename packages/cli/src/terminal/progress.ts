import type { Terminal } from "./terminal.ts";
import { counted, duration, grouped } from "./text.ts";

const REDRAW_MILLISECONDS = 100;
/** Before this, a rate says more about starting up than about the job. */
const SETTLING_MILLISECONDS = 500;

/** How far one pass over the input has come. Time left goes by bytes, since the number of records is not known. */
export class Progress {
  bytes = 0;
  records = 0;
  readonly #terminal: Terminal;
  readonly #label: string;
  readonly #totalBytes: number | undefined;
  readonly #started = performance.now();
  #drawn = Number.NEGATIVE_INFINITY;

  constructor(terminal: Terminal, label: string, totalBytes: number | undefined) {
    this.#terminal = terminal;
    this.#label = label;
    this.#totalBytes = totalBytes;
  }

  draw(): void {
    const now = performance.now();
    if (now - this.#drawn < REDRAW_MILLISECONDS) return;
    this.#drawn = now;
    const share = this.#totalBytes ? Math.min(1, this.bytes / this.#totalBytes) : undefined;
    this.#terminal.status(progressLine(this.#label, this.records, share, now - this.#started));
  }
}

export function progressLine(label: string, records: number, share: number | undefined, elapsed: number): string {
  const parts = [counted(records, "document")];
  if (share !== undefined) parts.unshift(`${Math.floor(100 * share)}%`);
  if (elapsed >= SETTLING_MILLISECONDS) {
    parts.push(`${grouped(Math.round((1000 * records) / elapsed))}/s`);
    if (share) parts.push(`${duration((elapsed * (1 - share)) / share)} left`);
  }
  return `${label}: ${parts.join(", ")}`;
}
