import type { Analyzer, QueryStretch } from "./analyzer.ts";
import { BaseAnalyzer } from "./analyzer.ts";
import { type CharFilter, type FilteredText, mapOffsets } from "./char-filters/char-filter.ts";
import { type Filter, type Pass, termPass } from "./filters/filter.ts";
import { stretchesOf, wordStretch } from "./stretches.ts";
import type { TermMap } from "./term-cache.ts";
import type { TokenBuffer } from "./token-buffer.ts";
import { withScratch } from "./token-buffer.ts";
import type { Tokenizer } from "./tokenizers/tokenizer.ts";
import { MAX_WORD_LENGTH } from "./tokenizers/word-scanner.ts";
import { type CharMap, UNCHANGED } from "./unicode/char-map.ts";

export interface Steps {
  readonly charFilters: readonly CharFilter[];
  readonly tokenizer: Tokenizer;
  readonly filters: readonly Filter[];
}

/** Joins each run of filters that look at one term at a time into a single pass. */
function passesOf(filters: readonly Filter[]): Pass[] {
  const passes: Pass[] = [];
  let maps: TermMap[] = [];
  for (const filter of filters) {
    if (filter.kind !== "pass") {
      maps.push(filter.kind === "term" ? filter.map : filter.chars.apply);
      continue;
    }
    if (maps.length > 0) passes.push(termPass(maps));
    passes.push(filter.pass);
    maps = [];
  }
  if (maps.length > 0) passes.push(termPass(maps));
  return passes;
}

/** The term of a text that is one short run of ASCII letters and digits, as most words of queries are. */
function plainWord(text: string, lower: boolean): string | undefined {
  if (text.length === 0 || text.length > MAX_WORD_LENGTH) return undefined;
  let hasCapital = false;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if ((unit >= 0x61 && unit <= 0x7a) || (unit >= 0x30 && unit <= 0x39)) continue;
    if (unit < 0x41 || unit > 0x5a) return undefined;
    hasCapital = true;
  }
  return hasCapital && lower ? text.toLowerCase() : text;
}

/** An analyzer made of steps. Filters see offsets into the text that the tokenizer saw; they are mapped back last. */
export class Pipeline extends BaseAnalyzer {
  readonly unstemmed: Analyzer | undefined;
  readonly #steps: Steps;
  /** The first filter, if the tokenizer can apply it. */
  readonly #chars: CharMap;
  readonly #queryPasses: readonly Pass[];
  readonly #documentPasses: readonly Pass[];

  constructor(steps: Steps, unstemmed?: Analyzer) {
    super();
    const first = steps.filters.at(0);
    this.unstemmed = unstemmed;
    this.#steps = steps;
    this.#chars = first?.kind === "chars" ? first.chars : UNCHANGED;
    this.#queryPasses = passesOf(steps.filters.slice(first?.kind === "chars" ? 1 : 0));
    this.#documentPasses = this.#queryPasses.filter((pass) => pass.filter);
  }

  analyze(text: string, out: TokenBuffer): void {
    out.clear();
    const layers = this.#filterChars(text);
    this.#runPasses(this.#documentPasses.length, layers.at(0)?.text ?? text, out);
    for (const layer of layers) mapOffsets(layer, out);
  }

  /** Char filters are left out: a query is plain text, in which `<div>` is a word to look for. */
  analyzeQuery(text: string): QueryStretch[] {
    let stretches = this.#tokenizeQuery(text);
    for (const pass of this.#queryPasses) stretches = pass.filterQuery(stretches);
    return stretches;
  }

  normalize(text: string): string {
    let normal = text;
    for (const filter of this.#steps.filters) if (filter.kind === "chars") normal = filter.chars.apply(normal);
    return normal;
  }

  /** What each char filter made of the text, the last one first. */
  #filterChars(text: string): FilteredText[] {
    const layers: FilteredText[] = [];
    for (const charFilter of this.#steps.charFilters) {
      const layer = charFilter(layers.at(0)?.text ?? text);
      if (layer) layers.unshift(layer);
    }
    return layers;
  }

  /** Fills `out` by way of the tokenizer and the first `count` passes. */
  #runPasses(count: number, text: string, out: TokenBuffer): void {
    if (count === 0) {
      this.#steps.tokenizer.tokenize(text, this.#chars, out);
      return;
    }
    withScratch((input) => {
      this.#runPasses(count - 1, text, input);
      this.#documentPasses[count - 1].filter?.(input, out, text);
    });
  }

  #tokenizeQuery(text: string): QueryStretch[] {
    const { tokenizer } = this.#steps;
    const word = tokenizer.keepsPlainWords ? plainWord(text, this.#chars.lowers) : undefined;
    if (word !== undefined) return [wordStretch(word, 0, text.length)];
    if (tokenizer.tokenizeQuery) return tokenizer.tokenizeQuery(text, this.#chars);
    return withScratch((tokens) => {
      tokenizer.tokenize(text, this.#chars, tokens);
      return stretchesOf(tokens);
    });
  }
}
