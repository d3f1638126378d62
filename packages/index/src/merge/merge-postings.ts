import { compareBytes } from "@limn/codec";
import type { TermCursor } from "../dictionary/term-cursor.ts";
import { DocumentKeys } from "../documents/document-keys.ts";
import { Postings } from "../postings/postings.ts";
import type { PostingsWriter } from "../postings/postings-writer.ts";
import type { InvertedField } from "../segment/inverted-field.ts";
import { isLive, type LiveSegment } from "../segment/live-segment.ts";
import type { Segment } from "../segment/segment.ts";
import type { SegmentWriter } from "../segment/segment-writer.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";

export interface MergeInput {
  readonly segment: Segment;
  /** Each document's number in the merged segment, or -1 if it is dropped. */
  readonly docMap: Int32Array;
  readonly dropsAny: boolean;
}

/** Numbers the live documents of adjacent segments from 0, in order. */
export function* renumber(entries: readonly LiveSegment[]): Steps<{ inputs: MergeInput[]; keys: DocumentKeys }> {
  const keys = new DocumentKeys();
  const inputs: MergeInput[] = [];
  for (const entry of entries) {
    const { segment } = entry;
    const docMap = new Int32Array(segment.docCount).fill(-1);
    for (let doc = 0; doc < docMap.length; doc++) {
      if (isLive(entry, doc)) {
        docMap[doc] = keys.count;
        keys.add(segment.keys.keyOf(doc), 1);
      }
      if ((doc + 1) % DOCS_PER_STEP === 0) yield;
    }
    inputs.push({ segment, docMap, dropsAny: entry.deletions !== undefined });
  }
  return { inputs, keys };
}

const POSTINGS_PER_STEP = 8192;
/** What reading a term costs, in postings. */
const TERM_COST = 8;
const NO_POSITIONS = new Int32Array(0);

interface TermSource {
  readonly index: number;
  readonly field: InvertedField;
  readonly cursor: TermCursor;
  readonly docMap: Int32Array;
  /** For a keyword field, each term's ordinal in the merged segment. */
  readonly ordinals: Int32Array | undefined;
}

/** For each input, a keyword field's new ordinals by its old ones. */
export type OrdinalMaps = readonly (Int32Array | undefined)[];

export function* mergeField(
  inputs: readonly MergeInput[],
  number: number,
  docCount: number,
  writer: SegmentWriter,
): Steps<OrdinalMaps> {
  const sources = inputs.flatMap(({ segment, docMap }, index): TermSource[] => {
    const field = segment.field(number);
    if (!field) return [];
    const ordinals = field.isText ? undefined : new Int32Array(field.info.termCount);
    return [{ index, field, cursor: field.terms(), docMap, ordinals }];
  });
  writer.startField(sources[0].field.isText ? mergeNorms(sources, docCount) : undefined);
  const copier = new PostingsCopier(writer.postings, docCount);
  const queue: TermSource[] = [];
  for (const source of sources) if (source.cursor.next()) enqueue(queue, source);

  const holders: TermSource[] = [];
  for (let work = 0; queue.length > 0; holders.length = 0) {
    do holders.push(queue.pop() as TermSource);
    while (queue.length > 0 && compareTermsOf(queue[queue.length - 1], holders[0]) === 0);
    for (const { field, cursor, docMap } of holders) {
      const postings = copier.postings.open(field.files, cursor.info());
      work += TERM_COST;
      for (let block = 0; block < postings.blockCount; block++) {
        work += copier.copyBlock(block, docMap);
        if (work < POSTINGS_PER_STEP) continue;
        work = 0;
        yield;
      }
    }
    const { term } = holders[0].cursor;
    const ordinal = writer.finishTerm(term.bytes, 0, term.length);
    for (const source of holders) {
      if (source.ordinals) source.ordinals[source.cursor.ordinal] = ordinal;
      if (source.cursor.next()) enqueue(queue, source);
    }
  }
  writer.finishField(number, copier.docsWithTerms(), copier.totalFreq);
  return inputs.map((_, index) => sources.find((source) => source.index === index)?.ordinals);
}

function compareTermsOf({ cursor: { term: left } }: TermSource, { cursor: { term: right } }: TermSource): number {
  return compareBytes(left.bytes, 0, left.length, right.bytes, 0, right.length);
}

/** The queue is short, so it is kept sorted: the least term last, and of equal terms the earliest input last. */
function enqueue(queue: TermSource[], source: TermSource): void {
  let at = queue.length;
  for (; at > 0 && (compareTermsOf(queue[at - 1], source) || queue[at - 1].index - source.index) < 0; at--) {
    queue[at] = queue[at - 1];
  }
  queue[at] = source;
}

function mergeNorms(sources: readonly TermSource[], docCount: number): Uint8Array {
  const merged = new Uint8Array(docCount);
  for (const { field, docMap } of sources) {
    const norms = field.norms();
    for (let doc = 0; doc < docMap.length; doc++) if (docMap[doc] >= 0) merged[docMap[doc]] = norms[doc];
  }
  return merged;
}

/** Copies postings under their new document numbers, and gathers the field's statistics. */
class PostingsCopier {
  readonly postings = new Postings();
  totalFreq = 0;
  readonly #out: PostingsWriter;
  readonly #hasTerm: Uint8Array;

  constructor(out: PostingsWriter, docCount: number) {
    this.#out = out;
    this.#hasTerm = new Uint8Array(docCount);
  }

  /** Returns the occurrences that it read. */
  copyBlock(number: number, docMap: Int32Array): number {
    const { postings } = this;
    postings.loadBlock(number);
    const { docs, count } = postings.block;
    let copied = 0;
    for (let index = 0; index < count; index++) {
      const doc = docMap[docs[index]];
      if (doc < 0) continue;
      this.#hasTerm[doc] = 1;
      if (this.#out.norms) {
        postings.block.index = index;
        const list = postings.positions();
        this.#out.add(doc, list.positions, 0, list.count);
        copied += list.count;
      } else {
        this.#out.add(doc, NO_POSITIONS, 0, 0);
        copied++;
      }
    }
    this.totalFreq += copied;
    return Math.max(count, copied);
  }

  docsWithTerms(): number {
    return this.#hasTerm.reduce((sum, has) => sum + has, 0);
  }
}
