import { getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { buildSegments } from "@limn/index";

const NICENESS = 10;
const NICEST = 19;

/** An import keeps every core busy, and must not delay the program's event loop. Only Linux has a priority for each thread. */
function giveWay(): void {
  try {
    if (process.platform === "linux") setPriority(Math.min(NICEST, getPriority() + NICENESS));
  } catch {
    // A sandbox may forbid it.
  }
}

if (parentPort) {
  giveWay();
  buildSegments(parentPort, workerData);
}
