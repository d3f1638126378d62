import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { brokenLinks } from "./pages.ts";
import { runSamples } from "./run-samples.ts";

const block = (language: string, code: string) => `Text.\n\n\`\`\`${language}\n${code}\n\`\`\`\n`;

test.each([
  ["blocks share their scope", block("js", "const a = 1;") + block("js", "console.log(a); // → 1")],
  ["output has several lines", block("js", "console.log(0);\nfor (const n of [1, 2]) console.log(n);\n// → 1\n// → 2")],
  ["set-up is left to CI", block("sh", "npm install ./no-such-folder\nnpm run bench -- --help")],
  ["a server is stopped", block("sh", `echo '{"id":"a","t":"a fox"}' | limn index a.limn\nlimn serve a.limn --port 0`)],
])("a page passes where %s", async (_, markdown) => {
  await expect(runSamples(markdown)).resolves.toBeUndefined();
});

test.each([
  ["the output differs", block("js", "console.log(1); // → 2"), /deeply equal/],
  ["another line prints it", block("js", "console.log(1);\nconsole.log(2); // → 1\nconsole.log(1);"), /deeply equal/],
  ["a line is never run", block("js", "if (false) {\n  console.log(1); // → 1\n}"), /never reached/],
  ["a sample throws", block("js", 'throw new Error("broken");'), /broken/],
  ["a command fails", block("sh", "limn stats none.limn | cat\ntrue"), /ended with status/],
  ["a server does not start", block("sh", "limn serve none.limn --port 0"), /ended with status/],
  ["a script does not exist", block("sh", "npm run nothing"), /nothing/],
  ["a language is not run", block("ts", "let a: number;"), /'ts'/],
])("a page fails where %s", async (_, markdown, message) => {
  await expect(runSamples(markdown)).rejects.toThrow(message);
});

test("links to missing files and headings are found", () => {
  const page = join(scratchFolder(), "a.md");
  writeFileSync(page, "# The `top`\n[1](a.md#the-top) [2](#the-top) [3](b.md) [4](a.md#end) `[5](c.md)`");
  expect(brokenLinks(page)).toEqual(["b.md", "a.md#end"]);
});
