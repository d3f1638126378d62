import { LIMITS, messageOf } from "@limn/base";
import { fieldValue, type SchemaDefinition } from "@limn/index";
import type { DocumentInput } from "@limn/limn";
import { isDocumentFormat } from "../readers/read.ts";
import type { Fields, Place } from "../readers/types.ts";
import { BadRecord, type ColumnReader, Undecided } from "./column-reader.ts";
import { Converter, FieldTable } from "./converter.ts";
import { RecordIds } from "./ids.ts";
import type { Input } from "./inputs.ts";
import { Log } from "./log.ts";
import { exportedSchema } from "./names.ts";
import { batchesOf, type Outcome, type Pass, pace, type RecordBatch } from "./pass.ts";

/** A file can be read again, but what is read ahead of a pipe must be held: this is about 15 MB of it. */
const BATCHES_AHEAD = 256;

/** A value that reads two ways, in a file that never shows which is right. */
class OpenQuestion extends BadRecord {}

/** What one input gave. */
export interface InputResult extends Outcome {
  input: Input;
  records: number;
  /** Present if the index is to follow the file: one in a folder, a whole document, or records without ids. */
  ids?: string[];
}

/** The documents of all inputs, ready for the index. */
export class DocumentSource {
  readonly fields: FieldTable;
  filesWithRecords = 0;
  /** Called after the last document of each input. */
  onResult: ((result: InputResult) => void) | undefined;
  readonly #inputs: Input[];
  readonly #pass: Pass;
  /** Whether a file's title and body go into the index as they are. */
  readonly #hasOwnNames: boolean;
  /** Where the document that was last handed out comes from. */
  #result: InputResult | undefined;
  #place: Place = {};

  /** It empties each place in `inputs` as it goes, so that a large folder's files make room for their entries in the ledger. */
  constructor(inputs: Input[], schema: SchemaDefinition, pass: Pass) {
    this.fields = new FieldTable(schema);
    this.#inputs = inputs;
    this.#hasOwnNames = ["title", "body"].every((name) => this.fields.find(name, true)?.type === "text");
    this.#pass = pass;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<DocumentInput> {
    const { log, options, progress, reader } = this.#pass;
    for (const [at, input] of this.#inputs.entries()) {
      if (progress?.phase === "indexing") reader?.readAhead(this.#inputs, at);
      delete this.#inputs[at];
      const result: InputResult = { input, records: 0, isWhole: true };
      if (input.file && !input.isNamed) result.ids = [];
      this.#result = result;
      const note = this.#hasOwnNames ? await reader?.readNote(input, options) : undefined;
      if (note) {
        await pace(this.#pass, input.size ?? 0);
        if (progress) progress.documents++;
        yield note.fields as DocumentInput;
        this.#finish(Object.assign(result, { records: 1, ids: result.isWhole ? [input.name] : [], hash: note.hash }));
        continue;
      }
      const converter = new Converter(this.fields, options, (message) => log.note(input, message, this.#place));
      const undecidable = new Set<ColumnReader>();
      let ids: RecordIds | undefined;

      const batches = new Lookahead(batchesOf(input, this.#pass, result));
      for await (const batch of batches) {
        if (!isDocumentFormat(batch.format)) ids ??= this.#idsFor(input, batch);
        if (input.file && (!ids || ids.areDerived)) result.ids ??= [];
        for (const record of batch.records) {
          const { fields } = record;
          this.#place = record;
          if (exportedSchema(fields)) {
            converter.isExact = true;
            continue;
          }
          try {
            if (ids) ids.assign(fields);
            else fields.id ??= input.name;
            for (let doubt = convert(converter, fields); doubt; doubt = convert(converter, fields)) {
              if (!undecidable.has(doubt.column)) await this.#decide(doubt, converter, input, batch, batches);
              const question = doubt.column.settle(doubt.text, batch.delimiter);
              if (question === undefined) continue;
              undecidable.add(doubt.column);
              throw new OpenQuestion(question);
            }
          } catch (error) {
            if (!(error instanceof BadRecord)) throw error;
            this.reject(error);
            continue;
          }
          result.records++;
          result.ids?.push(fields.id as string);
          if (progress) progress.documents++;
          yield fields as DocumentInput;
        }
      }
      this.#finish(result);
    }
  }

  #finish(result: InputResult): void {
    const { progress } = this.#pass;
    if (result.records > 0) this.filesWithRecords++;
    if (progress) progress.files++;
    this.onResult?.(result);
  }

  /** Reports the document that was last handed out. */
  reject(error: Error): void {
    const result = this.#result as InputResult;
    result.isWhole = false;
    const { input } = result;
    // Nobody chose a file of a folder, so its questions must not keep the others from being indexed.
    if (error instanceof OpenQuestion && !input.isNamed) this.#pass.log.skipRecord(input, this.#place, error.message);
    else this.#pass.log.reject(input, this.#place, messageOf(error));
  }

  #idsFor(input: Input, batch: RecordBatch): RecordIds {
    const ids = new RecordIds(batch, this.#pass.options.id);
    if (ids.areDerived && (input.isNamed || batch.format !== "json")) {
      this.#pass.log.note(input, "there is no id column, so ids are made from the content. --id names a column.");
    }
    if (batch.columns && batch.records.every(({ fields }) => /^\d+\.0$/.test(String(fields.id)))) {
      const [first] = batch.records;
      this.#pass.log.note(input, `ids are text, so ${first.fields.id} keeps its ".0".`, first);
    }
    return ids;
  }

  /** Looks for a value that shows how a column is written. */
  async #decide(
    { column, text }: Undecided,
    converter: Converter,
    input: Input,
    batch: RecordBatch,
    rest: Lookahead<RecordBatch>,
  ): Promise<void> {
    const neighbours = new Map<string, ColumnReader | undefined>();
    const settles = ({ records }: RecordBatch): boolean =>
      records.some(({ fields }) => {
        for (const key of [...Object.keys(fields), ...this.fields.dotted]) {
          if (!neighbours.has(key) && neighbours.size < LIMITS.fields)
            neighbours.set(key, converter.neighbourOf(column, key));
          neighbours.get(key)?.learn(fieldValue(fields, key));
        }
        return column.learn(fieldValue(fields, column.key));
      });
    if (settles(batch)) return;
    const log = new Log({ skipErrors: true });
    const isPipe = input.size === undefined;
    const others = isPipe ? rest.ahead(BATCHES_AHEAD) : batchesOf(input, { ...this.#pass, log, progress: undefined });
    for await (const other of others) if (settles(other)) return;
    const alike = [...neighbours.values()].filter((neighbour) => neighbour !== undefined);
    column.follow(text, alike);
  }
}

function convert(converter: Converter, fields: Fields): Undecided | undefined {
  try {
    converter.convert(fields);
    return undefined;
  } catch (error) {
    if (error instanceof Undecided) return error;
    throw error;
  }
}

/** A stream that can be read ahead of its reader, who still gets every item. */
class Lookahead<Item> {
  readonly #source: AsyncIterator<Item>;
  readonly #queue: Item[] = [];

  constructor(source: AsyncIterable<Item>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** Up to `count` of the items that the reader will get next. */
  async *ahead(count: number): AsyncIterable<Item> {
    for (let at = 0; at < count && (at < this.#queue.length || (await this.#fetch())); at++) yield this.#queue[at];
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Item> {
    try {
      while (this.#queue.length > 0 || (await this.#fetch())) yield this.#queue.shift() as Item;
    } finally {
      await this.#source.return?.();
    }
  }

  async #fetch(): Promise<boolean> {
    const next = await this.#source.next();
    if (!next.done) this.#queue.push(next.value);
    return !next.done;
  }
}
