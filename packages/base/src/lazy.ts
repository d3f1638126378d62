import { LimnError, messageOf } from "./errors.ts";

/** Defers `load` to the first call, so that opening an index pays only for the libraries that it uses. */
export function lazy<T>(load: () => T): () => T {
  let value: T | undefined;
  return (): T => {
    value ??= load();
    return value;
  };
}

/** As `lazy`, for a package that is loaded from `node_modules` when it is first needed. */
export function lazyDependency<T>(name: string, load: () => T): () => T {
  return lazy(() => {
    try {
      return load();
    } catch (cause) {
      throw missingDependency(name, cause);
    }
  });
}

export function missingDependency(name: string, cause: unknown): LimnError {
  return new LimnError(
    "MISSING_DEPENDENCY",
    `Limn cannot load ${name}: ${messageOf(cause).split("\n")[0]}\n` +
      'A bundle cannot hold native modules or threads, so mark "limn-search" as external if you use a bundler. ' +
      "Otherwise, install it again with this version of Node.",
    { cause },
  );
}

/** Blocks the thread, for the short waits of calls that are synchronous. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
