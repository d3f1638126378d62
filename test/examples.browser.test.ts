import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "./support/browser.ts";
import { exampleProject } from "./support/example-project.ts";

const stanza = (name, section, description, more = {}) =>
  Object.entries({ Package: name, Section: section, Architecture: "amd64", Description: description, ...more })
    .map(([field, value]) => `${field}: ${value}\n`)
    .join("");

const LIST = [
  stanza("quill", "editors", "small text editor", { "Installed-Size": 2048, Depends: "libink (>= 2), nib | nob" }),
  stanza("quill-doc", "doc", "manual of the <b>text editor</b>", { Source: "quill (1.0)", "Installed-Size": 512 }),
  stanza("nob", "editors", "plain text editor\n A longer account.", { "Installed-Size": 9000 }),
  stanza("libink", "libs", "library for any text editor", { Architecture: "all", "Installed-Size": 100 }),
  ...Array.from({ length: 12 }, (_, at) => stanza(`game${at}`, "games", "a game")),
].join("\n");

test("Debian's packages are found, ticked, grouped and paged in a browser", async () => {
  const { root } = exampleProject();
  writeFileSync(join(root, "Packages"), LIST);
  const server = spawn(process.execPath, ["packages/server.js", "test.limn", "Packages"], {
    cwd: root,
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => server.kill("SIGKILL"));
  const [url] = /http:\S+/.exec((await once(server.stdout, "data"))[0]);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  const texts = (selector) => expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 });

  await page.goto(url);
  await texts("#status").toEqual(["16 packages from 15 sources"]);
  await page.getByRole("button", { name: "Show more" }).click();
  await texts("h2").toHaveLength(15);
  expect(await page.locator("#more").isVisible()).toBe(false);

  // Of two editors that match alike, the one that another package depends on comes first.
  await page.getByRole("searchbox").fill("txet editor");
  await texts("#status").toEqual(["4 packages from 3 sources for “text editor”"]);
  await page.getByRole("checkbox", { name: "editors" }).check();
  await texts("h2").toEqual(["nob", "quill"]);
  await texts("#section label").toEqual(["editors2", "doc1", "libs1"]);
  await page.getByRole("checkbox", { name: "libs" }).check();
  await page.getByLabel("At most").fill("3");
  await texts("#status").toEqual(["2 packages from 2 sources for “text editor”"]);
  await texts("#sizes").toEqual(["0.098 MB to 8.8 MB"]);

  await page.goto(url);
  await page.getByRole("searchbox").fill("quill");
  await texts("h2").toEqual(["quill"]);
  await page.getByRole("button", { name: "1 more from quill" }).click();
  await texts("li p").toEqual(["small text editor", "manual of the <b>text editor</b>"]);
  await page.getByRole("checkbox", { name: "Only from quill" }).click();
  await texts("h2").toEqual(["quill"]);
  await page.getByRole("checkbox", { name: "One hit for each source" }).uncheck();
  await texts("h2 mark").toEqual(["quill", "quill"]);

  expect(faults).toEqual([]);
  expect((await fetch(`${url}search?megabytes=many`)).status).toBe(400);
  await browser.close();
  server.kill("SIGINT");
  expect(await once(server, "exit")).toEqual([0, null]);
});
