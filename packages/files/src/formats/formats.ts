import { extname } from "node:path";
import type { TextFormat } from "@limn/analysis";
import { messageOf } from "@limn/base";
import { BinaryFile, decode } from "../readers/decode.ts";
import { systemProblem } from "../readers/streams.ts";
import { type Allowance, BadFile, type Extracted } from "./extracted.ts";
import { readMarkedUp } from "./marked-up.ts";

export type Reader = (bytes: Buffer, allowance: Allowance) => Promise<Extracted>;

const word = async (): Promise<Reader> => (await import("./office.ts")).readWord;
const slides = async (): Promise<Reader> => (await import("./office.ts")).readSlides;
const workbook = async (): Promise<Reader> => (await import("./office.ts")).readWorkbook;
const openDocument = async (): Promise<Reader> => (await import("./open-document.ts")).readOpenDocument;

/** The formats that are not text, by extension. A reader loads, with its library, when its first file is met. */
const PACKED: Readonly<Record<string, () => Promise<Reader>>> = {
  pdf: async () => (await import("./pdf.ts")).readPdf,
  docx: word,
  docm: word,
  pptx: slides,
  pptm: slides,
  ppsx: slides,
  xlsx: workbook,
  xlsm: workbook,
  odt: openDocument,
  odp: openDocument,
  ods: openDocument,
  epub: async () => (await import("./epub.ts")).readEpub,
  async eml() {
    const { readMail } = await import("./mail.ts");
    return (bytes, allowance) =>
      readMail(bytes, allowance, (...attachment) => attachmentText(allowance, ...attachment));
  },
};

export const isPacked = (type: string): boolean => Object.hasOwn(PACKED, type);

/** `type` is that of a packed format, or else `html` or `markdown`, which must be in UTF-8. */
export async function loadReader(type: string): Promise<Reader> {
  if (isPacked(type)) return PACKED[type]();
  return (bytes) => readMarkedUp(bytes.toString(), type as TextFormat);
}

/** For an attachment whose name does not say what it is. */
const BY_MEDIA_TYPE: readonly (readonly [RegExp, string])[] = [
  [/pdf$/, "pdf"],
  [/wordprocessingml/, "docx"],
  [/presentationml/, "pptx"],
  [/spreadsheetml/, "xlsx"],
  [/opendocument/, "odt"],
  [/epub/, "epub"],
  [/rfc822/, "eml"],
];

/** A bad attachment costs its message nothing but its own text. */
async function attachmentText(allowance: Allowance, bytes: Buffer, name: string, mediaType: string): Promise<string> {
  const extension = extname(name).slice(1).toLowerCase();
  const type = isPacked(extension) ? extension : BY_MEDIA_TYPE.find(([pattern]) => pattern.test(mediaType))?.[1];
  if (!type && !mediaType.startsWith("text/") && !/^(txt|md|csv|json|html?)$/.test(extension)) return "";
  // Each message within a message is copied again, so this also bounds their depth.
  allowance.spend(bytes.length);
  try {
    const { title = "", body = "" } = await (type
      ? (await loadReader(type))(bytes, allowance)
      : readText(bytes, extension, mediaType));
    const text = [body].flat().join("\n");
    return text.includes(title) ? text : `${title}\n${text}`;
  } catch (error) {
    if (error instanceof BinaryFile) return "";
    const { fault, message } = faultOf(error);
    allowance.notes.push({ fault, message: `its attachment ${name || mediaType} was left out: ${message}` });
    return "";
  }
}

async function readText(bytes: Buffer, extension: string, mediaType: string): Promise<Extracted> {
  async function* whole(): AsyncIterable<Buffer> {
    yield bytes;
  }
  let text = "";
  for await (const piece of decode(whole(), undefined, () => {})) text += piece;
  const format = /html?$/.test(extension || mediaType) ? "html" : extension === "md" ? "markdown" : undefined;
  return format ? readMarkedUp(text, format) : { body: text.trim() };
}

/** Libraries have errors of their own for a file that they cannot make sense of. */
export function faultOf(error: unknown): BadFile {
  if (error instanceof BadFile) return error;
  const message = messageOf(error).split("\n")[0].replace(/\.$/, "");
  const isSystemError = (error as NodeJS.ErrnoException | undefined)?.syscall !== undefined;
  return isSystemError
    ? new BadFile("unreadable", systemProblem(error))
    : new BadFile("damaged", `it is damaged (${message})`);
}
