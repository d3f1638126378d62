import { basename } from "node:path";
import { LIMITS } from "@limn/base";
import { BrokenFile, type EntryBatches, type Format, type Text } from "./types.ts";

/** How an index of Limn 1.0 reads a whole file: as one record, with `title` and `body`. Without a title of its own it takes the file's name. */
export async function* readDocument(text: Text, format: Format, name: string): EntryBatches {
  let content = "";
  for await (const piece of text) {
    content += piece;
    if (content.length > LIMITS.documentBytes) {
      throw new BrokenFile(`larger than the ${LIMITS.documentBytes / 2 ** 20} MB that one document may be.`);
    }
  }
  const { title, body } =
    format === "html"
      ? (await import("./html.ts")).readHtml(content)
      : { title: format === "markdown" ? markdownTitle(content) : undefined, body: content.trimEnd() };
  if (body === "" && title === undefined) return;
  yield [{ fields: { title: title ?? basename(name).replace(/\.gz$/i, ""), body } }];
}

/** The `title` of the front matter, or else the first heading outside code. */
function markdownTitle(content: string): string | undefined {
  const start = content.slice(0, 16_384);
  const frontMatter = /^(---|\+\+\+) *\n(.*?)\n\1 *$/ms.exec(start);
  const hasFrontMatter = frontMatter?.index === 0;
  const declared = hasFrontMatter ? /^title *[:=] *(["']?)([^>|\s].*?)\1 *$/m.exec(frontMatter[2])?.[2] : undefined;
  if (declared) return declared;

  let inCode = false;
  let above = "";
  for (const line of start.slice(hasFrontMatter ? frontMatter[0].length : 0).split("\n")) {
    if (/^ {0,3}(```|~~~)/.test(line)) inCode = !inCode;
    if (inCode) continue;
    const heading = /^ {0,3}#{1,6}\s(.*)/.exec(line)?.[1].trim().replace(/ #+$/, "");
    if (heading) return heading;
    if (above !== "" && /^={2,} *$/.test(line)) return above;
    above = line.trim();
  }
  return undefined;
}
