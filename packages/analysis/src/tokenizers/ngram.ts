import type { QueryStretch } from "../analyzer.ts";
import { stretchesOf } from "../stretches.ts";
import type { TokenBuffer } from "../token-buffer.ts";
import { withScratch } from "../token-buffer.ts";
import { type CharMap, UNCHANGED } from "../unicode/char-map.ts";
import { nextCodePoint } from "../unicode/fold.ts";
import { standardTokenizer } from "./standard.ts";
import type { Tokenizer } from "./tokenizer.ts";
import { addSlice } from "./tokenizer.ts";

/** Sizes in characters. */
export interface GramSizes {
  readonly min: number;
  readonly max: number;
}

const MAX_CHARACTER_UNITS = 4;

type GramWriter = (text: string, chars: CharMap, out: TokenBuffer, sizes: GramSizes) => void;

/** An accent that is written apart counts with its letter, so that "é" gives the same grams in both its forms. */
function nextCharacter(text: string, index: number): number {
  let next = nextCodePoint(text, index);
  while (next - index < MAX_CHARACTER_UNITS && isAccent(text.charCodeAt(next))) next++;
  return next;
}

function isAccent(unit: number): boolean {
  return unit >= 0x300 && unit <= 0x36f;
}

function countCharacters(text: string, atMost: number): number {
  let count = 0;
  for (let index = 0; index < text.length && count < atMost; index = nextCharacter(text, index)) count++;
  return count;
}

const writeNgrams: GramWriter = (text, chars, out, { min, max }) => {
  for (let start = 0, position = 0; start < text.length; start = nextCharacter(text, start), position++) {
    for (let size = 1, end = start; size <= max && end < text.length; size++) {
      end = nextCharacter(text, end);
      if (size >= min) addSlice(out, chars, text, position, start, end);
    }
  }
};

const writeEdgeNgrams: GramWriter = (text, chars, out, { min, max }) => {
  withScratch((words) => {
    standardTokenizer.tokenize(text, UNCHANGED, words);
    for (let word = 0; word < words.count; word++) {
      const start = words.starts[word];
      const wordEnd = words.ends[word];
      for (let size = 1, end = start; size <= max && end < wordEnd; size++) {
        end = nextCharacter(text, end);
        if (size >= min || end === wordEnd) addSlice(out, chars, text, words.positions[word], start, end);
      }
    }
  });
};

/** A query needs only its longest grams, since they imply the shorter ones. */
function gramTokenizer(write: GramWriter, sizes: GramSizes, querySize: (text: string) => number): Tokenizer {
  return {
    keepsPlainWords: false,
    tokenize: (text, chars, out): void => write(text, chars, out, sizes),
    tokenizeQuery: (text, chars): QueryStretch[] =>
      withScratch((grams) => {
        const size = querySize(text);
        write(text, chars, grams, { min: size, max: size });
        return stretchesOf(grams);
      }),
  };
}

/** Every run of `min` to `max` characters. Grams with one start share a position, so a phrase of them is a substring. */
export function ngramTokenizer(sizes: GramSizes): Tokenizer {
  return gramTokenizer(writeNgrams, sizes, (text) => Math.max(sizes.min, countCharacters(text, sizes.max)));
}

/** The first `min` to `max` characters of each word, at the word's position. A shorter word is kept whole. */
export function edgeNgramTokenizer(sizes: GramSizes): Tokenizer {
  return gramTokenizer(writeEdgeNgrams, sizes, () => sizes.max);
}
