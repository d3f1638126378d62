// The stem table of an ASCII string is made from its words' ids. That of a list is made by analysing it again.
import { expect, test } from "vitest";
import { DocumentBuffer } from "../../packages/index/src/buffer/document-buffer.ts";
import { prepareDocument } from "../../packages/index/src/documents/prepare.ts";
import { readDefinition, Schema } from "../../packages/index/src/schema/schema.ts";
import { Random, SEED } from "../support/random.ts";

const WORDS = "Running runs the readFiles C++ utf8 42 Hauser Kindergarten re-\nading copiées ? cats".split(" ");

/** Each document's entries. */
function entriesOf(buffer: DocumentBuffer, number: number) {
  const { docs, norms, tokenBounds, termIds, terms } = buffer.fields.get(number);
  return docs.map((doc, at) => {
    const ids = termIds.subarray(tokenBounds[at], tokenBounds[at + 1]);
    return [doc, norms[at], ...Array.from(ids, (id) => terms.text(id))];
  });
}

test.each(["en", "de"])("both ways give the same stem table in %s, also in a reused buffer", (language) => {
  const random = new Random(SEED);
  const schema = new Schema(readDefinition({ body: { type: "text", language } }), undefined);
  const { stemTableNumber } = schema.field("body");
  let [quick, plain] = [new DocumentBuffer(schema), new DocumentBuffer(schema)];
  for (let round = 0; round < 3; round++) {
    for (let doc = 0; doc < 100; doc++) {
      const id = String(doc);
      const body = Array.from({ length: random.int(0, 6) }, () => random.pick(WORDS)).join(" ");
      quick.add(id, prepareDocument(schema, { id, body }).values);
      plain.add(id, prepareDocument(schema, { id, body: [body] }).values);
    }
    expect(entriesOf(plain, stemTableNumber).length).toBeGreaterThan(30);
    expect(entriesOf(quick, stemTableNumber)).toEqual(entriesOf(plain, stemTableNumber));
    [quick, plain] = [new DocumentBuffer(schema, quick), new DocumentBuffer(schema, plain)];
  }
});
