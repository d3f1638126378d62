import { defineConfig } from "tsdown";

const subpaths = ["codec", "analysis", "index", "query", "highlight"];

/** What `openIndex` needs. Node spends over a millisecond on each module that it loads, so this is one chunk. */
const ENGINE = /packages[\\/](base|codec|analysis|index|query|highlight|limn)[\\/]src[\\/]/;
const NOT_ENGINE = /[\\/](classic|worker)[\\/]|(highlight.src.public|import-thread|\.d)\.ts$/;

export default defineConfig({
  entry: {
    limn: "packages/limn/src/index.ts",
    ...Object.fromEntries(subpaths.map((name) => [name, `packages/${name}/src/public.ts`])),
    files: "packages/files/src/index.ts",
    worker: "packages/limn/src/worker/index.ts",
    "worker-thread": "packages/limn/src/worker/thread.ts",
    "import-thread": "packages/limn/src/import-thread.ts",
    "extraction-thread": "packages/files/src/extraction-thread.ts",
    bin: "packages/cli/src/bin.ts",
  },
  copy: "packages/cli/src/serve/page",
  target: "node20.19",
  fixedExtension: false,
  dts: { sourcemap: false },
  treeshake: { moduleSideEffects: false },
  sourcemap: true,
  inputOptions: { preserveEntrySignatures: "allow-extension", checks: { pluginTimings: false } },
  outputOptions: {
    // Not minified, since Node prints the line that an uncaught error comes from.
    comments: false,
    codeSplitting: {
      groups: [{ name: "engine", test: (id) => ENGINE.test(id) && !NOT_ENGINE.test(id) }],
      includeDependenciesRecursively: false,
    },
  },
  logLevel: "warn",
});
