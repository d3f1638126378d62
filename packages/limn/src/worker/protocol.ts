import type { ImportProgress } from "@limn/index";
import type { PackedError } from "./errors.ts";

/** The methods of an index whose arguments and results cross between threads as they are. */
export const PLAIN_METHODS = [
  "put",
  "update",
  "delete",
  "deleteWhere",
  "setMetadata",
  "commit",
  "rollback",
  "get",
  "has",
  "getMetadata",
  "highlight",
  "matches",
  "termVector",
  "tokens",
  "explain",
  "parse",
  "stats",
  "check",
  "optimize",
] as const;

export type PlainMethod = (typeof PLAIN_METHODS)[number];

/** The methods that a keystroke calls. Their second argument holds their options, and here a `signal` too. */
export const SEARCH_METHODS = ["find", "search", "count", "suggest", "similar"] as const;

export type SearchMethod = (typeof SEARCH_METHODS)[number];

export interface Call {
  id: number;
  method: string;
  args: unknown[];
  /** Becomes 1 when a search is aborted. It is shared memory, since a message would queue up behind the call. */
  aborted?: Int32Array;
  /** Set for a long job. Its last argument holds its options, to which the thread adds these of its own. */
  hooks?: readonly ("signal" | "onProgress")[];
}

export type Reply =
  { id: number; value: unknown } | { id: number; error: PackedError } | { id: number; progress: unknown };

/** What the caller sends on the channel of an import. */
export type FeedMessage =
  | { kind: "document"; document: unknown }
  | { kind: "unsendable"; error: PackedError }
  | { kind: "endOfBatch" }
  | { kind: "end" }
  | { kind: "abort" };

/** What the thread sends back on it. `over` is the last. */
export type ImportEvent =
  | { kind: "batchTaken" }
  | { kind: "progress"; progress: ImportProgress }
  | { kind: "skipped"; error: PackedError; ordinal: number }
  | { kind: "over" };

/** How long either thread works on a stream of documents before its event loop gets a turn. */
export const SLICE_MILLISECONDS = 2;

/** Lets one task sleep until another has changed what it waits for. */
export class Wakeup {
  #wake: (() => void) | undefined;

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  notify(): void {
    this.#wake?.();
    this.#wake = undefined;
  }
}
