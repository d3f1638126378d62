// The entry point of the thread behind `limn-search/worker`. The first call is "openIndex", and the last "close".
import { type MessagePort, parentPort } from "node:worker_threads";
import { isObject } from "@limn/base";
import { packError } from "./errors.ts";
import { Host } from "./host.ts";
import type { Call, Reply } from "./protocol.ts";

const port = parentPort as MessagePort;
const running = new Set<Promise<void>>();
/** The long jobs that are running, by the id of their call. */
const jobs = new Map<number, AbortController>();
let host: Host;

/** Ends the thread as a program ends, and tells the caller once the other listeners have run. */
function exit(done: Int32Array): never {
  process.on("exit", () => {
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
  process.exit();
}

/** The arguments of a call, with a signal and a callback of this thread in the place of the caller's. */
function argumentsOf({ id, args, hooks }: Call): unknown[] {
  const options = args.at(-1) === undefined ? {} : args.at(-1);
  if (!hooks || !isObject(options)) return args;
  const job = new AbortController();
  jobs.set(id, job);
  const own = {
    signal: job.signal,
    onProgress: (progress: unknown) => port.postMessage({ id, progress } satisfies Reply),
  };
  return args.with(-1, { ...options, ...Object.fromEntries(hooks.map((name) => [name, own[name]])) });
}

async function run(call: Call): Promise<unknown> {
  const { method, args } = call;
  if (method === "exit") exit(args[0] as Int32Array);
  if (method === "openIndex") {
    host = await Host.open(...(args as Parameters<typeof Host.open>));
    return host.index.schema;
  }
  if (method === "close") await Promise.all(running);
  const target = method in host ? host : host.index;
  return Reflect.apply(Reflect.get(target, method), target, argumentsOf(call));
}

async function answer(call: Call): Promise<void> {
  try {
    port.postMessage({ id: call.id, value: await run(call) } satisfies Reply);
  } catch (error) {
    port.postMessage({ id: call.id, error: packError(error) } satisfies Reply);
  } finally {
    jobs.delete(call.id);
  }
}

port.on("message", (call: Call) => {
  if (call.method === "abort") return jobs.get(call.id)?.abort();
  // Its caller has stopped waiting, so it needs no answer.
  if (call.aborted && Atomics.load(call.aborted, 0) === 1) return;
  const answered = answer(call).then(() => void running.delete(answered));
  running.add(answered);
});
