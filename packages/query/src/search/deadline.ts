import { LimnError } from "@limn/base";

/** Small steps of work between looks at the clock. */
const TICKS_PER_CHECK = 32;

/** A search's time budget. Running out throws `TIMED_OUT` from wherever the work is. */
export class Deadline {
  readonly #milliseconds: number | undefined;
  readonly #end: number;
  #ticks = 0;

  constructor(milliseconds: number | undefined) {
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
