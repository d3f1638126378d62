import { looseName } from "./names.ts";
import type { RecordOptions } from "./options.ts";

/** If `--split` names the key, a function that turns its text into a list. */
export function listSplitter(key: string, options: RecordOptions): ((value: unknown) => unknown) | undefined {
  const separator = options.split?.find(([name]) => looseName(name) === looseName(key))?.[1];
  if (separator === undefined) return undefined;
  return (value) => {
    if (typeof value !== "string") return value;
    const items = value.split(separator).map((item) => item.trim());
    return items.filter((item) => item !== "");
  };
}
