import { describeValue, isObject, LimnError, lazy } from "@limn/base";
import type { Analyzer } from "./analyzer.ts";
import { stripHtml } from "./char-filters/html.ts";
import { delimitedPayloadPass } from "./filters/delimited-payload.ts";
import type { Filter } from "./filters/filter.ts";
import { elisionFilter, stopFilter, stripPossessive } from "./filters/function-words.ts";
import { stemFilter } from "./filters/stemmer.ts";
import { synonymsPass } from "./filters/synonyms.ts";
import { wordDelimiterPass } from "./filters/word-delimiter.ts";
import { FunctionAnalyzer } from "./function-analyzer.ts";
import { languageAnalyzer } from "./language/language-analyzer.ts";
import { languageCode } from "./language/languages.ts";
import { Pipeline, type Steps } from "./pipeline.ts";
import { type CheckedSpec, checkSpec, invalidSpec } from "./spec/check.ts";
import type { AnalyzerSpec, BuiltInAnalyzer, CustomAnalyzers } from "./spec/types.ts";
import { BUILT_IN, isBuiltIn } from "./spec/types.ts";
import { edgeNgramTokenizer, ngramTokenizer } from "./tokenizers/ngram.ts";
import { standardTokenizer } from "./tokenizers/standard.ts";
import type { Tokenizer } from "./tokenizers/tokenizer.ts";
import { keywordTokenizer, whitespaceTokenizer } from "./tokenizers/tokenizer.ts";
import { FOLDING, LOWERCASE } from "./unicode/char-map.ts";

/** Shared, so that all the fields of one language fill one cache of stems. */
const builtIns: Partial<Record<BuiltInAnalyzer, Analyzer>> = {};

/** As in `language:en`, which names the analyzer of the fields with that language. */
const LANGUAGE_PREFIX = "language:";

function unknownAnalyzer(name: string, custom: CustomAnalyzers): LimnError {
  const known = [...Object.keys(BUILT_IN), ...Object.keys(custom)];
  const error = new LimnError(
    "UNKNOWN_ANALYZER",
    `No analyzer is named ${describeValue(name)}. If it is your own, register it each time the index is opened: ` +
      `openIndex(path, { analyzers: { ${describeValue(name)}: ... } }). ` +
      `Known analyzers: ${[...Object.keys(BUILT_IN), ...Object.keys(custom).map(describeValue)].join(", ")}.`,
  );
  return Object.assign(error, { analyzer: name, known });
}

/** `aliases` are the registered names that led to `spec`. */
function resolve(spec: AnalyzerSpec, custom: CustomAnalyzers, aliases: readonly string[]): Analyzer {
  if (typeof spec !== "string") return buildPipeline(checkSpec(spec));
  const isCustom = Object.hasOwn(custom, spec);
  if (isBuiltIn(spec)) {
    // An index that was later opened without the replacement would quietly analyse in another way.
    if (isCustom) throw invalidSpec(`"${spec}" is a built-in analyzer. Register yours under another name.`);
    builtIns[spec] ??= buildPipeline(checkSpec(BUILT_IN[spec]));
    return builtIns[spec];
  }
  if (!isCustom && spec.startsWith(LANGUAGE_PREFIX)) {
    return languageAnalyzer(languageCode("The language of an analyzer", spec.slice(LANGUAGE_PREFIX.length)));
  }
  if (!isCustom) throw unknownAnalyzer(spec, custom);
  if (aliases.includes(spec)) {
    throw invalidSpec(`The analyzer ${describeValue(spec)} is defined as itself. Give it steps or a function.`);
  }
  const definition = custom[spec];
  if (typeof definition === "function") return new FunctionAnalyzer(spec, definition);
  return resolve(definition, custom, [...aliases, spec]);
}

/**
 * Makes an analyzer from the name of a built-in or registered one, or from a list of steps.
 *
 * @example
 * const tokens = createAnalyzer("english").tokenStream("The running foxes");
 * console.log(Array.from(tokens, ({ term }) => term).join()); // → run,fox
 */
export function createAnalyzer(spec: AnalyzerSpec, custom: CustomAnalyzers = {}): Analyzer {
  if (!isObject(custom)) {
    throw invalidSpec("Your own analyzers must be given as a plain object: { name: steps or function }.");
  }
  return resolve(spec, custom, []);
}

function buildTokenizer(step: CheckedSpec["tokenizer"]): Tokenizer {
  switch (step.type) {
    case "standard":
      return standardTokenizer;
    case "whitespace":
      return whitespaceTokenizer;
    case "keyword":
      return keywordTokenizer;
    case "ngram":
      return ngramTokenizer(step);
    case "edgeNgram":
      return edgeNgramTokenizer(step);
  }
}

/** `earlier` holds the steps before this one. */
function buildFilter(step: CheckedSpec["filters"][number], earlier: Steps): Filter {
  switch (step.type) {
    case "lowercase":
      return { kind: "chars", chars: LOWERCASE };
    case "folding":
      return { kind: "chars", chars: FOLDING };
    case "possessive":
      return { kind: "term", map: stripPossessive };
    case "elision":
      return { kind: "term", map: elisionFilter(step.articles) };
    case "stop":
      return { kind: "term", map: stopFilter(step.words) };
    case "stemmer":
      return { kind: "term", map: stemFilter(step.language, step.folded) };
    case "wordDelimiter":
      return { kind: "pass", pass: wordDelimiterPass(step) };
    case "delimitedPayload":
      return { kind: "pass", pass: delimitedPayloadPass(step.delimiter, step.encoding) };
    case "synonyms": {
      const entries = lazy(() => new Pipeline(earlier));
      return { kind: "pass", pass: synonymsPass(step.groups, (entry) => entries().analyzeQuery(entry)) };
    }
  }
}

function buildPipeline(spec: CheckedSpec): Analyzer {
  let steps: Steps = {
    charFilters: spec.charFilters.map(() => stripHtml),
    tokenizer: buildTokenizer(spec.tokenizer),
    filters: [],
  };
  for (const step of spec.filters) steps = { ...steps, filters: [...steps.filters, buildFilter(step, steps)] };

  const others = spec.filters.filter(({ type }) => type !== "stemmer");
  const unstemmed = others.length < spec.filters.length ? buildPipeline({ ...spec, filters: others }) : undefined;
  return new Pipeline(steps, unstemmed);
}
