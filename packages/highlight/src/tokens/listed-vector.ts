import { decodedVector, type FieldVector } from "@limn/codec";
import { checkedPart, invalidArgument } from "./arguments.ts";

/** A term vector as plain data, which is how `index.termVector(id, field)` gives it. */
export interface ListedVector {
  readonly terms: readonly {
    readonly term: string;
    readonly freq: number;
    readonly positions?: readonly number[];
    readonly starts?: readonly number[];
    readonly ends?: readonly number[];
    readonly payloads?: readonly Uint8Array[];
  }[];
}

export function fieldVectorOf(vector: FieldVector | ListedVector): FieldVector {
  if (!Array.isArray(vector?.terms)) return checkedPart("The term vector", vector as FieldVector, "entries");
  const entries = Array.from((vector as ListedVector).terms, (entry) => {
    if (!isEntry(entry)) throw invalidArgument("Each term of a vector", "as index.termVector() gives it", entry);
    const { term, freq, positions, starts, ends, payloads } = entry;
    return { term, freq, positions: packed(positions), starts: packed(starts), ends: packed(ends), payloads };
  });
  const flags = {
    hasPositions: entries.every(({ positions }) => positions),
    hasOffsets: entries.every(({ starts, ends }) => starts && ends),
    hasPayloads: entries.some(({ payloads }) => payloads),
  };
  return decodedVector(flags, entries);
}

function isEntry(entry: ListedVector["terms"][number]): boolean {
  if (typeof entry?.term !== "string") return false;
  const lists = [entry.positions, entry.starts, entry.ends, entry.payloads];
  return lists.every((list) => list === undefined || list?.length === entry.freq);
}

function packed(numbers: readonly number[] | undefined): Int32Array | undefined {
  return numbers && Int32Array.from(numbers);
}
