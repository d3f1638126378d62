import { lazy } from "@limn/base";
import type { Analyzer } from "./analyzer.ts";
import { stripHtml } from "./char-filters/html.ts";
import { elisionFilter, stripPossessive } from "./filters/apostrophes.ts";
import { delimitedPayloadPass } from "./filters/delimited-payload.ts";
import type { Filter } from "./filters/filter.ts";
import { stemFilter } from "./filters/stemmer.ts";
import { stopFilter } from "./filters/stop.ts";
import { synonymsPass } from "./filters/synonyms.ts";
import { wordDelimiterPass } from "./filters/word-delimiter.ts";
import { Pipeline, type Steps } from "./pipeline.ts";
import type { Plan } from "./spec/plan.ts";
import { edgeNgramTokenizer, ngramTokenizer } from "./tokenizers/ngram.ts";
import { keywordTokenizer, whitespaceTokenizer } from "./tokenizers/simple.ts";
import { standardTokenizer } from "./tokenizers/standard.ts";
import type { Tokenizer } from "./tokenizers/tokenizer.ts";
import { FOLDING, LOWERCASE } from "./unicode/char-map.ts";

function buildTokenizer(step: Plan["tokenizer"]): Tokenizer {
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
function buildFilter(step: Plan["filters"][number], earlier: Steps): Filter {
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

export function buildPipeline(plan: Plan): Analyzer {
  let steps: Steps = {
    charFilters: plan.charFilters.map(() => stripHtml),
    tokenizer: buildTokenizer(plan.tokenizer),
    filters: [],
  };
  for (const step of plan.filters) steps = { ...steps, filters: [...steps.filters, buildFilter(step, steps)] };

  const others = plan.filters.filter(({ type }) => type !== "stemmer");
  const unstemmed = others.length < plan.filters.length ? buildPipeline({ ...plan, filters: others }) : undefined;
  return new Pipeline(steps, unstemmed);
}
