import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { serve } from "../src/serve/server.ts";
import { ANIMALS, serveDocuments } from "./serve-support.ts";

/** Not `fetch`, which tidies paths and will not set Host. */
function send(server, path, options = {}) {
  return new Promise((resolve, reject) => {
    request(server.url, { path, ...options }, async (response) => {
      const raw = await text(response);
      const body = raw && response.headers["content-type"].includes("json") ? JSON.parse(raw) : raw;
      resolve({ status: response.statusCode, headers: response.headers, body });
    })
      .on("error", reject)
      .end();
  });
}

const search = async (server, parameters) => (await send(server, `/api/search?${parameters}`)).body;
const ids = ({ hits }) => hits.map(({ id }) => id);

describe("the API", () => {
  test("describes the index without giving away its path", async () => {
    const server = await serveDocuments(ANIMALS);
    const { body } = await send(server, "/api/index");
    expect(body).toEqual({ name: "animals.limn", documents: 3, schema: server.writer.schema });
  });

  test("suggests words from the documents that pass a condition", async () => {
    const server = await serveDocuments(ANIMALS);
    const suggested = async (parameters) => (await send(server, `/api/suggest?${parameters}`)).body.suggestions;
    expect(await suggested("q=quick+bro")).toMatchObject([{ text: "quick brown", kind: "completion" }]);
    expect(await suggested("q=quick+bro&where=year>2500")).toEqual([]);
  });

  test("searches as the library does, with escaped snippets and only the chosen fields", async () => {
    const server = await serveDocuments(ANIMALS);
    const result = await search(server, "q=fox&select=year&facet=tags");
    const expected = server.writer.search("fox", { select: ["year"], facets: ["tags"] });
    expect(result).toMatchObject({ total: 2, totalIsExact: true, facets: expected.facets, corrections: [] });
    expect(result.hits.map(({ score, doc }) => [score, doc])).toEqual(expected.hits.map((hit) => [hit.score, hit.doc]));
    expect(result.hits[0].highlights.body[0].marked).toBe(
      "A quick brown <mark>fox</mark>. The <mark>fox</mark> &lt;runs&gt;.",
    );
    expect(result.hits[1].highlights.title).toMatchObject([{ marked: "The bear", matches: [] }]);
    expect((await search(server, "q=fox")).hits[0].doc).not.toHaveProperty("body");
  });

  test.each([
    ["", ["fox", "dog", "bear"]],
    ["q=+&limit=1&offset=1", ["dog"]],
    ["q=sle", []],
    ["q=sle&prefix=true", ["dog"]],
    ["q=sleaps&fuzzy=true", ["dog"]],
    ["q=fox+met&operator=and", ["bear"]],
    ["q=fox&field=title", ["fox"]],
    ["q=(quick", ["fox"]],
    ["is.tags=wild&is.tags=big", ["bear"]],
    ["is.year=2002&is.draft=true", ["dog"]],
    ["filter=year:%3E2001&filter=tags:wild", ["bear"]],
    ["where=tags=tame&where=tags=big", ["dog", "bear"]],
    ["where=year>=2002&where=tags!=tame", ["bear"]],
    ['where={"year":{"lt":2002}}', ["fox"]],
    ["q=sleaps", []],
    ["q=sleaps&mode=find&expand=true&limit=1", ["dog"]],
    ["mode=find&where=tags=wild", ["fox", "bear"]],
    ["groupBy=year", ["fox", "dog"]],
    ["boostBy=draft^1", ["dog", "fox", "bear"]],
    ["sort=-year&sort=draft", ["bear", "dog", "fox"]],
  ])("?%s", async (parameters, expected) => {
    expect(ids(await search(await serveDocuments(ANIMALS), parameters))).toEqual(expected);
  });

  test("takes a locale, a time zone, periods, and a facet's bounds", async () => {
    const mails = [
      { id: "Zoe", sent: "2024-03-31T23:00Z", size: 1 },
      { id: "émile", sent: "2024-04-02", size: 7 },
    ];
    const server = await serveDocuments(mails, { schema: { sent: "date", size: "number" } });
    const result = await search(
      server,
      "sort=id&locale=fr&timeZone=Europe/Paris&where=sent=2024-04&facet=sent=month&stats=size",
    );
    expect(ids(result)).toEqual(["émile", "Zoe"]);
    expect(result.facets).toEqual({ sent: [{ value: "2024-04", count: 2 }], size: [] });
    expect(result.facetStats.size).toEqual({ min: 1, max: 7 });
    for (const bad of [
      "where=size",
      "where={",
      "where=size=big",
      "timeZone=Mars",
      "boostBy=sent",
      "locale=fr",
      "expand=true",
    ]) {
      expect(await send(server, `/api/search?${bad}`)).toMatchObject({
        status: 400,
        body: { error: { code: "INVALID_ARGUMENT" } },
      });
    }
  });

  test("pages with `after`, offers corrections, and sees new commits", async () => {
    const server = await serveDocuments(ANIMALS);
    const { next } = await search(server, "limit=2");
    expect(ids(await search(server, `after=${encodeURIComponent(next)}`))).toEqual(["bear"]);
    expect((await search(server, "q=bruwn")).corrections).toEqual(["brown"]);
    expect((await search(server, "q=bruwn&is.tags=none")).corrections).toEqual([]);
    server.writer.put({ id: "owl", body: "An owl" });
    server.writer.commit();
    expect(ids(await search(server, "q=owl"))).toEqual(["owl"]);
  });

  test("gives a document with its matches and explanation, and its term vector", async () => {
    const server = await serveDocuments(ANIMALS);
    expect((await send(server, "/api/document?id=dog&q=sleeps")).body).toEqual({
      doc: ANIMALS[1],
      matches: [{ field: "body", item: 1, start: 3, end: 9, text: "sleeps", clause: 0 }],
      totalMatches: 1,
      explanation: server.writer.explain("dog", "sleeps"),
    });
    expect((await send(server, "/api/document?id=dog")).body).toMatchObject({ matches: [], explanation: null });
    const { body } = await send(server, "/api/term-vector?id=fox&field=body");
    expect(body.terms).toContainEqual({ term: "fox", freq: 2, positions: [3, 5], starts: [14, 23], ends: [17, 26] });
  });

  test("copes with awkward ids, values that JSON lacks, a field with no terms, and a flood of matches", async () => {
    const id = "../a b&c=d#é?";
    const extra = { added: new Date(0), bytes: new Uint8Array([1, 2]) };
    const server = await serveDocuments([{ id, body: "ha ".repeat(6000), ...extra }]);
    const { body } = await send(server, `/api/document?${new URLSearchParams({ id, q: "ha" })}`);
    expect(body.doc).toMatchObject({ id, added: "1970-01-01T00:00:00.000Z", bytes: [1, 2] });
    expect([body.matches.length, body.totalMatches]).toEqual([5000, 6000]);
    const vector = await send(server, `/api/term-vector?${new URLSearchParams({ id, field: "title" })}`);
    expect(vector.body).toEqual({ field: "title", terms: [] });
  });

  test("says when the time budget ran out", async () => {
    const many = Array.from({ length: 20_000 }, (_, n) => ({ id: `doc${n}`, body: `word${n} common` }));
    const server = await serveDocuments(many, { timeout: 0.001 });
    expect(await search(server, "q=common+word*&exactTotal=true")).toMatchObject({ timedOut: true });
  });

  test("answers a bad request with a status, a code and the cause", async () => {
    const server = await serveDocuments(ANIMALS);
    const cases = [
      ["/api/search?limit=101", 400, "INVALID_ARGUMENT", "limit"],
      ["/api/search?offset=-1", 400, "INVALID_ARGUMENT", "offset"],
      ["/api/search?prefix=maybe", 400, "INVALID_ARGUMENT", "prefix"],
      ["/api/search?q=a&q=b", 400, "INVALID_ARGUMENT", "once"],
      ["/api/search?fitler=tags:wild", 400, "INVALID_ARGUMENT", "fitler"],
      ["/api/search?facet=colour", 400, "UNKNOWN_FIELD", "colour"],
      ["/api/search?is.__proto__=x", 400, "UNKNOWN_FIELD", "__proto__"],
      ["/api/search?filter=(tags:wild", 400, "QUERY_SYNTAX", "("],
      ["/api/document", 400, "INVALID_ARGUMENT", "id"],
      ["/api/document?id=cat", 404, "UNKNOWN_ID", "cat"],
      ["/api/term-vector?id=cat&field=body", 404, "UNKNOWN_ID", "cat"],
      ["/page/../server.ts", 404, "NOT_FOUND", "route"],
      ["//%", 404, "NOT_FOUND", "route"],
    ];
    for (const [path, status, code, cause] of cases) {
      const error = { code, message: expect.stringContaining(cause) };
      expect(await send(server, path), path).toMatchObject({ status, body: { error } });
    }
  });
});

describe("the server", () => {
  test("listens on loopback, also when the host is empty, and only reads", async () => {
    const server = await serveDocuments(ANIMALS, { host: "" });
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    for (const method of ["POST", "PUT", "DELETE"]) {
      expect((await send(server, "/api/document?id=fox", { method })).status).toBe(405);
    }
    expect(await send(server, "/", { method: "HEAD" })).toMatchObject({ status: 200, body: "" });
  });

  test("answers only to its own names", async () => {
    const server = await serveDocuments(ANIMALS, { allowHosts: ["Search.Example.org", "bücher.example:8080"] });
    const statusOf = async (host) => (await send(server, "/", { headers: { host } })).status;
    const allowed = [
      "localhost:1",
      "LOCALHOST.",
      "[::1]:80",
      "127.0.0.1",
      "search.example.org",
      "xn--bcher-kva.example",
    ];
    const refused = ["example.org", "localhost.example.org", "127.0.0.1.example.org", "example.org@localhost", "["];
    for (const host of allowed) expect(await statusOf(host), host).toBe(200);
    for (const host of refused) expect(await statusOf(host), host).toBe(403);
  });

  test("lets other sites link to the page, but not call the API", async () => {
    const server = await serveDocuments(ANIMALS);
    const headers = { "sec-fetch-site": "cross-site" };
    expect((await send(server, "/api/search?q=fox", { headers })).status).toBe(403);
    const page = await send(server, "/?q=fox", { headers });
    expect(page.status).toBe(200);
    expect(page.headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
  });

  test("names what stops it from starting", async () => {
    const { folder, url } = await serveDocuments(ANIMALS);
    await expect(serve(folder, { port: Number(new URL(url).port) })).rejects.toThrow(/is in use/);
    await expect(serve(folder, { port: 70_000 })).rejects.toThrow(/Cannot listen on port 70000/);
    await expect(serve(folder, { port: 0, allowHosts: ["https://example.org"] })).rejects.toThrow(/not a host name/);
    await expect(serve(scratchFolder(), { port: 0 })).rejects.toMatchObject({ code: "INDEX_NOT_FOUND" });
  });

  test("closes with a connection still open", async () => {
    const server = await serveDocuments(ANIMALS);
    await send(server, "/", { headers: { connection: "keep-alive" } });
    await server.close();
    await expect(send(server, "/")).rejects.toThrow(/ECONNREFUSED|ECONNRESET|hang up/);
  });
});
