import { describeValue, type ErrorCode, LimnError } from "@limn/base";

/** What Limn knows of a language. One that is not listed gets the rules that all scripts share. */
export interface LanguageRules {
  /** The name of its stemmer. */
  readonly stemmer?: string;
  /** What to replace in a word before that, for the common forms that the stemmer misses. */
  readonly rewrites?: readonly (readonly [RegExp, string])[];
  /** The accented letters, or runs of them, that its stemmer looks for in endings. */
  readonly accents?: string;
  /** Letters, each with the two that people type for it. */
  readonly digraphs?: Readonly<Record<string, string>>;
  /** Whether it writes compounds as one word. */
  readonly compounds?: boolean;
  /** Words that say little by themselves, beside the stop words of its analyzer. */
  readonly functionWords?: string;
}

const NORDIC = { compounds: true, digraphs: { å: "aa", ø: "oe" } };

export const LANGUAGES: Readonly<Record<string, LanguageRules>> = {
  // "And" and the like are written onto the article.
  ar: { stemmer: "arabic", rewrites: [[/^[وفبك](?=ال...)/, ""]], functionWords: "في من على إلى عن مع أن ما هل كيف" },
  bg: { stemmer: "bulgarian", functionWords: "и в на с за от да се е как какво" },
  da: { stemmer: "danish", ...NORDIC, functionWords: "og i at det en et den til er som på de med af for hvad hvordan" },
  de: {
    stemmer: "german",
    compounds: true,
    digraphs: { ä: "ae", ö: "oe", ü: "ue" },
    functionWords: "wie was wer wo wann warum welche ich man kann wird werden hat haben sich auch nach über",
  },
  el: { stemmer: "greek", functionWords: "ο η το οι τα του της των και να σε με για από" },
  en: {
    stemmer: "english",
    functionWords:
      "about also am any been being can could did do does from had has have he her his how i its may me might must " +
      "my our s she should so some t than them those upon we were what when where whether which while who whom " +
      "whose why would you your",
  },
  es: {
    stemmer: "spanish",
    accents: "á é í ó",
    functionWords: "como cuál cuándo dónde quién una unas su sus mi me le",
  },
  // The ending of plurals.
  fa: { rewrites: [[/(?<=...)ها[یي]?$/, ""]], functionWords: "و در به از که را با برای این آن" },
  fi: { stemmer: "finnish", compounds: true, accents: "ä ö", functionWords: "ja on ei se että tai miten mikä" },
  fr: {
    stemmer: "french",
    accents: "é è î â",
    functionWords: "c d j l m n s t qu comment pourquoi quand quel quelle quoi je il elle on se sur",
  },
  ga: { stemmer: "irish", accents: "á é í ú", functionWords: "an na agus is ar ag le i do" },
  hi: { stemmer: "indian", functionWords: "का के की में है हैं और से को पर" },
  hu: { stemmer: "hungarian", compounds: true, accents: "á é ó ö ő ü", functionWords: "a az egy és is hogy" },
  hy: { stemmer: "armenian" },
  id: { stemmer: "indonesian", functionWords: "yang dan di ke dari untuk dengan ini itu apa" },
  it: { stemmer: "italian", accents: "à ì ò", functionWords: "l d dell all nell sull come cosa dove quando perché si" },
  lt: { stemmer: "lithuanian", accents: "ą ę ė į ų ū", functionWords: "ir į iš su kad kaip" },
  ne: { stemmer: "nepali" },
  nl: { stemmer: "dutch", compounds: true, functionWords: "s hoe wat waar wie wanneer waarom ik je kan" },
  no: { stemmer: "norwegian", ...NORDIC, functionWords: "og i det en et den til er som på de med av for hva hvordan" },
  pt: {
    stemmer: "portuguese",
    rewrites: [
      [/(?<=..[aeéoóu])is$/, "l"],
      [/(?<=..)[õã]es$/, "ão"],
    ],
    accents: "á â ã é ê í õ çã çõ",
    functionWords: "como qual quando onde quem se eu",
  },
  ro: { stemmer: "romanian", accents: "ă â ţ ş", functionWords: "și în de la cu pe un o a al ce cum" },
  ru: { stemmer: "russian", functionWords: "где когда почему какой кто я" },
  sr: { stemmer: "serbian", functionWords: "i u na je da se za od sa и у на је да се за од са" },
  sv: {
    stemmer: "swedish",
    compounds: true,
    functionWords: "och i att det en ett den till är som på med av för vad hur",
  },
  ta: { stemmer: "tamil" },
  tr: { stemmer: "turkish", accents: "ı ü ş", functionWords: "ve bir bu da de için ile nasıl ne" },
  uk: { stemmer: "ukrainian", functionWords: "і й в у на з до що як та" },
};

/** Languages that another's rules serve. */
const ALIASES: Readonly<Record<string, string>> = { nb: "no", nn: "no", hr: "sr", bs: "sr" };

export const rulesOf = (language: string): LanguageRules => LANGUAGES[ALIASES[language] ?? language] ?? {};

/** The ISO 639-1 code in a tag such as `en` or `pt-BR`, or `any`. `name` starts the message if it is neither. */
export function languageCode(name: string, tag: unknown, code: ErrorCode = "INVALID_ARGUMENT"): string {
  if (tag === "any") return tag;
  const language = typeof tag === "string" ? /^([a-z]{2})(?:[-_]\w+)*$/i.exec(tag)?.[1].toLowerCase() : undefined;
  if (language && (language in LANGUAGES || isAssigned(language))) return language;
  const expected = 'an ISO 639-1 code such as "en", "de" or "ja", or "any"';
  throw new LimnError(code, `${name} must be ${expected}, not ${describeValue(tag)}.`);
}

/** Catches the code of a country, such as `jp` or `cn`. */
function isAssigned(language: string): boolean {
  return new Intl.DisplayNames("en", { type: "language", fallback: "none" }).of(language) !== undefined;
}
