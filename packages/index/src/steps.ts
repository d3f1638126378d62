/** Long work that pauses at each `yield`, a millisecond or so apart, so that its caller decides when it runs. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** How many documents a loop over a column handles between pauses. */
export const DOCS_PER_STEP = 8192;

export const SLICE_MILLISECONDS = 4;

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets the event loop turn between slices of the work. `between` may throw to stop it. */
export async function runInSlices<Result>(steps: Steps<Result>, between?: () => void): Promise<Result> {
  for (;;) {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < deadline);
    await nextTurn();
    try {
      between?.();
    } catch (error) {
      steps.throw(error);
      throw error;
    }
  }
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
