// Which code page a file is in, once it is known not to be Unicode. Loaded only then.
import { analyse } from "chardet";
import iconv from "iconv-lite";
import { SHIFTING_JAPANESE, WESTERN } from "./encodings.ts";
import { type Note, type Place, UnclearEncoding } from "./types.ts";

/** Code pages in which letters beyond ASCII stand among ASCII ones. */
const LATIN = /^(windows-125[02478]|iso-8859-[29])$/;
/** A rule of one character, or Western quotes, dashes and spaces beside a letter. */
const WESTERN_RUN = /^(.)\1+$|^.?[\x85\x91-\x97\xa0\xab\xbb]+$|^[\x85\x91-\x97\xa0\xab\xbb]+.$/s;
/** chardet's confidence is out of 100. Up to this it only says that the bytes are possible. */
const NOISE = 10;
/** Text whose letters beyond ASCII are those of one language: French, German, Spanish, Italian, or Danish. */
const ONE_WESTERN_LANGUAGE = /^(?:[\s -~àâçèéêëîïôùû]*|[\s -~äöüßé]*|[\s -~áéíóúñü¿¡]*|[\s -~àèéìòù]*|[\s -~æøåé]*)$/i;
/** The euro and degree signs, quotes, dashes and spaces, which the Windows code pages share. */
const SHARED_SIGNS = /[\x80\x84\x85\x91-\x97\xa0\xab\xb0\xbb]/g;
/** With fewer such letters, chardet's ranking of the Latin code pages is chance. */
const FEW_LETTERS = 12;
/** What to show a user who must choose. */
const COMMON = ["windows-1251", "shift_jis", "gb18030", "euc-kr", "big5", WESTERN];

/** Files labelled Latin-1 or ASCII hold Windows' curly quotes and dashes in practice, and browsers read them so. */
function superset(name: string): string {
  return /^(iso-?8859-1|latin-?1|(us-)?ascii)$/i.test(name) ? WESTERN : name.toLowerCase();
}

/** The encoding that an HTML or XML file names in its first lines. */
function declaredEncoding(head: Buffer): string | undefined {
  const declaration = /<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=\s*["']?([\w:.-]+)/i;
  const name = declaration.exec(head.toString("latin1"))?.[1];
  // A declaration that could be read as ASCII is not in UTF-16, and one of UTF-8 has been found untrue by now.
  if (name === undefined || /^utf/i.test(name)) return undefined;
  if (iconv.encodingExists(name)) return superset(name);
  try {
    // Browsers know more labels, such as x-sjis. One for an encoding of seven bits has been found untrue too.
    const { encoding } = new TextDecoder(name);
    return encoding === SHIFTING_JAPANESE ? undefined : superset(encoding);
  } catch {
    return undefined;
  }
}

/** The last character may be cut off. */
function fits(sample: Buffer, encoding: string): boolean {
  return iconv.encodingExists(encoding) && !iconv.decode(sample, encoding).slice(0, -1).includes("\ufffd");
}

function guess(sample: Buffer): string | undefined {
  const text = sample.toString("latin1");
  const high = text.match(/[\x80-\xff]/g)?.length ?? 0;
  const runs = text.match(/[\x80-\xff]{3,}/g) ?? [];
  const inWords = runs.filter((run) => !WESTERN_RUN.test(run)).join("").length;
  const guesses = analyse(sample)
    .map(({ name, confidence }) => ({ name: superset(name), confidence }))
    .filter(({ name, confidence }) => confidence > NOISE && !name.startsWith("utf") && fits(sample, name));
  // Where whole words are beyond ASCII, the script is not Latin.
  if (inWords >= high / 3) return guesses.find(({ name }) => !LATIN.test(name))?.name;
  const letters = text.replace(SHARED_SIGNS, "");
  const isWestern = /[\xc0-\xff]/.test(letters) && ONE_WESTERN_LANGUAGE.test(letters);
  if (isWestern && high - (text.length - letters.length) < FEW_LETTERS) return WESTERN;
  // On a few words the Latin code pages score much alike, so another must be well ahead of the commonest.
  const western = guesses.find(({ name }) => name === WESTERN)?.confidence ?? 0;
  const [best] = guesses;
  if (best && best.confidence > Math.max(western, 2 * NOISE) + NOISE) return best.name;
  return fits(sample, WESTERN) ? WESTERN : "macintosh";
}

/** The first word that is not ASCII and a little more, so that the user can see whether an encoding is right. */
function excerpt(sample: Buffer, encoding: string): string {
  const text = iconv.decode(sample.subarray(0, 4096), encoding);
  return `"${/[A-Za-z]{0,10}\P{ASCII}.{0,12}/u.exec(text)?.[0] ?? ""}"`;
}

/**
 * `head` is the start of the file, and `chunk` its first part that is not ASCII. A guess is reported, and where there
 * is too little to guess from, the user must choose.
 */
export function chooseCodePage(head: Buffer, chunk: Buffer, place: Place, note: Note): string {
  const declared = declaredEncoding(head);
  if (declared) return declared;
  // Lines of plain ASCII, such as a table's numbers, would drown the evidence.
  const lines = chunk.toString("latin1").split(/[\r\n]/);
  const sample = Buffer.from(lines.filter((line) => /[\x80-\xff]/.test(line)).join("\n"), "latin1");
  const encoding = guess(sample);
  if (encoding) {
    note(`not UTF-8, so read as ${encoding} (${excerpt(sample, encoding)}). If that is wrong, give --encoding.`, place);
    return encoding;
  }
  const choices = COMMON.filter((name) => fits(sample, name)).map((name) => `${name} (${excerpt(sample, name)})`);
  const examples = choices.length > 0 ? `, such as ${choices.join(", ")}` : "";
  throw new UnclearEncoding(`not UTF-8, and its encoding is unclear. Give --encoding${examples}.`, place);
}
