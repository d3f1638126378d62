import { describeValue, type ErrorCode, LimnError } from "./errors.ts";

/** What an option must be, and how to say so. */
export type Rule = readonly [expected: string, holds: (value: unknown) => boolean];
/** A rule for each option, so that the compiler notices one that lacks its check. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

/** An array, Map or Set is none: its entries would be ignored in silence. */
export const isObject = <Value>(value: Value): value is Value & Record<string, unknown> =>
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
export const SIGNAL: Rule = [
  "an AbortSignal",
  (value) => typeof (value as AbortSignal | null)?.addEventListener === "function",
];
/** For an option that the code it is meant for checks. */
export const CHECKED_LATER: Rule = ["", () => true];

export const LIMIT: Rule = ["a whole number from 0", (value) => COUNT[1](value) || value === Infinity];
export const LOCALE: Rule = ['a BCP 47 tag, such as "en-US"', (value) => typeof value === "string" && isLocale(value)];

export function oneOf(...choices: readonly unknown[]): Rule {
  const listed = choices.map(describeValue).join(", ");
  return [listed.replace(/, (?=[^,]*$)/, " or "), (value) => choices.includes(value)];
}

export function between(least: number, greatest: number): Rule {
  return [
    `a number from ${least} to ${greatest}`,
    (value) => typeof value === "number" && value >= least && value <= greatest,
  ];
}

function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}

export function invalidArgument(
  name: string,
  expected: string,
  value: unknown,
  code: ErrorCode = "INVALID_ARGUMENT",
): LimnError {
  const odd = Array.isArray(value) ? firstNonString(value) : -1;
  const given = odd < 0 ? describeValue(value) : `an array that holds ${describeValue((value as unknown[])[odd])}`;
  return new LimnError(code, `${name} must be ${expected}, not ${given}.`);
}

/** Returns `value` if it keeps the rule. `name` starts the message. */
export function checked<Value>(name: string, value: Value, [expected, holds]: Rule): Value {
  if (holds(value)) return value;
  throw invalidArgument(name, expected, value);
}

/**
 * Returns `options` if each keeps its rule. A misspelt one would otherwise be ignored in silence. One that is undefined
 * counts as absent, which only those that are `required` may not be.
 */
export function checkOptions<Options>(
  owner: string,
  options: Options,
  rules: Readonly<Record<string, Rule>>,
  { required = [], code = "INVALID_ARGUMENT" }: { required?: readonly string[]; code?: ErrorCode } = {},
): Options {
  const refusal = (problem: string): LimnError =>
    new LimnError(code, `${problem} It takes: ${Object.keys(rules).join(", ")}.`);
  if (!isObject(options)) throw refusal(invalidArgument(`The options of ${owner}`, "an object", options).message);
  const check = (name: string): void => {
    const [expected, holds] = rules[name];
    if (!holds(options[name])) throw invalidArgument(`The option "${name}" of ${owner}`, expected, options[name], code);
  };
  for (const name in options) {
    if (options[name] === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const subject = owner.replace(/^(the|an?) /, (article) => article[0].toUpperCase() + article.slice(1));
      throw refusal(`${subject} has no option ${describeValue(name)}.`);
    }
    check(name);
  }
  for (const name of required) check(name);
  return options;
}

/** Rules for options that are checked where they are used. */
export function named(...names: readonly string[]): Record<string, Rule> {
  return Object.fromEntries(names.map((name) => [name, CHECKED_LATER]));
}
