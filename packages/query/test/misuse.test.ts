import { createAnalyzer } from "@limn/analysis";
import { expect, test } from "vitest";
import { parseQuery, queryFields, queryTerms, visitQuery } from "../src/public.ts";

const options = { fields: ["body"], analyzer: createAnalyzer("standard") };
const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

test("parseQuery refuses a misspelt option", () => {
  expect(() => parseQuery("a b", { ...options, operater: "and" } as never)).toThrow(
    failure("INVALID_ARGUMENT", /no option "operater"/),
  );
});

test.each(["fox", null, { type: "match", text: "fox" }, { type: "boolean", must: ["fox"] }])(
  "inspection refuses the unparsed query %j",
  (query) => {
    for (const inspect of [queryFields, queryTerms]) {
      expect(() => inspect(query as never)).toThrow(failure("INVALID_QUERY", /parseQuery/));
    }
  },
);

test("inspection refuses a wrong second argument", () => {
  const query = parseQuery("fox", options);
  expect(() => visitQuery(query, {} as never)).toThrow(failure("INVALID_ARGUMENT", /must be a function/));
  expect(() => queryTerms(query, "body" as never)).toThrow(failure("INVALID_ARGUMENT", /must be an object/));
  expect(() => queryTerms(query, { feild: "body" } as never)).toThrow(failure("INVALID_ARGUMENT", /no option "feild"/));
});
