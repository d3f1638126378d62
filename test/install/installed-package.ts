import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { installInEmptyProject, ROOT, readJson, run, userEnvironment } from "./consumer.ts";

const INSTALL_TIMEOUT = 600_000;
const LIMN = "node_modules/.bin/limn";
const PAGE = join(ROOT, "packages/cli/src/serve/page");

/** The tests that hold however the package was installed. `specifierIn` gets a scratch folder. */
export function testInstalledPackage(specifierIn: (folder: string) => Promise<string>) {
  const installed = { specifier: "", project: "" };
  const inProject = (command: string, ...args: string[]) => run(installed.project, command, args);
  let folder: string;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "limn-install-"));
    installed.specifier = await specifierIn(folder);
    installed.project = await installInEmptyProject(folder, installed.specifier);
  }, INSTALL_TIMEOUT);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test("the package holds the build and nothing else", () => {
    const files = readdirSync(join(installed.project, "node_modules/limn-search"));
    expect(files.filter((name) => name !== "README.md").sort()).toEqual(["LICENSE", "dist", "package.json"]);
  });

  test("the command gives the package's version", async () => {
    const { stdout } = await inProject("npx", "--no", "--", "limn", "--version");
    expect(stdout.trim()).toBe(readJson(ROOT, "package.json").version);
  });

  test.each([
    ["a.jsonl", '{"id":"a","body":"Un café très crémeux"}\n'],
    ["a.json", '[{"id":"a","body":"Un café très crémeux"}]'],
    [
      "a.csv",
      Buffer.from(
        "id,body\na,Un café très crémeux que nous avons pris près de la gare où le train est arrivé\n",
        "latin1",
      ),
    ],
    ["a.html", "<title>A</title><p>Un caf&eacute; très crémeux</p>"],
  ])("the command indexes and searches %s", async (file, content) => {
    writeFileSync(join(installed.project, file), content);
    await inProject(LIMN, "index", `${file}.limn`, file);
    const { stdout, stderr } = await inProject(LIMN, "search", `${file}.limn`, "cafe", "--json");
    expect(JSON.parse(stdout).hits[0].highlights.body[0].marked).toContain("Un <mark>café</mark> très");
    expect(stderr).toBe("");
  });

  test.each(["by-import.mjs", "by-require.cjs"])("%s uses every subpath, threads and the worker", async (program) => {
    const { stdout, stderr } = await inProject("node", program);
    expect(JSON.parse(stdout)).toEqual({
      importUsedThreads: true,
      count: 30_000,
      found: ["Taxes", "Walrus"],
      marked: "<mark>Foxes</mark> &amp; hens",
      fromWorker: { id: "dog", body: "A dog" },
      workerError: "UNKNOWN_ID",
      fragment: "A <B>Fox</B>",
      french: "maison",
      vectors: [{ field: 0, terms: [{ term: "fox", freq: 2 }] }],
      reopened: 2,
    });
    expect(stderr).toBe("");
  });

  test("limn serve answers a search and has every file of its page", async () => {
    writeFileSync(join(installed.project, "served.jsonl"), '{"id":"a","body":"A red fox"}\n');
    await inProject(LIMN, "index", "served.limn", "served.jsonl");
    const server = spawn(LIMN, ["serve", "served.limn", "--port", "0"], {
      cwd: installed.project,
      env: userEnvironment(),
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void server.kill());
    const [line] = await once(createInterface(server.stdout), "line");
    const [url] = line.match(/http:\/\/127\.0\.0\.1:\d+/);
    const get = async (path: string) => (await fetch(`${url}/${path}`)).text();

    expect(JSON.parse(await get("api/search?q=fox")).hits[0].id).toBe("a");
    for (const file of readdirSync(PAGE)) {
      expect(await get(file === "index.html" ? "" : `page/${file}`), file).toBe(readFileSync(join(PAGE, file), "utf8"));
    }
  });

  test("the programs name every subpath", () => {
    const { exports } = readJson(installed.project, "node_modules/limn-search/package.json");
    const subpaths = Object.keys(exports).filter((path) => path !== "./package.json");
    for (const program of ["tour.cjs", "typed.ts"]) {
      const code = readFileSync(join(installed.project, program), "utf8");
      for (const path of subpaths) expect(code).toContain(`"limn-search${path.slice(1)}"`);
    }
  });

  test.each([
    ["modules and CommonJS", "--module nodenext typed.mts typed.cts"],
    ["a bundler", "--module preserve typed.ts"],
  ])("the types compile for %s, with no other types installed", async (_, args) => {
    for (const copy of ["typed.mts", "typed.cts"]) {
      copyFileSync(join(installed.project, "typed.ts"), join(installed.project, copy));
    }
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    const flags = `--noEmit --strict --target es2022 --lib es2022,dom --skipDefaultLibCheck ${args}`;
    expect((await inProject("node", tsc, ...flags.split(" "))).stdout).toBe("");
  });

  return installed;
}
