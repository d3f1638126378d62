import { LIMITS } from "@limn/base";
import type { FieldDefinition, SchemaDefinition } from "@limn/index";
import { fileSchema } from "../file-schema.ts";
import { isDocumentFormat, knownFormat } from "../readers/read.ts";
import { type Fields, isFields } from "../readers/types.ts";
import { ColumnProfile } from "./column-profile.ts";
import type { Input } from "./inputs.ts";
import { placeName } from "./log.ts";
import { exportedSchema, idKey, listSplitter, looseName, typeOf } from "./names.ts";
import type { IndexOptions } from "./options.ts";
import { batchesOf, type Pass, type RecordBatch } from "./pass.ts";

const TITLE_BOOST = 2;
/** An object with more keys than this, over all records, uses data for its keys, as a list of dependencies does. */
const MOST_NESTED_KEYS = 50;
const DEEPEST_NESTING = 5;
/** A bare word is looked for in every text field, so hundreds of rare ones would slow every search. */
const MOST_NESTED_FIELDS = 100;

export interface Inference {
  /** The fields that the index does not have yet. */
  fields: Map<string, FieldDefinition>;
  /** Whether they come from the head of an export, and so are no guess. */
  isDeclared: boolean;
  doubts: string[];
}

/**
 * Reads all the input to find its fields. A sample would be quicker, but a type cannot be changed later, and the one
 * postcode with a letter in it is always near the end.
 */
export async function inferFields(
  inputs: readonly Input[],
  existing: SchemaDefinition,
  options: IndexOptions,
  pass: Pass,
): Promise<Inference> {
  const survey = new Survey([...Object.keys(existing), ...(options.field ?? []).map(([name]) => name)], options);
  const fields = new Map<string, FieldDefinition>();
  // A folder that is watched may be empty for now.
  let hasDocuments = options.onWatch !== undefined && inputs.length === 0 && Object.keys(existing).length === 0;
  for (const input of inputs) {
    const format = knownFormat(input, pass.options);
    const isPacked = pass.reader?.packedType(input) !== undefined;
    hasDocuments ||= isPacked;
    if (isPacked || (hasDocuments && format && isDocumentFormat(format))) continue;
    for await (const batch of batchesOf(input, pass)) {
      const declared = exportedSchema(batch.records[0].fields);
      if (declared) {
        for (const [name, field] of Object.entries(declared))
          if (!Object.hasOwn(existing, name)) fields.set(name, field);
        break;
      }
      hasDocuments ||= isDocumentFormat(batch.format);
      if (!pass.reader || !isDocumentFormat(batch.format)) survey.add(input, batch);
      if (pass.progress) pass.progress.documents += batch.records.length;
    }
  }

  const nested = survey.nested();
  const nestedRoom = Math.max(
    0,
    MOST_NESTED_FIELDS - Object.keys(existing).filter((name) => name.includes(".")).length,
  );
  const rarest = new Set(nested.toSorted((left, right) => right.count - left.count).slice(nestedRoom));
  const profiles = [
    ...survey.profiles,
    ...nested.filter((column) => !rarest.has(column)).map(({ profile }) => profile),
  ];
  const isDeclared = fields.size > 0 && profiles.length === 0 && !hasDocuments;
  if (hasDocuments && pass.reader) {
    // A column of records keeps its name and its type, and documents do without that field if they must.
    const columns = profiles.filter(({ name, type }) => type && name !== "title" && name !== "body");
    const given = (options.field ?? []).map(([name]) => name);
    const taken = new Set(
      [...Object.keys(existing), ...fields.keys(), ...given, ...columns.map(({ name }) => name)].map(looseName),
    );
    for (const [name, field] of Object.entries(fileSchema)) {
      const isProse = typeOf(field) === "text" && name !== "path";
      if (!taken.has(name)) fields.set(name, isProse ? textField(name, options.analyzer) : field);
    }
  }
  const doubts: string[] = [];
  if (rarest.size > 0) {
    const [{ profile }] = rarest;
    doubts.push(`the rarest nested keys, such as ${profile.name}, are only stored. --field NAME:TYPE indexes one.`);
  }
  const room = LIMITS.fields - Object.keys(existing).length - (options.field?.length ?? 0);
  for (const { name, type, doubt } of profiles) {
    if (type === undefined || fields.has(name) || fields.size >= room) continue;
    fields.set(name, type === "text" ? textField(name, options.analyzer) : type);
    if (doubt) doubts.push(doubt);
  }
  return { fields, isDeclared, doubts };
}

export function textField(name: string, analyzer: string | undefined): FieldDefinition {
  const isTitle = looseName(name) === "title";
  if (!isTitle && analyzer === undefined) return "text";
  return { type: "text", ...(analyzer !== undefined && { analyzer }), ...(isTitle && { boost: TITLE_BOOST }) };
}

/** What has been seen under one key. */
interface Column {
  readonly profile: ColumnProfile;
  readonly split: ((value: unknown) => unknown) | undefined;
  /** The keys of the objects among its values. */
  readonly members: Map<string, Column>;
  /** How often a nested key was met. */
  count: number;
}

class Survey {
  /** Those of the records' own keys. */
  readonly profiles: ColumnProfile[] = [];
  /** By name, since `{ "a.b": 1 }` and `{ a: { b: 1 } }` fill one field. */
  readonly #byName = new Map<string, Column>();
  readonly #known: ReadonlySet<string>;
  readonly #knownExactly: ReadonlySet<string>;
  readonly #options: IndexOptions;
  /** Null for a key that needs no field. */
  readonly #columns = new Map<string, Column | null>();

  constructor(known: readonly string[], options: IndexOptions) {
    this.#known = new Set(known.map(looseName));
    this.#knownExactly = new Set(known);
    this.#options = options;
  }

  /** The keys within objects that could be new fields, the outermost first. */
  nested(): Column[] {
    const membersOf = (column: Column | null): Column[] =>
      column && column.members.size <= MOST_NESTED_KEYS ? [...column.members.values()] : [];
    const nested = new Set([...this.#columns.values()].flatMap(membersOf));
    for (const column of nested) for (const member of membersOf(column)) nested.add(member);
    return [...nested].filter(({ profile }) => profile.type !== undefined && !this.#knownExactly.has(profile.name));
  }

  add(input: Input, { records, delimiter }: RecordBatch): void {
    const id = idKey(records[0].fields, this.#options.records?.id);
    let current = records[0];
    const place = (): string => placeName(input, current);
    for (current of records) {
      const { fields } = current;
      for (const key of Object.keys(fields)) {
        if (key === id && this.#options.records?.id === undefined) continue;
        let column = this.#columns.get(key);
        if (column === undefined) {
          // Records that use data for keys have no end of them.
          if (this.#columns.size > 10 * LIMITS.fields) continue;
          const profile = this.#profileFor(key, fields);
          column = profile ? this.#newColumn(profile, key) : null;
          this.#columns.set(key, column);
        }
        if (column) this.#addValue(column, fields[key], delimiter !== undefined, place, 0);
      }
    }
  }

  #addValue(
    { profile, split, members }: Column,
    value: unknown,
    isCell: boolean,
    place: () => string,
    depth: number,
  ): void {
    profile.add(split ? split(value) : value, isCell, place);
    if (typeof value !== "object" || depth === DEEPEST_NESTING) return;
    for (const object of [value].flat().filter(isFields)) {
      for (const [key, item] of Object.entries(object)) {
        if (members.size > MOST_NESTED_KEYS) return;
        if (key === "" || !key.isWellFormed()) continue;
        const name = `${profile.name}.${key}`;
        const member =
          members.get(key) ?? this.#byName.get(name) ?? this.#newColumn(new ColumnProfile(name, key), name);
        members.set(key, member);
        member.count++;
        this.#addValue(member, item, isCell, place, depth + 1);
      }
    }
  }

  #newColumn(profile: ColumnProfile, key: string): Column {
    const column = { profile, split: listSplitter(key, this.#options.records ?? {}), members: new Map(), count: 0 };
    this.#byName.set(key, column);
    return column;
  }

  /** Two spellings of a name share a profile, unless one record has both. */
  #profileFor(key: string, fields: Fields): ColumnProfile | undefined {
    const loose = looseName(key);
    if (["", "id", "_score"].includes(key) || !key.isWellFormed() || this.#known.has(loose)) return undefined;
    const other = this.profiles.find(({ name }) => looseName(name) === loose && !Object.hasOwn(fields, name));
    if (other) return other;
    this.profiles.push(this.#byName.get(key)?.profile ?? new ColumnProfile(key));
    return this.profiles.at(-1);
  }
}
