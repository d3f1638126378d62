import type { FileProgress } from "@limn/files";
import type { Terminal } from "./terminal.ts";
import { counted, duration, grouped } from "./text.ts";

type Progress = Omit<FileProgress, "files" | "totalFiles"> & { files?: number };

const REDRAW_MILLISECONDS = 100;
/** Before this, a rate says more about starting up than about the job. */
const SETTLING_MILLISECONDS = 500;

/** Returns a function that shows progress on the status line. Time left goes by bytes, since records are not counted ahead. */
export function progressDisplay(terminal: Terminal): (progress: Progress) => void {
  let pass = { phase: "", started: 0, drawn: 0 };
  return ({ phase, files = 0, documents, bytes, totalBytes }) => {
    const now = performance.now();
    if (phase !== pass.phase) pass = { phase, started: now, drawn: Number.NEGATIVE_INFINITY };
    if (now - pass.drawn < REDRAW_MILLISECONDS) return;
    pass.drawn = now;
    const share = totalBytes ? Math.min(1, bytes / totalBytes) : undefined;
    const label = phase[0].toUpperCase() + phase.slice(1);
    if (phase === "scanning") terminal.status(`Scanning: ${counted(files, "file")}`);
    else if (phase === "writing") terminal.status("Writing the index");
    else terminal.status(progressLine(label, documents, share, now - pass.started));
  };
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
