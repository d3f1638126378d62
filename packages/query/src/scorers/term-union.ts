import { NO_MORE_DOCS, type PositionList, type Postings, sortPrefix, withRoom } from "@limn/index";

/** Moves through the documents of a term, or of several taken as one. */
export interface DocumentCursor {
  readonly docFreq: number;
  /** Moves to the first document at or after `target`, never backwards, and returns it or `NO_MORE_DOCS`. */
  advance(target: number): number;
  freq(): number;
  positions(): PositionList;
}

/** `members` must not be empty. */
export function unionOf(members: Postings[]): DocumentCursor {
  return members.length === 1 ? members[0] : new TermUnion(members);
}

/** Several terms as one: a heap of their cursors, by document. */
class TermUnion implements DocumentCursor {
  readonly docFreq: number;
  readonly #heap: Postings[];
  readonly #list = { positions: new Int32Array(16) as Int32Array, count: 0 };

  constructor(members: Postings[]) {
    this.#heap = members;
    this.docFreq = members.reduce((sum, { docFreq }) => sum + docFreq, 0);
  }

  advance(target: number): number {
    const heap = this.#heap;
    while (heap[0].doc < target && heap[0].doc !== NO_MORE_DOCS) {
      const moved = heap[0];
      moved.advance(target);
      let at = 0;
      for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
        if (child + 1 < heap.length && heap[child + 1].doc < heap[child].doc) child++;
        if (heap[child].doc >= moved.doc) break;
        heap[at] = heap[child];
      }
      heap[at] = moved;
    }
    return heap[0].doc;
  }

  freq(): number {
    let sum = 0;
    this.#visitCurrent(0, (member) => {
      sum += member.freq();
    });
    return sum;
  }

  positions(): PositionList {
    const list = this.#list;
    list.count = 0;
    this.#visitCurrent(0, (member) => {
      const { positions, count } = member.positions();
      list.positions = withRoom(list.positions, list.count + count);
      for (let index = 0; index < count; index++) list.positions[list.count++] = positions[index];
    });
    sortPrefix(list.positions, list.count);
    return list;
  }

  #visitCurrent(at: number, visit: (member: Postings) => void): void {
    const heap = this.#heap;
    if (at >= heap.length || heap[at].doc !== heap[0].doc) return;
    visit(heap[at]);
    this.#visitCurrent(2 * at + 1, visit);
    this.#visitCurrent(2 * at + 2, visit);
  }
}

/**
 * A union of too many terms to give each a cursor, as a short prefix expands to. It reads their positions in advance,
 * but only in the documents of `lead`, which must include every match.
 */
export class MaterializedUnion implements DocumentCursor {
  readonly docFreq: number;
  readonly #positions = new Map<number, number[]>();
  readonly #docs: Int32Array;
  #index = 0;

  /** `members` may yield one cursor again and again. */
  constructor(members: Iterable<Postings>, lead: DocumentCursor) {
    const gathered = this.#positions;
    for (let doc = lead.advance(0); doc !== NO_MORE_DOCS; doc = lead.advance(doc + 1)) gathered.set(doc, []);
    for (const member of members) {
      for (let doc = member.advance(0); doc !== NO_MORE_DOCS; doc = member.advance(doc + 1)) {
        const list = gathered.get(doc);
        if (!list) continue;
        const { positions, count } = member.positions();
        for (let index = 0; index < count; index++) list.push(positions[index]);
      }
    }
    this.#docs = Int32Array.from(gathered.keys()).filter((doc) => gathered.get(doc)?.length);
    this.docFreq = this.#docs.length;
  }

  advance(target: number): number {
    while (this.#docs[this.#index] < target) this.#index++;
    return this.#docs[this.#index] ?? NO_MORE_DOCS;
  }

  freq(): number {
    return this.positions().count;
  }

  positions(): PositionList {
    const positions = Int32Array.from(this.#positions.get(this.#docs[this.#index]) ?? []).sort();
    return { positions, count: positions.length };
  }
}

export function rarestFirst(cursors: readonly DocumentCursor[]): DocumentCursor[] {
  return cursors.toSorted((left, right) => left.docFreq - right.docFreq);
}
