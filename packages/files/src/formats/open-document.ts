import { Archive, attribute, Paragraphs } from "./archive.ts";
import { type Allowance, type Extracted, encrypted } from "./extracted.ts";

/** Text that was deleted, the number of a note or page, the author of a comment, and pronunciations. */
const UNSEEN = new Set(
  "tracked-changes note-citation page-number creator creator-initials binary-data ruby-text desc".split(" "),
);
const CHARACTERS = new Map(Object.entries({ s: " ", tab: "\t", "line-break": "\n" }));

/** A text, a presentation or a spreadsheet of LibreOffice: ODT, ODP or ODS. Headers and footers come last. */
export async function readOpenDocument(bytes: Buffer, allowance: Allowance): Promise<Extracted> {
  const archive = await Archive.open(bytes, allowance);
  if ((await archive.elements("META-INF/manifest.xml", "encryption-data")).length > 0) throw encrypted();
  const paragraphs = new Paragraphs();
  const titleStyles = new Set<string | undefined>(["Title"]);
  let isInTitle = false;
  const read = (part: string): Promise<void> =>
    archive.read(part, {
      skip: (name) => UNSEEN.has(name),
      open(name, attributes): void {
        if (name === "style" && attribute(attributes, "parent-style-name") === "Title") {
          titleStyles.add(attribute(attributes, "name"));
        }
        if (name === "frame") isInTitle = attribute(attributes, "class") === "title";
        // A comment may stand inside a word, and has its date outside its paragraphs.
        if (name === "h" || name === "annotation") paragraphs.start(name === "h");
        if (name === "p") paragraphs.start(isInTitle || titleStyles.has(attribute(attributes, "style-name")));
        paragraphs.add(CHARACTERS.get(name) ?? "");
      },
      text: (text) => paragraphs.add(text.replace(/[ \t\r\n]+/g, " ")),
      close(name): void {
        if (name === "p" || name === "h" || name === "annotation") paragraphs.end();
        if (name === "frame") isInTitle = false;
      },
    });
  await read("content.xml");
  const isText = archive.has("mimetype") && (await archive.text("mimetype")).includes(".text");
  if (isText && archive.has("styles.xml")) await read("styles.xml");
  return { ...(await archive.properties("meta.xml", "keyword")), headings: paragraphs.headings, body: paragraphs.body };
}
