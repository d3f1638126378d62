import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`packages/${path}`, import.meta.url));
const subpaths = ["codec", "analysis", "index", "query", "highlight"];
const alias = [
  ...["base", ...subpaths, "limn", "files"].map((name) => ({
    find: `@limn/${name}`,
    replacement: source(`${name}/src/index.ts`),
  })),
  ...subpaths.map((name) => ({ find: `limn-search/${name}`, replacement: source(`${name}/src/public.ts`) })),
];

/** Suites that are slow or need more than Node: their files end in `.NAME.test.ts`, and `npm test` leaves them out. */
const extraSuites = ["conformance", "browser", "docs", "install"];
const testFiles = (suffix: string): string[] => [`packages/*/test/**/*${suffix}`, `test/**/*${suffix}`];
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    projects: [
      {
        resolve: { alias },
        test: {
          ...timeouts,
          name: "unit",
          include: testFiles(".test.ts"),
          exclude: extraSuites.map((name) => `**/*.${name}.test.ts`),
        },
      },
      {
        resolve: { alias },
        test: {
          ...timeouts,
          // Where msgpackr has no native addon, it reads strings with other code.
          name: "unit-without-addon",
          include: ["documents", "highlight", "released-formats"].map((name) => `packages/limn/test/${name}.test.ts`),
          env: { MSGPACKR_NATIVE_ACCELERATION_DISABLED: "true" },
        },
      },
      ...extraSuites.map((name) => ({
        resolve: { alias },
        test: { ...timeouts, name, include: testFiles(`.${name}.test.ts`) },
      })),
    ],
  },
});
