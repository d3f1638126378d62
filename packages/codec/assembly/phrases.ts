// AssemblyScript, compiled as one text with kernels.ts. It decodes a block and its positions where they lie, as
// src/postings describes them, so that only the starts of a phrase that survive ever leave this memory.

// src/postings/phrase-filter.ts has the addresses that it shares with these.
const BLOCK: usize = 0x20000;
const DOCS: usize = 0x21000;
/** For each document, how many of the block's positions lie up to its end. The word before them is 0. */
const ENDS: usize = 0x22010;
/** For each word of a block of bits, how many documents lie before it. */
const RANKS: usize = 0x23000;
const RUN: usize = 0x24000;
/** By ordinal, the running sums of the run, in those groups that are unpacked. Only differences mean anything. */
const SUMS: usize = 0x64010;
const MOST_POSITIONS: u32 = 0x10000;
const START_DOCS: usize = 0xa5000;
const START_POSITIONS: usize = 0xf0000;
/** For each start that was just kept, the index of its document in the block. */
const START_INDEXES: usize = 0x13b000;

const BITS = 31;
const GROUP_SIZE = 128;

/** The ordinal and the address of the first group of the run that is neither unpacked nor passed. */
let groupFirst = 0;
let groupAt: usize = 0;
let runEnd: usize = 0;

function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

function widthAt(list: usize): i32 {
  const code = <i32>load<u8>(list) & 31;
  return code > 24 ? 32 : code;
}

function listEnd(list: usize, count: i32): usize {
  return list + 1 + <usize>((count * widthAt(list) + 7) >> 3) + (<usize>load<u8>(list) >> 5) * 2;
}

function sumList(list: usize, end: usize, count: i32, bias: i32, base: i32, values: usize): void {
  const width = widthAt(list);
  unpack(list + 1, width, count, bias, values);
  for (let patch = end - (<usize>load<u8>(list) >> 5) * 2; patch < end; patch += 2) {
    const value = values + (<usize>load<u8>(patch) & 127) * 4;
    store<i32>(value, load<i32>(value) + ((<i32>load<u8>(patch + 1)) << width));
  }
  prefixSum(values, count, base);
}

/** Decodes the block's frequencies, and its documents unless they are bits. Returns how many words those take. */
function openBlock(count: i32, previousDoc: i32, runLength: usize): i32 {
  const words = load<u8>(BLOCK) === BITS ? <i32>load<u8>(BLOCK + 1) : 0;
  const freqs = words > 0 ? BLOCK + 2 + <usize>words * 4 : listEnd(BLOCK, count);
  if (words === 0) sumList(BLOCK, freqs, count, 1, previousDoc, DOCS);
  sumList(freqs, listEnd(freqs, count), count, 1, 0, ENDS);
  groupFirst = 0;
  groupAt = RUN;
  runEnd = RUN + runLength;
  return words;
}

/** Makes the sums hold the ordinals [first, end). False if they do not fit, or the run ends too early. */
function reach(first: i32, end: i32): bool {
  if (<u32>end > MOST_POSITIONS || <u32>first >= <u32>end) return false;
  for (; groupFirst < end; groupFirst += GROUP_SIZE) {
    if (groupAt >= runEnd) return false;
    const groupEnd = min(listEnd(groupAt, GROUP_SIZE), runEnd);
    if (groupFirst + GROUP_SIZE > first) {
      sumList(groupAt, groupEnd, GROUP_SIZE, 0, intAt(SUMS, groupFirst - 1), SUMS + <usize>groupFirst * 4);
    }
    groupAt = groupEnd;
  }
  return true;
}

export function addStarts(count: i32, previousDoc: i32, runLength: usize, from: i32, to: i32, known: i32): i32 {
  const words = openBlock(count, previousDoc, runLength);
  for (let word = 0, index = 0; word < words; word++) {
    for (let bits = intAt(BLOCK + 2, word); bits !== 0 && index < count; bits &= bits - 1, index++) {
      store<i32>(DOCS + <usize>index * 4, ((previousDoc + 1) & ~31) + word * 32 + ctz(bits));
    }
  }
  let added = known;
  for (let index = 0; index < count && intAt(DOCS, index) < to; index++) {
    if (intAt(DOCS, index) < from) continue;
    const first = intAt(ENDS, index - 1);
    const end = intAt(ENDS, index);
    if (!reach(first, end)) return -1;
    const doc = i32x4.splat(intAt(DOCS, index));
    const base = i32x4.splat(intAt(SUMS, first - 1));
    for (let at = first; at < end; at += 4) {
      const slot = <usize>(added + at - first) * 4;
      v128.store(START_DOCS + slot, doc);
      v128.store(START_POSITIONS + slot, i32x4.sub(v128.load(SUMS + <usize>at * 4), base));
    }
    added += end - first;
  }
  return added;
}

/** A bit for each of the eight sums from `at` on that lies in [least, least + spread]. */
function within(at: i32, least: i32, spread: v128): i32 {
  const address = SUMS + <usize>at * 4;
  const low = i32x4.le_u(i32x4.sub(v128.load(address), i32x4.splat(least)), spread);
  const high = i32x4.le_u(i32x4.sub(v128.load(address, 16), i32x4.splat(least)), spread);
  return i32x4.bitmask(low) | (i32x4.bitmask(high) << 4);
}

/** The index of a document in a block of bits, or -1. */
function rankOf(bit: i32): i32 {
  const word = intAt(BLOCK + 2, (bit >> 5) & 255);
  return (word >>> bit) & 1 ? (intAt(RANKS, (bit >> 5) & 255) + popcnt(word & ~(-1 << bit))) & 127 : -1;
}

export function keepStarts(
  count: i32,
  previousDoc: i32,
  runLength: usize,
  next: i32,
  stop: i32,
  known: i32,
  distance: i32,
  slop: i32,
): i32 {
  const words = openBlock(count, previousDoc, runLength);
  for (let word = 0, rank = 0; word < words; rank += popcnt(intAt(BLOCK + 2, word++))) {
    store<i32>(RANKS + <usize>word * 4, rank);
  }
  const spread = i32x4.splat(2 * slop);
  let kept = known;
  for (let start = next, listed = 0, at = 0; start < stop; start++) {
    const doc = intAt(START_DOCS, start);
    let index = -1;
    if (words > 0) {
      index = rankOf(doc - ((previousDoc + 1) & ~31));
    } else {
      while (listed + 4 < count && intAt(DOCS, listed + 3) < doc) listed += 4;
      const equal = i32x4.bitmask(i32x4.eq(v128.load(DOCS + <usize>listed * 4), i32x4.splat(doc)));
      if (equal !== 0 && listed + ctz(equal) < count) index = listed + ctz(equal);
    }
    if (index < 0) continue;
    const first = intAt(ENDS, index - 1);
    const end = intAt(ENDS, index);
    if (<u32>first >= <u32>end || (<u32>end > <u32>groupFirst && !reach(first, end))) return -1;
    const position = intAt(START_POSITIONS, start);
    const base = intAt(SUMS, first - 1);
    const least = position + distance - slop;
    // Eight positions are compared at once, which in a short document is all of them, and no branch depends on them.
    at = max(at, first);
    while (at + 8 < end && intAt(SUMS, at + 7) - base < least) at += 8;
    store<i32>(START_DOCS + <usize>kept * 4, doc);
    store<i32>(START_POSITIONS + <usize>kept * 4, position);
    store<i32>(START_INDEXES + <usize>kept * 4, index);
    kept += <i32>(slop < 0 || (within(at, base + least, spread) & ~(-1 << min(end - at, 8))) !== 0);
  }
  return kept;
}

export function weighPairs(next: i32, stop: i32, distance: i32, slop: i32, isLeadFirst: bool): void {
  for (let start = next, startsEnd = next; start < stop; start = startsEnd) {
    const index = intAt(START_INDEXES, start);
    while (++startsEnd < stop && intAt(START_INDEXES, startsEnd) === index);
    const end = intAt(ENDS, index);
    const base = intAt(SUMS, intAt(ENDS, index - 1) - 1) + distance;
    let frequency: f32 = 0;
    for (let lead = start, other = intAt(ENDS, index - 1); lead < startsEnd && other < end; ) {
      const leadOrigin = intAt(START_POSITIONS, lead);
      const otherOrigin = intAt(SUMS, other) - base;
      let spread = 0;
      if (leadOrigin < otherOrigin || (leadOrigin === otherOrigin && isLeadFirst)) {
        while (++lead < startsEnd && intAt(START_POSITIONS, lead) <= otherOrigin);
        spread = otherOrigin - intAt(START_POSITIONS, lead - 1);
      } else {
        while (++other < end && intAt(SUMS, other) - base <= leadOrigin);
        spread = leadOrigin - (intAt(SUMS, other - 1) - base);
      }
      frequency += spread <= slop ? <f32>1 / <f32>(spread + 1) : 0;
    }
    store<f32>(START_POSITIONS + <usize>start * 4, frequency);
  }
}
