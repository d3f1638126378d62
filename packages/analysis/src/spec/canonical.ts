import { BUILT_IN } from "./built-in.ts";
import { CHAR_FILTER_OPTIONS, FILTER_OPTIONS, type Options, TOKENIZER_OPTIONS } from "./options.ts";
import { planOf } from "./plan.ts";
import type { AnalyzerSpec, PipelineSpec } from "./types.ts";

/** A step less the options that have their default value; only its name if that leaves none. */
function shorten(step: { readonly type: string }, table: Readonly<Record<string, Options>>): unknown {
  const options = table[step.type];
  const entries = Object.entries(step).filter(([name, value]) => name === "type" || value !== options[name].fallback);
  return entries.length === 1 ? step.type : Object.fromEntries(entries);
}

/**
 * The shortest way to write an analyzer, so that two ways of writing the same one give the same JSON. Steps are
 * checked; a name is returned as it is, since it may be registered later.
 */
export function canonicalAnalyzerSpec(spec: AnalyzerSpec): AnalyzerSpec {
  if (typeof spec === "string") return spec;
  const { charFilters, tokenizer, filters } = planOf(spec);
  const canonical = {
    ...(charFilters.length > 0 && { charFilters: charFilters.map((step) => shorten(step, CHAR_FILTER_OPTIONS)) }),
    tokenizer: shorten(tokenizer, TOKENIZER_OPTIONS),
    ...(filters.length > 0 && { filters: filters.map((step) => shorten(step, FILTER_OPTIONS)) }),
  } as PipelineSpec;
  const json = JSON.stringify(canonical);
  return Object.entries(BUILT_IN).find(([, builtIn]) => JSON.stringify(builtIn) === json)?.[0] ?? canonical;
}
