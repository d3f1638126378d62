// What a word that no document has was meant to be.
import { lazy } from "@limn/base";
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
/** The same for stopping within a word, or typing a form that no document has. It is less than any slip. */
const COST_OF_NO_WORD = 2;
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
    const prefixLength = reach === "oneEdit" ? 0 : 1;
    const query = { type: "fuzzy", field: "", term: typed, prefixLength, edits: reach === "twoEdits" ? 2 : 1 } as const;
    const words =
      reach === "unfinished"
        ? vocabulary
            .acceptedBy(new AnyEnding(compileFuzzy(query)), MOST_CORRECTIONS)
            .filter(({ term }) => !term.startsWith(typed))
        : vocabulary.near(query, MOST_CORRECTIONS);
    return words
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

/** Whether a correction is likelier than words that fit the typing as it is, and that so many documents hold. */
export function outweighs({ odds }: Correction, docFreq: number): boolean {
  return odds > FREQUENCY_WEIGHT * Math.log(docFreq) - COST_OF_NO_WORD;
}

/** Three rows of a table: the costs for the first `i` letters that were meant, by how many were typed. */
const rows = Array.from({ length: 3 }, () => new Float64Array(2 * LONGEST_CORRECTED + 1));

/** The cheapest slips that turn `meant`, or some beginning of it, into `typed`. */
function costOf(typed: string, meant: string, isUnfinished: boolean): number {
  const substitutions = substitutionCosts();
  const meantLength = isUnfinished ? Math.min(meant.length, typed.length + 1) : meant.length;
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i <= meantLength; i++) {
    const [row, above, twoAbove] = [rows[i % 3], rows[(i + 2) % 3], rows[(i + 1) % 3]];
    const wanted = i > 0 ? meant.charCodeAt(i - 1) : -1;
    const wantedBefore = i > 1 ? meant.charCodeAt(i - 2) : -1;
    const omission = wanted === wantedBefore ? COST.doubling : COST.omission;
    row[0] = i > 0 ? above[0] + omission : 0;
    for (let j = 1, givenBefore = -2; j <= typed.length; j++) {
      const given = typed.charCodeAt(j - 1);
      let cost = row[j - 1] + (given === givenBefore ? COST.doubling : COST.insertion);
      if (i > 0) {
        const substitution = (wanted | given) < 0x80 ? substitutions[wanted * 0x80 + given] : COST.otherLetter;
        cost = Math.min(cost, above[j] + omission, above[j - 1] + (wanted === given ? 0 : substitution));
      }
      if (wanted === givenBefore && given === wantedBefore) cost = Math.min(cost, twoAbove[j - 2] + COST.swap);
      row[j] = cost;
      givenBefore = given;
    }
    least = isUnfinished ? Math.min(least, row[typed.length]) : row[typed.length];
  }
  const isSwapped = typed[0] === meant[1] && typed[1] === meant[0];
  return least + (typed[0] === meant[0] || isSwapped ? 0 : COST.firstLetter);
}

/** By the ASCII codes of two letters. */
const substitutionCosts = lazy(() => {
  const costs = new Float32Array(0x80 * 0x80).fill(COST.otherLetter);
  const keyPairs = Array.from(KEYBOARD_ROWS, (_, at) => KEYBOARD_ROWS.slice(at, at + 2));
  for (const letters of [...LIKE_LETTERS, ...keyPairs]) {
    for (const one of letters) {
      for (const other of letters) costs[one.charCodeAt(0) * 0x80 + other.charCodeAt(0)] = COST.likeLetter;
    }
  }
  return costs;
});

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
