import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { LIMITS } from "@limn/base";
import type { SchemaDefinition } from "@limn/index";
import type { Success } from "../extraction-thread.ts";
import { takesFileField } from "../file-schema.ts";
import {
  BadFile,
  type Extracted,
  type Extractor,
  extractedOf,
  gunzipped,
  tooLarge,
  tooSlow,
} from "../formats/extracted.ts";
import { faultOf, isPacked } from "../formats/formats.ts";
import { isMailbox, messagesOf } from "../formats/mailbox.ts";
import { readMarkedUp } from "../formats/marked-up.ts";
import { extensionOf, isDocumentFormat, knownFormat } from "../readers/read.ts";
import { type Bytes, hashOf, unpacked } from "../readers/streams.ts";
import type { Entry, EntryBatches, Fields, Format, ReadOptions, Text } from "../readers/types.ts";
import { ExtractionPool } from "./extraction-pool.ts";
import type { Input } from "./inputs.ts";
import type { Log } from "./log.ts";
import { typeOf } from "./names.ts";
import type { ExtractionOptions } from "./options.ts";

const DEFAULT_TIMEOUT = 60_000;
const DEFAULT_UNPACKED_BYTES = 256 * 2 ** 20;
/** A page or note up to this length is read in less time than it takes to hand it to a thread. */
const SHORT_TEXT = 32 * 1024;
/** How many inputs ahead to look for files that the threads can start on. */
const LOOKAHEAD = 64;
/** A control character, a byte-order mark or a carriage return. */
const NEEDS_DECODING = /[^\P{Cc}\t\n]|\ufeff/u;
const USUAL_NAMES = new Map(Object.entries({ htm: "html", xhtml: "html", markdown: "md", mbx: "mbox" }));

/** Turns files into documents with the fields of `fileSchema`. Formats that are not text are read in threads. */
export class FileReader {
  /** The fields of the index, once they are known. A document gets only those of `fileSchema` that it can take. */
  schema: SchemaDefinition = {};
  readonly #pool: ExtractionPool;
  readonly #extractors: ReadonlyMap<string, Extractor | URL | string>;
  readonly #timeout: number;
  readonly #limit: number;
  readonly #signal: AbortSignal;
  /** Files that were started ahead of their turn. */
  readonly #started = new Map<Input, Promise<Success>>();
  /** The places of those that `readAhead` started, and how far it has looked. */
  #ahead: number[] = [];
  #lookedAhead = 0;

  constructor({ extractors = {}, limits = {}, threads }: ExtractionOptions, signal: AbortSignal) {
    this.#extractors = new Map(Object.entries(extractors).map(([key, value]) => [extractorKey(key), value]));
    this.#timeout = limits.timeout ?? DEFAULT_TIMEOUT;
    this.#limit = limits.unpackedBytes ?? DEFAULT_UNPACKED_BYTES;
    this.#pool = new ExtractionPool(threads, this.#timeout);
    this.#signal = signal;
    signal.addEventListener("abort", this.close);
  }

  readonly close = (): Promise<void> => {
    this.#signal.removeEventListener("abort", this.close);
    return this.#pool.close();
  };

  hasExtractor(name: string): boolean {
    return this.#extractors.size > 0 && this.#extractors.has(extensionOf(name).slice(1));
  }

  /** The format of a file that is not read as text. */
  packedType({ name, file }: Input): string | undefined {
    if (!file) return undefined;
    const type = extensionOf(name).slice(1);
    if (this.#extractors.has(type) || isPacked(type)) return type;
    return type === "mbox" || type === "mbx" || (type === "" && isMailbox(headOf(file.path, 1024).toString("latin1")))
      ? "mbox"
      : undefined;
  }

  /** Keeps the threads busy with the files from `inputs[next]` on. */
  readAhead(inputs: readonly Input[], next: number): void {
    this.#ahead = this.#ahead.filter((at) => at >= next);
    this.#lookedAhead = Math.max(this.#lookedAhead, next);
    const end = Math.min(inputs.length, next + LOOKAHEAD);
    for (; this.#lookedAhead < end && this.#ahead.length < 4 * this.#pool.size; this.#lookedAhead++) {
      const input = inputs[this.#lookedAhead];
      const type = extensionOf(input.name).slice(1);
      const own = this.#extractors.get(type);
      if (!input.file || (own ? typeof own === "function" : !isPacked(type))) continue;
      this.#ahead.push(this.#lookedAhead);
      // Its failure is met in its turn.
      this.start(input).catch(() => {});
    }
  }

  /** What a file that is neither text nor a mailbox holds. The answer is kept until the file's turn. */
  start(input: Input): Promise<Success> {
    const started =
      this.#started.get(input) ?? this.#extract(extensionOf(input.name).slice(1), input.file?.path as string);
    this.#started.set(input, started);
    return started;
  }

  /** The documents of a file that has a `packedType`. Throws `BadFile`. A mailbox is read from `bytes`. */
  async *readPacked(
    input: Input,
    type: string,
    bytes: () => Bytes,
    log: Log,
    onHash: (hash: string) => Promise<void>,
  ): EntryBatches {
    if (type === "mbox" && !this.#extractors.has(type)) return yield* this.#readMailbox(input, bytes(), log);
    const { extracted, notes, hash } = await this.start(input).finally(() => this.#started.delete(input));
    for (const note of notes) log.skipPart(input, note);
    if (![extracted.body ?? ""].flat().some((text) => /\S/.test(text))) log.noteNoText(input);
    await onHash(hash as string);
    yield [{ fields: this.#fieldsOf(input, type, extracted) }];
  }

  /** The document of a file of text, unless it is empty. */
  async *readText(input: Input, text: Text, format: Format): EntryBatches {
    const limit = Math.min(this.#limit, LIMITS.documentBytes);
    let source = "";
    for await (const piece of text) {
      source += piece;
      if (source.length > limit) throw tooLarge(limit);
    }
    if (source.trimEnd() !== "") yield [{ fields: await this.#textFields(input, source.trimEnd(), format) }];
  }

  /**
   * The document of a short note in plain UTF-8, or undefined for any other input. Folders hold these by the hundred
   * thousand, and the streams that cope with every size and encoding would take longer than all the rest.
   */
  async readNote(input: Input, options: ReadOptions): Promise<{ fields: Fields; hash: string } | undefined> {
    const { file, isNamed, name } = input;
    const format = knownFormat(input, options);
    if (!file || isNamed || file.stamp.size > SHORT_TEXT || options.encoding || !format || !isDocumentFormat(format))
      return undefined;
    const bytes =
      /\.(md|markdown|txt)$/i.test(name) && !this.hasExtractor(name)
        ? headOf(file.path, file.stamp.size + 1)
        : undefined;
    if (bytes?.length !== file.stamp.size || !isUtf8(bytes)) return undefined;
    const source = bytes.toString().trimEnd();
    if (source === "" || NEEDS_DECODING.test(source)) return undefined;
    return { fields: await this.#textFields(input, source, format), hash: hashOf(bytes) };
  }

  async #textFields(input: Input, source: string, format: Format): Promise<Fields> {
    let extracted: Extracted = { body: source };
    if (format === "html" || format === "markdown") {
      extracted =
        source.length <= SHORT_TEXT
          ? await readMarkedUp(source, format)
          : (await this.#inThread(format, input.name, Buffer.from(source))).extracted;
      const { body: field } = this.schema;
      if (typeof field === "object" && field.type === "text" && field.format === format) extracted.body = source;
    }
    const type = extensionOf(input.name).slice(1) || (format === "text" ? "txt" : format);
    return this.#fieldsOf(input, type, extracted);
  }

  /** A document for each message, which has the id of the file with `#` and the message's number from 1. */
  async *#readMailbox(input: Input, bytes: Bytes, log: Log): EntryBatches {
    const read = async (message: Buffer | BadFile, item: number): Promise<Entry> => {
      try {
        if (message instanceof BadFile) throw message;
        const { extracted, notes } = await this.#inThread("eml", input.name, message);
        for (const note of notes) log.skipPart(input, note, { item });
        return {
          item,
          fields: { ...this.#fieldsOf(input, "mbox", extracted, message.length), id: `${input.name}#${item}` },
        };
      } catch (error) {
        if (!(error instanceof BadFile)) throw error;
        return { item, problem: `${error.message}.`, fault: error.fault };
      }
    };
    const reading: Promise<Entry>[] = [];
    let count = 0;
    for await (const message of messagesOf(unpacked(bytes), this.#limit)) {
      reading.push(read(message, ++count));
      // Its failure is met in its turn.
      reading[reading.length - 1].catch(() => {});
      if (reading.length >= 2 * this.#pool.size) yield [await (reading.shift() as Promise<Entry>)];
    }
    for (const entry of reading) yield [await entry];
  }

  #inThread(type: string, path: string, bytes: Buffer): Promise<Success> {
    return this.#pool.run({ type, path, bytes, unpackedBytes: this.#limit });
  }

  #extract(type: string, path: string): Promise<Success> {
    const own = this.#extractors.get(type);
    if (typeof own === "function") return this.#callExtractor(own, path);
    const module =
      typeof own === "string" && !own.startsWith("file:") ? pathToFileURL(resolve(own)).href : own?.toString();
    return this.#pool.run({ type, path, module, unpackedBytes: this.#limit });
  }

  /** A function cannot be sent to a thread, so all that can be done about a slow one is to stop waiting for it. */
  async #callExtractor(extractor: Extractor, path: string): Promise<Success> {
    const ended = new AbortController();
    const end = (): void => ended.abort(tooSlow(this.#timeout));
    const timer = setTimeout(end, Math.min(this.#timeout, 2 ** 31 - 1));
    this.#signal.addEventListener("abort", end);
    const { signal } = ended;
    const failure = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
    const call = async (): Promise<Success> => {
      if (statSync(path).size > this.#limit) throw tooLarge(this.#limit);
      const packed = await readFile(path);
      const hash = hashOf(packed);
      const bytes = /\.gz$/i.test(path) ? gunzipped(packed, this.#limit) : packed;
      return { extracted: extractedOf(await extractor(bytes, { path, signal })), notes: [], hash };
    };
    try {
      return await Promise.race([failure, call()]);
    } catch (error) {
      throw faultOf(error);
    } finally {
      clearTimeout(timer);
      this.#signal.removeEventListener("abort", end);
    }
  }

  #fieldsOf({ name, file, relative }: Input, type: string, extracted: Extracted, size = file?.stamp.size): Fields {
    const { title, headings = [], body = "", tags = [], modified, ...others } = extracted;
    const time = [modified, file?.stamp.mtimeMs].map((date) => new Date(date ?? Number.NaN)).find(isPlausible);
    const optional = {
      headings: headings.length > 0 ? headings : undefined,
      path: relative,
      type: USUAL_NAMES.get(type) ?? type,
      tags: tags.length > 0 ? [...new Set(tags)] : undefined,
      modified: time?.toISOString(),
      size,
    };
    const fields: Fields = {
      title: (title ?? headings[0]) || basename(name).replace(/\.gz$/i, ""),
      body,
      ...others,
      id: name,
    };
    for (const key of Object.keys(optional) as (keyof typeof optional)[]) {
      const field = this.schema[key];
      if (optional[key] !== undefined && takesFileField(key, field && typeOf(field))) fields[key] = optional[key];
    }
    return fields;
  }
}

/** The key of an extractor is an extension, in any case and with or without its dot. */
const extractorKey = (key: string): string => key.replace(/^\./, "").toLowerCase();

const isPlausible = (date: Date): boolean => date.getUTCFullYear() > 0 && date.getUTCFullYear() < 10_000;

function headOf(path: string, length: number): Buffer {
  try {
    const head = Buffer.allocUnsafe(length);
    const descriptor = openSync(path, "r");
    try {
      return head.subarray(0, readSync(descriptor, head));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Reading it as text will report why.
    return Buffer.alloc(0);
  }
}
