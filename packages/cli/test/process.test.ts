import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { jsonLines, workspace } from "./support.ts";

const many = (prefix) =>
  jsonLines(Array.from({ length: 3000 }, (_, n) => ({ id: prefix + n, body: "fox ".repeat(100) })));

function start(...argv) {
  const child = spawn(process.execPath, [`${process.env.LIMN_DIST}/bin.js`, ...argv]);
  onTestFinished(() => child.kill("SIGKILL"));
  const ended = Promise.all([once(child, "close"), text(child.stderr)]).then(([[code], err]) => ({ code, err }));
  return { child, ended };
}

test("a closed pipe ends the command quietly", async () => {
  const w = workspace({ "a.jsonl": many("a") });
  await w.index("a.jsonl");
  const { child, ended } = start("export", w.dir);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toEqual({ code: 0, err: "" });
});

test("Ctrl-C leaves the last commit and frees the index", async () => {
  const w = workspace({ "a.jsonl": '{"id":"a","body":"fox"}' });
  await w.index("a.jsonl", "--schema", '{"body":"text"}');
  const { child, ended } = start("index", w.dir);
  child.stdout.resume();
  // More than a pipe holds, so the write ends only when the import is under way.
  await new Promise((resolve) => child.stdin.write(many("b"), resolve));
  child.kill("SIGINT");
  expect(await ended).toEqual({ code: 130, err: "error: Interrupted. Nothing was changed.\n" });
  expect(await w.index("a.jsonl")).toMatchObject({ documents: 1 });
});

test("a bad record ends the job while its producer is still writing", async () => {
  const w = workspace();
  const { child, ended } = start("index", w.dir, "--schema", '{"body":"text"}');
  child.stdout.resume();
  child.stdin.on("error", () => {}).write(`{"id":"a"}\n{"id":\n${many("b")}`);
  expect(await ended).toEqual({ code: 1, err: expect.stringContaining("stdin:2: not valid JSON") });
});

test("serve answers, and stops on Ctrl-C", async () => {
  const w = workspace({ "a.txt": "fox" });
  await w.index("a.txt");
  const { child, ended } = start("serve", w.dir, "--port", "0", "--json");
  const { url } = JSON.parse((await once(child.stdout, "data"))[0]);
  expect((await fetch(url)).status).toBe(200);
  child.kill("SIGINT");
  expect(await ended).toEqual({ code: 0, err: "" });
});
