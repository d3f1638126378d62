// A field's name is a path: `author.name` reaches into the object under `author`, or into each of an array of them.
// At every level the longest key that spells the start of the path wins. These functions walk documents as users give
// them, and also stored records, in which an object is a Map.

/** Assignment to `__proto__` would set the prototype. */
export function setOwn<Value>(target: Record<string, Value>, name: string, value: Value): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

export function member(holder: unknown, key: string): unknown {
  if (holder instanceof Map) return holder.get(key);
  const isHolder = typeof holder === "object" && holder !== null && !ArrayBuffer.isView(holder);
  return isHolder && Object.prototype.propertyIsEnumerable.call(holder, key) ? Reflect.get(holder, key) : undefined;
}

/** The key of `holder` that `path` starts with, and what is left of the path unless the key is all of it. */
export function firstStep(holder: unknown, path: string): [key: string, rest?: string] | undefined {
  if (member(holder, path) !== undefined) return [path];
  for (let dot = path.lastIndexOf("."); dot > 0; dot = path.lastIndexOf(".", dot - 1)) {
    const key = path.slice(0, dot);
    if (typeof member(holder, key) === "object") return [key, path.slice(dot + 1)];
  }
  return undefined;
}

/**
 * The value that a document has for a field, or undefined. A dotted name reaches into objects. Through an array it
 * gives an array, with `null` for an element that has no such value: the `item` of a snippet or match indexes that.
 *
 * @example
 * fieldValue({ authors: [{ name: "Ann" }, { name: "Bo" }] }, "authors.name"); // ["Ann", "Bo"]
 */
export function fieldValue(document: unknown, name: string): unknown {
  if (Array.isArray(document)) {
    const values = Array.from(document, (element) => fieldValue(element, name));
    return values.some((value) => value !== undefined) ? values.flatMap((value) => value ?? null) : undefined;
  }
  const step = firstStep(document, name);
  if (!step) return undefined;
  const [key, rest] = step;
  return rest === undefined ? member(document, key) : fieldValue(member(document, key), rest);
}

/** A copy of `holder` in which `change` has replaced each value at `path`. What lies off the path is shared. */
export function withChanged<Holder>(holder: Holder, path: string, change: (value: unknown) => unknown): Holder {
  if (Array.isArray(holder)) return Array.from(holder, (element) => withChanged(element, path, change)) as Holder;
  const step = firstStep(holder, path);
  if (!step) return holder;
  const [key, rest] = step;
  const changed = rest === undefined ? change(member(holder, key)) : withChanged(member(holder, key), rest, change);
  return holder instanceof Map ? (new Map(holder).set(key, changed) as Holder) : { ...holder, [key]: changed };
}

/** What is left of `paths` within the value under `key`. */
export function pathsWithin(paths: readonly string[], key: string): string[] {
  return paths
    .filter((path) => path[key.length] === "." && path.startsWith(key))
    .map((path) => path.slice(key.length + 1));
}

/** The parts of a stored value that lie on `paths`, or undefined if there are none. Elements keep their places. */
export function picked(value: unknown, paths: readonly string[]): unknown {
  if (paths.length === 0) return undefined;
  if (Array.isArray(value)) {
    const parts = value.map((element) => picked(element, paths));
    return parts.some((part) => part !== undefined) ? parts.map((part) => part ?? null) : undefined;
  }
  const parts = new Map<string, unknown>();
  for (const [key, item] of value instanceof Map ? value : []) {
    if (typeof key !== "string") continue;
    const part = paths.includes(key) ? item : picked(item, pathsWithin(paths, key));
    if (part !== undefined) parts.set(key, part);
  }
  return parts.size > 0 ? parts : undefined;
}
