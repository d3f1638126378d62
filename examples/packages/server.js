// A faceted search over Debian's packages. The first run builds the index, from LIST or else from what apt knows.
// Usage: PORT=3000 node server.js FOLDER [LIST]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { LimnError, openIndex } from "limn-search";
import { readPackages, schema } from "./packages.js";

const [folder = "packages.limn", listFile] = process.argv.slice(2);
const index = openIndex(folder, { schema, language: "en" });
if (index.stats().documents === 0) {
  const list = listFile ? readFileSync(listFile) : execFileSync("apt-cache", ["dumpavail"], { maxBuffer: 2 ** 29 });
  await index.import(readPackages(list.toString()));
}

/** The parameters are the fields of the page's form. */
function search(form) {
  // An empty list would match nothing, so a field without a tick has no condition.
  const ticked = (field) => (form.has(field) ? form.getAll(field) : undefined);
  return index.find(form.get("q") ?? "", {
    fields: ["name", "summary"],
    where: {
      section: ticked("section"),
      architecture: ticked("architecture"),
      source: ticked("source"),
      megabytes: { lte: form.get("megabytes") || undefined },
    },
    facets: { section: { limit: 12 }, architecture: {}, megabytes: { limit: 0 } },
    groupBy: form.has("grouped") && !form.has("source") ? "source" : undefined,
    boostBy: { field: "dependents", weight: 0.5 },
    highlight: { fields: ["name", "summary"], fragmentSize: 0 },
    after: form.get("after") ?? undefined,
  });
}

const file = (name) => readFileSync(new URL(name, import.meta.url));

function respond(request) {
  try {
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    if (pathname === "/") return [200, "text/html", file("page.html")];
    if (pathname === "/page.js") return [200, "text/javascript", file("page.js")];
    if (pathname === "/search") return [200, "application/json", JSON.stringify(search(searchParams))];
    return [404, "text/plain", "There is no such page."];
  } catch (error) {
    const isBadRequest = error instanceof LimnError && ["INVALID_ARGUMENT", "LIMIT_EXCEEDED"].includes(error.code);
    if (isBadRequest) return [400, "text/plain", error.message];
    console.error(error);
    return [500, "text/plain", "The search failed."];
  }
}

const server = createServer((request, response) => {
  const [status, type, body] = respond(request);
  response.writeHead(status, { "Content-Type": `${type}; charset=utf-8` }).end(body);
});

server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}/`);
});

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close(() => index.close()));
