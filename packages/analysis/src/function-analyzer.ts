import { describeValue, LimnError, messageOf } from "@limn/base";
import type { QueryStretch } from "./analyzer.ts";
import { BaseAnalyzer } from "./analyzer.ts";
import { loadTokens } from "./load-tokens.ts";
import type { AnalyzerFunction } from "./spec/types.ts";
import { stretchesOf } from "./stretches.ts";
import type { TokenBuffer } from "./token-buffer.ts";
import { withScratch } from "./token-buffer.ts";
import { fold, lowercase } from "./unicode/fold.ts";

/** An analyzer that a user wrote as a function. */
export class FunctionAnalyzer extends BaseAnalyzer {
  readonly unstemmed = undefined;
  readonly #name: string;
  readonly #tokenize: AnalyzerFunction;

  constructor(name: string, tokenize: AnalyzerFunction) {
    super();
    this.#name = name;
    this.#tokenize = tokenize;
  }

  analyze(text: string, out: TokenBuffer): void {
    this.#run(text, out, "INVALID_DOCUMENT");
  }

  analyzeQuery(text: string): QueryStretch[] {
    return withScratch((tokens) => {
      this.#run(text, tokens, "INVALID_QUERY");
      return stretchesOf(tokens);
    });
  }

  /** A function has no steps to pick from, so this lowers or folds `text` if the function is seen to do so. */
  normalize(text: string): string {
    const terms = this.analyzeQuery(text).flatMap(({ paths }) => paths[0].terms.map(({ term }) => term));
    if (terms.length === 0) return text;
    const change = [fold, lowercase].find((change) => terms.every((term) => change(term) === term));
    return change ? change(text) : text;
  }

  #run(text: string, out: TokenBuffer, code: "INVALID_DOCUMENT" | "INVALID_QUERY"): void {
    const tokenize = this.#tokenize;
    try {
      loadTokens(tokenize(text), text.length, out);
    } catch (cause) {
      const message = `The analyzer ${describeValue(this.#name)} failed on ${describeValue(text)}: ${messageOf(cause)}`;
      throw new LimnError(code, message, { cause });
    }
  }
}
