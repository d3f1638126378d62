import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { openIndex } from "@limn/limn";
import { describe, expect, onTestFinished, test } from "vitest";
import { jsonLines, workspace } from "./support.ts";

const many = (prefix) =>
  jsonLines(Array.from({ length: 3000 }, (_, n) => ({ id: prefix + n, body: "fox ".repeat(100) })));

const BIN = `${process.env.LIMN_DIST}/bin.js`;
const start = (...argv) => startNode(BIN, ...argv);

function startNode(...argv) {
  const child = spawn(process.execPath, argv);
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

describe("Ctrl-C in the middle of", () => {
  const COUNT = 15_000;

  /** Too much to copy in one turn of the event loop. */
  function largeIndex() {
    const w = workspace();
    const index = openIndex(w.dir, { schema: { body: "text" } });
    for (let n = 0; n <= COUNT; n++) index.put({ id: `d${n}`, body: `fox ${n} x${n} y${n} z${n % 99} `.repeat(5) });
    index.commit();
    index.delete("d0");
    index.close();
    return w;
  }

  /** Runs the command, which gets the signal just as it begins a segment. */
  function interrupt(...argv) {
    const preload = new URL("./interrupt-at-segment.js", import.meta.url).href;
    const { child, ended } = startNode("--import", preload, BIN, ...argv);
    child.stdout.resume();
    return ended;
  }

  test.each(["merge", "backup"])("%s leaves nothing of the copy", async (command) => {
    const w = largeIndex();
    const copy = w.path("new/copy.limn");
    const folders = command === "merge" ? [copy, w.dir, w.dir] : [w.dir, copy];
    const ended = await interrupt(command, ...folders);
    expect(ended).toEqual({ code: 130, err: "error: Interrupted. Nothing was made.\n" });
    expect(readdirSync(w.root)).toEqual(["test.limn"]);
    expect(await w.json("check")).toMatchObject({ ok: true, documents: COUNT });
  });

  test("optimize leaves the index whole, and the next writer clears up", async () => {
    const w = largeIndex();
    const before = readdirSync(w.dir).sort();
    expect((await interrupt("optimize", w.dir)).code).toBe(null);
    expect(await w.json("check")).toMatchObject({ ok: true, documents: COUNT });
    await w.json("delete", "none", "--ignore-missing");
    expect(readdirSync(w.dir).sort()).toEqual(before);
  });

  test("repair leaves the index as it was, to be repaired again", async () => {
    const w = largeIndex();
    const files = readdirSync(w.dir);
    w.write(
      join(
        "test.limn",
        files.find((name) => name.endsWith(".tvd")),
      ),
      "damage",
    );
    expect((await interrupt("repair", w.dir)).code).toBe(null);
    expect((await w.run("check")).code).toBe(1);
    expect(await w.json("repair")).toMatchObject({ documents: COUNT, lostDocuments: 0 });
    expect(readdirSync(w.dir)).toHaveLength(files.length);
  });
});
