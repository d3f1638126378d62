import { BlocksReader } from "../packed/blocks.ts";
import { IntList } from "../packed/int-list.ts";
import { directLength, directWidth, isDirectWidth, readDirect } from "../packed/monotonic.ts";
import { packedLength, unpack } from "../packed/packed.ts";
import type { SourceWindow } from "../packed/source-window.ts";
import type { ChunkExtent } from "./chunk-index.ts";
import { FLAGS_WIDTH, INLINE_FIELD_COUNT } from "./format.ts";

/** Enough for any two vints. */
const SHORT_RECORD = 10;

/** Reads part 1 of a chunk, checks it against the index, and says whether the chunk is dirty. */
export function readChunkHeader(window: SourceWindow, extent: ChunkExtent): boolean {
  window.open(extent.offset, extent.length);
  const { input } = window;
  const firstDocument = input.vint();
  const token = input.vint();
  if (firstDocument !== extent.firstDocument || token >>> 1 !== extent.documentCount) {
    throw input.corrupt(`the chunk at byte ${extent.offset} holds other documents than its index says`);
  }
  return (token & 1) === 1;
}

/** Parts 2 to 6 of a chunk: which fields it has. A `field` here is an index among those of all its documents. */
export class ChunkFields {
  count = 0;
  /** The flags of all fields, ORed. */
  anyFlags = 0;
  readonly #window: SourceWindow;
  readonly #fieldCounts: BlocksReader;
  readonly #firstFields = new IntList();
  readonly #numbers = new IntList();
  readonly #slots = new IntList();
  readonly #slotFlags = new IntList();
  readonly #flags = new IntList();
  readonly #firstTerms = new IntList();

  constructor(window: SourceWindow) {
    this.#window = window;
    this.#fieldCounts = new BlocksReader(window);
  }

  get slotCount(): number {
    return this.#numbers.length;
  }

  /** `document` counts from the chunk's first. One past the last gives the number of fields. */
  firstField(document: number): number {
    return this.#firstFields.values[document];
  }

  /** One past the last field gives the number of terms. */
  firstTerm(field: number): number {
    return this.#firstTerms.values[field];
  }

  slot(field: number): number {
    return this.#slots.values[field];
  }

  number(field: number): number {
    return this.#numbers.values[this.slot(field)];
  }

  flags(field: number): number {
    return this.#flags.values[field];
  }

  read(documents: number): void {
    this.#readFieldCounts(documents);
    if (this.count === 0) return;
    this.#readNumbers();
    const slots = this.#readSized(this.#slots, this.count, directWidth(this.slotCount - 1));
    for (let field = 0; field < this.count; field++) this.#check(slots[field] >= 0 && slots[field] < this.slotCount);
    this.#readFlags();
    this.#readTermCounts();
  }

  #readFieldCounts(documents: number): void {
    const window = this.#window;
    if (documents === 1) {
      const firstFields = this.#firstFields.reset(2);
      firstFields[0] = 0;
      firstFields[1] = window.need(SHORT_RECORD).vint();
    } else {
      this.#fieldCounts.locate(documents);
      this.#fieldCounts.readSums(this.#firstFields);
    }
    for (let document = 0; document < documents; document++) {
      this.#check(this.firstField(document) <= this.firstField(document + 1));
    }
    this.count = this.firstField(documents);
  }

  #readNumbers(): void {
    const input = this.#window.need(SHORT_RECORD);
    const token = input.byte();
    const bits = token & 31;
    const count = 1 + (token >>> 5) + (token >>> 5 === INLINE_FIELD_COUNT ? input.vint() : 0);
    this.#check(bits > 0 && count <= this.count);
    const length = packedLength(count, bits);
    const start = this.#window.need(length).skip(length);
    unpack(input.view, start, 0, bits, 0, this.#numbers.reset(count), 0, count);
  }

  #readFlags(): void {
    const vary = this.#window.need(SHORT_RECORD).vint();
    this.#check(vary <= 1);
    if (vary) {
      this.#readSized(this.#flags, this.count, FLAGS_WIDTH);
    } else {
      const bySlot = this.#readSized(this.#slotFlags, this.slotCount, FLAGS_WIDTH);
      const flags = this.#flags.reset(this.count);
      for (let field = 0; field < this.count; field++) flags[field] = bySlot[this.slot(field)];
    }
    this.anyFlags = 0;
    for (let field = 0; field < this.count; field++) this.anyFlags |= this.flags(field);
    this.#check(this.anyFlags <= 7);
  }

  #readTermCounts(): void {
    const width = this.#window.need(SHORT_RECORD).vint();
    this.#check(isDirectWidth(width) && width <= 32);
    const values = this.#readSized(this.#firstTerms, this.count, width);
    let total = 0;
    for (let field = 0; field < this.count; field++) {
      const terms = values[field] >>> 0;
      values[field] = total;
      total += terms;
    }
    this.#check(total < 2 ** 31);
    values[this.count] = total;
  }

  /** Reads a byte length and `count` direct values. The list gets room for one more. */
  #readSized(list: IntList, count: number, width: number): Int32Array {
    const length = this.#window.need(SHORT_RECORD).vint();
    this.#check(length === directLength(count, width));
    const input = this.#window.need(length);
    const start = input.skip(length);
    const values = list.reset(count + 1);
    for (let index = 0; index < count; index++) values[index] = readDirect(input.view, start, width, index);
    return values;
  }

  #check(holds: boolean): void {
    if (!holds) throw this.#window.input.corrupt("a chunk's list of fields is impossible");
  }
}
