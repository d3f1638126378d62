import { defineConfig } from "tsdown";

const subpaths = ["codec", "analysis", "index", "query", "highlight"];

export default defineConfig({
  entry: {
    limn: "packages/limn/src/index.ts",
    ...Object.fromEntries(subpaths.map((name) => [name, `packages/${name}/src/public.ts`])),
    worker: "packages/limn/src/worker/index.ts",
    "worker-thread": "packages/limn/src/worker/thread.ts",
    "import-thread": "packages/limn/src/import-thread.ts",
    bin: "packages/cli/src/bin.ts",
  },
  copy: "packages/cli/src/serve/page",
  target: "node20.19",
  fixedExtension: false,
  dts: true,
  logLevel: "warn",
});
