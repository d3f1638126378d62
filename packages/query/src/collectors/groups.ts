import type { Column, Field, LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import { type RankedDocument, type SortValue, shownValue, type TopDocsCollector } from "./collector.ts";
import type { EarlierPages } from "./earlier-pages.ts";
import { BY_SCORE, compareRanks, SegmentOrder, type SortSpec } from "./order.ts";

/** Candidates pile up to this many beyond twice the page before they are sorted and cut. */
const SPARE_CANDIDATES = 16;

/** The matches with one value, and the best of them so far. */
class OpenGroup {
  /** A keyword is its ordinal until its segment is left. */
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

/** Keeps the best match for each value of a field. It must see every match, since any may add a group or enlarge one. */
export class GroupCollector implements TopDocsCollector {
  readonly minScore = 0;
  readonly #field: Field;
  readonly #size: number;
  readonly #specs: readonly SortSpec[] | undefined;
  readonly #earlier: EarlierPages | undefined;
  readonly #entered: LiveSegment[] = [];
  /** Of the segments that were left. */
  readonly #groups: OpenGroup[] = [];
  readonly #byValue = new Map<SortValue, OpenGroup>();

  // Of the current segment.
  #column: Column | undefined;
  #order: SegmentOrder | undefined;
  #groupsHere: OpenGroup[] = [];
  readonly #byValueHere = new Map<number, OpenGroup>();

  /** Without `specs`, the order is by score. */
  constructor(field: Field, size: number, specs: readonly SortSpec[] | undefined, earlier: EarlierPages | undefined) {
    this.#field = field;
    this.#size = size;
    this.#specs = specs;
    this.#earlier = earlier;
  }

  enter(entry: LiveSegment): void {
    this.#leave();
    this.#entered.push(entry);
    this.#column = entry.segment.column(this.#field.number);
    this.#order = this.#specs && new SegmentOrder(this.#specs, entry.segment);
    // A hit that was shown may have been deleted or put again since, and no longer be among the matches.
    for (const doc of this.#earlier?.listed.get(entry) ?? []) this.#groupOf(doc).wasShown = true;
  }

  add({ docs, scores, count }: ScoredDocs): void {
    const order = this.#order;
    const earlier = this.#earlier;
    for (let index = 0; index < count; index++) {
      const doc = docs[index];
      const score = scores[index];
      const group = this.#groupOf(doc);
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
        group: { value: value === null ? null : shownValue(this.#field, value), size },
      }));
  }

  /** A document with several values belongs to the least. */
  #groupOf(doc: number): OpenGroup {
    const value = this.#column ? this.#column.extreme(doc, false) : Number.NaN;
    const known = this.#byValueHere.get(value);
    if (known) return known;
    const group = new OpenGroup(Number.isNaN(value) ? null : value, this.#entered.length - 1);
    this.#groupsHere.push(group);
    if (group.value !== null) this.#byValueHere.set(value, group);
    return group;
  }

  #compare(left: OpenGroup, right: OpenGroup): number {
    const order =
      left.values && right.values
        ? compareRanks(this.#specs ?? BY_SCORE, left.values, right.values)
        : right.score - left.score;
    return order || left.segment - right.segment || left.doc - right.doc;
  }

  #leave(): void {
    const keywords = this.#entered.at(-1)?.segment.field(this.#field.number);
    for (const group of this.#groupsHere) {
      if (keywords && group.value !== null) group.value = keywords.termAt(group.value as number);
      group.values &&= this.#order?.toShared(group.values);
      const known = this.#byValue.get(group.value);
      if (known) {
        this.#join(known, group);
        continue;
      }
      this.#groups.push(group);
      if (group.value !== null) this.#byValue.set(group.value, group);
    }
    this.#groupsHere = [];
    this.#byValueHere.clear();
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
