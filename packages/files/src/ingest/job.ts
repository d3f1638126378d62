import { createAnalyzer } from "@limn/analysis";
import { LimnError } from "@limn/base";
import {
  extendSchema,
  type FieldDefinition,
  prepareDocument,
  readDefinition,
  Schema,
  type SchemaDefinition,
} from "@limn/index";
import type { Index } from "@limn/limn";
import { checkEncoding } from "../readers/decode.ts";
import { DocumentSource, type InputResult } from "./documents.ts";
import { FileLedger } from "./file-ledger.ts";
import { type Input, knownInput, type Selection, Spool, selectInputs } from "./inputs.ts";
import { Log, type SkipReason } from "./log.ts";
import { looseName, typeOf } from "./names.ts";
import type { FileProgress, IndexOptions, RecordOptions } from "./options.ts";
import type { Pass } from "./pass.ts";
import { inferFields, textField } from "./survey.ts";
import { Target } from "./target.ts";

/** Marks an index whose schema nobody wrote, and which therefore takes in new fields as they come. */
const INFERRED_KEY = "limn:inferred";

const isInferred = (index: Index): boolean => index.getMetadata(INFERRED_KEY) === true;

/** What `indexFiles` did. */
export interface IndexSummary {
  /** Documents that were put, and how many of them took the place of one with the same id. */
  indexed: number;
  replaced: number;
  removed: number;
  /** Documents in the index afterwards. */
  documents: number;
  skippedRecords: number;
  files: Record<"read" | "unchanged" | SkipReason, number>;
  /** Keys that have no field, and so are stored but not searchable. */
  unindexed: string[];
  schema: SchemaDefinition;
}

/** Brings files into an index, all in one commit or not at all. */
export async function indexFiles(
  folder: string,
  paths: readonly string[],
  options: IndexOptions,
): Promise<IndexSummary> {
  if (options.records.encoding !== undefined) await checkEncoding(options.records.encoding);
  // A misspelt name should not come to light only after all the input has been read.
  if (options.analyzer !== undefined) createAnalyzer(options.analyzer, options.analyzers);
  const job = new Job(folder, options);
  try {
    const summary = await job.run(paths);
    job.target.index?.close();
    if (job.target.isNewAmongOtherFiles) {
      options.onMessage?.(
        "warn",
        `${folder} held other files, and now holds the index too. The first argument names the index.`,
      );
    }
    return summary;
  } catch (error) {
    job.target.abandon();
    if (job.addedFields.length > 0)
      options.onMessage?.("warn", `These new fields remain, empty: ${job.addedFields.join(", ")}.`);
    if (!job.signal.aborted) throw error;
    throw new LimnError("ABORTED", `Interrupted. Nothing ${job.addedFields.length > 0 ? "else " : ""}was changed.`);
  } finally {
    job.spool.remove();
  }
}

class Job {
  readonly target: Target;
  readonly spool = new Spool();
  readonly signal: AbortSignal;
  /** Those that an existing index has gained. It commits them as it opens, before the documents. */
  addedFields: string[] = [];
  readonly #options: IndexOptions;
  readonly #records: RecordOptions;
  readonly #log: Log;

  constructor(folder: string, options: IndexOptions) {
    this.signal = options.signal ?? new AbortController().signal;
    this.target = new Target(folder, { memoryBudget: options.memory, analyzers: options.analyzers });
    this.#options = options;
    const { index } = this.target;
    const written = options.schema ?? (index && !isInferred(index) ? index.schema : {});
    const knownKeys = [
      ...Object.keys(written),
      ...(options.field ?? []).map(([name]) => name),
      options.records.id ?? "id",
    ];
    this.#records = { ...options.records, knownKeys };
    this.#log = new Log(options);
  }

  async run(paths: readonly string[]): Promise<IndexSummary> {
    const { realPath, index: existing } = this.target;
    const surroundings = { stdin: this.#options.stdin ?? process.stdin, signal: this.signal, log: this.#log };
    const selection = selectInputs(paths, realPath, this.#options, surroundings);
    const ledger = new FileLedger(existing, realPath, this.#options.records);
    ledger.settleNames(selection.inputs);
    const changed = new Set<Input>();
    for (const input of selection.inputs) {
      if (!existing || this.#options.force || !(await ledger.isCurrent(input, existing))) changed.add(input);
    }
    const gone = ledger.goneFiles(selection, this.#log);
    const rivals = ledger.rivalsOf(new Set([...gone, ...[...changed].flatMap(({ file }) => file?.path ?? [])]));
    const selected = selection.inputs.filter((input) => rivals.delete(input.file?.path ?? "") || changed.has(input));
    // What is left lies outside the paths that were named. It comes first, so that those win a tie.
    const inputs = [...[...rivals].flatMap(([path, name]) => knownInput(name, path) ?? []), ...selected];
    const index = await this.#openWithFields(selection, inputs);
    const summary = await this.#import(index, selection, inputs, (results) => ledger.reconcile(index, gone, results));
    summary.files.unchanged = selection.inputs.length - selected.length;
    return summary;
  }

  /** Without a `log` it is silent, for a pass that another will repeat. */
  #pass(
    phase: FileProgress["phase"],
    inputs: readonly Input[],
    log = new Log({ ...this.#options, onMessage: undefined }),
  ): Pass {
    const total = inputs.reduce((sum, { size }) => sum + (size ?? Number.NaN), 0);
    const progress = { phase, documents: 0, bytes: 0, totalBytes: total || undefined };
    return { options: this.#records, signal: this.signal, log, progress, onProgress: this.#options.onProgress };
  }

  /** Opens the index with the fields that were given, and those that the input shows if no schema was. */
  async #openWithFields(selection: Selection, inputs: readonly Input[]): Promise<Index> {
    const { schema, field = [], analyzer } = this.#options;
    const existing = this.target.index;
    const held = existing?.schema ?? {};
    const infers = !schema && (!existing || isInferred(existing));
    if (infers) await this.spool.keep(inputs);
    const inference = infers
      ? await inferFields(inputs, held, this.#options, this.#pass("reading", inputs))
      : undefined;

    const fields = new Map<string, FieldDefinition>(inference?.fields ?? Object.entries(schema ?? {}));
    for (const [given, type] of field) {
      const name = Object.keys(held).find((other) => looseName(other) === looseName(given)) ?? given;
      if (Object.hasOwn(held, name) && typeOf(held[name]) === type) continue;
      fields.set(name, type === "text" ? textField(name, analyzer) : type);
    }
    if (existing && fields.size === 0) return existing;

    const wanted = Object.fromEntries(fields);
    const added = existing ? [...fields.keys()].filter((name) => !Object.hasOwn(held, name)) : [];
    if (added.length > 0) await this.#rehearse(selection, inputs, held, wanted);
    const index = this.target.open(wanted);
    this.addedFields = added;
    if (inference && !inference.isDeclared) {
      index.setMetadata(INFERRED_KEY, true);
      if (fields.size > 0) this.#options.onFields?.(wanted, !existing);
      for (const doubt of inference.doubts) this.#options.onMessage?.("note", doubt);
    }
    return index;
  }

  /** New fields stay even if the import fails, so the input first has to pass every check that the import makes. */
  async #rehearse(
    selection: Selection,
    inputs: readonly Input[],
    held: SchemaDefinition,
    wanted: SchemaDefinition,
  ): Promise<void> {
    const schema = new Schema(extendSchema(readDefinition(held), readDefinition(wanted)), this.#options.analyzers);
    await this.spool.keep(inputs);
    const pass = this.#pass("checking", inputs);
    const source = new DocumentSource(inputs, { ...held, ...wanted }, pass);
    for await (const document of source) {
      try {
        prepareDocument(schema, document);
      } catch (error) {
        if (!(error instanceof LimnError)) throw error;
        source.reject(error);
      }
    }
    requireInput(selection, source, pass.log, false);
  }

  async #import(
    index: Index,
    selection: Selection,
    inputs: readonly Input[],
    reconcile: (results: readonly InputResult[]) => number,
  ): Promise<IndexSummary> {
    const { skippedFiles } = this.#log;
    const before = index.stats().documents;
    const source = new DocumentSource(inputs, index.schema, this.#pass("indexing", inputs, this.#log));
    let removed = 0;
    // The import commits as soon as its source ends, so this is the last moment to join that commit.
    source.onEnd = (): void => {
      requireInput(selection, source, this.#log, this.target.isNew && Object.keys(index.schema).length === 0);
      removed = reconcile(source.results);
      this.#options.onProgress?.({ phase: "writing", documents: 0, bytes: 0, totalBytes: undefined });
    };
    const { documents: indexed } = await index.import(source, {
      threads: this.#options.threads,
      signal: this.signal,
      onError: (error) => source.reject(error),
    });
    const { documents } = index.stats();
    const read = source.results.filter(({ records }) => records > 0).length;
    return {
      indexed,
      replaced: before + indexed - removed - documents,
      removed,
      documents,
      skippedRecords: this.#log.skippedRecords,
      files: { read, unchanged: 0, ...skippedFiles },
      unindexed: [...source.fields.unindexed],
      schema: index.schema,
    };
  }
}

/** No documents are a failure if they would make an index without fields, or if nothing that was named is readable. */
function requireInput({ folders }: Selection, { results }: DocumentSource, log: Log, lacksFields: boolean): void {
  if (results.some(({ records }) => records > 0)) return;
  const { binary, unreadable } = log.skippedFiles;
  if (lacksFields || (folders.length === 0 && binary + unreadable === results.length)) {
    throw new LimnError("INVALID_INPUT", "Found no documents. Give files of JSON, CSV, text, Markdown or HTML.");
  }
}
