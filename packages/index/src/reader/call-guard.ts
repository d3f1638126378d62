import { LimnError } from "@limn/base";

/** Analyzers, formatters and getters are the user's code, run in the middle of a call. They may read, and no more. */
export class CallGuard {
  /** Calls in progress. */
  depth = 0;

  refuse(action: string): void {
    if (this.depth === 0) return;
    throw new LimnError(
      "INDEX_BUSY",
      `Cannot ${action} from within another call to the index, as in an analyzer or formatter. Do it once that call has returned.`,
    );
  }
}
