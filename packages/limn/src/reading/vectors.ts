import { LimnError } from "@limn/base";
import { decodedVector, type FieldVector, VECTOR_OFFSETS, VECTOR_POSITIONS, type VectorEntry } from "@limn/codec";
import { type DocumentVectors, TokenStreamFromTermVector } from "@limn/highlight";
import type { Snapshot } from "@limn/index";
import type { DocumentToken, TermVector, TermVectorEntry } from "../types/documents.ts";
import { fieldOfType } from "./fields.ts";
import { requireOffsets } from "./highlight.ts";
import { IndexedDocument } from "./indexed-document.ts";

const TOKEN_PARTS = VECTOR_POSITIONS | VECTOR_OFFSETS;

export function termVector(snapshot: Snapshot, id: string, name: string): TermVector | null {
  const field = fieldOfType(snapshot.schema, name, ["text"], "have term vectors");
  if (field.vectorFlags === undefined) {
    throw new LimnError(
      "FIELD_OPTION_REQUIRED",
      `The field ${JSON.stringify(name)} has no term vectors. Give it \`termVectors: true\`.`,
    );
  }
  const vector = new IndexedDocument(snapshot, snapshot.require(id), undefined).storedVector(field.number);
  if (!vector) return null;
  const terms = vector.entries().map(({ term, freq, positions, starts, ends, payloads }) => {
    const entry: TermVectorEntry = { term, freq };
    if (positions) entry.positions = [...positions];
    if (starts && ends) Object.assign(entry, { starts: [...starts], ends: [...ends] });
    if (payloads) entry.payloads = [...payloads];
    return entry;
  });
  return { field: name, terms };
}

/** Decoded at once, since the result may outlive the segment that it came from. */
export function termVectors(snapshot: Snapshot, id: string): DocumentVectors {
  const { schema } = snapshot;
  const document = new IndexedDocument(snapshot, snapshot.require(id), undefined);
  const stored: DocumentVectors = { get: (name) => document.storedVector(schema.field(name).number) ?? null };
  return unpackVectors(packVectors(stored, [...schema.names]));
}

export function tokens(snapshot: Snapshot, id: string, name: string): DocumentToken[] {
  const field = fieldOfType(snapshot.schema, name, ["text"], "give tokens");
  const document = new IndexedDocument(snapshot, snapshot.require(id), undefined);
  requireOffsets(document, field);
  const vector =
    ((field.vectorFlags ?? 0) & TOKEN_PARTS) === TOKEN_PARTS
      ? document.storedVector(field.number)
      : document.vector(name, { unstemmed: false, positions: true, payloads: false });
  const found: DocumentToken[] = vector ? [...new TokenStreamFromTermVector(vector)] : [];
  if (!field.options.stored || !document.record.isArray(field)) return found;

  // Tokens come in order of position, and so item by item.
  const lengths = document.text(name).map(({ length }) => length);
  let item = 0;
  let itemStart = 0;
  return found.map((token) => {
    while (token.start > itemStart + lengths[item]) itemStart += lengths[item++] + 1;
    return { ...token, item, start: token.start - itemStart, end: token.end - itemStart };
  });
}

type PackedVector = Pick<FieldVector, "hasPositions" | "hasOffsets" | "hasPayloads"> & { all: VectorEntry[] };

/** A document's term vectors by field, decoded in full so that they outlive their files and can cross to another thread. */
export type PackedVectors = Map<string, PackedVector>;

export function packVectors(vectors: DocumentVectors, fields: string[]): PackedVectors {
  const packed: PackedVectors = new Map();
  for (const field of fields) {
    const vector = vectors.get(field);
    if (!vector) continue;
    const { hasPositions, hasOffsets, hasPayloads } = vector;
    packed.set(field, { hasPositions, hasOffsets, hasPayloads, all: vector.entries() });
  }
  return packed;
}

export function unpackVectors(packed: PackedVectors): DocumentVectors {
  const vectors = new Map([...packed].map(([field, { all, ...flags }]) => [field, decodedVector(flags, all)]));
  return { get: (field) => vectors.get(field) ?? null };
}
