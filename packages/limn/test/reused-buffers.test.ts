// A flushed buffer hands its arrays to the next, which must inherit neither their content nor their size.

import { describe, expect, test } from "vitest";
import { Random, SEED } from "../../../test/support/random.ts";
import type { OpenOptions } from "../src/index.ts";
import { indexOf } from "./support.ts";

const cramped = { memoryBudget: 1 << 20, merges: false } as OpenOptions;

test("long terms that have filled one buffer do not fill those that follow", () => {
  const documents = Array.from({ length: 1200 }, (_, at) => ({ url: String(at).padEnd(1000, "x") }));
  const index = indexOf({ url: "keyword" }, documents, cramped);
  expect(index.count("url:11*")).toBe(111);
  expect(index.stats().segments).toBeLessThan(6);
});

describe.each([0, 2])("an import with %i threads", (threads) => {
  const marked = { type: "text", termVectors: { offsets: true, payloads: true } } as const;
  const schema = { body: "text", note: { type: "text", analyzer: "english" }, marked, tag: "keyword", rank: "number" };

  test("of many runs, whose fields come and go, equals one buffer", async () => {
    const random = new Random(SEED);
    const word = () => `w${Math.floor(3000 ** random.next())}`;
    const text = (most: number) => random.list(0, most, word).join(" ");
    const token = (position: number) => {
      const payload = random.chance(0.2) ? Uint8Array.of(random.int(0, 255)) : undefined;
      return { term: word(), position, start: position, end: position + 1, ...(payload && { payload }) };
    };
    const makers = Object.entries({
      note: () => `running ${text(40)}`,
      marked: () => ({ text: "0123456789", tokens: random.list(0, 9, token) }),
      tag: () => random.list(0, 3, word),
      rank: () => random.int(0, 9),
    });
    let present = makers;
    const documents = random.list(4000, 4000, (at) => {
      if (at % 250 === 0) present = makers.filter(() => random.chance(0.5));
      const fields = Object.fromEntries(present.map(([name, make]) => [name, make()]));
      return { id: `d${at}`, body: text(120), ...fields };
    });
    const whole = indexOf(schema as never, documents);
    const index = indexOf(schema as never, [], cramped);
    await index.import(documents, { threads });
    expect(index.stats().segments).toBeGreaterThan(6);

    for (let bout = 0; bout < 60; bout++) {
      const query = random.pick([word(), `"w1 ${word()}"`, `tag:${word()}`, `marked:${word()}`, "note:runn*"]);
      const options = { facets: ["tag", "rank"], highlight: true, exactTotal: true };
      expect(index.search(query, options), query).toEqual(whole.search(query, options));
    }
    for (const { id } of documents.filter((_, at) => at % 13 === 0)) {
      for (const field of ["body", "note", "marked"]) expect(index.tokens(id, field)).toEqual(whole.tokens(id, field));
    }
  });

  test("takes a document far larger than its budget", async () => {
    const body = Array.from({ length: 500_000 }, (_, at) => `word${at}한`).join(" ");
    const small = (name: string) => Array.from({ length: 200 }, (_, at) => ({ id: name + at, body: "small" }));
    const index = indexOf({ body: "text" }, [], cramped);
    await index.import([...small("a"), { id: "huge", body }, ...small("b")], { threads });
    expect([index.count("small"), index.count('"word499998한 word499999한"')]).toEqual([400, 1]);
    expect(index.get("huge")?.body === body).toBe(true);
    expect(index.stats().segments).toBe(2);
  });
});
