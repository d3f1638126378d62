import { readFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import type { Job, JobName, Reply } from "./protocol.ts";

type Handlers = { [Name in JobName]?: (job: Job<Name>) => Reply<Name> | Promise<Reply<Name>> };

/** Does the one job that this process was started for. */
export async function serve<Name extends JobName>(handlers: Handlers): Promise<void> {
  const name = process.argv[2] as Name;
  const handler = handlers[name];
  if (!handler) throw new Error(`Unknown job ${name}. This program does: ${Object.keys(handlers).join(", ")}.`);
  const job = (await json(process.stdin)) as Job<Name>;
  process.stdout.write(JSON.stringify(await handler(job)));
}

/** The most resident memory so far, over all threads. Not `maxRSS`, which on Linux starts at that of the parent. */
export function peakBytes(): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]) * 1024;
}

export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}
