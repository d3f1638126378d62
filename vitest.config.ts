import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = ["codec", "analysis", "index", "query", "highlight", "limn"];
const alias = packages.map((name) => ({
  find: `@limn/${name}`,
  replacement: fileURLToPath(new URL(`packages/${name}/src/index.ts`, import.meta.url)),
}));

/** Suites that are slow or need more than Node: their files end in `.NAME.test.ts`, and `npm test` leaves them out. */
const extraSuites = ["conformance", "browser", "docs", "install"];
const testFiles = (suffix: string): string[] => [`packages/*/test/**/*${suffix}`, `test/**/*${suffix}`];
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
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
      ...extraSuites.map((name) => ({
        resolve: { alias },
        test: { ...timeouts, name, include: testFiles(`.${name}.test.ts`) },
      })),
    ],
  },
});
