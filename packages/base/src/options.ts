import { describeValue } from "./describe.ts";
import { LimnError } from "./errors.ts";

/** What an option must be, and how to say so. */
export type Rule = readonly [expected: string, holds: (value: unknown) => boolean];
/** A rule for each option, so that the compiler notices one that lacks its check. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

/** An array, Map or Set is none: its entries would be ignored in silence. */
export const isObject = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !(Symbol.iterator in value);

/** -1 if every item is a string. Unlike `every`, this sees the holes of a sparse array. */
const firstNonString = (items: readonly unknown[]): number => items.findIndex((item) => typeof item !== "string");
const isNames = (value: unknown): boolean => Array.isArray(value) && firstNonString(value) < 0;

export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const STRING: Rule = ["a string", (value) => typeof value === "string"];
export const NAMES: Rule = ["an array of field names", isNames];
export const COUNT: Rule = ["a whole number from 0", (value) => Number.isSafeInteger(value) && (value as number) >= 0];
export const AMOUNT: Rule = ["a number from 0", (value) => typeof value === "number" && value >= 0];
export const OBJECT: Rule = ["an object", isObject];
export const FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
/** For an option that the code it is meant for checks. */
export const CHECKED_LATER: Rule = ["", () => true];

export function invalidArgument(name: string, expected: string, value: unknown): LimnError {
  const odd = Array.isArray(value) ? firstNonString(value) : -1;
  const given = odd < 0 ? describeValue(value) : `an array that holds ${describeValue((value as unknown[])[odd])}`;
  return new LimnError("INVALID_ARGUMENT", `${name} must be ${expected}, not ${given}.`);
}

/** A misspelt option would otherwise be ignored in silence. One that is undefined counts as absent. */
export function checkOptions(method: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isObject(options)) throw invalidArgument(`The options of ${method}`, "an object", options);
  for (const name in options as object) {
    const value = (options as Record<string, unknown>)[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) throw unknownOption(method, name, Object.keys(rules));
    const rule = rules[name];
    if (!rule[1](value)) throw invalidArgument(`The option "${name}" of ${method}`, rule[0], value);
  }
}

export function unknownOption(owner: string, name: string, known: readonly string[]): LimnError {
  return new LimnError(
    "INVALID_ARGUMENT",
    `${owner} has no option ${describeValue(name)}. It takes: ${known.join(", ")}.`,
  );
}

/** A misspelt option would otherwise be ignored in silence. One that is undefined counts as absent. */
export function checkOptionNames(owner: string, options: object, known: readonly string[]): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(name)) throw unknownOption(owner, name, known);
  }
}
