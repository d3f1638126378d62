import type { MessagePort } from "node:worker_threads";
import type { CustomAnalyzers } from "@limn/analysis";
import type { ErrorCode } from "@limn/base";
import { DocumentBuffer } from "../buffer/document-buffer.ts";
import { flush } from "../buffer/flush.ts";
import type { IndexedValues } from "../documents/prepare.ts";
import type { StoredSchema } from "../schema/schema.ts";
import { Schema } from "../schema/schema.ts";
import type { WrittenSegment } from "../segment/segment-info.ts";
import { runAtOnce } from "../steps.ts";
import { fileSystemDirectory } from "../store/directory.ts";
import { ioError } from "../store/io-errors.ts";
import { isFull } from "../writer/indexing-chain.ts";
import { takeName } from "../writer/segment-names.ts";

export interface ThreadSetup {
  readonly folder: string;
  readonly tag: string;
  /** The writer's counter of segments. */
  readonly counter: Int32Array;
  readonly schema: StoredSchema;
  readonly analyzers: CustomAnalyzers | undefined;
  readonly memoryBudget: number;
}

export interface ImportBatch {
  readonly ids: string[];
  readonly values: IndexedValues[];
  size: number;
  /** The thread then flushes, and its next batch starts another run. */
  endsRun: boolean;
}

export interface BuiltSegment {
  readonly written: WrittenSegment;
  readonly deleted: readonly number[];
}

/** A thread answers each batch with one of these. */
export type Reply =
  | { readonly size: number; readonly endsRun: boolean; readonly segments: readonly BuiltSegment[] }
  | { readonly code: ErrorCode; readonly message: string };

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

  const take = ({ ids, values, size, endsRun }: ImportBatch): Reply => {
    const segments: BuiltSegment[] = [];
    for (let index = 0; index < ids.length; index++) {
      if (isFull(buffer, setup.memoryBudget)) segments.push(flushBuffer());
      buffer.add(ids[index], values[index]);
    }
    if (endsRun && buffer.ids.length > 0) segments.push(flushBuffer());
    return { size, endsRun, segments };
  };

  port.on("message", (batch: ImportBatch) => {
    try {
      port.postMessage(take(batch));
    } catch (cause) {
      const { code, message } = ioError("build a segment", cause);
      port.postMessage({ code, message } satisfies Reply);
    }
  });
}
