import { languageAnalyzer } from "@limn/analysis";
import type { Input } from "./inputs.ts";
import { batchesOf, type Pass } from "./pass.ts";

const SAMPLES = 24;
const SAMPLE_LENGTH = 1500;
/** Less text than this says too little, though a script that one language uses shows in less. */
const LEAST_LENGTH = 100;
/** The share of the text that must be in one language. */
const AGREEMENT = 0.7;
/** In prose, at least this share of the words are such as "the" and "of". In code and in lists of names, they are not. */
const FUNCTION_WORD_SHARE = 0.08;

/** The languages to choose from, by the library's codes. Those without stems are there lest a neighbour be taken for them. */
const CODES = new Map(
  `arb:ar bul:bg cat:ca ces:cs cmn:zh dan:da deu:de ekk:et ell:el eng:en fin:fi fra:fr heb:he hin:hi hrv:hr hun:hu
   hye:hy ind:id ita:it jpn:ja kor:ko lit:lt lvs:lv nld:nl nob:no npi:ne pes:fa pol:pl por:pt ron:ro rus:ru slk:sk
   slv:sl spa:es srp:sr swe:sv tam:ta tha:th tur:tr ukr:uk urd:ur vie:vi`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);

function spread<Item>(items: readonly Item[], count: number): Item[] {
  const taken = Math.min(count, items.length);
  return Array.from({ length: taken }, (_, at) => items[Math.floor(((at + 0.5) * items.length) / taken)]);
}

/** The values of a record that have several words, or are in a script without spaces. */
function proseOf(value: unknown, depth = 0): string {
  if (typeof value === "string") return /\s|[^\0-\u02ff]/.test(value.slice(0, 100)) ? value : "";
  if (typeof value !== "object" || value === null || depth > 3) return "";
  return Object.values(value)
    .map((item) => proseOf(item, depth + 1))
    .filter((text) => text !== "")
    .join(" ");
}

/** The text at the start of an input: the first batch of its records, or its document. */
async function openingOf(input: Input, pass: Pass): Promise<string> {
  const type = pass.reader?.packedType(input);
  if (pass.reader && type && type !== "mbox") {
    // The reader keeps what it has extracted, so the file is not read twice.
    return pass.reader.start(input).then(
      ({ extracted }) => proseOf(extracted.body),
      () => "",
    );
  }
  for await (const { records } of batchesOf(input, pass)) return proseOf(records.map(({ fields }) => fields));
  return "";
}

function readsAsProse(text: string, language: string): boolean {
  const analyzer = languageAnalyzer(language);
  const words = Array.from(analyzer.tokenStream(text), ({ term }) => term).filter((term) => /^\p{L}/u.test(term));
  return words.filter((word) => analyzer.morphology?.isFunctionWord(word)).length >= FUNCTION_WORD_SHARE * words.length;
}

/** The language of most of the text in a sample of the inputs, or "any" where that is not clear. */
export async function detectLanguage(inputs: readonly Input[], pass: Pass): Promise<string> {
  const chosen = spread(inputs, SAMPLES);
  const openings = await Promise.all(chosen.map((input) => openingOf(input, pass)));
  const samples = openings.flatMap((text) => {
    const count = Math.min(Math.ceil(text.length / SAMPLE_LENGTH), Math.ceil(SAMPLES / chosen.length));
    const startOf = (at: number): number => Math.max(0, ((at + 0.5) * text.length) / count - SAMPLE_LENGTH / 2);
    return Array.from({ length: count }, (_, at) => text.slice(startOf(at), startOf(at) + SAMPLE_LENGTH));
  });
  const all = samples.join(" ");
  if (Buffer.byteLength(all) < LEAST_LENGTH) return "any";
  const { franc } = await import("franc");
  const languageOf = (text: string): string | undefined => CODES.get(franc(text, { only: [...CODES.keys()] }));

  // The library reads only the start of a text, and errs on a short one, so short samples are judged together.
  const texts: string[] = [];
  for (const sample of samples) {
    if ((texts.at(-1)?.length ?? SAMPLE_LENGTH) < SAMPLE_LENGTH / 5) texts[texts.length - 1] += ` ${sample}`;
    else texts.push(sample);
  }
  const votes = new Map<string, number>();
  let total = 0;
  for (const text of texts) {
    const language = languageOf(text);
    const isLatin = (text.match(/[a-z]/gi)?.length ?? 0) > (text.match(/\p{L}/gu)?.length ?? 0) / 2;
    const isProse = language !== undefined && (!isLatin || readsAsProse(text, language));
    if (isProse) votes.set(language, (votes.get(language) ?? 0) + text.length);
    // Code and tables have no language, but may be one that has no list of such words, so they count a little.
    total += isProse ? text.length : text.length / 4;
  }
  return [...votes].find(([, length]) => length >= AGREEMENT * total)?.[0] ?? "any";
}
