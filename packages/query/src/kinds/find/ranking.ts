// How `find` scores a document.
//
// Every hit has a *relevance* from 0 to 1: BM25F, divided by the most that it could be. A hit with only some of the
// words gets no more than a modest multiple of that. A hit with all of them gets bonuses, whose sizes order the
// evidence: each outweighs all that is listed after it.
//
//   the words as typed, or standing together   above other forms, completions and corrections, scattered
//   a short field that is, or starts with, the text
//   all the words                              above any hit with only some
//   relevance
import type { Field, Snapshot } from "@limn/index";
import { idfOf, scoringOf } from "../../scorers/bm25.ts";
import type { FindQuery } from "./query.ts";
import type { TypedWord, Variant } from "./variant.ts";

/** What relevance is multiplied by, beyond 1, for having all of the query's weight, and for all its words in a row. */
const COVERAGE = 0.3;
const NEARNESS = 0.4;

/** The most that each kind of evidence adds to a hit with all the words. */
export interface Bonuses {
  readonly allWords: number;
  readonly exactness: number;
  readonly together: number;
  readonly repeats: number;
  readonly shortField: number;
  readonly inTitle: number;
}

const FOR_WORDS: Bonuses = { allWords: 2, exactness: 20, together: 20, repeats: 2, shortField: 6, inTitle: 0 };
/**
 * The dots and slashes of a name such as `json.loads` or `guide/install` mean "inside" as much as "next to". The page
 * that is about it often has one part in its title and never spells out the whole, which others do to refer to it.
 */
const FOR_A_QUALIFIED_NAME: Bonuses = { ...FOR_WORDS, together: 1.5, repeats: 1, inTitle: 6 };

export function bonusesFor(text: string): Bonuses {
  const isName = !/\s/.test(text.trim()) && /[\p{L}\d](?:[./]|::|->)\p{L}/u.test(text);
  return isName ? FOR_A_QUALIFIED_NAME : FOR_WORDS;
}

/** A frequency that is summed over fields and forms should saturate later than one field's: k1 1.2 acts as 2. */
const FREQUENCY_SCALE = 0.6;

/** A text with more words is a question. One name, such as `max_retry_count`, may have twice as many. */
const FEW_WORDS = 4;
/** For a few words, what a field's length does to a frequency is raised to this. */
const LENGTH_EXPONENT = 0.35;

/** What a link between two words keeps of its weight if others stand between them. */
export const ACROSS_A_GAP = 0.5;

/** The share of its idf that a function word keeps. */
const FUNCTION_WORD_WEIGHT = 0.15;
/** What lacking a function word leaves of a document's exactness. */
export const WITHOUT_FUNCTION_WORD = 0.99;

/** The most words in a short field: in the index's main text, and in a field such as a title. */
const SHORT_TEXT = 8;
const SHORT_TITLE = 32;

export function relevanceFactor(coverage: number, run: number): number {
  return (1 + COVERAGE * coverage) * (1 + NEARNESS * run);
}

/** Cubed, so that the whole text in a row counts for far more than most of it. */
export function togetherness(run: number): number {
  return run * run * run;
}

/** From 0, for the first time, towards 1. The page that defines a name tends to repeat it, however long that page is. */
export function repetition(repeats: number): number {
  return repeats > 1 ? 1 - 4 / (repeats + 3) : 0;
}

/** From 0 to 1: how well a short field fits, given the share of it that the words cover. */
export function fitOf(cover: number, startsField: boolean): number {
  return 0.45 * cover + (startsField ? 0.35 : 0) + (startsField && cover >= 1 ? 0.2 : 0);
}

/** What a link between two words keeps of its weight, given the poorer variant's quality. */
export function linkFactor(quality: number): number {
  return 0.6 + 0.4 * quality;
}

export interface RankedField {
  readonly field: Field;
  readonly boost: number;
  /** By norm, as in BM25. */
  readonly scales: Float32Array;
  /** Whether it is a text field beside a longer one, or one with less boost. */
  readonly isTitle: boolean;
  /** The most words that a value may have to count as short. Norms are exact that far. */
  readonly shortLength: number;
  /** From 0 to 1: how much it means that this field fits the text. */
  readonly prominence: number;
}

export interface RankedWord {
  readonly typed: TypedWord;
  /** Its share of the query's weight. */
  readonly weight: number;
  /** Its place in the text. */
  readonly place: number;
  /** Whether "all the words" includes it. */
  readonly isContent: boolean;
  /** The weight of the links between all the words up to it, as a share of all the text's. */
  readonly reach: number;
  /** The share of the text's links that it is a part of. */
  readonly linkShare: number;
  /** The longest run that a document without it can have. */
  readonly runWithout: number;
  /** The earliest word that it can follow in a run, which may leave out function words. */
  readonly follows: number;
}

export function rankFields(snapshot: Snapshot, { text, typed = [], boosts = {} }: FindQuery): RankedField[] {
  const isFewWords = typed.length <= (/\S\s+\S/.test(text) ? FEW_WORDS : 2 * FEW_WORDS);
  const fields = Object.entries(boosts).map(([name, boost]) => {
    const field = snapshot.schema.field(name);
    const { scales, averageLength } = scoringOf(snapshot, field, field.number);
    return { field, boost: boost * field.options.boost, scales, length: field.text ? averageLength || 0 : 0 };
  });
  const greatestBoost = Math.max(...fields.map(({ boost }) => boost), Number.MIN_VALUE);
  const longest = Math.max(...fields.map(({ length }) => length));
  return fields.map(({ field, boost, scales, length }) => {
    // Without a boost to tell, a title is the shorter text.
    const isTitle = field.text !== undefined && (length < longest || fields.some((other) => other.boost < boost));
    const prominence = (boost / greatestBoost) * (isTitle ? 1 : 0.5);
    return {
      field,
      boost: boost * FREQUENCY_SCALE,
      scales: isFewWords ? softened(scales) : scales,
      isTitle,
      shortLength: isTitle ? SHORT_TITLE : SHORT_TEXT,
      prominence,
    };
  });
}

const softenedScales = new WeakMap<Float32Array, Float32Array>();

/** Whoever types a few words wants a place that has them, and a long page is nearly as likely to be it as a short one. */
function softened(scales: Float32Array): Float32Array {
  const soft = softenedScales.get(scales) ?? scales.map((scale) => scale ** LENGTH_EXPONENT);
  softenedScales.set(scales, soft);
  return soft;
}

/** Weighs the words, and puts them in the order of reading: the required, then the rarest, then function words. */
export function rankWords(snapshot: Snapshot, typed: readonly TypedWord[]): RankedWord[] {
  const docCount = snapshot.segments.reduce((sum, { segment }) => sum + segment.docCount, 0);
  const isContent = typed.map((word) => word.isRequired || (!word.isFunctionWord && word.variants.length > 0));
  const weights = typed.map((word, place) => {
    if (word.variants.length === 0) return 0;
    return word.weight * idfOf(docFreqOf(word, docCount), docCount) * (isContent[place] ? 1 : FUNCTION_WORD_WEIGHT);
  });
  const totalWeight = weights.reduce((sum, weight) => sum + weight, 0) || 1;
  // "How do I" in a row says little of a document.
  const halves = isContent.map((content) => (content ? 1 : 0.5));
  const reaches = [0];
  for (let place = 1; place < typed.length; place++)
    reaches.push(reaches[place - 1] + halves[place - 1] * halves[place]);
  const reachOf = (place: number): number => reaches[place] / (reaches[typed.length - 1] || 1);
  const linkShare = (place: number): number =>
    reachOf(Math.min(place + 1, typed.length - 1)) - reachOf(Math.max(place - 1, 0));
  const fieldCount = fieldsOf(typed.flatMap(({ variants }) => variants)).size;
  const runWithout = (place: number): number => {
    const sides = [place > 0 ? reachOf(place - 1) : 0, place + 1 < typed.length ? 1 - reachOf(place + 1) : 0];
    if (isContent[place] || place === 0 || place + 1 === typed.length) return Math.max(...sides);
    // A run may leave out a function word, at a cost, and at none in a field that never has it.
    const isInEveryField = fieldsOf(typed[place].variants).size === fieldCount;
    return isInEveryField ? 1 - (1 - ACROSS_A_GAP) * linkShare(place) : 1;
  };
  return typed
    .map((word, place) => ({
      typed: word,
      weight: weights[place] / totalWeight,
      place,
      isContent: isContent[place],
      reach: reachOf(place),
      linkShare: linkShare(place),
      runWithout: runWithout(place),
      follows: place === 0 ? 0 : Math.max(0, isContent.lastIndexOf(true, place - 1)),
    }))
    .sort(
      (left, right) =>
        Number(right.typed.isRequired) - Number(left.typed.isRequired) ||
        Number(right.isContent) - Number(left.isContent) ||
        right.weight - left.weight,
    );
}

const fieldsOf = (variants: readonly Variant[]): Set<string> => new Set(variants.map(({ field }) => field));

/** Guesses at what is spelled otherwise do not make a word commoner. */
const OWN_RELATIONS: readonly Variant["relation"][] = ["exact", "respelling", "form"];

/** Estimates how many documents hold a word. Its forms tend to turn up together, and its fields even more so. */
function docFreqOf({ variants }: TypedWord, docCount: number): number {
  const own = variants.filter(({ relation, width }) => OWN_RELATIONS.includes(relation) && width > 0);
  const fields = new Map<string, { greatest: number; sum: number }>();
  for (const { field, spelling, frequency } of own.length > 0 ? own : variants.filter(({ quality }) => quality === 1)) {
    if (frequency === 0) continue;
    // A phrase lies between its rarest term and the chance meeting of them all.
    const shares = spelling.found.map(({ docFreq }) => docFreq / docCount);
    const share = Math.sqrt(Math.min(...shares) * shares.reduce((product, each) => product * each));
    const { greatest = 0, sum = 0 } = fields.get(field) ?? {};
    fields.set(field, { greatest: Math.max(greatest, share), sum: sum + share });
  }
  const shares = [...fields.values()].map(({ greatest, sum }) => 1 - (1 - greatest) * Math.exp((greatest - sum) / 2));
  return Math.max(1, docCount * Math.max(0, ...shares));
}
