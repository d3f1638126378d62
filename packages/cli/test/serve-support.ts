import { join } from "node:path";
import { openIndex } from "@limn/limn";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { serve } from "../src/serve/server.ts";

export const SCHEMA = { title: "text", body: "text", tags: "keyword", year: "number", draft: "boolean" };

export const ANIMALS = [
  { id: "fox", title: "The fox", body: "A quick brown fox. The fox <runs>.", tags: ["wild"], year: 2001, draft: false },
  { id: "dog", title: "The dog", body: ["A brown dog.", "It sleeps."], tags: ["tame"], year: 2002, draft: true },
  { id: "bear", title: "The bear", body: "A brown bear met a fox.", tags: ["wild", "big"], year: 2002, draft: false },
];

/** Serves an index of these documents until the test ends. The writer stays open. */
export async function serveDocuments(documents, { schema = SCHEMA, ...options } = {}) {
  const folder = join(scratchFolder(), "animals.limn");
  const writer = openIndex(folder, { schema });
  onTestFinished(() => writer.close());
  await writer.import(documents, { threads: 0 });
  const server = await serve(folder, { port: 0, ...options });
  onTestFinished(() => server.close());
  return { ...server, folder, writer };
}
