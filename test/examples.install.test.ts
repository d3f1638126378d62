import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exampleProject } from "./support/example-project.ts";

test("GNU parallel builds shards, and their merge keeps the order of the file", () => {
  const { root, env } = exampleProject();
  const run = (command, ...argv) => execFileSync(command, argv, { cwd: root, env, encoding: "utf8" });
  const documents = Array.from({ length: 1000 }, (_, n) => ({ id: `d${n}`, title: `Fox ${n}`, body: "A brown fox." }));
  const changed = { id: "d0", title: "Changed", body: "A bear." };
  writeFileSync(join(root, "input.jsonl"), [...documents, changed].map((doc) => `${JSON.stringify(doc)}\n`).join(""));

  const printed = run("shards/build.sh", "input.jsonl", "all.limn", "16k");
  expect(Number(/Built (\d+) shards/.exec(printed)[1])).toBeGreaterThan(2);
  const lines = run("limn", "export", "all.limn", "--no-schema").trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toEqual([...documents.slice(1), changed]);
  expect(run("limn", "count", "all.limn", "brown")).toBe("999\n");
});
