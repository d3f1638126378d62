import type { MessagePort } from "node:worker_threads";
import { DocumentBuffer } from "../buffer/document-buffer.ts";
import { flush } from "../buffer/flush.ts";
import { Schema } from "../schema/schema.ts";
import { runAtOnce } from "../steps.ts";
import { fileSystemDirectory } from "../store/directory.ts";
import { ioError } from "../store/io-errors.ts";
import { isFull } from "../writer/intake.ts";
import { takeName } from "../writer/segment-names.ts";
import type { Batch, BuiltSegment, Reply, ThreadSetup } from "./protocol.ts";

/** The body of an import's thread: turns batches of checked documents into segments. */
export function buildSegments(port: MessagePort, setup: ThreadSetup): void {
  const schema = new Schema(setup.schema, setup.analyzers);
  const directory = fileSystemDirectory(setup.folder);
  let buffer = new DocumentBuffer(schema);

  const flushBuffer = (): BuiltSegment => {
    const written = runAtOnce(flush(buffer, { name: takeName(setup.tag, setup.counter), directory }));
    const { deleted } = buffer;
    buffer = new DocumentBuffer(schema, buffer);
    return { written, deleted };
  };

  const take = ({ ids, values, size, endsRun }: Batch): Reply => {
    const segments: BuiltSegment[] = [];
    for (let index = 0; index < ids.length; index++) {
      if (isFull(buffer, setup.memoryBudget)) segments.push(flushBuffer());
      buffer.add(ids[index], values[index]);
    }
    if (endsRun && buffer.ids.length > 0) segments.push(flushBuffer());
    return { size, endsRun, segments };
  };

  port.on("message", (batch: Batch) => {
    try {
      port.postMessage(take(batch));
    } catch (cause) {
      const { code, message } = ioError("build a segment", cause);
      port.postMessage({ code, message } satisfies Reply);
    }
  });
}
