import type { Column, Field, InvertedField, LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import { type RankedDocument, type SortValue, shownValue, type TopDocsCollector } from "./collector.ts";
import type { EarlierPages } from "./earlier-pages.ts";
import { BY_SCORE, compareRanks, SegmentOrder, type SortSpec } from "./order.ts";

/** Candidates pile up to this many beyond twice the page before they are sorted and cut. */
const SPARE_CANDIDATES = 16;

/** The matches with one value, and the best of them so far. */
class OpenGroup {
  /** A keyword is its ordinal in the current segment, or in the first one that had groups. Otherwise it is text. */
  value: SortValue;
  size = 0;
  wasShown = false;
  /** The place of the best match's segment among those entered. */
  segment: number;
  /** -1 while no match may stand for the group. */
  doc = -1;
  score = -1;
  /** A match that arrived after the first page never displaces an older one, by which later pages know the group. */
  isNew = false;
  /** Unused in the order by score. */
  values: readonly SortValue[] | undefined;

  constructor(value: SortValue, segment: number) {
    this.value = value;
    this.segment = segment;
  }
}

/** The groups of one segment, by the numbers in its column. */
class SegmentGroups {
  readonly groups: OpenGroup[] = [];
  readonly #keywords: InvertedField | undefined;
  readonly #segment: number;
  readonly #column: Column | undefined;
  /** By ordinal: 1 more than the place in `groups`. */
  readonly #slots: Int32Array | undefined;
  readonly #byNumber = new Map<number, OpenGroup>();

  constructor({ segment }: LiveSegment, index: number, field: Field) {
    this.#segment = index;
    this.#column = segment.column(field.number);
    this.#keywords = segment.field(field.number);
    this.#slots = this.#keywords && new Int32Array(this.#keywords.info.termCount);
  }

  /** A document with several values belongs to the least. */
  of(doc: number): OpenGroup {
    const value = this.#column ? this.#column.extreme(doc, false) : Number.NaN;
    if (Number.isNaN(value)) return this.#open(null);
    const slots = this.#slots;
    if (slots) {
      const ordinal = value | 0;
      if (slots[ordinal] > 0) return this.groups[slots[ordinal] - 1];
      slots[ordinal] = this.groups.length + 1;
      return this.#open(ordinal);
    }
    if (!this.#byNumber.has(value)) this.#byNumber.set(value, this.#open(value));
    return this.#byNumber.get(value) as OpenGroup;
  }

  withValue(value: string | number): OpenGroup | undefined {
    if (typeof value === "number") return this.#byNumber.get(value);
    const cursor = this.#keywords?.sharedTerms();
    return cursor?.seekExact(value) ? this.groups[(this.#slots as Int32Array)[cursor.ordinal] - 1] : undefined;
  }

  /** A keyword's text for its ordinal, and any other value as it is. */
  textOf(value: string | number): string | number {
    return this.#keywords && typeof value === "number" ? this.#keywords.termAt(value) : value;
  }

  #open(value: number | null): OpenGroup {
    const group = new OpenGroup(value, this.#segment);
    this.groups.push(group);
    return group;
  }
}

/** Keeps the best match for each value of a field. It must see every match, since any may add a group or enlarge one. */
export class GroupCollector implements TopDocsCollector {
  readonly minScore = 0;
  readonly #field: Field;
  readonly #size: number;
  readonly #specs: readonly SortSpec[] | undefined;
  readonly #earlier: EarlierPages | undefined;
  readonly #entered: LiveSegment[] = [];
  /** Of the segments that were left. */
  #groups: OpenGroup[] = [];
  /** The first segment is mostly the largest, and often the only one, so its keywords are not read unless they are shown. */
  #first: SegmentGroups | undefined;
  /** The groups that later segments have. */
  readonly #byValue = new Map<SortValue, OpenGroup>();

  // Of the current segment.
  #here: SegmentGroups | undefined;
  #order: SegmentOrder | undefined;

  /** Without `specs`, the order is by score. */
  constructor(field: Field, size: number, specs: readonly SortSpec[] | undefined, earlier: EarlierPages | undefined) {
    this.#field = field;
    this.#size = size;
    this.#specs = specs;
    this.#earlier = earlier;
  }

  enter(entry: LiveSegment): void {
    this.#leave();
    this.#here = new SegmentGroups(entry, this.#entered.push(entry) - 1, this.#field);
    this.#order = this.#specs && new SegmentOrder(this.#specs, entry.segment);
    // A hit that was shown may have been deleted or put again since, and no longer be among the matches.
    for (const doc of this.#earlier?.listed.get(entry) ?? []) this.#here.of(doc).wasShown = true;
  }

  add({ docs, scores, count }: ScoredDocs): void {
    const here = this.#here as SegmentGroups;
    const order = this.#order;
    const earlier = this.#earlier;
    for (let index = 0; index < count; index++) {
      const doc = docs[index];
      const score = scores[index];
      const group = here.of(doc);
      group.size++;
      const standing = earlier?.standingOf(doc, score) ?? "ahead";
      if (standing === "shown") group.wasShown = true;
      if (standing !== "ahead" && (standing !== "new" || (group.doc >= 0 && !group.isNew))) continue;
      if (order ? group.values && order.compare(doc, score, group.values) >= 0 : score <= group.score) continue;
      group.doc = doc;
      group.score = score;
      group.isNew = standing === "new";
      group.values = order?.valuesOf(doc, score);
    }
  }

  /** How many groups there are, and how many of them are on this page or a later one. */
  count(): { total: number; ahead: number } {
    this.#leave();
    const counts = { total: 0, ahead: 0 };
    for (const group of this.#groups) {
      if (group.size > 0) counts.total++;
      if (isAhead(group)) counts.ahead++;
    }
    return counts;
  }

  results(): RankedDocument[] {
    this.#leave();
    const limit = this.#size;
    const compare = (left: OpenGroup, right: OpenGroup): number => this.#compare(left, right);
    let best: OpenGroup[] = [];
    let worst: OpenGroup | undefined;
    for (const group of limit > 0 ? this.#groups : []) {
      if (!isAhead(group) || (worst && compare(group, worst) > 0)) continue;
      if (best.push(group) < 2 * limit + SPARE_CANDIDATES) continue;
      best = best.sort(compare).slice(0, limit);
      worst = best[limit - 1];
    }
    return best
      .sort(compare)
      .slice(0, limit)
      .map(({ value, size, segment, doc, score, values = [score] }) => ({
        entry: this.#entered[segment],
        doc,
        score,
        values,
        group: {
          value: value === null ? null : shownValue(this.#field, (this.#first as SegmentGroups).textOf(value)),
          size,
        },
      }));
  }

  #compare(left: OpenGroup, right: OpenGroup): number {
    const order =
      left.values && right.values
        ? compareRanks(this.#specs ?? BY_SCORE, left.values, right.values)
        : right.score - left.score;
    return order || left.segment - right.segment || left.doc - right.doc;
  }

  #leave(): void {
    const here = this.#here;
    this.#here = undefined;
    if (!here?.groups.length) return;
    if (this.#order) for (const group of here.groups) group.values &&= this.#order.toShared(group.values);
    if (!this.#first) {
      this.#first = here;
      this.#groups = [...here.groups];
      return;
    }
    for (const group of here.groups) {
      if (group.value !== null) {
        group.value = here.textOf(group.value);
        const known = this.#byValue.get(group.value) ?? this.#first.withValue(group.value);
        this.#byValue.set(group.value, known ?? group);
        if (known) {
          this.#join(known, group);
          continue;
        }
      }
      this.#groups.push(group);
    }
  }

  /** `part` is from a later segment. */
  #join(group: OpenGroup, part: OpenGroup): void {
    group.size += part.size;
    group.wasShown ||= part.wasShown;
    if (part.doc < 0 || (group.doc >= 0 && (group.isNew !== part.isNew || this.#compare(group, part) < 0))) return;
    group.segment = part.segment;
    group.doc = part.doc;
    group.score = part.score;
    group.isNew = part.isNew;
    group.values = part.values;
  }
}

const isAhead = ({ doc, wasShown }: OpenGroup): boolean => doc >= 0 && !wasShown;
