import { describeValue, LimnError } from "@limn/base";
import { isObject } from "../is-object.ts";
import { CHAR_FILTER_OPTIONS, FILTER_OPTIONS, type Options, TOKENIZER_OPTIONS } from "./options.ts";
import type { FilterStep, TokenizerStep } from "./types.ts";

/** A pipeline that has been checked, with every option filled in. */
export interface Plan {
  readonly charFilters: readonly { readonly type: "html" }[];
  readonly tokenizer: Required<TokenizerStep>;
  readonly filters: readonly Required<FilterStep>[];
}

/** Far more than any analyzer needs. */
const MAX_STEPS = 64;

export function invalidSpec(message: string): LimnError {
  return new LimnError("INVALID_SCHEMA", message);
}

function refuseUnknownKeys(given: object, known: readonly string[], owner: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw invalidSpec(`${owner} has no option ${describeValue(unknown)}. It takes: ${known.join(", ")}.`);
}

function readStep<Step>(spec: unknown, kind: string, table: Readonly<Record<string, Options>>): Step {
  const given = isObject(spec) ? spec : { type: spec };
  const { type } = given;
  if (typeof type !== "string" || !Object.hasOwn(table, type)) {
    const problem =
      type === undefined ? `A ${kind} is missing, or has no type` : `${describeValue(type)} is not a ${kind}`;
    throw invalidSpec(`${problem}. Give a name or { type, ...options }, from: ${Object.keys(table).join(", ")}.`);
  }
  const options = table[type];
  refuseUnknownKeys(given, ["type", ...Object.keys(options)], `The ${kind} "${type}"`);
  const step: Record<string, unknown> = { type };
  for (const name of Object.keys(options)) {
    step[name] = given[name] === undefined ? options[name].fallback : options[name].read(given[name]);
    if (step[name] !== undefined) continue;
    const found = Array.isArray(given[name]) ? "" : `, not ${describeValue(given[name])}`;
    throw invalidSpec(`The option "${name}" of the ${kind} "${type}" must be ${options[name].expected}${found}.`);
  }
  return step as Step;
}

function readSteps<Step>(specs: unknown, kind: string, table: Readonly<Record<string, Options>>): Step[] {
  if (specs === undefined) return [];
  if (!Array.isArray(specs)) throw invalidSpec(`An analyzer's ${kind}s must be an array, not ${describeValue(specs)}.`);
  if (specs.length > MAX_STEPS)
    throw invalidSpec(`An analyzer takes at most ${MAX_STEPS} ${kind}s, not ${specs.length}.`);
  return Array.from(specs, (spec) => readStep<Step>(spec, kind, table));
}

function readTokenizer(spec: unknown): Plan["tokenizer"] {
  const step = readStep<Plan["tokenizer"]>(spec, "tokenizer", TOKENIZER_OPTIONS);
  if (!("min" in step) || step.min <= step.max) return step;
  // A default gives way to the size that was given.
  const { min, max } = spec as { min?: number; max?: number };
  if (min === undefined) return { ...step, min: step.max };
  if (max === undefined) return { ...step, max: step.min };
  throw invalidSpec(`The tokenizer "${step.type}" has min ${min} above max ${max}. Make min at most max.`);
}

function readFilters(specs: unknown): Plan["filters"] {
  const filters = readSteps<Plan["filters"][number]>(specs, "filter", FILTER_OPTIONS);
  const types = filters.map(({ type }) => type);
  // Stems could split into other parts than their words do, and the two forms of a field must agree on positions.
  if (types.includes("stemmer") && types.indexOf("stemmer") < types.lastIndexOf("wordDelimiter")) {
    throw invalidSpec('The filter "wordDelimiter" cannot follow "stemmer". Put it before the stemmer.');
  }
  return dropNeedlessLowercase(filters);
}

/** Folding lowers case too, so "lowercase" beside it, or beside itself, adds nothing. */
function dropNeedlessLowercase(filters: Plan["filters"]): Plan["filters"] {
  const kept: Plan["filters"][number][] = [];
  for (const step of filters) {
    if (kept.at(-1)?.type === "lowercase" && (step.type === "lowercase" || step.type === "folding")) kept.pop();
    if (step.type !== "lowercase" || kept.at(-1)?.type !== "folding") kept.push(step);
  }
  return kept;
}

export function planOf(spec: unknown): Plan {
  if (!isObject(spec)) {
    const hint = typeof spec === "function" ? ' Register a function by name, in the "analyzers" option.' : "";
    throw invalidSpec(
      `An analyzer is a name or { charFilters, tokenizer, filters }, not ${describeValue(spec)}.${hint}`,
    );
  }
  refuseUnknownKeys(spec, ["charFilters", "tokenizer", "filters"], "An analyzer");
  return {
    charFilters: readSteps(spec.charFilters, "char filter", CHAR_FILTER_OPTIONS),
    tokenizer: readTokenizer(spec.tokenizer),
    filters: readFilters(spec.filters),
  };
}
