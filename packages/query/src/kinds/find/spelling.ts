// What a word that no document has was meant to be.
import { codePointsOf, type FuzzyAutomaton, MAX_CODE_POINT, type TermAutomaton } from "../../automata/automaton.ts";
import { compileFuzzy } from "../../automata/fuzzy.ts";
import type { Vocabulary, Word } from "./dictionary.ts";

/** Shorter words are too close to too many others. One of three letters may only have two of them swapped. */
const SHORTEST_FOR_ONE_EDIT = 3;
const SHORTEST_FOR_TWO_EDITS = 6;
const SHORTEST_UNFINISHED = 4;
const LONGEST_CORRECTED = 40;
const MOST_CORRECTIONS = 48;

/** How unlikely each slip is, on the scale of the logarithm of a word's frequency. */
const COST = { doubling: 2.5, swap: 3, omission: 3.5, likeLetter: 4.5, insertion: 6, otherLetter: 7, firstLetter: 2.5 };
/** Letters that sound alike, and keys that lie side by side. */
const LIKE_LETTERS = ["aeiouy", "cks", "sz", "mn", "dt", "bp", "fv", "gj"];
const KEYBOARD_ROWS = "qwertyuiop asdfghjkl zxcvbnm";
/** How much a word's frequency counts beside the cost of the slips. */
const FREQUENCY_WEIGHT = 0.6;

export interface Correction {
  readonly vocabulary: Vocabulary;
  readonly word: Word;
  /** The logarithm of its likelihood, up to a constant. */
  readonly odds: number;
}

export type Reach = "oneEdit" | "twoEdits" | "unfinished";

/** The words of the vocabularies within reach of `text`, likeliest first. */
export function correctionsOf(text: string, vocabularies: readonly Vocabulary[], reach: Reach): Correction[] {
  const shortest = {
    oneEdit: SHORTEST_FOR_ONE_EDIT,
    twoEdits: SHORTEST_FOR_TWO_EDITS,
    unfinished: SHORTEST_UNFINISHED,
  };
  const found = vocabularies.flatMap((vocabulary) => {
    const typed = vocabulary.normalize(text);
    const { length } = codePointsOf(typed);
    if (length < shortest[reach] || length > LONGEST_CORRECTED) return [];
    // People seldom miss the first letter, and the wider searches are many times dearer without it.
    const query = { type: "fuzzy", field: "", term: typed, prefixLength: reach === "oneEdit" ? 0 : 1 } as const;
    const automaton = compileFuzzy({ ...query, edits: reach === "twoEdits" ? 2 : 1 });
    return vocabulary
      .acceptedBy(reach === "unfinished" ? new AnyEnding(automaton) : automaton, MOST_CORRECTIONS)
      .filter(({ term }) => !term.startsWith(typed) || reach !== "unfinished")
      .map((word) => ({ vocabulary, word, cost: costOf(typed, word.term, reach === "unfinished") }))
      .filter(({ word, cost }) => !/\d/.test(word.term) && (length > SHORTEST_FOR_ONE_EDIT || cost <= COST.swap));
  });
  const docFreqs = new Map<string, number>();
  for (const { word } of found) docFreqs.set(word.term, (docFreqs.get(word.term) ?? 0) + word.docFreq);
  return found
    .map(({ vocabulary, word, cost }) => {
      return { vocabulary, word, odds: FREQUENCY_WEIGHT * Math.log(docFreqs.get(word.term) as number) - cost };
    })
    .sort((left, right) => right.odds - left.odds);
}

/** The cheapest slips that turn `meant`, or some beginning of it, into `typed`. */
function costOf(typed: string, meant: string, isUnfinished: boolean): number {
  // `rows[i][j]` is the cost for the first `i` letters that were meant and the first `j` that were typed.
  const rows: number[][] = [];
  for (let i = 0; i <= meant.length; i++) {
    const row: number[] = [];
    rows.push(row);
    for (let j = 0; j <= typed.length; j++) {
      const wanted = meant[i - 1];
      const given = typed[j - 1];
      let cost = i + j === 0 ? 0 : Number.POSITIVE_INFINITY;
      if (i > 0) cost = rows[i - 1][j] + (wanted === meant[i - 2] ? COST.doubling : COST.omission);
      if (j > 0) cost = Math.min(cost, row[j - 1] + (given === typed[j - 2] ? COST.doubling : COST.insertion));
      if (i > 0 && j > 0) cost = Math.min(cost, rows[i - 1][j - 1] + substitutionCost(wanted, given));
      if (i > 1 && j > 1 && wanted === typed[j - 2] && given === meant[i - 2]) {
        cost = Math.min(cost, rows[i - 2][j - 2] + COST.swap);
      }
      row.push(cost);
    }
  }
  const ends = (isUnfinished ? rows : rows.slice(-1)).map((row) => row[typed.length]);
  const isSwapped = typed[0] === meant[1] && typed[1] === meant[0];
  return Math.min(...ends) + (typed[0] === meant[0] || isSwapped ? 0 : COST.firstLetter);
}

function substitutionCost(wanted: string, given: string): number {
  if (wanted === given) return 0;
  const isLike = LIKE_LETTERS.some((letters) => letters.includes(wanted) && letters.includes(given));
  const isBeside = KEYBOARD_ROWS.includes(wanted + given) || KEYBOARD_ROWS.includes(given + wanted);
  return isLike || isBeside ? COST.likeLetter : COST.otherLetter;
}

/** Accepts whatever starts with something that another automaton accepts. */
class AnyEnding implements TermAutomaton {
  readonly #beginning: FuzzyAutomaton;
  /** By depth. */
  readonly #isAccepted: boolean[] = [false];

  constructor(beginning: FuzzyAutomaton) {
    this.#beginning = beginning;
  }

  step(depth: number, codePoint: number): boolean {
    if (!this.#isAccepted[depth] && !this.#beginning.step(depth, codePoint)) return false;
    this.#isAccepted[depth + 1] = this.#isAccepted[depth] || this.#beginning.accepts(depth + 1);
    return true;
  }

  accepts(depth: number): boolean {
    return this.#isAccepted[depth];
  }

  nextLabel(depth: number, after: number): number {
    if (!this.#isAccepted[depth]) return this.#beginning.nextLabel(depth, after);
    return after < MAX_CODE_POINT ? after + 1 : -1;
  }
}

const MOST_RUN_TOGETHER = 4;

/**
 * Cuts a text into the fewest known words, and of those the commonest. `docFreqOf` gives 0 for what may not be a word.
 * Returns where each word ends, or undefined if there is no such way.
 */
export function cutsOf(text: string, docFreqOf: (word: string) => number): number[] | undefined {
  if (text.length > LONGEST_CORRECTED) return undefined;
  const best: ({ cuts: number[]; odds: number } | undefined)[] = [{ cuts: [], odds: 0 }];
  for (let end = 1; end <= text.length; end++) {
    for (let start = 0; start < end; start++) {
      const before = best[start];
      const docFreq = before && before.cuts.length < MOST_RUN_TOGETHER ? docFreqOf(text.slice(start, end)) : 0;
      if (!before || docFreq === 0) continue;
      // No frequency makes up for a word more.
      const odds = before.odds + Math.log(docFreq) - 100;
      if (odds > (best[end]?.odds ?? Number.NEGATIVE_INFINITY)) best[end] = { cuts: [...before.cuts, end], odds };
    }
  }
  return best[text.length]?.cuts;
}
