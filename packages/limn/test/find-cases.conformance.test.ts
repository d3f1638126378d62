import { expect, test } from "vitest";
import { readCases } from "../../../test/support/conformance.ts";
import { indexOf } from "./support.ts";

test.each(readCases("find-cases.jsonl"))("$kind: $query", ({ language, schema, docs, query, expect: wanted }) => {
  const index = indexOf(schema, docs, { language });
  const ids = index.find(query).hits.map(({ id }) => id);
  if (wanted.first) expect(ids[0]).toBe(wanted.first);
  if (wanted.above) expect(ids.filter((id) => wanted.above.includes(id))[0]).toBe(wanted.above[0]);
  expect(ids).toEqual(expect.arrayContaining(wanted.includes ?? []));
  expect(ids.filter((id) => wanted.excludes?.includes(id))).toEqual([]);
  for (const [id, marks] of Object.entries(wanted.marks ?? {})) {
    expect(index.matches(id, { type: "find", text: query }).map(({ text }) => text)).toEqual(marks);
  }
});
