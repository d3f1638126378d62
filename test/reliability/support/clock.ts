import { onTestFinished, vi } from "vitest";

/**
 * Replaces the clock by one that `tick` moves at each look. Merges are given time and look after each step, so this
 * makes their progress a count of steps, the same in every run. Idle work waits for `vi.advanceTimersByTime`.
 */
export function useCountingClock(tick: () => number): void {
  let now = 0;
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  performance.now = () => (now += tick());
  onTestFinished(() => {
    Reflect.deleteProperty(performance, "now");
    vi.useRealTimers();
  });
}

/** Collects the process's warnings, and keeps them off the terminal. */
export function catchWarnings(): string[] {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, "emitWarning").mockImplementation((warning) => void warnings.push(String(warning)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
