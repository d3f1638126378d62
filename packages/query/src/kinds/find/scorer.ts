import { lazy } from "@limn/base";
import { brief, type Explanation } from "../../plans/plan.ts";
import {
  borrowDocs,
  padded,
  relaxed,
  returnDocs,
  type ScoredDocs,
  type Scorer,
  WINDOW_SIZE,
} from "../../scorers/scorer.ts";
import type { Placement } from "./placement.ts";
import {
  type Bonuses,
  fitOf,
  type RankedWord,
  relevanceFactor,
  repetition,
  togetherness,
  WITHOUT_FUNCTION_WORD,
} from "./ranking.ts";
import { Tally } from "./tally.ts";
import { BEST_GUESS, type Source, type WordReader } from "./word-reader.ts";

/** A scorer has no others inside it and holds the tally only within a call, so one serves them all. */
const sharedTally = lazy(() => new Tally());

type Places = Pick<Placement, "repeats" | "inTitle" | "fit" | "beginsTitle">;

const NEARLY_WHOLE = 0.99;
const APART: Places = { repeats: 0, inTitle: 0, fit: 0, beginsTitle: false };

/**
 * Scores typed words in one segment, as ranking.ts describes. It reads the words rarest first. Once a document that
 * lacks all those read so far could not compete, the rest are read only for the documents already found, and after
 * each word those that can no longer compete are dropped. Positions are read last, for the few that remain.
 */
export class FindScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact = false;
  readonly maxScore: number;
  readonly #readers: readonly WordReader[];
  /** Undefined where the order and completeness of the words earn nothing. */
  readonly #placement: Placement | undefined;
  readonly #bonuses: Bonuses;
  /** 0 where scores are not wanted. */
  readonly #boost: number;
  readonly #requiredCount: number;
  readonly #contentCount: number;
  /** The words that some document has. */
  readonly #knownCount: number;
  /** `#unread[n]` is the weight of all but the first `n` words. */
  readonly #unread: number[];
  /** The longest run that a document can have. */
  readonly #longestRun: number;
  /** `#partialRuns[n]` is the longest that it can have if it lacks one of the first `n` words. */
  readonly #partialRuns = [0];
  /** No document scores more if it has only a guess at one of the words. Infinite unless guesses are dear to read. */
  readonly #boundByGuess: number;
  /** Words with far fewer postings than the first, fewest first. One leads once a hit cannot do without it. */
  readonly #otherLeads: readonly { readonly reader: WordReader; readonly boundWithout: number }[];
  /** The words without their guesses. */
  #sure: readonly WordReader[] | undefined;
  /** A short value of these sources' fields may fit the text through a guess. */
  #guessed: readonly Source[] | undefined;
  readonly #tally = sharedTally();

  /** `readers` must be in the order of `rankWords`. */
  constructor(readers: readonly WordReader[], placement: Placement | undefined, bonuses: Bonuses, boost: number) {
    this.#bonuses = bonuses;
    this.#readers = readers;
    this.#placement = placement;
    this.#boost = boost;
    const content = readers.filter(({ word }) => word.isContent);
    this.#contentCount = content.length;
    this.#requiredCount = content.filter(({ word }) => word.typed.isRequired).length;
    this.#knownCount = readers.filter(({ word }) => word.weight > 0).length;
    this.#unread = [0];
    for (const { word } of readers.toReversed()) this.#unread.unshift(this.#unread[0] + word.weight);
    this.#longestRun = placement && readers.length > 1 ? 1 : 0;
    for (const { word } of readers) this.#partialRuns.push(Math.max(...this.#partialRuns, word.runWithout));
    const { allWords, exactness, together, shortField, inTitle } = bonuses;
    const byGuess = allWords + exactness * BEST_GUESS + together * this.#longestRun + shortField + inTitle;
    const isWorthIt = placement && content.some((reader) => reader.hasDearGuesses);
    this.#boundByGuess = isWorthIt ? relevanceFactor(1, this.#longestRun) + byGuess : Number.POSITIVE_INFINITY;
    this.maxScore = padded(boost * this.#boundWithout(0));
    const dearest = placement ? (readers[0].cost - WINDOW_SIZE) / 2 : 0;
    this.#otherLeads = readers
      .filter((reader) => reader.cost < dearest && reader.word.weight > 0)
      .sort((left, right) => left.cost - right.cost)
      .map((reader) => ({
        reader: reader.copy({ withGuesses: true }),
        boundWithout: this.#boundWithoutWord(reader.word),
      }));

    let cost = 0;
    let minCount = 0;
    for (const { sources } of content.slice(0, this.#requiredCount > 0 ? 1 : undefined)) {
      for (const { docFreq, variant } of sources) {
        cost += docFreq;
        if (variant.terms.length === 1 && this.#requiredCount <= 1) minCount = Math.max(minCount, docFreq);
      }
    }
    this.cost = cost;
    this.minCount = minCount;
  }

  next(target: number): number {
    return target;
  }

  maxScoreIn(): number {
    return this.maxScore;
  }

  offerKnownScores(): void {}

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    const needed = this.#unboosted(minScore);
    const tally = this.#tally;
    tally.start(from);
    const lead = this.#otherLeads.find(({ boundWithout }) => needed > boundWithout);
    if (lead) {
      lead.reader.list(from, to, tally);
      tally.drain(out);
      this.#scoreAfresh(out, needed);
      return;
    }
    if (needed > this.#boundByGuess) {
      this.#screen(from, to, needed, out);
      this.#scoreAfresh(out, needed);
      return;
    }
    const leadCount = this.#requiredCount > 0 ? 1 : this.#contentCount;
    let read = 0;
    while (read < leadCount && this.#boundWithout(read) >= needed) {
      const reader = this.#readers[read++];
      if (this.#boost > 0) reader.gather(from, to, tally);
      else reader.list(from, to, tally);
    }
    tally.drain(out);
    this.#finish(out, read, needed);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const matches = borrowDocs().copyDocs(batch);
    let greatest = 0;
    for (let index = 0; index < batch.count; index++) greatest = Math.max(greatest, batch.scores[index]);
    // A match that is left out for its low score has a sum below `minScore` either way.
    this.#scoreAfresh(matches, this.#unboosted(relaxed(minScore) - greatest));
    batch.absorb(matches, minScore, isRequired);
    returnDocs(matches);
  }

  /** The parts of a matching document's score. It must be the only one that this scorer is asked about. */
  explain(doc: number): Explanation[] {
    const tally = this.#tally;
    const parts: Explanation[] = [];
    const add = (value: number, description: string): void => {
      if (value > 0) parts.push({ value: value * this.#boost, description, details: [] });
    };
    const batch = borrowDocs();
    batch.docs[0] = doc;
    batch.count = 1;
    this.#enter(batch);
    for (const reader of this.#readers) {
      const [before, known] = [tally.relevance[0], tally.heads[0]];
      reader.probe(batch, tally);
      const found: string[] = [];
      for (let at = tally.heads[0]; at !== known; at = tally.links[at + 1]) {
        const { variant } = reader.sources.find(({ number }) => number === tally.links[at]) ?? reader.sources[0];
        if (variant.frequency > 0) found.unshift(`${variant.field}:${variant.terms.join(" ")} (${variant.relation})`);
      }
      const { typed, weight } = reader.word;
      add(
        tally.relevance[0] - before,
        `${typed.text}: BM25F with a weight of ${brief(weight)}, of ${found.join(", ")}`,
      );
    }
    returnDocs(batch);

    const placement = this.#placement;
    if (!placement) return parts;
    const bonus = this.#bonuses;
    const [relevance, coverage] = [tally.relevance[0], tally.coverage[0]];
    const hasAll = tally.contentCounts[0] === this.#contentCount;
    placement.load(tally, 0);
    placement.read(doc, hasAll, 0);
    const { run, repeats, inTitle, fit, fitField, startsField, beginsTitle } = placement;
    add(relevance * (relevanceFactor(coverage, 0) - 1), `bonus for covering ${percent(coverage)} of the words`);
    const nearness = relevance * (relevanceFactor(coverage, run) - relevanceFactor(coverage, 0));
    const together = hasAll ? bonus.together * togetherness(beginsTitle ? this.#longestRun : run) : 0;
    add(nearness + together, `bonus for words together, ${percent(beginsTitle ? this.#longestRun : run)} of the text`);
    if (!hasAll) return parts;
    add(bonus.allWords, "bonus for having all the words");
    add(bonus.repeats * repetition(repeats), `bonus for the whole text, ${repeats} times`);
    const exactness = beginsTitle ? 1 : this.#exactnessOf(0);
    add(
      bonus.exactness * exactness,
      `bonus for exact words: ${percent(exactness)}, where the closest that the index has is 100%`,
    );
    add(bonus.inTitle * inTitle, "bonus for words in the title");
    const how = startsField ? "is, or starts with, the text" : "is short and holds words of the text";
    add(bonus.shortField * fit, `bonus for the field ${fitField?.field.name}, which ${how}`);
    return parts;
  }

  /**
   * A first letter has completions in nearly every document, and none of them can make up for the word itself. So
   * once there are enough documents with that, they are read only for the documents that may still compete.
   */
  #screen(from: number, to: number, needed: number, out: ScoredDocs): void {
    this.#sure ??= this.#readers.map((reader) => reader.copy({ withGuesses: false }));
    this.#guessed ??= this.#readers.flatMap((reader) => reader.guessedFields);
    this.#sure[0].gather(from, to, this.#tally);
    this.#tally.drain(out);
    for (const { norms, field } of this.#guessed) {
      for (let index = 0; index < out.count; index++) {
        if (norms[out.docs[index]] <= field.shortLength) this.#tally.inShortField[out.docs[index] - from] = 1;
      }
    }
    for (let read = 1; out.count > 0; read++) {
      this.#prune(out, read, needed, true);
      if (read === this.#sure.length || out.count === 0) break;
      this.#sure[read].probe(out, this.#tally);
    }
  }

  #unboosted(minScore: number): number {
    return minScore > 0 ? relaxed(minScore) / this.#boost : 0;
  }

  #enter({ docs, count }: ScoredDocs): void {
    this.#tally.start(docs[0]);
    for (let index = 0; index < count; index++) this.#tally.enter(docs[index] - docs[0]);
  }

  /** Reads every word for documents that were found in some other way. */
  #scoreAfresh(batch: ScoredDocs, needed: number): void {
    if (batch.count === 0) return;
    this.#enter(batch);
    this.#finish(batch, 0, needed);
  }

  /** Reads the other words for the documents of `batch`, and leaves those that match, with their scores. */
  #finish(batch: ScoredDocs, alreadyRead: number, needed: number): void {
    const wordCount = this.#boost > 0 ? this.#readers.length : Math.max(1, this.#requiredCount || this.#contentCount);
    for (let read = alreadyRead; batch.count > 0; read++) {
      this.#prune(batch, read, needed);
      if (read >= wordCount || batch.count === 0) break;
      this.#readers[read].probe(batch, this.#tally);
    }
    const { docs, scores, count } = batch;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const score = this.#boost > 0 ? this.#score(docs[index], needed) : 0;
      docs[kept] = docs[index];
      scores[kept] = Math.fround(score * this.#boost);
      if (score >= needed) kept++;
    }
    batch.count = kept;
  }

  /**
   * Drops the documents that cannot match or cannot compete, now that `read` words are known. After a screening, a
   * word's frequency is not known, since its guesses are not.
   */
  #prune(batch: ScoredDocs, read: number, needed: number, isScreening: boolean = false): void {
    const { from, coverage, wordCounts, contentCounts, exactness, longestRuns, leastFreqs, inShortField } = this.#tally;
    const relevance = isScreening ? coverage : this.#tally.relevance;
    const { docs, count } = batch;
    const contentRead = Math.min(read, this.#contentCount);
    const least = read <= this.#requiredCount ? read : Number(read >= this.#contentCount);
    const onlyShortFields = this.#placement?.rules.onlyShortFields === true;
    const isAllRead = read === this.#readers.length;
    const unread = this.#unread[read];
    const [runWithoutContent, runWithoutAny] = [this.#partialRuns[contentRead], this.#partialRuns[read]];
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const slot = docs[index] - from;
      if (contentCounts[slot] < least) continue;
      const hasAll = contentCounts[slot] === contentRead;
      const mayFit = !isAllRead || inShortField[slot] === 1;
      const longest = wordCounts[slot] === read ? this.#longestRun : hasAll ? runWithoutAny : runWithoutContent;
      const run = onlyShortFields && !mayFit ? 0 : Math.min(longest, longestRuns[slot]);
      let bound = this.#boundOfWords(relevance[slot] + unread, coverage[slot] + unread, run);
      if (hasAll) bound += this.#boundOfBonuses(exactness[slot], run, leastFreqs[slot], mayFit);
      docs[kept] = docs[index];
      kept += +(bound >= needed);
    }
    batch.count = kept;
  }

  /** The most that a document can score if it has none of the first `read` words. */
  #boundWithout(read: number): number {
    let run = this.#longestRun;
    for (let index = 0; index < read; index++) run = Math.min(run, this.#readers[index].word.runWithout);
    const unread = this.#unread[read];
    return (
      this.#boundOfWords(unread, unread, run) +
      (read === 0 ? this.#boundOfBonuses(1, run, Number.POSITIVE_INFINITY, true) : 0)
    );
  }

  /** The most that a document can score if it lacks one word. */
  #boundWithoutWord({ weight, isContent, runWithout }: RankedWord): number {
    const words = this.#boundOfWords(1 - weight, 1 - weight, runWithout);
    if (isContent) return words;
    if (runWithout >= 1) return this.#boundWithout(0);
    // A field without the word cannot start with the text.
    const { allWords, exactness, together, shortField, inTitle } = this.#bonuses;
    return words + allWords + exactness + together * togetherness(runWithout) + shortField * fitOf(1, false) + inTitle;
  }

  #boundOfWords(relevance: number, coverage: number, run: number): number {
    return this.#placement ? relevance * relevanceFactor(coverage, run) : relevance;
  }

  #boundOfBonuses(exactness: number, run: number, repeats: number, mayFit: boolean): number {
    if (!this.#placement) return 0;
    const bonus = this.#bonuses;
    const mayBeginTitle = mayFit && this.#placement.rules.mayBeginTitle;
    const inRow =
      bonus.together * togetherness(mayBeginTitle ? this.#longestRun : run) +
      (run < 1 ? 0 : bonus.repeats * repetition(repeats));
    const placed = inRow + (mayFit ? bonus.shortField + bonus.inTitle : 0);
    return bonus.allWords + bonus.exactness * (mayBeginTitle ? 1 : exactness) + placed;
  }

  /** The score before the boost, from the tally and from where the words stand. */
  #total(slot: number, { repeats, inTitle, fit, beginsTitle }: Places, run: number): number {
    const { relevance, coverage, contentCounts } = this.#tally;
    const words = relevance[slot] * relevanceFactor(coverage[slot], run);
    if (contentCounts[slot] < this.#contentCount) return words;
    const bonus = this.#bonuses;
    const inRow =
      bonus.together * togetherness(beginsTitle ? this.#longestRun : run) + bonus.repeats * repetition(repeats);
    const placed = inRow + bonus.shortField * fit + bonus.inTitle * inTitle;
    return words + bonus.allWords + bonus.exactness * (beginsTitle ? 1 : this.#exactnessOf(slot)) + placed;
  }

  #exactnessOf(slot: number): number {
    const { exactness, wordCounts } = this.#tally;
    const lacking = this.#knownCount - wordCounts[slot];
    return lacking > 0 ? exactness[slot] * WITHOUT_FUNCTION_WORD ** lacking : exactness[slot];
  }

  /** The score before the boost, or something below `needed` if the score is. */
  #score(doc: number, needed: number): number {
    const tally = this.#tally;
    const placement = this.#placement;
    const slot = doc - tally.from;
    if (!placement) return tally.relevance[slot];
    const hasAll = tally.contentCounts[slot] === this.#contentCount;
    const mayFit = hasAll && tally.inShortField[slot] === 1;
    const hasNoRun =
      tally.wordCounts[slot] === 1 || (placement.rules.onlyShortFields && tally.inShortField[slot] === 0);
    if (hasNoRun && !mayFit) return this.#total(slot, APART, 0);
    placement.load(tally, slot);
    if (mayFit) {
      placement.bound(doc, hasAll);
      const bound = this.#total(slot, placement, placement.run);
      if (bound < needed) return bound;
    }
    placement.read(doc, hasAll, this.#leastRun(slot, mayFit ? placement : APART, needed));
    return this.#total(slot, placement, placement.run);
  }

  /** A run that the document must exceed to score `needed`, given the most that its positions can show otherwise. */
  #leastRun(slot: number, places: Places, needed: number): number {
    // The score rises with the run, and is quicker to work out than to invert.
    let least = 0;
    if (this.#total(slot, places, NEARLY_WHOLE) < needed) return NEARLY_WHOLE;
    for (let step = 0.5; step > 0.05; step /= 2) if (this.#total(slot, places, least + step) < needed) least += step;
    return least;
  }
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;
