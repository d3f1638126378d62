// Parsers of option values. Commander reports what they throw, naming the option.
import { readFileSync } from "node:fs";
import { InvalidArgumentError } from "commander";
import { reasonOf } from "../terminal/text.ts";

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

export function positiveNumber(text: string): number {
  const value = wholeNumber(text);
  if (value === 0) throw new InvalidArgumentError("Give a whole number from 1.");
  return value;
}

export function numberOrAll(text: string): number {
  return text === "all" ? Number.POSITIVE_INFINITY : wholeNumber(text);
}

/** For an option that may be given several times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, before?: Value[]) => Value[] {
  return (text, before = []) => [...before, parse(text)];
}

/** Items between commas, added to those of the same option earlier on the line. */
export function list(text: string, before: string[] = []): string[] {
  const items = text.split(",").map((item) => item.trim());
  return [...before, ...items.filter((item) => item !== "")];
}

/** A JSON object, written out or in the file that `text` names. */
export function jsonObject(text: string): object {
  let value: unknown;
  try {
    const bytes = text.trimStart().startsWith("{") ? Buffer.from(text) : readFileSync(text);
    // PowerShell writes UTF-16; the decoder drops the byte-order mark.
    value = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  } catch (error) {
    throw new InvalidArgumentError(`Give a JSON object, or a file that holds one (${reasonOf(error)}).`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new InvalidArgumentError("The JSON must be an object.");
}

/** An analyzer's name, its steps as JSON, or a JSON file of them. */
export function analyzerSpec(text: string): string | object {
  return /^\s*\{|\.json$/i.test(text) ? jsonObject(text) : text;
}

/** Leaves out what was not given, so that it cannot hide another value when options are merged. */
export function given<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}
