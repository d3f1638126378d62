import type { LimnError } from "@limn/base";
import type { Source } from "../bytes/io.ts";
import { RawBlockReader } from "../kernels/kernels.ts";
import { BlocksReader } from "../packed/blocks.ts";
import { IntList } from "../packed/int-list.ts";
import { SourceWindow } from "../packed/source-window.ts";
import { ChunkFields, readChunkHeader } from "./chunk-fields.ts";
import type { ChunkExtent } from "./chunk-index.ts";
import { VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "./format.ts";

/**
 * The chunk being read, in buffers that the next one reuses. Nothing says where a part starts, so loading steps over
 * them all; but it unpacks only suffix lengths, frequencies and payload lengths, whose sums are needed to find the rest.
 */
export class Chunk {
  readonly fields: ChunkFields;
  readonly prefixLengths: BlocksReader;
  readonly positionSteps: BlocksReader;
  readonly startSteps: BlocksReader;
  readonly extraLengths: BlocksReader;
  readonly payloadLengths: BlocksReader;

  /** For each term, the suffix bytes and the occurrences before it. The latter may wrap around: subtract and `| 0`. */
  readonly suffixSums: IntList = new IntList();
  readonly freqSums: IntList = new IntList();
  /** For each payload, the payload bytes before it. */
  readonly payloadSums: IntList = new IntList();

  /** For each field, the values of each kind before it. */
  readonly firstPositions: IntList = new IntList();
  readonly firstOffsets: IntList = new IntList();
  readonly firstPayloads: IntList = new IntList();

  /** For each slot. */
  readonly charsPerPosition: number[] = [];
  /** Part 13, decompressed. */
  text: Uint8Array = new Uint8Array(0);
  isDirty = false;

  readonly #window: SourceWindow;
  readonly #suffixLengths: BlocksReader;
  readonly #repeats: BlocksReader;
  readonly #lz4 = new RawBlockReader();
  /** Undefined while nothing is wholly loaded. */
  #extent: ChunkExtent | undefined;

  constructor(data: Source) {
    const window = new SourceWindow(data);
    this.#window = window;
    this.fields = new ChunkFields(window);
    this.prefixLengths = new BlocksReader(window);
    this.#suffixLengths = new BlocksReader(window);
    this.#repeats = new BlocksReader(window);
    this.positionSteps = new BlocksReader(window);
    this.startSteps = new BlocksReader(window);
    this.extraLengths = new BlocksReader(window);
    this.payloadLengths = new BlocksReader(window);
  }

  /** Does nothing if that chunk is the one loaded. */
  load(extent: ChunkExtent): this {
    if (this.#extent?.firstDocument === extent.firstDocument) return this;
    this.#extent = undefined;
    this.isDirty = readChunkHeader(this.#window, extent);
    this.fields.read(extent.documentCount);
    if (this.fields.count > 0) {
      this.#readTerms();
      this.#locateOccurrences();
      this.#readText(extent);
    }
    this.#extent = extent;
    return this;
  }

  corrupt(problem: string): LimnError {
    return this.#window.input.corrupt(problem);
  }

  #readTerms(): void {
    const terms = this.fields.firstTerm(this.fields.count);
    this.prefixLengths.locate(terms);
    this.#suffixLengths.locate(terms);
    this.#repeats.locate(terms);
    this.#suffixLengths.readSums(this.suffixSums);
    this.#repeats.readSums(this.freqSums, 1);
  }

  #locateOccurrences(): void {
    this.positionSteps.locate(this.#countValues(VECTOR_POSITIONS, this.firstPositions));
    const offsets = this.#countValues(VECTOR_OFFSETS, this.firstOffsets);
    if (this.fields.anyFlags & VECTOR_OFFSETS) {
      const input = this.#window.need(4 * this.fields.slotCount);
      for (let slot = 0; slot < this.fields.slotCount; slot++) this.charsPerPosition[slot] = input.float32();
    }
    this.startSteps.locate(offsets);
    this.extraLengths.locate(offsets);
    this.payloadLengths.locate(this.#countValues(VECTOR_PAYLOADS, this.firstPayloads));
  }

  /** Counts the occurrences in fields that have `flag`, and notes in `firsts` how many precede each field. */
  #countValues(flag: number, firsts: IntList): number {
    const { fields } = this;
    const sums = this.freqSums.values;
    const before = firsts.reset(fields.count + 1);
    let total = 0;
    for (let field = 0; field < fields.count; field++) {
      before[field] = total;
      if (fields.flags(field) & flag)
        total += (sums[fields.firstTerm(field + 1)] - sums[fields.firstTerm(field)]) >>> 0;
    }
    before[fields.count] = total;
    return total;
  }

  #readText(extent: ChunkExtent): void {
    const { position, remaining, source } = this.#window;
    const payloadBytes = this.payloadLengths.readSums(this.payloadSums)[this.payloadLengths.count];
    const size = this.suffixSums.values[this.#suffixLengths.count] + payloadBytes;
    this.text = this.#lz4.read(source, extent.offset + position, remaining, size);
  }
}
