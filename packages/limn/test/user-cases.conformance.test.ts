import { expect, test } from "vitest";
import { readCases } from "../../../test/support/conformance.ts";
import { markedHits } from "../../../test/support/reference/marked-hits.ts";

test.each(readCases("user-cases.jsonl"))("$kind: $query", (line) => {
  expect(markedHits(line)).toEqual(line.marked);
});
