import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { brokenLinks, codeBlocks, manualPages, ROOT } from "./pages.ts";
import { runSamples } from "./run-samples.ts";

describe.each(manualPages())("%s", (page) => {
  const path = join(ROOT, page);
  const markdown = readFileSync(path, "utf8");

  if (codeBlocks(markdown).length > 0) {
    test("the samples run", () => runSamples(markdown, dirname(page) === "examples" ? dirname(path) : undefined));
  }
  test("the links lead somewhere", () => expect(brokenLinks(path)).toEqual([]));
});
