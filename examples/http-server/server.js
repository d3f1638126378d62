// A search service. The index runs in its own thread, so a bulk upload never holds up other requests.
// Usage: PORT=3000 node server.js FOLDER
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { LimnError, openIndex } from "limn-search/worker";

const STATUS_BY_CODE = { INVALID_DOCUMENT: 400, INVALID_QUERY: 400, LIMIT_EXCEEDED: 400, INDEX_BUSY: 409 };

const index = await openIndex(process.argv[2] ?? "articles.limn", {
  schema: { title: "text", body: "text", tags: "keyword" },
});

async function* jsonLines(stream) {
  for await (const line of createInterface({ input: stream, crlfDelay: Infinity })) {
    if (line.trim()) yield JSON.parse(line);
  }
}

const routes = {
  async "GET /search"(_request, parameters) {
    const { total, hits, facets } = await index.search(parameters.get("q") ?? "", {
      select: ["title"],
      facets: ["tags"],
      highlight: { fields: ["body"] },
      timeout: 1000,
    });
    const summary = ({ id, doc, highlights }) => ({ id, title: doc.title, html: highlights.body?.[0].marked });
    return { total, hits: hits.map(summary), tags: facets.tags };
  },

  async "PUT /documents"(request) {
    const document = await json(request);
    // Calls keep their order, so with no `await` between these two, no other request can come between them.
    await Promise.all([index.put(document), index.commit()]);
    return { id: document.id };
  },

  /** All of the upload, or none of it. */
  "POST /documents"(request) {
    return index.import(jsonLines(request));
  },
};

async function respond(request) {
  try {
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    const route = routes[`${request.method} ${pathname}`];
    return route ? [200, await route(request, searchParams)] : [404, { error: "No such route." }];
  } catch (error) {
    if (error instanceof SyntaxError) return [400, { error: error.message }];
    const status = error instanceof LimnError && STATUS_BY_CODE[error.code];
    if (status) return [status, { error: error.message, code: error.code }];
    console.error(error);
    return [500, { error: "The request failed." }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await respond(request);
  response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
});

// There is no authentication here, so it listens on this machine alone.
server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}/`);
});

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close(() => index.close()));
