import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { AnalysedDocument, fieldsOf } from "../../../test/support/reference/documents.ts";
import { Judges } from "../../../test/support/reference/judge.ts";
import { randomDocument, SCHEMA } from "../../../test/support/reference/random-documents.ts";
import { RandomQueries } from "../../../test/support/reference/random-queries.ts";
import { SloppyPhrase } from "../src/kinds/phrase/occurrences.ts";
import { compileMatcher } from "../src/matching/matcher.ts";
import type { MatchDocument } from "../src/matching/types.ts";
import { ITEM_WIDTH, vectorOfWords } from "./vector-of-words.ts";

const distinct = (ranges: string[] | undefined) => ranges && [...new Set(ranges)].sort().join(" ");

test("the matcher and the reference agree on whether and where random queries match", () => {
  const random = new Random(SEED);
  const fields = fieldsOf(SCHEMA);
  const ids = Array.from({ length: 60 }, (_, index) => `d${index}`);
  const documents = ids.map((id) => new AnalysedDocument(randomDocument(random, id), fields));
  const judges = new Judges(fields, documents);
  const queries = new RandomQueries(random, ids);
  const subjectOf = (document: AnalysedDocument): MatchDocument => ({
    vector: (field, needs) => vectorOfWords(document.words(field, needs.unstemmed), needs),
    satisfies: (query) => judges.of(query)(document) !== undefined,
  });

  let marked = 0;
  for (let round = 0; round < rounds(800); round++) {
    const query = queries.query(random.int(0, 3));
    const judge = judges.of(query);
    const matcher = compileMatcher(query, { expandFuzzy: (fuzzy) => judges.expand(fuzzy) });
    const found = documents.map((document) => matcher.find(subjectOf(document)));
    const expected = documents.map((document) =>
      judge(document)?.marks.map((m) => `${m.field}:${m.item * ITEM_WIDTH + m.start}-${m.item * ITEM_WIDTH + m.end}`),
    );
    const ranges = found.map((matches) => matches?.map(({ field, start, end }) => `${field}:${start}-${end}`));
    expect(ranges.map(distinct), JSON.stringify(query)).toEqual(expected.map(distinct));

    const clauses = compileMatcher(query).clauseCount;
    const misplaced = found.flatMap((matches) =>
      (matches ?? []).filter((match, index, { [index - 1]: before }) => {
        return match.clause >= clauses || (before?.field === match.field && before.start > match.start);
      }),
    );
    expect(misplaced, JSON.stringify(query)).toEqual([]);
    marked += found.filter((matches) => matches?.length).length;
  }
  expect(marked).toBeGreaterThan(rounds(800) * 5);
});

test("a sloppy phrase matches exactly where some choice of different words is within the slop", () => {
  const random = new Random(SEED);
  for (let round = 0; round < rounds(5000); round++) {
    const letters = (min: number, max: number) => random.list(min, max, () => random.pick(["a", "b", "c"]));
    const [text, slots, slop] = [letters(1, 9), letters(2, 4), random.int(1, 5)];
    const places = slots.map((slot) => [...text.keys()].filter((position) => text[position] === slot));
    const fits = (choice: number[]) => {
      const origins = choice.map((position, slot) => position - slot);
      return new Set(choice).size === slots.length && Math.max(...origins) - Math.min(...origins) <= slop;
    };
    const choices = places.reduce<number[][]>((made, more) => made.flatMap((c) => more.map((p) => [...c, p])), [[]]);

    const visited: number[][] = [];
    const frequency = new SloppyPhrase(
      [...slots.keys()],
      slots.map((slot) => [slot]),
      slop,
    ).frequency(
      places.map((positions) => ({ positions: Int32Array.from(positions), count: positions.length })),
      (indexes) => visited.push(places.map((positions, slot) => positions[indexes[slot]])),
    );
    const label = `"${slots.join(" ")}"~${slop} in ${text.join(" ")}`;
    expect([frequency > 0, visited.length > 0, visited.every(fits)], label).toEqual([
      choices.some(fits),
      choices.some(fits),
      true,
    ]);
  }
});
