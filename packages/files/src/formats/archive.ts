// What the formats that are XML in a ZIP archive share: Office Open XML, OpenDocument and EPUB.
import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import { Parser } from "htmlparser2";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { markedEncoding } from "../readers/encodings.ts";
import { type Allowance, BadFile, declaredTitle, type Extracted, encrypted, keywordsOf, oneLine } from "./extracted.ts";

/** Office keeps an encrypted document in the container of its old formats, which starts with these bytes. */
const COMPOUND_FILE = "d0cf11e0";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefix, which each writer may choose. Attributes keep theirs. */
export interface XmlHandler {
  /** Elements that are passed over, with all that is in them. */
  skip?(name: string, attributes: Attributes): boolean;
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  text?(text: string, parent: string): void;
  close?(name: string): void;
}

/** An attribute, whatever its prefix. */
export function attribute(attributes: Attributes, name: string): string | undefined {
  for (const key in attributes) if (key.endsWith(`:${name}`)) return attributes[key];
  return attributes[name];
}

export class Archive {
  readonly #zip: ZipFile;
  /** By name in lower case, since Office ignores case. */
  readonly #entries = new Map<string, Entry>();
  readonly #allowance: Allowance;

  private constructor(zip: ZipFile, allowance: Allowance) {
    this.#zip = zip;
    this.#allowance = allowance;
  }

  static async open(bytes: Buffer, allowance: Allowance): Promise<Archive> {
    if (bytes.toString("hex", 0, 4) === COMPOUND_FILE) {
      if (bytes.includes("EncryptedPackage", 0, "utf16le")) throw encrypted();
      throw new BadFile("damaged", "it is in a format of Office 97-2003, whatever its name says");
    }
    const zip = await fromBufferPromise(bytes).catch(() => {
      throw new BadFile("damaged", "it is cut short, or is not the ZIP archive that its format calls for");
    });
    const archive = new Archive(zip, allowance);
    for await (const entry of zip.eachEntry()) archive.#entries.set(entry.fileName.toLowerCase(), entry);
    return archive;
  }

  has(name: string): boolean {
    return this.#entries.has(name.toLowerCase());
  }

  async text(name: string): Promise<string> {
    const entry = this.#entries.get(name.toLowerCase());
    if (!entry) throw new BadFile("damaged", `it lacks its part ${name}`);
    if (entry.isEncrypted()) throw encrypted();
    // The library stops a part that unpacks to more than it declares.
    this.#allowance.spend(entry.uncompressedSize);
    const bytes = await buffer(await this.#zip.openReadStreamPromise(entry));
    if (crc32(bytes) !== entry.crc32) throw new BadFile("damaged", `its part ${name} is damaged`);
    const declared = /^<\?xml[^>]* encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 100))?.[1];
    return new TextDecoder(markedEncoding(bytes) ?? declared?.replace(/utf-16/i, "utf-8")).decode(bytes);
  }

  async read(name: string, handler: XmlHandler): Promise<void> {
    const open: string[] = [];
    let skipped = 0;
    const events = {
      onopentag(qualified: string, attributes: Attributes): void {
        const local = qualified.slice(qualified.indexOf(":") + 1);
        if (skipped > 0 || handler.skip?.(local, attributes)) skipped++;
        else {
          handler.open?.(local, attributes, open.at(-1));
          open.push(local);
        }
      },
      ontext(text: string): void {
        if (skipped === 0 && open.length > 0) handler.text?.(text, open[open.length - 1]);
      },
      onclosetag(): void {
        if (skipped > 0) skipped--;
        else {
          const local = open.pop() as string;
          handler.close?.(local);
        }
      },
    };
    new Parser(events, { xmlMode: true }).end(await this.text(name));
  }

  /** The attributes of each element with this name, in a part that may be missing. */
  async elements(part: string | undefined, wanted: string): Promise<Attributes[]> {
    const found: Attributes[] = [];
    if (part === undefined || !this.has(part)) return found;
    await this.read(part, { open: (name, attributes) => name === wanted && found.push(attributes) });
    return found;
  }

  /** The title and keywords in a part that holds Dublin Core. `keyword` names the element of the latter. */
  async properties(part: string | undefined, keyword: string): Promise<Pick<Extracted, "title" | "tags">> {
    const values: [name: string, text: string][] = [];
    if (part === undefined || !this.has(part)) return {};
    await this.read(part, {
      open: (name) => values.push([name, ""]),
      text(text): void {
        values[values.length - 1][1] += text;
      },
    });
    const textsOf = (wanted: string): string[] => values.flatMap(([name, text]) => (name === wanted ? text : []));
    return { title: declaredTitle(textsOf("title")[0]), tags: textsOf(keyword).flatMap(keywordsOf) };
  }
}

/** The part that a link in the part `from` leads to. */
export function linkedPart(from: string, link: string): string {
  return posix.resolve("/", posix.dirname(from), link).slice(1);
}

/** Collects text that comes in runs, a line for each paragraph. A paragraph may hold others, as in a note or a text box. */
export class Paragraphs {
  readonly headings: string[] = [];
  readonly #lines: string[] = [];
  /** The open paragraphs. Each has its line from the start, so that those inside it come after it. */
  readonly #open: { line: number; isHeading: boolean }[] = [];

  get body(): string {
    return this.#lines
      .map((line) => line.trim())
      .filter((line) => line !== "")
      .join("\n");
  }

  start(isHeading = false): void {
    this.#open.push({ line: this.#lines.push("") - 1, isHeading });
  }

  markHeading(): void {
    const paragraph = this.#open.at(-1);
    if (paragraph) paragraph.isHeading = true;
  }

  add(text: string): void {
    const paragraph = this.#open.at(-1);
    // A soft hyphen only allows a word to be broken.
    if (paragraph) this.#lines[paragraph.line] += text.replaceAll("\u00ad", "");
  }

  end(): void {
    const paragraph = this.#open.pop();
    const heading = paragraph?.isHeading && oneLine(this.#lines[paragraph.line]);
    if (heading) this.headings.push(heading);
  }
}
