// A chunk of the .tvd file. "Fields" are those of all its documents in turn, and so are terms and occurrences.
//    1  vint first document; vint documents << 1, plus 1 if dirty
//    2  fields of each document: a vint for one document, else blocks. With no fields, the chunk ends here.
//    3  the distinct field numbers, rising: byte min(count - 1, 7) << 5 | bits; vint count - 8 if it is 7; packed
//    4  each field's slot among those numbers: sized direct
//    5  flags: vint 0 and one for each slot, or vint 1 and one for each field; sized direct
//    6  terms of each field: vint width; sized direct
//  7-9  blocks of each term's prefix length, suffix length, and frequency - 1
//   10  blocks of position steps, which start again from 0 with each term
//   11  if any field has offsets: an f32 of characters per position for each slot; blocks of start steps, less what
//       the position steps predict; blocks of end - start - the term's bytes
//   12  blocks of payload lengths
//   13  one raw LZ4 block: for each document, its term suffixes and then its payloads
import type { ByteWriter } from "../bytes/byte-writer.ts";
import { compress, LZ4_PREFIX_LENGTH } from "../bytes/lz4.ts";
import { writeBlocks } from "../packed/blocks.ts";
import { directLength, directWidth, writeDirect } from "../packed/monotonic.ts";
import { bitLength, pack } from "../packed/packed.ts";
import { expectedAdvance, FLAGS_WIDTH, INLINE_FIELD_COUNT, VECTOR_OFFSETS, VECTOR_POSITIONS } from "./format.ts";
import type { PendingChunk, PendingField } from "./pending-chunk.ts";

/** Part 1: the only one that changes when a merge copies the chunk. */
export function writeChunkHeader(out: ByteWriter, firstDocument: number, documents: number, dirty: boolean): void {
  out.vint(firstDocument);
  out.vint((documents << 1) | (dirty ? 1 : 0));
}

/** Parts 2 to 13. It alters the chunk's lists, so clear them afterwards. */
export function writeChunkBody(out: ByteWriter, chunk: PendingChunk): void {
  const { fields, fieldCounts } = chunk;
  if (fieldCounts.length === 1) out.vint(fields.length);
  else writeBlocks(out, fieldCounts);
  if (fields.length === 0) return;

  const numbers = Int32Array.from(new Set(fields.map((field) => field.number))).sort();
  const slotOf = new Map(Array.from(numbers, (number, slot) => [number, slot]));
  const slots = fields.map((field) => slotOf.get(field.number) as number);
  writeFieldNumbers(out, numbers);
  writeSized(out, slots, directWidth(numbers.length - 1));
  writeFlags(out, fields, slots);
  writeTermCounts(out, chunk);

  writeBlocks(out, chunk.prefixLengths);
  writeBlocks(out, chunk.suffixLengths);
  writeBlocks(out, chunk.repeats);
  writeBlocks(out, chunk.positionSteps);
  if (fields.some((field) => field.flags & VECTOR_OFFSETS)) {
    for (const rate of predictStarts(chunk, slots, numbers.length)) out.float32(rate);
    writeBlocks(out, chunk.startSteps);
    writeBlocks(out, chunk.extraLengths);
  }
  writeBlocks(out, chunk.payloadLengths);
  out.append(compress(chunk.text.written()), LZ4_PREFIX_LENGTH);
}

function writeFieldNumbers(out: ByteWriter, numbers: Int32Array): void {
  const last = numbers.length - 1;
  const bits = Math.max(1, bitLength(numbers[last]));
  out.byte((Math.min(last, INLINE_FIELD_COUNT) << 5) | bits);
  if (last >= INLINE_FIELD_COUNT) out.vint(last - INLINE_FIELD_COUNT);
  pack(out, numbers, 0, numbers.length, bits, 0);
}

function writeFlags(out: ByteWriter, fields: readonly PendingField[], slots: readonly number[]): void {
  const byField = fields.map((field) => field.flags);
  const bySlot: number[] = [];
  for (let field = 0; field < fields.length; field++) bySlot[slots[field]] = byField[field];
  const vary = byField.some((flags, field) => flags !== bySlot[slots[field]]);
  out.vint(vary ? 1 : 0);
  writeSized(out, vary ? byField : bySlot, FLAGS_WIDTH);
}

function writeTermCounts(out: ByteWriter, { fields, prefixLengths }: PendingChunk): void {
  const counts = fields.map((field, index) => (fields[index + 1]?.firstTerm ?? prefixLengths.length) - field.firstTerm);
  const width = directWidth(counts.reduce((all, count) => all | count));
  out.vint(width);
  writeSized(out, counts, width);
}

function writeSized(out: ByteWriter, values: readonly number[], width: number): void {
  out.vint(directLength(values.length, width));
  writeDirect(out, values, values.length, width);
}

/** Takes from each start step what its position step predicts, and returns each slot's characters per position. */
function predictStarts(chunk: PendingChunk, slots: readonly number[], slotCount: number): number[] {
  const { fields } = chunk;
  const positions = chunk.positionSteps.values;
  const starts = chunk.startSteps.values;
  const predictable = (index: number): number => {
    const { flags, firstOffset } = fields[index];
    return flags & VECTOR_POSITIONS ? (fields[index + 1]?.firstOffset ?? chunk.startSteps.length) - firstOffset : 0;
  };

  // A term's steps add up to its last value, so these are the sums of last values that the format asks for.
  const positionSums = new Array<number>(slotCount).fill(0);
  const startSums = new Array<number>(slotCount).fill(0);
  for (let index = 0; index < fields.length; index++) {
    positionSums[slots[index]] += sum(positions, fields[index].firstPosition, predictable(index));
    startSums[slots[index]] += sum(starts, fields[index].firstOffset, predictable(index));
  }
  const rates = startSums.map((chars, slot) =>
    chars > 0 && positionSums[slot] > 0 ? Math.fround(chars / positionSums[slot]) : 0,
  );

  for (let index = 0; index < fields.length; index++) {
    const { firstPosition, firstOffset } = fields[index];
    const rate = rates[slots[index]];
    for (let at = 0, count = predictable(index); at < count; at++) {
      starts[firstOffset + at] -= expectedAdvance(rate, positions[firstPosition + at]);
    }
  }
  return rates;
}

function sum(values: Int32Array, first: number, count: number): number {
  let total = 0;
  for (let index = first; index < first + count; index++) total += values[index];
  return total;
}
