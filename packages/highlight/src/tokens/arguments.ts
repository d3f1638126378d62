import { invalidArgument } from "@limn/base";

/** Gives back a whole number from `least` up, or Infinity. */
export function checkedCount(name: string, value: number, least: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value;
  throw invalidArgument(name, `a whole number from ${least} up`, value);
}

/** Gives back an object that has the methods, so that a wrong part is reported where it is plugged in. */
export function checkedPart<Part>(name: string, part: Part, ...methods: (keyof Part & string)[]): Part {
  if (methods.every((method) => typeof part?.[method] === "function")) return part;
  throw invalidArgument(name, `an object with ${methods.map((method) => `${method}()`).join(", ")}`, part);
}

/** The last start offset to let through. As in Lucene, -1 is no limit. */
export function offsetLimit({ maxStartOffset = -1 }: { maxStartOffset?: number }): number {
  return checkedCount("maxStartOffset", maxStartOffset, -1) === -1 ? Infinity : maxStartOffset;
}
