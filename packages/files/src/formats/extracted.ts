import { gunzipSync } from "node:zlib";
import { describeValue, isObject } from "@limn/base";

/** What a file holds. Every part may be missing. */
export interface Extracted {
  /** Default: the first heading. If there is none, or this is empty, the name of the file. */
  title?: string | undefined;
  headings?: readonly string[] | undefined;
  /** An array for a format with pages. */
  body?: string | readonly string[] | undefined;
  tags?: readonly string[] | undefined;
  /** Default: when the file was last changed. */
  modified?: Date | string | number | undefined;
  /** Any other field of your schema. */
  [field: string]: unknown;
}

/** Node's `Buffer`, named so that these types also compile where Node's are not installed. */
type Bytes = typeof globalThis extends { Buffer: { isBuffer(value: unknown): value is infer NodeBuffer } }
  ? NodeBuffer
  : Uint8Array;

/**
 * Reads a format of your own. It returns the text, or the parts of the document. `signal` aborts when its time is up.
 * If it throws, the file is reported and skipped.
 */
export type Extractor = (
  bytes: Bytes,
  file: { path: string; signal: AbortSignal },
) => Extracted | string | Promise<Extracted | string>;

/** Checks what an extractor has returned. */
export function extractedOf(result: unknown): Extracted {
  if (typeof result === "string") return { body: result };
  const refuse = (problem: string): BadFile => new BadFile("unreadable", `its extractor gave ${problem}`);
  if (!isObject(result)) throw refuse(`${describeValue(result)}, and not text or { title, body }`);
  const extracted: Extracted = Object.fromEntries(Object.entries(result).filter(([, value]) => value !== null));
  for (const key of ["title", "headings", "body", "tags"]) {
    const items = key === "title" ? [extracted[key] ?? ""] : [extracted[key] ?? []].flat();
    if (items.some((item) => typeof item !== "string")) throw refuse(`something other than text for ${key}`);
    if (key === "headings" || key === "tags") extracted[key] = items as string[];
  }
  return extracted;
}

/** Why a file that should hold text gave none. */
export type Fault = "damaged" | "encrypted" | "limit" | "unreadable";

/** The message is a clause, to follow the name of the file. */
export class BadFile extends Error {
  readonly fault: Fault;

  constructor(fault: Fault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export const encrypted = (): BadFile => new BadFile("encrypted", "it is encrypted");

export function tooLarge(limit: number): BadFile {
  return new BadFile("limit", `it holds more than the limit of ${Number((limit / 2 ** 20).toPrecision(3))} MB`);
}

export const tooSlow = (milliseconds: number): BadFile =>
  new BadFile("limit", `reading it takes longer than the limit of ${milliseconds / 1000} s`);

export function gunzipped(bytes: Buffer, limit: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: Math.min(limit, 2 ** 32) });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(limit) : error;
  }
}

/** What the reading of one file may still unpack, and what it has to tell. Its attachments share it. */
export class Allowance {
  readonly limit: number;
  /** The parts that were left out. */
  readonly notes: { fault: Fault; message: string }[] = [];
  #used = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  spend(bytes: number): void {
    this.#used += bytes;
    if (this.#used > this.limit) throw tooLarge(this.limit);
  }
}

export const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** The keywords of a document's properties, which people part with commas or semicolons. */
export function keywordsOf(text: string): string[] {
  return text
    .split(/[,;]/)
    .map(oneLine)
    .filter((keyword) => keyword !== "");
}

/** Programs fill in a title where the author has not. */
const NO_TITLE =
  /^(?:untitled\b.{0,16}|unknown(?: title)?|(?:powerpoint )?presentation ?\d*|(?:word )?document ?\d*|slide 1|\(anonymous\)|microsoft \w+ - .*|\S*\.(?:docx?|dvi|eps|indd|odt|pdf|ps|qxd|rtf|tex|xlsx?)|\W?)$/i;

export function declaredTitle(text: unknown): string | undefined {
  const title = typeof text === "string" ? oneLine(text) : "";
  return NO_TITLE.test(title) ? undefined : title;
}
