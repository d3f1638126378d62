import { codePointsOf } from "./automaton.ts";

/**
 * Case and accent folding, to be applied to the literal characters of a pattern only. On the whole of it, folding
 * would turn `\D` into `\d`, and a full-width asterisk into an operator.
 */
type Normalize = (text: string) => string;

export function escapeWildcard(text: string): string {
  return text.replace(/[*?\\]/g, "\\$&");
}

export function normalizeWildcard(pattern: string, normalize: Normalize): string {
  return pattern.replace(/(?:\\.?|[^*?\\])+/gs, (run) => escapeWildcard(normalize(run.replace(/\\(.)/gs, "$1"))));
}

/** Precondition: the pattern is valid. */
export function normalizeRegexp(pattern: string, normalize: Normalize): string {
  const parts = /\\[A-Za-z]|<.*?>|\{.*?\}|[.@#()|&~?*+]|(\[\^?)((?:\\.|.)(?:\\.|[^\]])*)\]|"(.*?)"|\\?(.)/gsu;
  return pattern.replace(parts, (written, opening?: string, members?: string, quoted?: string, character?: string) => {
    if (members !== undefined) return `${opening}${normalizeClass(members, normalize)}]`;
    const literal = quoted ?? character;
    if (literal === undefined) return written;
    const normal = normalize(literal);
    if (normal === literal) return written;
    return codePointsOf(normal).length === 1 ? escapeRegexp(normal) : `(${escapeRegexp(normal)})`;
  });
}

/** A class keeps its members, and gains the normal form of each that has one of the same size. */
function normalizeClass(members: string, normalize: Normalize): string {
  const ranges: string[] = [];
  let changed = false;
  for (const [written, first, last = first] of members.matchAll(/\\[A-Za-z]|\\?(.)(?:-\\?(.))?/gsu)) {
    ranges.push(first === undefined ? written : writeRange(first, last));
    if (first === undefined) continue;
    const [low, high] = [normalize(first), normalize(last)];
    const range = writeRange(low, high);
    if (range === ranges.at(-1) || width(low, high) !== width(first, last)) continue;
    ranges.push(range);
    changed = true;
  }
  return changed ? [...new Set(ranges)].join("") : members;
}

function width(first: string, last: string): number {
  const [low, high] = [codePointsOf(first), codePointsOf(last)];
  return low.length === 1 && high.length === 1 ? high[0] - low[0] : Number.NaN;
}

function writeRange(first: string, last: string): string {
  return first === last ? escapeRegexp(first) : `${escapeRegexp(first)}-${escapeRegexp(last)}`;
}

function escapeRegexp(text: string): string {
  return text.replace(/[-.@#()|&~?*+<>{}[\]"^\\]/g, "\\$&");
}
