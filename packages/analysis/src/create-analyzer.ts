import { describeValue, LimnError } from "@limn/base";
import type { Analyzer } from "./analyzer.ts";
import { buildPipeline } from "./build-pipeline.ts";
import { FunctionAnalyzer } from "./function-analyzer.ts";
import { isObject } from "./is-object.ts";
import { BUILT_IN, isBuiltIn } from "./spec/built-in.ts";
import { invalidSpec, planOf } from "./spec/plan.ts";
import type { AnalyzerSpec, BuiltInAnalyzer, CustomAnalyzers } from "./spec/types.ts";

/** Shared, so that all the fields of one language fill one cache of stems. */
const builtIns: Partial<Record<BuiltInAnalyzer, Analyzer>> = {};

function unknownAnalyzer(name: string, custom: CustomAnalyzers): LimnError {
  const known = [...Object.keys(BUILT_IN), ...Object.keys(custom).map(describeValue)].join(", ");
  return new LimnError(
    "UNKNOWN_ANALYZER",
    `No analyzer is named ${describeValue(name)}. If it is your own, register it each time the index is opened: ` +
      `openIndex(path, { analyzers: { ${describeValue(name)}: ... } }). Known analyzers: ${known}.`,
  );
}

/** `aliases` are the registered names that led to `spec`. */
function resolve(spec: AnalyzerSpec, custom: CustomAnalyzers, aliases: readonly string[]): Analyzer {
  if (typeof spec !== "string") return buildPipeline(planOf(spec));
  const isCustom = Object.hasOwn(custom, spec);
  if (isBuiltIn(spec)) {
    // An index that was later opened without the replacement would quietly analyse in another way.
    if (isCustom) throw invalidSpec(`"${spec}" is a built-in analyzer. Register yours under another name.`);
    builtIns[spec] ??= buildPipeline(planOf(BUILT_IN[spec]));
    return builtIns[spec];
  }
  if (!isCustom) throw unknownAnalyzer(spec, custom);
  if (aliases.includes(spec)) {
    throw invalidSpec(`The analyzer ${describeValue(spec)} is defined as itself. Give it steps or a function.`);
  }
  const definition = custom[spec];
  if (typeof definition === "function") return new FunctionAnalyzer(spec, definition);
  return resolve(definition, custom, [...aliases, spec]);
}

/** The analyzer with this name or these steps. `custom` holds your own, by name. */
export function createAnalyzer(spec: AnalyzerSpec, custom: CustomAnalyzers = {}): Analyzer {
  if (!isObject(custom) || custom instanceof Map) {
    throw invalidSpec("Your own analyzers must be given as a plain object: { name: steps or function }.");
  }
  return resolve(spec, custom, []);
}
