import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import {
  type Allowance,
  declaredTitle,
  type Extracted,
  encrypted,
  keywordsOf,
  oneLine,
  tooLarge,
} from "./extracted.ts";

// Loading the library is no part of the time that a file may take.
await getResolvedPDFJS();

/** Text in one font on one line, as PDF.js gives it. `transform` ends in its place on the page. */
interface Run {
  str: string;
  hasEOL: boolean;
  width: number;
  height: number;
  transform: number[];
}

interface Bookmark {
  title: string;
  items: Bookmark[];
}

/** The pages of a PDF, each in the order in which its text was set. Its bookmarks are its headings. */
export async function readPdf(bytes: Buffer, allowance: Allowance): Promise<Extracted> {
  // PDF.js has no limit on what a stream unpacks to, and nor has a thread on its arrays. It grows a stream's array
  // through this constructor, and goes on without the stream if that throws. The thread runs nothing else meanwhile.
  const plain = Uint8Array;
  let isTooLarge = false;
  globalThis.Uint8Array = new Proxy(plain, {
    construct(target, parameters, subclass): object {
      const isRefused = typeof parameters[0] === "number" && parameters[0] > allowance.limit;
      isTooLarge ||= isRefused;
      if (isRefused) throw tooLarge(allowance.limit);
      return Reflect.construct(target, parameters, subclass === Uint8Array ? target : subclass);
    },
  });
  // The library takes over the array that it is given, and refuses a Buffer.
  return readPages(new plain(bytes.buffer, bytes.byteOffset, bytes.length), allowance).finally(() => {
    globalThis.Uint8Array = plain;
    if (isTooLarge) throw tooLarge(allowance.limit);
  });
}

async function readPages(bytes: Uint8Array, allowance: Allowance): Promise<Extracted> {
  const pdf = await getDocumentProxy(bytes, { verbosity: 0 }).catch((error: Error) => {
    throw error.name === "PasswordException" ? encrypted() : error;
  });
  try {
    const pages: string[] = [];
    let largest: string | undefined;
    let failure: unknown;
    for (let number = 1; number <= pdf.numPages; number++) {
      let runs: Run[] = [];
      try {
        const page = await pdf.getPage(number);
        runs = (await page.getTextContent()).items as Run[];
        page.cleanup();
      } catch (error) {
        if (!failure)
          allowance.notes.push({ fault: "damaged", message: `page ${number} is damaged, and was left out` });
        failure = error;
      }
      if (number === 1) largest = largestText(runs);
      pages.push(pageText(runs));
      allowance.spend(pages[number - 1].length);
    }
    if (failure && pages.every((page) => page === "")) throw failure;
    const { info } = await pdf.getMetadata().catch(() => ({ info: {} }));
    const { Title, Keywords } = info as Record<string, unknown>;
    const titlesOf = ({ title, items }: Bookmark): string[] => [oneLine(title), ...items.flatMap(titlesOf)];
    const bookmarks: Bookmark[] = (await pdf.getOutline().catch(() => undefined)) ?? [];
    return {
      title: declaredTitle(Title) ?? largest ?? "",
      headings: bookmarks.flatMap(titlesOf),
      tags: typeof Keywords === "string" ? keywordsOf(Keywords) : undefined,
      body: joinBrokenWords(pages),
    };
  } finally {
    await pdf.destroy();
  }
}

/** TeX sets an accent as a character of its own before its letter. Each is followed here by its combining form. */
const ACCENTS = "´\u0301`\u0300¨\u0308ˆ\u0302˜\u0303¸\u0327ˇ\u030c˘\u0306˚\u030a˝\u030b¯\u0304˙\u0307";
const LOOSE_ACCENT = /([´¨ˆ˜¸ˇ˘˚˝¯˙]|(?<=\p{L})`(?=[aeiou])) ?(\p{L})/gu;

function withAccent(both: string, accent: string, letter: string): string {
  const composed = (letter.replace("ı", "i") + ACCENTS[ACCENTS.indexOf(accent) + 1]).normalize();
  // People also type an acute accent for an apostrophe.
  return composed.length === 1 && !(accent === "´" && letter === "s") ? composed : both;
}

function pageText(runs: readonly Run[]): string {
  let text = "";
  let last: Run | undefined;
  for (const run of runs) {
    if (last && run.str !== "" && !last.hasEOL) text += gapBetween(last, run);
    text += run.hasEOL ? `${run.str}\n` : run.str;
    last = run.str === "" && !run.hasEOL ? last : run;
  }
  return text
    .replace(LOOSE_ACCENT, withAccent)
    .replace(/[^\P{Cc}\n]/gu, " ")
    .replace(/ *\n\s*/g, "\n")
    .trim();
}

/** The library parts words within one block of text, but not where the next block starts somewhere else. */
function gapBetween(before: Run, after: Run): string {
  const [scale, skew, , , x, y] = before.transform;
  const size = Math.max(before.height, after.height);
  if (skew !== 0 || scale <= 0 || size === 0 || /\s$/.test(before.str) || /^\s/.test(after.str)) return "";
  if (Math.abs(after.transform[5] - y) > size) return "\n";
  const isRaised = Math.abs(after.transform[5] - y) > size / 4 && /^[\d*†‡]/.test(after.str);
  // The number of a footnote is no part of the word that it follows.
  return isRaised || after.transform[4] - x - before.width > size / 4 ? " " : "";
}

const LONGEST_TITLE = 200;

/** The first heading of a page, if one stands out from the rest by its size. */
function largestText(runs: readonly Run[]): string | undefined {
  const worded = runs.filter(({ str, transform }) => /\p{L}{2}/u.test(str) && transform[1] === 0);
  const largest = worded.reduce((size, { height }) => Math.max(size, height), 0);
  if (!worded.some(({ height }) => height < largest / 1.15)) return undefined;
  const line = worded.find(({ height }) => height === largest)?.transform[5];
  const start = runs.findIndex(({ height, transform }) => height >= 0.75 * largest && transform[5] === line);
  const end = runs.findIndex(({ str, height }, at) => at > start && str.trim() !== "" && height < 0.75 * largest);
  const title = oneLine(pageText(runs.slice(start, end < 0 ? undefined : end)));
  return title.length <= LONGEST_TITLE && !/^(name|contents|table of contents|abstract)$/i.test(title)
    ? title
    : undefined;
}

const BROKEN_WORD = /(?<!\p{L})(\p{L}+)[-\u2010\u00ad]\n(\p{L}+)/gu;

/**
 * Joins the words that a line's end has broken. The rest of the document shows which hyphens are the author's: those
 * between two of its words, unless it also has them as one.
 */
function joinBrokenWords(pages: readonly string[]): string[] {
  const words = new Set<string>();
  for (const page of pages)
    for (const word of page
      .replace(BROKEN_WORD, " ")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [])
      words.add(word);
  const has = (word: string): boolean => words.has(word.toLowerCase());
  const mend = (_: string, first: string, second: string): string => {
    const isCompound = (has(first) && has(second)) || (/\p{Ll}$/u.test(first) && /^\p{Lu}/u.test(second));
    return isCompound && !has(first + second) ? `${first}-${second}` : first + second;
  };
  return pages.map((page) => page.replace(BROKEN_WORD, mend).replaceAll("\u00ad", ""));
}
