/** Defers `load` to the first call, so that opening an index pays only for the libraries that it uses. */
export function lazy<T>(load: () => T): () => T {
  let value: T | undefined;
  return (): T => {
    value ??= load();
    return value;
  };
}
