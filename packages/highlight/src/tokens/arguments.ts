import { checkOptionNames, describeValue, LimnError } from "@limn/base";

export function invalidArgument(name: string, expected: string, value: unknown): LimnError {
  return new LimnError("INVALID_ARGUMENT", `${name} must be ${expected}, but it is ${describeValue(value)}.`);
}

/** Gives back a whole number from `least` up, or Infinity. */
export function checkedCount(name: string, value: number, least: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value;
  throw invalidArgument(name, `a whole number from ${least} up`, value);
}

export function checkedText(name: string, value: string): string {
  if (typeof value === "string") return value;
  throw invalidArgument(name, "a string", value);
}

/** Gives back an object that has the methods, so that a wrong part is reported where it is plugged in. */
export function checkedPart<Part>(name: string, part: Part, ...methods: (keyof Part & string)[]): Part {
  if (methods.every((method) => typeof part?.[method] === "function")) return part;
  throw invalidArgument(name, `an object with ${methods.map((method) => `${method}()`).join(", ")}`, part);
}

/** Catches a misspelt option, and a call in Lucene's style, whose positional argument would otherwise be ignored. */
export function checkedOptions<Options>(
  owner: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalidArgument(`The options of ${owner}`, `an object such as { ${known.slice(0, 2).join(", ")} }`, options);
  }
  checkOptionNames(owner, options, known);
  return options;
}

/** The last start offset to let through. As in Lucene, -1 is no limit. */
export function offsetLimit({ maxStartOffset = -1 }: { maxStartOffset?: number }): number {
  return checkedCount("maxStartOffset", maxStartOffset, -1) === -1 ? Infinity : maxStartOffset;
}
