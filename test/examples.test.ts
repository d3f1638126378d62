import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { exampleProject } from "./support/example-project.ts";

const run = (script) =>
  execFileSync(process.execPath, [script, "test.limn"], { cwd: exampleProject().root, encoding: "utf8" });

test("notes are found as they are typed, edited and deleted", () => {
  expect(run("notes/main.js")).toMatchInlineSnapshot(`
    "> bac
      Bicycle: The [back] brake needs new pads.
    > baker
      Lisbon: Try the [bakery] by the tram stop.
    > tram bak
      Lisbon: Try the [bakery] by the [tram] stop.
    > pads
      (nothing)
    > brake cha
      Bicycle: [Brakes] are done. Oil the [chain].
    > bak
      Rye loaf: Feed the starter, then [bake] for an hour.
    "
  `);
});

test("documents that another system chose are highlighted", () => {
  expect(run("highlight-by-id/main.js")).toMatchInlineSnapshot(`
    "kb-1 (51-56, 59-67): To <mark>reset</mark> a <mark>password</mark>, open Settings and choose Security.
    kb-3: no word in common
    kb-2 (43-52): <mark>Passwords</mark> for PDF invoices are sent by post.
    "
  `);
});

test("the HTTP server takes documents, finds them, refuses bad ones and stops", async () => {
  const options = {
    cwd: exampleProject().root,
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  };
  const server = spawn(process.execPath, ["http-server/server.js", "test.limn"], options);
  onTestFinished(() => server.kill("SIGKILL"));
  const [url] = /http:\S+/.exec((await once(server.stdout, "data"))[0]);
  const call = async (method, path, body) => {
    const response = await fetch(url + path, { method, body });
    return [response.status, await response.json()];
  };

  const upload = '{"id":"a","title":"Foxes","body":"A <red> fox","tags":["wild"]}\n{"id":"b","body":"A dog"}\n';
  expect(await call("POST", "documents", upload)).toEqual([200, { documents: 2, skipped: 0 }]);
  expect(await call("PUT", "documents", '{"id":"c","body":"A cat"}')).toEqual([200, { id: "c" }]);
  expect((await call("POST", "documents", '{"id":"d","body":"A fox"}\n{"id":'))[0]).toBe(400);
  expect(await call("PUT", "documents", '{"body":"A fox"}')).toMatchObject([400, { code: "INVALID_DOCUMENT" }]);
  expect(await call("GET", "search?q=fox")).toEqual([
    200,
    {
      total: 1,
      hits: [{ id: "a", title: "Foxes", html: "A &lt;red&gt; <mark>fox</mark>" }],
      tags: [{ value: "wild", count: 1 }],
    },
  ]);
  expect((await call("GET", "search?q=cat+dog"))[1].total).toBe(2);

  server.kill("SIGINT");
  expect(await once(server, "exit")).toEqual([0, null]);
});
