import { BLOCK_SIZE } from "@limn/codec";
import { type InvertedField, NO_MORE_DOCS, type Postings, risingDistinct, type TermInfo } from "@limn/index";
import { COUNT_LIMIT, type SearchContext } from "../search-context.ts";
import { borrowDocs, returnDocs, type ScoredDocs, type Scorer } from "./scorer.ts";

/** The part of a scorer that finds documents. The scores that it writes are ignored. */
export type DocIdSet = Pick<Scorer, "cost" | "minCount" | "isCountExact" | "matchesAll" | "next" | "collect" | "probe">;

/** Gives every document of a set the same score. */
export class ConstantScoreScorer implements Scorer {
  readonly maxScore: number;
  readonly matchesAll: boolean | undefined;
  readonly #set: DocIdSet;

  constructor(set: DocIdSet, score: number) {
    this.#set = set;
    this.maxScore = score;
    this.matchesAll = set.matchesAll;
  }

  get cost(): number {
    return this.#set.cost;
  }

  get minCount(): number {
    return this.#set.minCount;
  }

  get isCountExact(): boolean {
    return this.#set.isCountExact;
  }

  next(target: number): number {
    return this.#set.next(target);
  }

  maxScoreIn(from: number, to: number): number {
    return this.#set.next(from) < to ? this.maxScore : 0;
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    out.count = 0;
    if (this.maxScore < minScore) return;
    this.#set.collect(from, to, 0, out);
    if (out.count > 0) out.scores.fill(this.maxScore, 0, out.count);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const matches = borrowDocs().copyDocs(batch);
    this.#set.probe(matches, 0, true);
    matches.scores.fill(this.maxScore, 0, matches.count);
    batch.absorb(matches, minScore, isRequired);
    returnDocs(matches);
  }

  offerKnownScores(): void {}
}

function keepIf(batch: ScoredDocs, holds: (doc: number) => boolean): void {
  const { docs, count } = batch;
  let kept = 0;
  for (let index = 0; index < count; index++) if (holds(docs[index])) docs[kept++] = docs[index];
  batch.count = kept;
}

/**
 * The documents that pass a test, or all of them if there is no test. Its cost is the whole segment, so a conjunction
 * probes it instead of leading with it.
 */
export class FilteredDocIdSet implements DocIdSet {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact: boolean;
  readonly matchesAll: boolean;
  readonly #holds: ((doc: number) => boolean) | undefined;

  constructor(docCount: number, holds?: (doc: number) => boolean) {
    this.cost = docCount;
    this.minCount = holds ? 0 : docCount;
    this.isCountExact = this.matchesAll = !holds;
    this.#holds = holds;
  }

  next(target: number): number {
    return target;
  }

  collect(from: number, to: number, _minScore: number, out: ScoredDocs): void {
    for (let doc = from; doc < to; doc++) out.docs[doc - from] = doc;
    out.count = to - from;
    this.probe(out);
  }

  probe(batch: ScoredDocs): void {
    if (this.#holds) keepIf(batch, this.#holds);
  }
}

/** A few documents, which cost the same in a segment of any size. */
class ListDocIdSet implements DocIdSet {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact = true;
  readonly #docs: readonly number[];
  /** The first that the current window may hold. */
  #index = 0;

  /** `docs` must rise. */
  constructor(docs: readonly number[]) {
    this.cost = this.minCount = docs.length;
    this.#docs = docs;
  }

  next(target: number): number {
    const docs = this.#docs;
    while (this.#index < docs.length && docs[this.#index] < target) this.#index++;
    return this.#index < docs.length ? docs[this.#index] : NO_MORE_DOCS;
  }

  collect(from: number, to: number, _minScore: number, out: ScoredDocs): void {
    out.count = 0;
    for (let doc = this.next(from); doc < to; doc = this.next(doc + 1)) out.docs[out.count++] = doc;
  }

  probe(batch: ScoredDocs): void {
    keepIf(batch, (doc) => this.next(doc) === doc);
  }
}

/** Sorting a list costs about as much for each entry as clearing and scanning the bits of this many documents. */
const BITS_PER_LISTED_DOC = 2048;

/** Gathers documents in any order. They stay a list while they are few, so that a query can hold thousands of sets. */
export class DocIdSetBuilder {
  readonly #search: SearchContext;
  readonly #docCount: number;
  readonly #listed: number[] = [];
  #bits: BitDocIdSet | undefined;
  #postings: Postings | undefined;

  constructor(search: SearchContext, docCount: number) {
    this.#search = search;
    this.#docCount = docCount;
  }

  addDocument(doc: number): void {
    const bits = this.#bits ?? this.#bitsUnlessRoomFor(1);
    if (bits) bits.addDocument(doc);
    else this.#listed.push(doc);
  }

  addTerm(field: InvertedField, info: TermInfo): void {
    const bits = this.#bits ?? this.#bitsUnlessRoomFor(info.docFreq);
    if (bits) {
      bits.addTerm(field, info);
      return;
    }
    this.#postings ??= this.#search.postings();
    const postings = this.#postings.open(field.files, info);
    for (let doc = postings.advance(0); doc !== NO_MORE_DOCS; doc = postings.advance(doc + 1)) this.#listed.push(doc);
  }

  /** Undefined if nothing was added. */
  build(): DocIdSet | undefined {
    return this.#bits ?? (this.#listed.length > 0 ? new ListDocIdSet(risingDistinct(this.#listed)) : undefined);
  }

  #bitsUnlessRoomFor(count: number): BitDocIdSet | undefined {
    if (this.#listed.length + count <= 1 + this.#docCount / BITS_PER_LISTED_DOC) return undefined;
    this.#bits = new BitDocIdSet(this.#search, this.#docCount);
    for (const doc of this.#listed) this.#bits.addDocument(doc);
    return this.#bits;
  }
}

/** Past this many, common terms are read at once like rare ones, rather than take a cursor each. */
const MOST_OPEN_TERMS = 32;

/**
 * Single documents and those of any number of terms, as a bit for each document. Common terms are read only as far
 * as the search goes, which for a constant score is often not far.
 */
export class BitDocIdSet implements DocIdSet {
  cost = 0;
  readonly #search: SearchContext;
  readonly #words: Int32Array;
  readonly #wordCount: number;
  readonly #open: { readonly postings: Postings; block: number }[] = [];
  #scratch: Postings | undefined;
  #bitCount = 0;
  #greatestDocFreq = 0;

  constructor(search: SearchContext, docCount: number) {
    this.#search = search;
    this.#wordCount = Math.ceil(docCount / 32);
    this.#words = search.zeros(this.#wordCount);
  }

  get minCount(): number {
    return Math.max(this.#bitCount, this.#greatestDocFreq);
  }

  get isCountExact(): boolean {
    return this.#open.length === 0;
  }

  addDocument(doc: number): void {
    this.#bitCount += (~this.#words[doc >>> 5] >>> doc) & 1;
    this.#words[doc >>> 5] |= 1 << doc;
    this.cost++;
  }

  addTerm({ files }: InvertedField, info: TermInfo): void {
    if (info.docFreq === 1) {
      this.addDocument(info.doc);
      return;
    }
    this.cost += info.docFreq;
    this.#greatestDocFreq = Math.max(this.#greatestDocFreq, info.docFreq);
    // Until the total reaches its limit, every match has to be counted, and that is cheapest here.
    if (info.docFreq > BLOCK_SIZE && this.minCount > COUNT_LIMIT && this.#open.length < MOST_OPEN_TERMS) {
      this.#open.push({ postings: this.#search.postings().open(files, info), block: 0 });
      return;
    }
    this.#scratch ??= this.#search.postings();
    const postings = this.#scratch.open(files, info);
    for (let block = 0; block < postings.blockCount; block++) this.#addBlock(postings, block);
  }

  next(target: number): number {
    if (this.#open.length > 0) return target;
    const words = this.#words;
    let word = target >>> 5;
    while (word < this.#wordCount && words[word] === 0) word++;
    return word < this.#wordCount ? Math.max(target, word * 32) : NO_MORE_DOCS;
  }

  collect(from: number, to: number, _minScore: number, out: ScoredDocs): void {
    this.#readOpenTerms(from, to);
    const words = this.#words;
    const { docs } = out;
    let count = 0;
    for (let word = from >>> 5; word * 32 < to; word++) {
      for (let bits = words[word]; bits !== 0; bits &= bits - 1) {
        const doc = word * 32 + 31 - Math.clz32(bits & -bits);
        if (doc >= from && doc < to) docs[count++] = doc;
      }
    }
    out.count = count;
  }

  probe(batch: ScoredDocs): void {
    this.#readOpenTerms(batch.docs[0], batch.docs[batch.count - 1] + 1);
    keepIf(batch, (doc) => (this.#words[doc >>> 5] & (1 << doc)) !== 0);
  }

  #readOpenTerms(from: number, to: number): void {
    for (const term of this.#open) {
      const { postings } = term;
      let block = postings.findBlock(from, term.block);
      while (block < postings.blockCount && (block === 0 || postings.lastDocOf(block - 1) < to - 1))
        this.#addBlock(postings, block++);
      term.block = block;
    }
  }

  #addBlock(postings: Postings, number: number): void {
    postings.loadBlock(number);
    const { docs, count } = postings.block;
    const words = this.#words;
    let added = 0;
    for (let index = 0; index < count; index++) {
      const doc = docs[index];
      added += (~words[doc >>> 5] >>> doc) & 1;
      words[doc >>> 5] |= 1 << doc;
    }
    this.#bitCount += added;
  }
}
