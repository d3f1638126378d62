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
