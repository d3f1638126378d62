import { describeValue, isObject, LimnError, throwIfAborted } from "@limn/base";
import { setOwn, withChanged } from "../documents/paths.ts";
import type { PlainDocument } from "../documents/stored-record.ts";
import { columnValue, hasValue } from "../documents/update.ts";
import type { Snapshot } from "../reader/snapshot.ts";
import type { FieldType, FullOptions, SchemaDefinition, TextFieldOptions } from "../schema/definition.ts";
import type { Field } from "../schema/field.ts";
import { isPreTokenized } from "../schema/field-values.ts";
import { extendSchema, readDefinition, reasonToRebuild, Schema, type WantedDefinition } from "../schema/schema.ts";
import type { IndexWriter } from "../writer/index-writer.ts";
import { type ImportProgress, importDocuments } from "./import-documents.ts";
import type { ThreadPlan } from "./indexer.ts";

/** What `onProgress` of a reindex is told. */
export interface ReindexProgress extends ImportProgress {
  /** The number that `documents` will reach. */
  total: number;
}

/** What `reindex` did. */
export interface ReindexResult {
  /** How many the index holds. */
  documents: number;
  /** False if only a boost, `k1` or `b` changed, so that no document had to be indexed again. */
  rebuilt: boolean;
}

/** A new type for a field, or the options that are to differ. */
export type FieldChange = FieldType | (Omit<TextFieldOptions, "type"> & { type?: FieldType });

export interface ReindexRequest extends WantedDefinition {
  /** Without `schema`, the changes to the index's own. Null removes a field. */
  readonly fields?: Readonly<Record<string, FieldChange | null>> | undefined;
  /** Unstored fields whose values may be lost. */
  readonly discard?: readonly string[] | undefined;
  readonly signal?: AbortSignal | undefined;
  onProgress?(progress: ReindexProgress): void;
}

const UNCHANGED = "The index is as it was.";

/**
 * Imports an index's own documents under another schema. They get new keys and new segments beside the old ones,
 * which serve every read until the one commit that swaps both the segments and the schema.
 */
export async function reindex(
  writer: IndexWriter,
  request: ReindexRequest,
  threads: ThreadPlan | undefined,
): Promise<ReindexResult> {
  const { signal, discard = [] } = request;
  writer.refuseIfBusy("reindex");
  const held = writer.snapshot.schema;
  const schema = wantedSchema(held, request);
  const unstored = unstoredFields(held, discard);
  throwIfAborted(signal, UNCHANGED);
  if (discard.length === 0 && differsOnlyInScoring(held, schema)) {
    writer.commit();
    writer.amendSchema(new Schema(extendSchema(held.stored, schema.stored), held.analyzers, held.language));
    return { documents: writer.snapshot.documentCount, rebuilt: false };
  }
  const kept = unstored.filter(({ text, name }) => !text && schema.find(name));
  const lost = unstored.filter((field) => !kept.includes(field));
  if (lost.length > 0) refuseLoss(writer.pending(), lost);

  const snapshot = writer.startOver(schema);
  const total = snapshot.documentCount;
  const options = {
    signal,
    onProgress: (progress: ImportProgress): void => request.onProgress?.({ ...progress, total }),
    onError(cause: Error): never {
      throw new LimnError((cause as LimnError).code, `${cause.message} ${UNCHANGED}`, { cause });
    },
  };
  try {
    await importDocuments(writer, documentsFor(schema, snapshot, kept), options, threads);
  } catch (error) {
    if (error instanceof LimnError && error.code === "ABORTED") throwIfAborted(signal, UNCHANGED);
    throw error;
  }
  return { documents: total, rebuilt: true };
}

function wantedSchema(held: Schema, { schema, fields = {}, language = held.language }: ReindexRequest): Schema {
  if (schema !== undefined) return schemaOf(schema, language, held);
  const definitions = new Map(held.stored.map(([name, options]) => [name, asDefined(options, held.language)]));
  for (const [name, change] of Object.entries(fields)) {
    if (change === null) definitions.delete(held.field(name).name);
    else if (change !== undefined) definitions.set(name, amended(definitions.get(name), change));
  }
  return schemaOf(Object.fromEntries(definitions) as SchemaDefinition, language, held);
}

function schemaOf(definition: SchemaDefinition, language: string | undefined, { analyzers }: Schema): Schema {
  return new Schema(extendSchema([], readDefinition(definition, language)), analyzers, language).requireAnalyzers();
}

/** A stored field no longer shows whether it named its analysis, so one that has the default is taken to follow it. */
function asDefined(options: FullOptions, language: string | undefined): FieldChange {
  if (options.type !== "text") return options;
  const follows = language ? options.language === language : options.analyzer === "general";
  return follows ? { ...options, analyzer: undefined, language: undefined } : options;
}

/** What is no definition passes through, to be refused with the rest of the schema. */
function amended(before: FieldChange | undefined, change: FieldChange): FieldChange {
  const given = typeof change === "string" ? { type: change } : change;
  if (typeof before !== "object" || !isObject(given)) return change;
  const named: typeof before = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  if ((named.type ?? before.type) !== before.type) return { stored: before.stored, boost: before.boost, ...named };
  const namesAnalysis = "analyzer" in named || "language" in named;
  return { ...before, ...(namesAnalysis && { analyzer: undefined, language: undefined }), ...named };
}

/** An unchanged schema is no such case: whoever asks for it wants the documents indexed again. */
function differsOnlyInScoring(held: Schema, wanted: Schema): boolean {
  const pairs = held.fields.map(({ name, options }) => [options, wanted.find(name)?.options] as const);
  return (
    held.language === wanted.language &&
    held.fields.length === wanted.fields.length &&
    pairs.every(([before, after]) => after && reasonToRebuild(before, after) === undefined) &&
    pairs.some(([before, after]) => JSON.stringify(before) !== JSON.stringify(after))
  );
}

/** Less those that are given up. */
function unstoredFields(held: Schema, discard: readonly string[]): Field[] {
  const stored = discard.find((name) => held.field(name).options.stored);
  if (stored === undefined)
    return held.fields.filter(({ name, options }) => !options.stored && !discard.includes(name));
  const problem = `The field ${describeValue(stored)} is stored, so there is nothing to discard`;
  throw new LimnError("INVALID_ARGUMENT", `${problem}. To stop indexing it, leave it out of the schema.`);
}

function refuseLoss(snapshot: Snapshot, fields: readonly Field[]): void {
  for (const address of snapshot.addresses()) {
    const field = fields.find((candidate) => hasValue(address, candidate));
    if (!field) continue;
    const problem = `The field ${describeValue(field.name)} is not stored, so a reindex would lose its values`;
    const message = `${problem}. Index the documents from their source, or name the field to discard. ${UNCHANGED}`;
    throw Object.assign(new LimnError("FIELD_OPTION_REQUIRED", message), { field: field.name });
  }
}

/** The documents of `snapshot` as `schema` takes them, with the values of the `kept` fields from their columns. */
function* documentsFor(schema: Schema, snapshot: Snapshot, kept: readonly Field[]): Generator<PlainDocument> {
  const held = snapshot.schema;
  const retyped = [...new Set([...held.names, ...schema.names])].filter(
    (name) => held.find(name)?.type !== schema.find(name)?.type,
  );
  for (const address of snapshot.addresses()) {
    let { document } = snapshot.record(address).source();
    for (const field of kept) if (hasValue(address, field)) setOwn(document, field.name, columnValue(address, field));
    for (const name of retyped) {
      const wasText = held.find(name)?.type === "text";
      const convert = (value: unknown): unknown => {
        if (Array.isArray(value)) return value.map(convert);
        return converted(wasText && isPreTokenized(value) ? value.text : value, schema.find(name)?.type);
      };
      document = withChanged(document, name, convert);
    }
    yield document;
  }
}

/** Converts only what could be converted back. Anything else is left for the field to take or refuse. */
function converted(value: unknown, type: FieldType | undefined): unknown {
  if (type === "text" || type === "keyword") {
    if (value instanceof Date) return value.toJSON() ?? value;
    return ["number", "boolean", "bigint"].includes(typeof value) ? String(value) : value;
  }
  if (typeof value !== "string") return value;
  if (type === "number" && String(Number(value)) === value) return Number(value);
  return type === "boolean" && (value === "true" || value === "false") ? value === "true" : value;
}
