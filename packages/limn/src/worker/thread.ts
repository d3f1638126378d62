// The entry point of the thread behind `limn-search/worker`. The first call is "openIndex", and the last "close".
import { type MessagePort, parentPort } from "node:worker_threads";
import { packError } from "./errors.ts";
import { Host } from "./host.ts";
import type { Call, Reply } from "./protocol.ts";

const port = parentPort as MessagePort;
const running = new Set<Promise<void>>();
let host: Host;

/** Ends the thread as a program ends, and tells the caller once the other listeners have run. */
function exit(done: Int32Array): never {
  process.on("exit", () => {
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
  process.exit();
}

async function run({ method, args }: Call): Promise<unknown> {
  if (method === "exit") exit(args[0] as Int32Array);
  if (method === "openIndex") {
    host = await Host.open(...(args as Parameters<typeof Host.open>));
    return host.index.schema;
  }
  if (method === "close") await Promise.all(running);
  const target = method in host ? host : host.index;
  return Reflect.apply(Reflect.get(target, method), target, args);
}

async function answer(call: Call): Promise<void> {
  try {
    port.postMessage({ id: call.id, value: await run(call) } satisfies Reply);
  } catch (error) {
    port.postMessage({ id: call.id, error: packError(error) } satisfies Reply);
  }
}

port.on("message", (call: Call) => {
  const answered = answer(call).then(() => void running.delete(answered));
  running.add(answered);
});
