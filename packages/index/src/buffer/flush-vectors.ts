import type { TermVectorsWriter } from "@limn/codec";
import { withRoom } from "../arrays.ts";
import type { Steps } from "../steps.ts";
import type { FlushedField } from "./flush-postings.ts";

const DOCS_PER_STEP = 32;

/** `fields` must be in order of number. */
export function* flushVectors(fields: readonly FlushedField[], docCount: number, out: TermVectorsWriter): Steps {
  const feeds = fields.filter(({ buffer }) => buffer.vectorFlags !== undefined).map((field) => new VectorFeed(field));
  for (let doc = 0; doc < docCount; doc++) {
    for (const feed of feeds) feed.write(doc, out);
    out.finishDocument();
    if ((doc + 1) % DOCS_PER_STEP === 0) yield;
  }
}

/** Hands one field's vectors to the writer, a document at a time. */
class VectorFeed {
  readonly #field: FlushedField;
  #entry = 0;
  /** Chains of the current document's tokens by term. A link is a token's index in the document plus 1; 0 ends a chain. */
  readonly #heads: Int32Array;
  #links: Int32Array = new Int32Array(0);

  constructor(field: FlushedField) {
    this.#field = field;
    this.#heads = new Int32Array(field.buffer.terms.count);
  }

  write(doc: number, out: TermVectorsWriter): void {
    const { buffer, entryTerms, termEnds } = this.#field;
    if (this.#entry === buffer.docs.length || buffer.docs[this.#entry] !== doc) return;
    const entry = this.#entry++;
    const { termIds, positions, starts, ends, payloads, terms, keepsOffsets } = buffer;
    const first = buffer.tokenBounds[entry];
    const count = buffer.tokenBounds[entry + 1] - first;
    this.#links = withRoom(this.#links, count + 1);
    const heads = this.#heads;
    const links = this.#links;
    for (let link = count; link > 0; link--) {
      const id = termIds[first + link - 1];
      links[link] = heads[id];
      heads[id] = link;
    }

    const hasPayloads = payloads.size > 0;
    out.startField(buffer.number, buffer.vectorFlags as number);
    for (let at = first; at < termEnds[entry]; at++) {
      const id = entryTerms[at];
      out.addTerm(terms.arena.bytes, terms.bounds[id], terms.bounds[id + 1]);
      for (let link = heads[id]; link !== 0; link = links[link]) {
        const token = first + link - 1;
        const payload = hasPayloads ? payloads.get(token) : undefined;
        out.addOccurrence(positions[token], keepsOffsets ? starts[token] : 0, keepsOffsets ? ends[token] : 0, payload);
      }
      heads[id] = 0;
    }
  }
}
