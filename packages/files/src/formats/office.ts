// Word, PowerPoint and Excel files, as ECMA-376 describes them.
import { posix } from "node:path";
import { Archive, type Attributes, attribute, linkedPart, Paragraphs, type XmlHandler } from "./archive.ts";
import { type Allowance, BadFile, type Extracted } from "./extracted.ts";

interface Relation {
  id: string | undefined;
  /** The last word of its type, such as `slide`. */
  kind: string;
  part: string;
}

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const list = posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
  return (await archive.elements(list, "Relationship"))
    .filter(({ TargetMode }) => TargetMode !== "External")
    .map(({ Id, Type = "", Target = "" }) => ({ id: Id, kind: posix.basename(Type), part: linkedPart(part, Target) }));
}

/** The parts of these kinds, in the order of the kinds. */
function partsOf(relations: readonly Relation[], ...kinds: string[]): string[] {
  return kinds.flatMap((wanted) => relations.filter(({ kind }) => kind === wanted).map(({ part }) => part));
}

interface Package {
  archive: Archive;
  main: string;
  /** Those of the main part. */
  relations: Relation[];
  properties: Extracted;
}

async function openPackage(bytes: Buffer, allowance: Allowance): Promise<Package> {
  const archive = await Archive.open(bytes, allowance);
  const roots = await relationsOf(archive, "");
  const [main] = partsOf(roots, "officeDocument");
  if (main === undefined || !archive.has(main)) throw new BadFile("damaged", "it holds no Office document");
  const properties = await archive.properties(partsOf(roots, "core-properties")[0] ?? "docProps/core.xml", "keywords");
  return { archive, main, relations: await relationsOf(archive, main), properties };
}

/** The parts that the main part lists in elements of this name, in its order, with the attributes of each. */
async function listedParts({ archive, main, relations }: Package, name: string): Promise<[string, Attributes][]> {
  const parts = new Map(relations.map(({ id, part }) => [id, part]));
  return (await archive.elements(main, name)).flatMap((attributes) => {
    const part = parts.get(attribute(attributes, "id"));
    return part === undefined ? [] : [[part, attributes]];
  });
}

/** Text that was deleted or moved away, a second form of the same content, and the pronunciation above a word. */
const UNSEEN = new Set(["del", "moveFrom", "pPrChange", "Fallback", "tabs", "tabLst", "rt"]);
const CHARACTERS = new Map(Object.entries({ tab: "\t", ptab: "\t", br: "\n", cr: "\n", noBreakHyphen: "-" }));

/** Reads the paragraphs of a document or of a drawing. `onOpen` sees every element too. */
function paragraphReader(
  paragraphs: Paragraphs,
  onOpen: XmlHandler["open"],
  isTitle = (): boolean => false,
): XmlHandler {
  return {
    skip: (name, { type }) => UNSEEN.has(name) || (name === "fld" && type === "slidenum"),
    open(name, attributes, parent): void {
      if (name === "p") paragraphs.start(isTitle());
      paragraphs.add(CHARACTERS.get(name) ?? "");
      onOpen?.(name, attributes, parent);
    },
    text: (text, parent) => parent === "t" && paragraphs.add(text),
    close: (name) => name === "p" && paragraphs.end(),
  };
}

/** Level 9 is body text. */
const isOutlineLevel = (name: string, value: string | undefined): boolean => name === "outlineLvl" && Number(value) < 9;

/** The id of a style is in the author's language, but its name is not. */
async function headingStyles({ archive, relations }: Package): Promise<Set<string | undefined>> {
  const headings = new Set<string | undefined>(["Title", "Heading1", "Heading2", "Heading3"]);
  let style = "";
  const open: XmlHandler["open"] = (name, attributes) => {
    const value = attribute(attributes, "val");
    if (name === "style") style = attribute(attributes, "styleId") ?? "";
    if ((name === "name" && /^(title|heading \d)$/i.test(value ?? "")) || isOutlineLevel(name, value))
      headings.add(style);
  };
  for (const part of partsOf(relations, "styles")) if (archive.has(part)) await archive.read(part, { open });
  return headings;
}

/** The body, followed by its diagrams, notes, comments, headers and footers. */
export async function readWord(bytes: Buffer, allowance: Allowance): Promise<Extracted> {
  const document = await openPackage(bytes, allowance);
  const { archive, main, relations, properties } = document;
  const styles = await headingStyles(document);
  const paragraphs = new Paragraphs();
  const reader = paragraphReader(paragraphs, (name, attributes) => {
    const value = attribute(attributes, "val");
    if ((name === "pStyle" && styles.has(value)) || isOutlineLevel(name, value)) paragraphs.markHeading();
  });
  const others = partsOf(relations, "diagramData", "footnotes", "endnotes", "comments", "header", "footer");
  for (const part of [main, ...others]) if (archive.has(part)) await archive.read(part, reader);
  return { ...properties, headings: paragraphs.headings, body: paragraphs.body };
}

/** The slides in the order of the show, each followed by its diagrams and the speaker's notes. */
export async function readSlides(bytes: Buffer, allowance: Allowance): Promise<Extracted> {
  const show = await openPackage(bytes, allowance);
  const { archive, properties } = show;
  const paragraphs = new Paragraphs();
  let isTitle = false;
  const noteShape: XmlHandler["open"] = (name, { type }) => {
    if (name === "cNvPr") isTitle = false;
    if (name === "ph") isTitle = type === "title" || type === "ctrTitle";
  };
  const reader = paragraphReader(paragraphs, noteShape, () => isTitle);
  for (const [slide] of await listedParts(show, "sldId")) {
    for (const part of [slide, ...partsOf(await relationsOf(archive, slide), "diagramData", "notesSlide")]) {
      isTitle = false;
      await archive.read(part, reader);
    }
  }
  return { ...properties, headings: paragraphs.headings, body: paragraphs.body };
}

/** Excel writes a character that XML cannot hold as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** The text of each element of this name, less its pronunciation. */
async function textsIn(archive: Archive, parts: readonly string[], element: string): Promise<string[]> {
  const texts: string[] = [];
  for (const part of parts) {
    await archive.read(part, {
      skip: (name) => name === "rPh",
      open: (name) => name === element && texts.push(""),
      text(text, parent): void {
        if (parent === "t") texts[texts.length - 1] += text;
      },
    });
  }
  return texts.map(unescaped);
}

const DAY = 86_400_000;

/** Returns a function that writes the number of a cell in a style: as an ISO date or time, a percentage, or digits. */
async function numberWriter({ archive, main, relations }: Package): Promise<(value: number, style: number) => string> {
  const [settings] = await archive.elements(main, "workbookPr");
  const epoch = /^(1|true)$/.test(settings?.date1904 ?? "") ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const codes = new Map<number, string>();
  // These formats are built in. Only their kind matters here.
  for (const id of [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 57, 58]) codes.set(id, "d");
  for (const id of [18, 19, 20, 21, 45, 46, 47]) codes.set(id, "h");
  for (const id of [9, 10]) codes.set(id, "%");
  const styles: string[] = [];
  const open: XmlHandler["open"] = (name, { numFmtId, formatCode = "" }, parent) => {
    if (parent === "numFmts")
      codes.set(Number(numFmtId), formatCode.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, ""));
    if (name === "xf" && parent === "cellXfs") styles.push(codes.get(Number(numFmtId)) ?? "");
  };
  for (const part of partsOf(relations, "styles")) await archive.read(part, { open });
  // Excel shows 15 digits, which hides the error of binary fractions.
  const digits = (value: number): string => String(Number(value.toPrecision(15)));
  return (value, style) => {
    const code = styles[style] ?? "";
    if (code.includes("%")) return `${digits(100 * value)}%`;
    if (/^0{2,}$/.test(code)) return digits(value).padStart(code.length, "0");
    if (!/[dyhs]/i.test(code) || !(value >= 0 && value < 2_000_000)) return digits(value);
    const [date, time] = new Date(epoch + Math.round(value * DAY) + 500).toISOString().slice(0, 16).split("T");
    return /[dy]/i.test(code) ? (time === "00:00" ? date : `${date} ${time}`) : time;
  };
}

/** Each sheet under its name, a line for each row with tabs between the cells, and then its comments. */
export async function readWorkbook(bytes: Buffer, allowance: Allowance): Promise<Extracted> {
  const workbook = await openPackage(bytes, allowance);
  const { archive, relations, properties } = workbook;
  const shared = await textsIn(archive, partsOf(relations, "sharedStrings"), "si");
  const writeNumber = await numberWriter(workbook);
  const lines: string[] = [];
  let row: string[] = [];
  let cell: Attributes = {};
  let value = "";
  const cellText = ({ t: type = "n", s: style = "0" }: Attributes): string => {
    if (type === "s") return shared[Number(value)] ?? "";
    if (type === "b") return value === "1" ? "TRUE" : "FALSE";
    return type === "n" && Number.isFinite(Number(value))
      ? writeNumber(Number(value), Number(style))
      : unescaped(value);
  };
  const reader: XmlHandler = {
    skip: (name) => name === "rPh",
    open(name, attributes): void {
      if (name === "c") [cell, value] = [attributes, ""];
    },
    text(text, parent): void {
      if (parent === "v" || parent === "t") value += text;
    },
    close(name): void {
      if (name === "c" && value !== "") row.push(cellText(cell));
      if (name !== "row" || row.length === 0) return;
      lines.push(row.join("\t"));
      // A shared string is stored once, and may stand in every cell.
      allowance.spend(lines[lines.length - 1].length);
      row = [];
    },
  };
  const headings: string[] = [];
  for (const [sheet, { name = "" }] of await listedParts(workbook, "sheet")) {
    headings.push(name);
    lines.push(name);
    await archive.read(sheet, reader);
    lines.push(...(await textsIn(archive, partsOf(await relationsOf(archive, sheet), "comments"), "comment")));
  }
  // The name of a sheet is no title for the book.
  return { ...properties, title: properties.title ?? "", headings, body: lines.join("\n") };
}
