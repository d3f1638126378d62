import { LimnError } from "@limn/base";
import { type FieldDefinition, prepareDocument, readDefinition, Schema, type SchemaDefinition } from "@limn/index";
import type { DocumentInput, Index } from "@limn/limn";
import { isDocumentFormat, knownFormat } from "../readers/read.ts";
import { DocumentSource } from "./documents.ts";
import type { FileLedger } from "./file-ledger.ts";
import { FileReader } from "./file-reader.ts";
import { type Input, type Selection, Spool, selectInputs } from "./inputs.ts";
import { detectLanguage } from "./language.ts";
import { LEDGER_KEY } from "./ledger-pages.ts";
import { Log, type LogOptions } from "./log.ts";
import { looseName, typeOf } from "./names.ts";
import type { FileProgress, IndexOptions, IndexSummary, RecordOptions } from "./options.ts";
import type { Pass } from "./pass.ts";
import { inferFields, textField } from "./survey.ts";

/** Marks an index whose schema nobody wrote, and which therefore takes in new fields as they come. */
const INFERRED_KEY = "limn:inferred";
const READING_KEY = "limn:reading";

/** A job within these bounds is read first and written in one step, so the index never refuses its owner's writes. */
const FEW_DOCUMENTS = 1000;
const FEW_CHARACTERS = 8 * 2 ** 20;

/**
 * How an index reads its files, which is settled by the first job. With `files`, each file is a document. With
 * `records`, a table or JSON gives one for each record. `text` is that too, in an index of Limn 1.0: it reads only
 * text, and gives a file just a `title` and a `body`.
 */
type Reading = "files" | "records" | "text";

const isInferred = (index: Index): boolean => index.getMetadata(INFERRED_KEY) === true;

function readingOf(index: Index | undefined): Reading | undefined {
  const stored = index?.getMetadata(READING_KEY) as Reading | undefined;
  return stored ?? (index && (isInferred(index) || index.getMetadata(LEDGER_KEY)) ? "text" : undefined);
}

/** The index that a job writes to. */
export interface Destination {
  readonly realPath: string;
  /** Undefined until there is an index. */
  readonly index: Index | undefined;
  /** Creates the index, or adds fields to it. Absent if the index is the caller's. */
  open?(schema: SchemaDefinition, language: string | undefined): Index;
}

export interface JobOptions extends IndexOptions, LogOptions {
  /** How an index reads that has no way yet. */
  defaultReading: "files" | "records";
  /** Set where a watcher has seen changes: the paths that they concern, or "all". */
  changes?: readonly string[] | "all" | undefined;
}

export interface JobResult extends IndexSummary {
  /** Of the documents that were put, those that their file had given before. */
  changed: number;
  /** The real paths that the links in the folders lead to. */
  links: string[];
}

/** Brings files into an index, all in one commit or not at all. */
export class Job {
  /** Those that an existing index has gained. It commits them as it opens, before the documents. */
  addedFields: string[] = [];
  readonly #target: Destination;
  readonly #ledger: FileLedger;
  readonly #options: JobOptions;
  readonly #signal: AbortSignal;
  readonly #reading: Reading;
  readonly #records: RecordOptions;
  readonly #log: Log;
  readonly #spool = new Spool();
  readonly #reader: FileReader | undefined;

  constructor(target: Destination, ledger: FileLedger, options: JobOptions) {
    this.#target = target;
    this.#ledger = ledger;
    this.#options = options;
    this.#signal = options.signal ?? new AbortController().signal;
    const { index } = target;
    const { records = {} } = options;
    const reading = readingOf(index) ?? options.defaultReading;
    this.#reading = records.wholeFiles && reading === "records" ? "files" : reading;
    const written = options.schema ?? (index && !isInferred(index) ? index.schema : {});
    const knownKeys = [...Object.keys(written), ...(options.field ?? []).map(([name]) => name), records.id ?? "id"];
    this.#records = { ...records, knownKeys, wholeFiles: records.wholeFiles || this.#reading === "files" };
    this.#log = new Log(options);
    this.#reader = this.#reading === "text" ? undefined : new FileReader(options, this.#signal);
  }

  async run(paths: readonly string[]): Promise<JobResult> {
    try {
      const selection = await this.#select(paths);
      const { inputs, gone } = await this.#changesIn(selection);
      selection.inputs = inputs;
      const index = await this.#openWithFields(selection, inputs);
      if (this.#reader) this.#reader.schema = index.schema;
      return await this.#write(index, selection, inputs, gone);
    } finally {
      this.#spool.remove();
      await this.#reader?.close();
    }
  }

  async #select(paths: readonly string[]): Promise<Selection> {
    const { records = {}, changes, force, stdin, onProgress } = this.#options;
    const given = JSON.stringify(records, Object.keys(records).sort());
    this.#ledger.beginJob((path) => (this.#reader?.hasExtractor(path) ? "extractor" : given));
    const index = force ? undefined : this.#target.index;
    const selection = await selectInputs(paths, this.#target.realPath, {
      ...this.#options,
      hidesDrafts: this.#reading !== "text",
      only: changes === "all" ? undefined : changes,
      stdin,
      signal: this.#signal,
      log: this.#log,
      meet: (path, stamp) => this.#ledger.meet(path, stamp, index),
      onCount: (files) => onProgress?.({ ...NO_PROGRESS, phase: "scanning", files }),
    });
    // A folder that holds nothing but records is a load of data, which is right only if it is whole.
    const isDocument = (input: Input): boolean => isDocumentFormat(knownFormat(input, this.#records) ?? "csv");
    const holdsDocuments =
      selection.unchanged > 0 || selection.inputs.some((input) => !input.isNamed && isDocument(input));
    this.#log.sparesFolders = holdsDocuments || changes !== undefined || !this.#target.open;
    return selection;
  }

  /** The inputs that must be read, and the paths of the files that are gone. */
  async #changesIn(selection: Selection): Promise<{ inputs: Input[]; gone: Set<string> }> {
    const ledger = this.#ledger;
    const { index } = this.#target;
    ledger.settleNames(selection.inputs);
    const gone = ledger.goneFiles(selection, this.#log);
    const changed = new Set<Input>();
    for (const input of selection.inputs) {
      if (!index || this.#options.force || !(await ledger.isCurrent(input, index, this.#signal))) changed.add(input);
    }
    const rivals = ledger.rivalsOf(new Set([...gone, ...[...changed].flatMap(({ file }) => file?.path ?? [])]));
    const selected = selection.inputs.filter((input) => rivals.delete(input.file?.path ?? "") || changed.has(input));
    selection.unchanged += selection.inputs.length - selected.length;
    // What is left lies outside the paths that were named. It comes first, so that those win a tie.
    return { inputs: [...[...rivals.values()].flatMap((input) => input ?? []), ...selected], gone };
  }

  /** Without a `log` it is silent, for a pass that another will repeat. */
  #pass(phase: FileProgress["phase"], inputs: readonly Input[], log = this.#log.silent()): Pass {
    const total = inputs.reduce((sum, { size }) => sum + (size ?? Number.NaN), 0);
    const progress = { ...NO_PROGRESS, phase, totalFiles: inputs.length, totalBytes: total || undefined };
    const { onProgress } = this.#options;
    return { options: this.#records, signal: this.#signal, reader: this.#reader, log, progress, onProgress };
  }

  /** Opens the index with the fields that were given, and those that the input shows if no schema was. */
  async #openWithFields(selection: Selection, inputs: readonly Input[]): Promise<Index> {
    const { schema, field = [], analyzer } = this.#options;
    const target = this.#target;
    const existing = target.index;
    if (!target.open) return existing as Index;
    const held = existing?.schema ?? {};
    const infers = !schema && (!existing || isInferred(existing));
    if (infers) await this.#spool.keep(inputs);
    const inference = infers
      ? await inferFields(inputs, held, this.#options, this.#pass("reading", inputs))
      : undefined;

    const fields = new Map<string, FieldDefinition>(inference?.fields ?? Object.entries(schema ?? {}));
    for (const [given, type] of field) {
      const name = Object.keys(held).find((other) => looseName(other) === looseName(given)) ?? given;
      if (Object.hasOwn(held, name) && typeOf(held[name]) === type) continue;
      fields.set(name, type === "text" ? textField(name, analyzer) : type);
    }
    let { language } = this.#options;
    if (existing && fields.size === 0 && language === undefined) return existing;
    const isGuess = inference !== undefined && !inference.isDeclared;
    const hasText = [...fields.values()].some((definition) => typeOf(definition) === "text");
    if (!existing && isGuess && hasText && language === undefined && analyzer === undefined) {
      const log = new Log({ skipErrors: true });
      language = await detectLanguage(inputs, { ...this.#pass("reading", inputs, log), progress: undefined });
      this.#options.onLanguage?.(language);
    }

    const wanted = Object.fromEntries(fields);
    const added = existing ? [...fields.keys()].filter((name) => !Object.hasOwn(held, name)) : [];
    if (added.length > 0) await this.#rehearse(selection, inputs, held, wanted);
    const index = target.open(wanted, language);
    this.addedFields = added;
    if (isGuess) {
      if (!isInferred(index)) index.setMetadata(INFERRED_KEY, true);
      if (fields.size > 0) this.#options.onFields?.(wanted, !existing);
      for (const doubt of inference.doubts) this.#options.onMessage?.("note", doubt);
    }
    return index;
  }

  /** New fields stay even if the import fails, so the input first has to pass every check that the import makes. */
  async #rehearse(
    selection: Selection,
    all: readonly Input[],
    held: SchemaDefinition,
    wanted: SchemaDefinition,
  ): Promise<void> {
    // A file that is not text cannot fail a job, and is slow to read.
    const inputs = all.filter((input) => !this.#reader?.packedType(input));
    const definitions = { ...wanted, ...held };
    await this.#spool.keep(inputs);
    const pass = this.#pass("checking", inputs);
    const source = new DocumentSource(inputs, definitions, pass);
    const check = this.#checker(definitions, source);
    for await (const document of source) check(document);
    if (inputs.length === all.length) requireInput(selection, source, pass.log, false);
  }

  /** Returns a function that makes an index's checks of the document that `source` has just given. */
  #checker(definitions: SchemaDefinition, source: DocumentSource): (document: DocumentInput) => number | undefined {
    const schema = new Schema(readDefinition(definitions), this.#options.analyzers);
    return (document) => {
      try {
        return prepareDocument(schema, document).size;
      } catch (error) {
        if (!(error instanceof LimnError)) throw error;
        source.reject(error);
        return undefined;
      }
    };
  }

  async #write(index: Index, selection: Selection, inputs: Input[], gone: Set<string>): Promise<JobResult> {
    const { threads, changes, onProgress } = this.#options;
    const before = index.stats().documents;
    const pass = this.#pass("indexing", inputs, this.#log);
    const source = new DocumentSource(inputs, index.schema, pass);
    let [indexed, changed, removed] = [0, 0, 0];
    source.onResult = (result): void => {
      changed += this.#ledger.record(result);
    };
    const finish = (): void => {
      const lacksFields = before === 0 && Object.keys(index.schema).length === 0 && this.#target.open !== undefined;
      requireInput(selection, source, this.#log, lacksFields);
      if (this.#reader && readingOf(index) !== this.#reading) index.setMetadata(READING_KEY, this.#reading);
      removed = this.#ledger.reconcile(index, gone);
      onProgress?.({ ...(pass.progress as FileProgress), phase: "writing" });
    };

    const rest = source[Symbol.asyncIterator]();
    const { documents: first, areAll } = await readFew(rest, this.#checker(index.schema, source));
    this.#signal.throwIfAborted();
    if (!areAll) {
      // The import commits as soon as its source ends, so that is the last moment to join its commit.
      const all = chained(first, rest, finish);
      const onError = (error: Error): void => source.reject(error);
      indexed = (await index.import(all, { threads, signal: this.#signal, onError })).documents;
    } else if (changes === undefined || first.length > 0 || gone.size > 0 || this.#ledger.hasChanged) {
      writeAtOnce(index, first, finish);
      indexed = first.length;
    }
    const { documents } = index.stats();
    return {
      indexed,
      changed,
      replaced: before + indexed - removed - documents,
      removed,
      documents,
      skippedRecords: this.#log.skippedRecords,
      files: { read: source.filesWithRecords, unchanged: selection.unchanged, ...this.#log.skippedFiles },
      withoutText: this.#log.withoutText,
      unindexed: [...source.fields.unindexed],
      schema: index.schema,
      links: selection.links,
    };
  }
}

const NO_PROGRESS = { files: 0, totalFiles: undefined, documents: 0, bytes: 0, totalBytes: undefined };

/** Reads the start of a source. `sizeOf` gives undefined for a document that is refused. */
async function readFew(
  source: AsyncIterator<DocumentInput>,
  sizeOf: (document: DocumentInput) => number | undefined,
): Promise<{ documents: DocumentInput[]; areAll: boolean }> {
  const documents: DocumentInput[] = [];
  try {
    for (let total = 0; documents.length < FEW_DOCUMENTS && total < FEW_CHARACTERS; ) {
      const next = await source.next();
      if (next.done) return { documents, areAll: true };
      const size = sizeOf(next.value);
      if (size !== undefined) documents.push(next.value);
      total += size ?? 0;
    }
    return { documents, areAll: false };
  } catch (error) {
    await source.return?.();
    throw error;
  }
}

function writeAtOnce(index: Index, documents: readonly DocumentInput[], alongside: () => void): void {
  try {
    for (const document of documents) index.put(document);
    alongside();
    index.commit();
  } catch (error) {
    // While its owner's import runs, the index refuses this too, with the error that the caller needs.
    index.rollback();
    throw error;
  }
}

async function* chained<Item>(first: Item[], rest: AsyncIterator<Item>, onEnd: () => void): AsyncIterable<Item> {
  yield* first.splice(0);
  yield* { [Symbol.asyncIterator]: (): AsyncIterator<Item> => rest };
  onEnd();
}

/** No documents are a failure if they would make an index without fields, or if nothing that was named is readable. */
function requireInput({ folders, inputs }: Selection, source: DocumentSource, log: Log, lacksFields: boolean): void {
  if (source.filesWithRecords > 0) return;
  const { binary, unreadable } = log.skippedFiles;
  if (lacksFields || (folders.length === 0 && binary + unreadable === inputs.length)) {
    throw new LimnError("INVALID_INPUT", "Found no documents. Give files of text, PDF, Office, e-mail, JSON or CSV.");
  }
}
