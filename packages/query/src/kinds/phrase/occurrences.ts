import { type PositionList, withRoom } from "@limn/index";

const STRIDE = 8;
const starts = { positions: new Int32Array(0) as Int32Array, count: 0 };

/**
 * Where an exact phrase starts in one document. `offsets` has each slot's place in the phrase. The first slot's
 * positions are narrowed by each of the others, which are not read once none is left, so the rarest should come first.
 * The result is reused by the next call.
 */
export function phraseStarts(
  slots: readonly { positions(): PositionList }[],
  offsets: readonly number[],
): PositionList {
  const lead = slots[0].positions();
  const candidates = withRoom(starts.positions, lead.count);
  let remaining = 0;
  for (let index = 0, previous = -1; index < lead.count; index++) {
    if (lead.positions[index] !== previous) candidates[remaining++] = lead.positions[index] - offsets[0];
    previous = lead.positions[index];
  }
  for (let slot = 1; slot < slots.length && remaining > 0; slot++) {
    const { positions, count } = slots[slot].positions();
    const offset = offsets[slot];
    let kept = 0;
    for (let index = 0, at = 0; index < remaining; index++) {
      const wanted = candidates[index] + offset;
      while (at + STRIDE < count && positions[at + STRIDE] < wanted) at += STRIDE;
      while (at < count && positions[at] < wanted) at++;
      if (at === count) break;
      candidates[kept] = candidates[index];
      kept += +(positions[at] === wanted);
    }
    remaining = kept;
  }
  starts.positions = candidates;
  starts.count = remaining;
  return starts;
}

/** Hears of one match: for each slot, an index into that slot's list. The array is reused. */
export type PhraseVisitor = (occurrences: Int32Array) => void;

const NONE = -1;
const LEAST = -(2 ** 31);

/**
 * Finds the matches of a phrase whose words may have moved, and weighs them as Lucene does.
 *
 * Each slot has a cursor on one occurrence, which implies an *origin*: where the phrase would begin if that word had
 * not moved. The distance of a match is the spread of the origins. The sweep moves the slot with the least origin
 * until it overtakes another, and counts the tightest spread seen on the way. So not every combination within the slop
 * is a match of its own, and the work is linear in the occurrences.
 */
export class SloppyPhrase {
  readonly #slotPositions: Int32Array;
  readonly #slop: number;
  /** For each slot, those that may not stand on the same position of the document. */
  readonly #rivals: readonly (readonly number[])[];
  readonly #cursors: Int32Array;
  readonly #origins: Int32Array;
  /** The cursors as they stood at the tightest spread. */
  readonly #tightest: Int32Array;
  #greatestOrigin = 0;

  /**
   * @param slotPositions Never falling.
   * @param endsInPrefix The last slot holds words before stemming, which cannot be compared with the other slots'
   * terms. It then shares its position with none of them.
   */
  constructor(
    slotPositions: readonly number[],
    slotTerms: readonly (readonly string[])[],
    slop: number,
    endsInPrefix: boolean = false,
  ) {
    this.#slotPositions = Int32Array.from(slotPositions);
    this.#slop = slop;
    this.#rivals = rivalsOf(slotPositions, slotTerms, endsInPrefix);
    this.#cursors = new Int32Array(slotPositions.length);
    this.#origins = new Int32Array(slotPositions.length);
    this.#tightest = new Int32Array(slotPositions.length);
  }

  get hasRivals(): boolean {
    return this.#rivals.some((rivals) => rivals.length > 0);
  }

  /**
   * The most that each occurrence of any one slot can add to the frequency. Two slots take turns, so an occurrence has
   * at most two matches, of which only one can be exact. With more, the matches that end while a slot stands on an
   * occurrence each start with another slot or at another distance from it.
   */
  get mostPerOccurrence(): number {
    if (this.hasRivals) return Number.POSITIVE_INFINITY;
    const others = this.#origins.length - 1;
    return others === 1 ? 1.5 : 1 + others * (0.5 + Math.log(1 + this.#slop));
  }

  /** The float32 sum of 1 / (1 + distance) over the matches, given one list for each slot; 0 if there is none. */
  frequency(lists: readonly PositionList[], visit?: PhraseVisitor): number {
    if (!this.#start(lists)) return 0;
    const origins = this.#origins;
    let frequency = 0;
    let more = true;
    while (more) {
      let last = 0;
      for (let slot = 1; slot < origins.length; slot++) if (origins[slot] < origins[last]) last = slot;
      const limit = this.#leastOriginWithout(last);

      if (!visit && this.#rivals[last].length === 0) this.#skipTo(last, limit, lists[last]);

      let distance = this.#slop + 1;
      do {
        const spread = this.#greatestOrigin - origins[last];
        if (spread < distance) {
          distance = spread;
          if (visit) this.#tightest.set(this.#cursors);
        }
        more = this.#advance(last, lists);
      } while (more && origins[last] <= limit);

      if (distance <= this.#slop) {
        frequency = Math.fround(frequency + Math.fround(1 / (1 + distance)));
        visit?.(this.#tightest);
      }
    }
    return frequency;
  }

  /** Puts each slot on its first occurrence that no earlier rival has taken. */
  #start(lists: readonly PositionList[]): boolean {
    for (let slot = 0; slot < this.#cursors.length; slot++) this.#cursors[slot] = -1;
    this.#greatestOrigin = LEAST;
    for (let slot = 0; slot < this.#cursors.length; slot++) if (!this.#advance(slot, lists)) return false;
    return this.#cursors.length > 0;
  }

  /** A slot without rivals is tightest at its last occurrence up to the limit, so those before need no look. */
  #skipTo(slot: number, limit: number, { positions, count }: PositionList): void {
    const offset = this.#slotPositions[slot];
    let cursor = this.#cursors[slot];
    while (cursor + 1 < count && positions[cursor + 1] - offset <= limit) cursor++;
    this.#cursors[slot] = cursor;
    this.#origins[slot] = positions[cursor] - offset;
  }

  #leastOriginWithout(excluded: number): number {
    const origins = this.#origins;
    // With no other slot to overtake, every occurrence is a match of its own.
    let least = origins.length === 1 ? LEAST : this.#greatestOrigin;
    for (let slot = 0; slot < origins.length; slot++) {
      if (slot !== excluded && origins[slot] < least) least = origins[slot];
    }
    return least;
  }

  /** Moves a slot on; where two rivals then meet, the later one gives way. False when a list runs out. */
  #advance(first: number, lists: readonly PositionList[]): boolean {
    let slot = first;
    for (;;) {
      const cursor = ++this.#cursors[slot];
      if (cursor >= lists[slot].count) return false;
      const position = lists[slot].positions[cursor];
      const origin = position - this.#slotPositions[slot];
      this.#origins[slot] = origin;
      if (origin > this.#greatestOrigin) this.#greatestOrigin = origin;

      const rival = this.#rivalAt(slot, position);
      if (rival === NONE) return true;
      if (rival > slot) slot = rival;
    }
  }

  #rivalAt(slot: number, position: number): number {
    const rivals = this.#rivals[slot];
    for (let index = 0; index < rivals.length; index++) {
      const rival = rivals[index];
      if (this.#cursors[rival] >= 0 && this.#origins[rival] + this.#slotPositions[rival] === position) return rival;
    }
    return NONE;
  }
}

/**
 * Two slots are rivals if they could claim the same word: they share a term, directly or through other slots. Slots
 * that the phrase itself puts at one position are not rivals.
 */
function rivalsOf(
  slotPositions: readonly number[],
  slotTerms: readonly (readonly string[])[],
  endsInPrefix: boolean,
): number[][] {
  const slots = slotPositions.map((_, slot) => slot);
  const prefixSlot = endsInPrefix ? slots.length - 1 : NONE;
  let families = slots;
  const slotOfTerm = new Map<string, number>();
  for (const slot of slots) {
    if (slot === prefixSlot) continue;
    for (const term of slotTerms[slot]) {
      const [mine, theirs] = [families[slot], families[slotOfTerm.get(term) ?? slot]];
      if (mine !== theirs) families = families.map((family) => (family === mine ? theirs : family));
      slotOfTerm.set(term, slot);
    }
  }
  const linked = (a: number, b: number): boolean => families[a] === families[b] || a === prefixSlot || b === prefixSlot;
  return slots.map((slot) =>
    slots.filter((other) => slotPositions[other] !== slotPositions[slot] && linked(slot, other)),
  );
}
