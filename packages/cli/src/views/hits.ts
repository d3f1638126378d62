import { type Snippet, type SnippetOptions, terminalText } from "@limn/highlight";
import {
  type FacetBucket,
  type FacetStats,
  type FindResult,
  fieldValue,
  type Hit,
  type SchemaDefinition,
  type SearchOptions,
  type SearchResult,
} from "@limn/limn";
import type { Style } from "../terminal/terminal.ts";
import { counted, grouped, inline, shorten, table, toJson } from "../terminal/text.ts";
import { fieldType } from "./schema.ts";

const PREVIEW_LENGTH = 100;

export interface HitView {
  style: Style;
  schema: SchemaDefinition;
  options: SearchOptions;
}

function valueText(value: unknown, length: number): string {
  const items = Array.isArray(value) ? value : [value];
  const text = items
    .filter((item) => item !== null)
    .map((item) => (typeof item === "string" ? item : toJson(item)))
    .join(", ");
  return inline(
    shorten(
      text
        .slice(0, 10 * length)
        .replace(/\s+/g, " ")
        .trim(),
      length,
    ),
  );
}

/** What a hit shows besides its snippets: its title, what it is sorted by, and an opening if no prose matched. */
function shownFields({ doc, highlights }: Hit, { schema, options }: HitView): string[] {
  if (options.select) return [...options.select];
  const texts = Object.keys(schema).filter(
    (name) => fieldType(schema, name) === "text" && fieldValue(doc, name) !== undefined,
  );
  const title = texts.find((name) => /^(title|name|subject|headline)$/i.test(name));
  const others = texts.filter((name) => name !== title);
  const lengthOf = (name: string): number => String(fieldValue(doc, name)).length;
  const longest = others.toSorted((a, b) => lengthOf(b) - lengthOf(a))[0];
  const preview = others.some((name) => Object.hasOwn(highlights, name)) ? undefined : longest;
  const sortKeys = [options.sort ?? []]
    .flat()
    .map((key) => (typeof key === "string" ? key.replace(/^-/, "") : key.field));
  const shown = [title, preview, ...sortKeys].filter((name) => name !== undefined);
  return texts.length > 0 ? shown : Object.keys(doc).slice(0, 8);
}

function hitLines(hit: Hit, rank: number, view: HitView): string[] {
  const { style, options } = view;
  const { doc, highlights } = hit;
  const isSafe = typeof options.highlight === "object" && areSafe(options.highlight);
  const names = new Set([...shownFields(hit, view), ...Object.keys(highlights)]);
  // A file's first heading is often its title, which is shown already.
  if (
    Array.isArray(doc.headings) &&
    highlights.headings?.every(({ item }) => (doc.headings as unknown[])[item] === doc.title)
  ) {
    if (Object.hasOwn(highlights, "title")) names.delete("headings");
  }
  const rows = [...names].flatMap((name) => {
    const label = `   ${style.dim(inline(name))}`;
    if (Object.hasOwn(highlights, name)) {
      return highlights[name].map((snippet, at) => {
        const field = snippet.alternateField ?? name;
        const page = doc.type === "pdf" && field === "body" ? style.dim(`p. ${snippet.item + 1}  `) : "";
        return [at === 0 ? label : "", page + snippetLine(snippet, fieldValue(doc, field), isSafe)];
      });
    }
    const value = fieldValue(doc, name) ?? null;
    if (name === "id" || value === null) return [];
    return [[label, valueText(value, options.select ? Number.POSITIVE_INFINITY : PREVIEW_LENGTH)]];
  });
  const score = Number(hit.score.toPrecision(3));
  const { value = null, size = 1 } = hit.group ?? {};
  const among = size === 1 ? "the only hit" : `best of ${grouped(size)}`;
  const group = value === null ? "" : `  ${among} with ${inline(`${options.groupBy} ${value}`)}`;
  return [`${rank}. ${style.bold(inline(hit.id))}  ${style.dim(`(${score})${group}`)}`, ...table(rows), ""];
}

function facetLines(
  name: string,
  buckets: readonly FacetBucket[],
  stats: FacetStats | undefined,
  style: Style,
): string[] {
  const rows = buckets.map(({ value, count }) => [`   ${grouped(count)}`, inline(String(value))]);
  const span = stats ? `  ${style.dim(`${stats.min} to ${stats.max}`)}` : "";
  return [style.bold(inline(name)) + span, ...table(rows, "r"), ""];
}

function footer(
  { hits, total, totalIsExact, totalMatches, next }: SearchResult,
  { after, offset = 0 }: SearchOptions,
): string {
  if (total === 0) return "No hits.";
  const found =
    totalMatches === undefined ? counted(total, "hit") : `${counted(total, "group")} (${counted(totalMatches, "hit")})`;
  const all = totalIsExact ? found : `at least ${found}`;
  if (hits.length === total) return `${all}.`;
  if (after !== undefined) return `${hits.length} of ${all}.${next ? ` For more: --after ${next}` : ""}`;
  if (hits.length === 0) return `None shown of ${all}.`;
  const end = offset + hits.length;
  const more = end < total || !totalIsExact ? ` For more: --offset ${end}` : "";
  return `${offset + 1} to ${end} of ${all}.${more}`;
}

export function resultLines(result: FindResult, view: HitView): string[] {
  const stats = new Map(Object.entries(result.facetStats ?? {}));
  const first = (view.options.offset ?? 0) + 1;
  return [
    ...(result.corrected === undefined ? [] : [`Showing hits for ${view.style.bold(inline(result.corrected))}`, ""]),
    ...result.hits.flatMap((hit, at) => hitLines(hit, first + at, view)),
    ...Object.entries(result.facets).flatMap(([name, buckets]) =>
      facetLines(name, buckets, stats.get(name), view.style),
    ),
    view.style.dim(footer(result, view.options)),
  ];
}

/** A snippet on one line. `value` is the field's stored value, if at hand: it shows whether the text goes on. */
export function snippetLine(snippet: Snippet, value: unknown, isSafe: boolean): string {
  const whole = Array.isArray(value) ? value[snippet.item] : value;
  const isText = typeof whole === "string";
  const before = (isText ? /\S/.test(whole.slice(0, snippet.start)) : snippet.start > 0) ? "…" : "";
  const after = isText && /\S/.test(whole.slice(snippet.end)) ? "…" : "";
  const marked = isSafe ? snippet.marked : terminalText(snippet.marked);
  return before + marked.replace(/\s+/g, " ").trim() + after;
}

/** Whether every field's snippets come with the document's control characters made harmless. */
export function areSafe({ format, perField = {} }: SnippetOptions): boolean {
  return format === "ansi" && Object.values(perField).every((field) => (field.format ?? format) === "ansi");
}
