import type { Analyzer } from "./analyzer.ts";
import type { Filter } from "./filters/filter.ts";
import { Pipeline } from "./pipeline.ts";
import { invalidSpec, type Plan } from "./spec/plan.ts";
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

function buildFilter(step: Plan["filters"][number]): Filter {
  if (step.type === "lowercase") return { kind: "chars", chars: LOWERCASE };
  if (step.type === "folding") return { kind: "chars", chars: FOLDING };
  throw invalidSpec(`The filter "${step.type}" is not available yet.`);
}

export function buildPipeline(plan: Plan): Analyzer {
  if (plan.charFilters.length > 0) throw invalidSpec("Char filters are not available yet.");
  return new Pipeline({
    charFilters: [],
    tokenizer: buildTokenizer(plan.tokenizer),
    filters: plan.filters.map(buildFilter),
  });
}
