import { renderHtml } from "@limn/analysis";
import { Archive, linkedPart } from "./archive.ts";
import { type Allowance, BadFile, type Extracted, encrypted } from "./extracted.ts";

/** Links are URLs, though some writers leave a bare `%` in them. */
function pathOf(link: string): string {
  try {
    return decodeURIComponent(link);
  } catch {
    return link;
  }
}

/** The chapters of a book in the order of its spine, less the table of contents. */
export async function readEpub(bytes: Buffer, allowance: Allowance): Promise<Extracted> {
  const archive = await Archive.open(bytes, allowance);
  const root = (await archive.elements("META-INF/container.xml", "rootfile"))[0]?.["full-path"];
  if (root === undefined || !archive.has(root)) throw new BadFile("damaged", "it holds no book");
  const items = new Map((await archive.elements(root, "item")).map((item) => [item.id, item]));
  // Fonts are often encrypted in a book whose text is not.
  const references = await archive.elements("META-INF/encryption.xml", "CipherReference");
  const locked = new Set(references.map(({ URI = "" }) => linkedPart("", pathOf(URI))));
  const headings: string[] = [];
  const chapters: string[] = [];
  for (const { idref } of await archive.elements(root, "itemref")) {
    const { href, properties = "", "media-type": type = "" } = items.get(idref) ?? {};
    if (href === undefined || /\bnav\b/.test(properties) || type.startsWith("image/")) continue;
    const part = linkedPart(root, pathOf(href));
    if (locked.has(part)) throw encrypted();
    const chapter = renderHtml(await archive.text(part), true);
    for (const heading of chapter.headings) headings.push(heading);
    if (chapter.text !== "") chapters.push(chapter.text.replaceAll("\u00ad", ""));
  }
  return { ...(await archive.properties(root, "subject")), headings, body: chapters.join("\n") };
}
