// Compiled, never run. Each expected error shows that the types of a subpath are more than `any`.
import { type Hit, LimnError, openIndex } from "limn-search";
import { createAnalyzer } from "limn-search/analysis";
import { openTermVectorFiles } from "limn-search/codec";
import { fileSchema, syncFolder } from "limn-search/files";
import { Highlighter, QueryScorer } from "limn-search/highlight";
import { fileSystemDirectory } from "limn-search/index";
import { parseQuery } from "limn-search/query";
import { openIndex as openInWorker } from "limn-search/worker";

const schema = { body: "text", year: "number" } as const;

export async function syncPapers(): Promise<number> {
  const papers = openIndex("papers.limn", { schema: fileSchema });
  // @ts-expect-error The folder is a path.
  await syncFolder(papers, 1);
  return (await syncFolder(papers, "papers")).added;
}

export function main(): Hit<typeof schema>[] {
  const index = openIndex("a.limn", { schema, directory: fileSystemDirectory("a.limn") });
  index.put({ id: "a", body: "fox", year: 2001 });
  // @ts-expect-error A year is a number.
  index.put({ id: "a", year: "2001" });
  // @ts-expect-error A folder is a string.
  fileSystemDirectory(1);
  // @ts-expect-error There is no such code.
  new LimnError("NO_SUCH_CODE", "");
  return index.search("fox", { highlight: { snippets: 2 } }).hits;
}

export function parts(): string | null {
  const analyzer = createAnalyzer("standard");
  const query = parseQuery("fox", { fields: ["body"], analyzer });
  // @ts-expect-error An analyzer is not a number.
  createAnalyzer(1);
  // @ts-expect-error Fields are an array.
  parseQuery("fox", { fields: 1, analyzer });
  // @ts-expect-error The scorer is missing.
  new Highlighter({});
  // @ts-expect-error Documents go by number.
  openTermVectorFiles("_0").document("a");
  return new Highlighter({ scorer: new QueryScorer(query) }).getBestFragment(analyzer, "fox");
}

export async function inWorker(): Promise<number> {
  const index = await openInWorker("a.limn", { schema });
  // @ts-expect-error The count is a promise.
  index.count("fox").toFixed();
  return index.count("fox");
}
