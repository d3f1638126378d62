import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codeBlocks, ROOT } from "./pages.ts";

const snapshot = readFileSync(join(ROOT, "test/public-api.txt"), "utf8");
const mainEntry = snapshot.slice(0, snapshot.indexOf("## limn-search/"));
const declarations = mainEntry.split("\n\n");

function namesInCode(page: string) {
  const markdown = readFileSync(join(ROOT, "docs", page), "utf8");
  const code = [...(markdown.match(/`[^`\n]+`/g) ?? []), ...codeBlocks(markdown).map((block) => block.code)];
  return new Set(code.join(" ").match(/\w+/g));
}

const found = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, name]) => name);
const declared = (heading: RegExp) => declarations.filter((text) => heading.test(text)).join("\n");
const MEMBER = /^ {2}(?:readonly )?(\w+)/gm;

test.each([
  ["export", "api.md", found(mainEntry, /^export (?:type )?(\w+)/gm)],
  ["method", "api.md", found(declared(/^interface Index</), MEMBER)],
  ["option", "api.md", found(declared(/^interface (?!Snippet)\w+Options\b/), MEMBER)],
  ["error code", "api.md", found(declared(/^type ErrorCode/), /"(\w+)"/g)],
  ["limit", "reliability.md", found(declared(/^const LIMITS/), MEMBER)],
])("every %s is named in %s", (_, page, names) => {
  const documented = namesInCode(page);
  expect(names.length).toBeGreaterThan(10);
  expect(names.filter((name) => !documented.has(name))).toEqual([]);
});
