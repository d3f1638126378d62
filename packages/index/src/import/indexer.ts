import type { PreparedDocument } from "../documents/prepare.ts";
import { runInSlices } from "../steps.ts";
import type { IndexWriter } from "../writer/index-writer.ts";

/** Where an import's documents go. */
export interface Indexer {
  /** Whether to wait for `makeRoom` before the next `add`. */
  readonly isFull: boolean;
  makeRoom(): Promise<void>;
  add(document: PreparedDocument): void;
  /** Resolves once every document is in one of the writer's segments. */
  finish(): Promise<void>;
  /** Resolves once nothing more will be written. */
  stop(): Promise<void>;
}

/** Indexes on the calling thread. `checkpoint` throws if the import is to end. */
export function localIndexer(writer: IndexWriter, checkpoint: () => void): Indexer {
  const { intake } = writer;
  let flushing = Promise.resolve();
  const flush = async (): Promise<void> => {
    flushing = runInSlices(intake.flush(false), checkpoint);
    await flushing;
    writer.planMerges();
  };
  return {
    get isFull(): boolean {
      return intake.isFull;
    },
    makeRoom: flush,
    add: (document: PreparedDocument): void => intake.add(document),
    finish: flush,
    stop: (): Promise<void> => flushing.catch(() => {}),
  };
}
