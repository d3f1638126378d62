import { describeValue } from "@limn/base";
import { plainForm } from "../values/spelling.ts";

/** A column with more values than this holds no labels that someone typed. */
const MOST_KEYWORDS = 1000;

/** Returns a function to show a column's keywords to. It reports the first two that differ as `red` and `RED.` do. */
export function watchKeywords(key: string, note: (message: string) => void): (value: unknown) => void {
  const seen = new Set<string>();
  const byPlainForm = new Map<string, string>();
  let isDone = false;
  return function watch(value: unknown): void {
    if (isDone) return;
    if (Array.isArray(value)) for (const item of value) if (typeof item === "string") watch(item);
    if (typeof value !== "string" || seen.has(value)) return;
    seen.add(value);
    const plain = plainForm(value).toLowerCase().replace(/\.$/, "");
    const other = byPlainForm.get(plain);
    byPlainForm.set(plain, value);
    isDone = other !== undefined || seen.size > MOST_KEYWORDS;
    if (other === undefined) return;
    note(`${key} has both ${describeValue(other)} and ${describeValue(value)}, which are different keywords.`);
  };
}
