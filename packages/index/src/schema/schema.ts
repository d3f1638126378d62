import type { CustomAnalyzers } from "@limn/analysis";
import { describeValue, LIMITS, LimnError } from "@limn/base";
import { differenceBetween, type FullOptions, namingField, type SchemaDefinition, spellOut } from "./definition.ts";
import { Field } from "./field.ts";

/** A schema as the catalog keeps it: a list, since the order gives the fields their numbers. */
export type StoredSchema = readonly (readonly [name: string, options: FullOptions])[];

/** A stored schema, with the language that the index gives to new text fields. */
export interface IndexDefinition {
  readonly schema: StoredSchema;
  readonly language?: string | undefined;
}

/** What a user asks for on opening an index. The language must come from `languageCode`. */
export interface WantedDefinition {
  readonly schema?: SchemaDefinition | undefined;
  readonly language?: string | undefined;
}

/** What an index that has `held` becomes when it is opened with `wanted`. */
export function extendDefinition(held: IndexDefinition, wanted: WantedDefinition): IndexDefinition {
  const { language } = held;
  if (wanted.language !== undefined && wanted.language !== language) {
    const has = language === undefined ? "no language" : `the language "${language}"`;
    throw new LimnError("SCHEMA_MISMATCH", `The index has ${has}. To give it "${wanted.language}", reindex it.`);
  }
  const fields = wanted.schema === undefined ? [] : readDefinition(wanted.schema, language);
  return { schema: extendSchema(held.schema, fields), language };
}

export function readDefinition(definition: SchemaDefinition, language?: string): StoredSchema {
  if (typeof definition !== "object" || definition === null || Symbol.iterator in definition) {
    const given = describeValue(definition);
    throw new LimnError("INVALID_SCHEMA", `A schema is an object such as { body: "text" }, not ${given}.`);
  }
  return Object.entries(definition).map(([name, field]) => {
    if (name === "id") {
      throw new LimnError("INVALID_SCHEMA", 'Every document has an "id" already. Leave it out of the schema.');
    }
    if (name === "" || name === "_score" || !name.isWellFormed()) {
      throw new LimnError("INVALID_SCHEMA", `${JSON.stringify(name)} cannot name a field. Choose another name.`);
    }
    return [name, spellOut(name, field, language)];
  });
}

/** Says how `wanted` differs from `held` in what is written to disk. Scores are worked out only in a search. */
export function reasonToRebuild(held: FullOptions, wanted: FullOptions): string | undefined {
  const scoring = { boost: 1, k1: 0, b: 0 };
  return differenceBetween({ ...held, ...scoring }, { ...wanted, ...scoring });
}

/** `held`, followed by the fields that only `wanted` has. A field that both have may differ only in its scoring. */
export function extendSchema(held: StoredSchema, wanted: StoredSchema): StoredSchema {
  const known = new Map(held);
  for (const [name, options] of wanted) {
    const difference = reasonToRebuild(known.get(name) ?? options, options);
    if (difference) {
      throw new LimnError(
        "SCHEMA_MISMATCH",
        `The field ${JSON.stringify(name)} cannot be changed: ${difference}. ` +
          "Keep it as it is, add a field with a new name, or reindex.",
      );
    }
    known.set(name, options);
  }
  if (known.size > LIMITS.fields) {
    throw new LimnError("LIMIT_EXCEEDED", `A schema may have ${LIMITS.fields} fields, not ${known.size}.`);
  }
  return [...known];
}

export class Schema {
  readonly stored: StoredSchema;
  readonly analyzers: CustomAnalyzers | undefined;
  /** That of the index. Each field has its own in its options. */
  readonly language: string | undefined;
  /** By number. */
  readonly fields: readonly Field[];
  readonly names: readonly string[];
  /** The fields whose names may lead into nested objects. */
  readonly dotted: readonly Field[];
  readonly #byName: ReadonlyMap<string, Field>;

  constructor(stored: StoredSchema, analyzers: CustomAnalyzers | undefined, language?: string) {
    this.stored = stored;
    this.language = language;
    this.analyzers = analyzers;
    this.fields = stored.map(([name, options], number) => new Field(name, number, options, analyzers));
    this.names = stored.map(([name]) => name);
    this.dotted = this.fields.filter(({ name }) => name.includes("."));
    this.#byName = new Map(this.fields.map((field) => [field.name, field]));
  }

  find(name: string): Field | undefined {
    return this.#byName.get(name);
  }

  field(name: string): Field {
    const field = this.#byName.get(name);
    if (field) return field;
    throw this.unknownField(name, "");
  }

  /** `hint` is empty, or a space and a sentence. */
  unknownField(name: string, hint: string): LimnError {
    const known = this.names.map((other) => JSON.stringify(other)).join(", ") || "none";
    const problem = `The schema has no field ${describeValue(name)}.`;
    return new LimnError("UNKNOWN_FIELD", `${problem} Its fields are: ${known}.${hint}`);
  }

  /** Throws if a field names an analyzer that is neither built in nor registered. */
  requireAnalyzers(): this {
    for (const field of this.fields) namingField(field.name, () => field.analyzer);
    return this;
  }
}
