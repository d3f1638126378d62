import { createReadStream } from "node:fs";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { createInterface } from "node:readline";
import { openIndex } from "limn-search/worker";
import type { Doc } from "../corpus/sources.ts";
import { SCHEMA } from "./limn-schema.ts";
import type { BuildJob, EventLoopReply } from "./protocol.ts";
import { secondsSince, serve } from "./serve.ts";

/** Reads and parses on the calling thread, as a server would. */
async function* stream(path: string): AsyncGenerator<Doc> {
  for await (const line of createInterface({ input: createReadStream(path) })) yield JSON.parse(line);
}

async function eventLoop({ folder, corpusFile }: BuildJob): Promise<EventLoopReply> {
  const index = await openIndex(folder, { schema: SCHEMA });
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const start = performance.now();
  delay.enable();
  await index.import(stream(corpusFile));
  delay.disable();
  const importSeconds = secondsSince(start);
  await index.close();
  if (delay.count === 0) throw new Error("No timer fired during the import: it blocked the event loop throughout.");
  const [p50Ms, p99Ms, maxMs] = [delay.percentile(50), delay.percentile(99), delay.max].map((nanos) => nanos / 1e6);
  return { p50Ms, p99Ms, maxMs, importSeconds };
}

void serve({ eventLoop });
