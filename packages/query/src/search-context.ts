import { LimnError } from "@limn/base";
import { Postings, type Snapshot } from "@limn/index";

/** Counting every match would forbid skipping any, so a search stops counting here unless asked. */
export const COUNT_LIMIT = 1000;

/**
 * The pool keeps enough for ordinary queries over a few dozen segments, and leaves the rest to the garbage collector.
 */
const MOST_SPARE_POSTINGS = 256;
const MOST_SPARE_ARRAYS = 16;

const sparePostings: Postings[] = [];
const spareArrays: Int32Array[] = [];

/** One call's view of the index, with its time budget and the cursors that it has on loan. */
export class SearchContext {
  readonly snapshot: Snapshot;
  readonly deadline: Deadline;
  readonly #postings: Postings[] = [];
  readonly #arrays: Int32Array[] = [];

  constructor(snapshot: Snapshot, timeout?: number) {
    this.snapshot = snapshot;
    this.deadline = new Deadline(timeout);
  }

  /** Lends a postings cursor, which is valid until `release`. */
  postings(): Postings {
    const postings = sparePostings.pop() ?? new Postings();
    this.#postings.push(postings);
    return postings;
  }

  /** An array that starts with `length` zeros, good until `release`. */
  zeros(length: number): Int32Array {
    const spare = spareArrays.pop();
    const array = spare && spare.length >= length ? spare.fill(0, 0, length) : new Int32Array(length);
    this.#arrays.push(array);
    return array;
  }

  /** Ends the use of every scorer made so far. */
  release(): void {
    for (let postings = this.#postings.pop(); postings; postings = this.#postings.pop()) {
      postings.release();
      if (sparePostings.length < MOST_SPARE_POSTINGS) sparePostings.push(postings);
    }
    for (let array = this.#arrays.pop(); array; array = this.#arrays.pop()) {
      if (spareArrays.length < MOST_SPARE_ARRAYS) spareArrays.push(array);
    }
  }
}

/** Small steps of work between looks at the clock. */
const TICKS_PER_CHECK = 32;

/** A search's time budget. Running out throws `TIMED_OUT` from wherever the work is. */
export class Deadline {
  readonly #milliseconds: number | undefined;
  readonly #end: number;
  #ticks = 0;

  constructor(milliseconds?: number) {
    this.#milliseconds = milliseconds;
    this.#end = milliseconds === undefined ? 0 : performance.now() + milliseconds;
  }

  check(): void {
    if (this.#milliseconds === undefined || performance.now() < this.#end) return;
    throw new LimnError("TIMED_OUT", `The query took over ${this.#milliseconds} ms. Narrow it, or raise \`timeout\`.`);
  }

  tick(): void {
    if (this.#milliseconds !== undefined && ++this.#ticks % TICKS_PER_CHECK === 0) this.check();
  }
}
