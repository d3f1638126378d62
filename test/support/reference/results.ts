import type { FacetBucket, FacetStats, Group } from "@limn/query";
import type { Boost, FacetOptions, SortKey, WhereCondition } from "../../../packages/limn/src/types/search.ts";
import { type AnalysedDocument, type Field, numberOf } from "./documents.ts";
import { compareValues } from "./patterns.ts";

export interface Scored {
  document: AnalysedDocument;
  score: number;
}

function spelledOut(key: SortKey): { field: string; descending: boolean; locale?: string } {
  if (typeof key === "string") return { field: key.replace(/^-/, ""), descending: key[0] === "-" || key === "_score" };
  return { ...key, descending: key.order ? key.order === "desc" : key.field === "_score" };
}

/** Takes hits in the order of their documents, and keeps that order among equals. */
export function sorted<Hit extends Scored>(hits: readonly Hit[], sort: SortKey | readonly SortKey[] = "_score"): Hit[] {
  return [sort]
    .flat()
    .map(spelledOut)
    .reduceRight(
      (ordered, { field, descending, locale }) => {
        const compare = (a: string | number, b: string | number) =>
          (locale ? String(a).localeCompare(String(b), locale) : 0) || compareValues(a, b);
        const keyed = ordered.map((hit) => {
          const values = field === "_score" ? [hit.score] : hit.document.values(field).toSorted(compare);
          return { hit, value: values.at(descending ? -1 : 0) };
        });
        keyed.sort(({ value: a }, { value: b }) => {
          if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
          return descending ? compare(b, a) : compare(a, b);
        });
        return keyed.map(({ hit }) => hit);
      },
      [...hits],
    );
}

/** A document counts once in each bucket that any of its values falls in. */
export function facetOf(
  documents: readonly AnalysedDocument[],
  name: string,
  { field = name, interval, limit = interval ? Infinity : 10, ranges }: FacetOptions,
  fields: ReadonlyMap<string, Field>,
  timeZone?: string,
): FacetBucket[] {
  if (ranges) {
    return ranges.map(({ label, from, to }) => {
      const inside = (value: string | number) =>
        (from === undefined || Number(value) >= numberOf(from)) && (to === undefined || Number(value) < numberOf(to));
      const count = documents.filter((document) => document.values(field).some(inside)).length;
      return { value: label ?? `${from ?? ""}..${to ?? ""}`, count };
    });
  }
  const counts = new Map<string | number, number>();
  for (const document of documents) {
    const values = document
      .values(field)
      .map((value) => (interval ? dayOf(value, timeZone).slice(0, LENGTHS[interval]) : value));
    for (const value of new Set(values)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const commonest = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || compareValues(a, b)).slice(0, limit);
  if (interval) return commonest.sort(([a], [b]) => compareValues(a, b)).map(([value, count]) => ({ value, count }));
  return commonest.map(([value, count]) => ({ value: shown(value, fields.get(field)?.type), count }));
}

function shown(value: string | number, type: string | undefined) {
  if (type === "date") return new Date(value).toISOString();
  return type === "boolean" ? value === 1 : value;
}

const LENGTHS = { year: 4, month: 7, day: 10 };
const days = new Map<string, string>();

/** What a calendar on the wall shows, as in 2024-03-10. */
export function dayOf(instant: string | number, timeZone = "UTC"): string {
  const key = `${timeZone} ${instant}`;
  if (!days.has(key)) days.set(key, new Date(instant).toLocaleDateString("sv-SE", { timeZone }));
  return days.get(key) as string;
}

export function statsOf(documents: readonly AnalysedDocument[], field: string, type: string): FacetStats | undefined {
  const values = documents.flatMap((document) => document.values(field)).sort(compareValues);
  if (values.length === 0 || (type !== "number" && type !== "date")) return undefined;
  return { min: shown(values[0], type), max: shown(values[values.length - 1], type) } as FacetStats;
}

/** Text for a date must be a day, a month or a year, and is compared with the calendar's text. */
export function satisfies(
  values: readonly (string | number)[],
  condition: WhereCondition,
  timeZone: string | undefined,
): boolean {
  if (Array.isArray(condition)) return condition.some((item) => satisfies(values, item, timeZone));
  if (condition === null) return values.length === 0;
  const order = (value: string | number, bound: unknown) => {
    if (typeof bound !== "string") return compareValues(value, Number(bound));
    return compareValues(typeof value === "string" ? value : dayOf(value, timeZone).slice(0, bound.length), bound);
  };
  if (typeof condition !== "object" || condition instanceof Date)
    return values.some((value) => order(value, condition) === 0);
  const { not, ...bounds } = condition as Record<string, WhereCondition>;
  if (not !== undefined && satisfies(values, not, timeZone)) return false;
  const allowed: Record<string, number[]> = { gt: [1], gte: [0, 1], lt: [-1], lte: [-1, 0] };
  const isInside = (value: string | number) =>
    Object.entries(bounds).every(([key, bound]) => allowed[key].includes(Math.sign(order(value, bound))));
  return Object.keys(bounds).length === 0 || values.some(isInside);
}

/** The first hit for each least value, and every hit that has none. */
export function grouped<Hit extends Scored>(
  ranking: readonly Hit[],
  field: string,
  type: string,
): (Hit & { group: Group })[] {
  const groups = new Map<unknown, Hit & { group: Group }>();
  for (const hit of ranking) {
    const value = hit.document.values(field).toSorted(compareValues).at(0);
    const head = groups.get(value ?? hit) ?? {
      ...hit,
      group: { value: value === undefined ? null : shown(value, type), size: 0 },
    };
    head.group.size++;
    groups.set(value ?? hit, head);
  }
  return [...groups.values()];
}

/** What a score is multiplied by. `all` includes the deleted documents that are still in a segment. */
export function boostFactor(
  all: readonly AnalysedDocument[],
  boosts: readonly Boost[],
): (document: AnalysedDocument) => number {
  const greatest = (document: AnalysedDocument, field: string) => Math.max(...(document.values(field) as number[]));
  const tops = boosts.map(({ field }) => Math.max(...all.map((document) => greatest(document, field))));
  return (document) =>
    boosts.reduce((factor, { field, weight = 0.2, halfLife, now }, index) => {
      const value = greatest(document, field);
      if (halfLife) return factor + weight * Math.min(1, 0.5 ** ((Number(now) - value) / Number(halfLife)));
      return value > 0 ? factor + (weight * Math.log(1 + value)) / Math.log(1 + tops[index]) : factor;
    }, 1);
}
