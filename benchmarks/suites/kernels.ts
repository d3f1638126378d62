import { isDeepStrictEqual } from "node:util";
import type { Corpus } from "../corpus/corpus.ts";
import type { Options } from "../options.ts";
import { runJob } from "../processes.ts";
import type { Answer } from "../programs/protocol.ts";
import type { KernelResult } from "../results.ts";
import { queriesToCheck } from "./agreement.ts";
import { measureQuery } from "./query.ts";

const KERNELS = ["unpack", "prefixSum", "inflate", "phrases"];

/** Values of `LIMN_KERNELS` by name. The first is what the others are compared with. */
function settings(): [name: string, value: string | undefined][] {
  const without = (off: string): [string, string] => [`without ${off}`, KERNELS.filter((on) => on !== off).join(",")];
  return [["all", KERNELS.join(",")], ...KERNELS.map(without), ["none", "none"], ["default", undefined]];
}

export function measureKernels(corpus: Corpus, folder: string, options: Options): KernelResult[] {
  const queries = queriesToCheck(corpus, options);
  const answersWith = (LIMN_KERNELS: string | undefined): Answer[] =>
    runJob("limn", "answers", { folder, queries }, { profile: false, env: { LIMN_KERNELS } });
  const expected = answersWith(undefined);
  return settings().map(([name, LIMN_KERNELS]) => {
    const { latency } = measureQuery(corpus, "limn", folder, options, { LIMN_KERNELS });
    const answers = answersWith(LIMN_KERNELS);
    const differing = queries.filter((_, at) => !isDeepStrictEqual(answers[at], expected[at]));
    return {
      name,
      latency,
      differences: differing.map(({ query }) => `${query}: the answer changes with kernels: ${name}`),
    };
  });
}
