import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../test/support/browser.ts";
import { ANIMALS, serveDocuments } from "./serve-support.ts";

let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens the page. The test fails on a script error, a breach of the page's policy, or a request to another origin. */
async function visit(server, address = "", options = {}) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(server.url) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(server.url + address);
  return page;
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const texts = (page, selector) => eventually(() => page.locator(selector).allTextContents());
const titles = (page) => texts(page, "#hits h2");
const focusedText = (page) => eventually(() => page.evaluate(() => document.activeElement.textContent));
const styles = (page, selector, property) =>
  page.locator(selector).evaluateAll((nodes, name) => nodes.map((node) => getComputedStyle(node)[name]), property);

test("searches as you type, and keeps the query in the URL and the history", async () => {
  const page = await visit(await serveDocuments(ANIMALS));
  await titles(page).toEqual(["The fox", "The dog", "The bear"]);
  await page.keyboard.type("sle", { delay: 60 });
  await eventually(() => new URL(page.url()).search).toBe("?q=sle");
  await titles(page).toEqual(["The dog"]);
  await texts(page, "#hits mark").toEqual(["sleeps"]);

  await page.reload();
  await titles(page).toEqual(["The dog"]);
  expect(await page.getByRole("searchbox").inputValue()).toBe("sle");
  await page.goBack();
  await texts(page, "#count").toEqual(["3 documents"]);
  expect(await page.getByRole("searchbox").inputValue()).toBe("");
});

test("a slow answer never covers a later one", async () => {
  const page = await visit(await serveDocuments(ANIMALS));
  await titles(page).toHaveLength(3);
  const held = new Promise((resolve) => page.route(/q=dog/, resolve));
  await page.getByRole("searchbox").fill("dog");
  await held;
  const dropped = page.waitForEvent("requestfailed");
  await page.getByRole("searchbox").fill("bear");
  expect((await dropped).url()).toContain("q=dog");
  await titles(page).toEqual(["The bear"]);
  await texts(page, "#problem").toEqual([""]);
});

test("each term has its own colour, the same in every hit", async () => {
  const page = await visit(await serveDocuments(ANIMALS), "?q=brown+fox");
  await titles(page).toHaveLength(3);
  const [brown, fox] = await Promise.all(
    ["brown", "fox"].map((word) => styles(page, `#hits mark:text-is("${word}")`, "backgroundColor")),
  );
  expect([brown.length, fox.length]).toEqual([3, 4]);
  expect([new Set(brown).size, new Set(fox).size, new Set([...brown, ...fox]).size]).toEqual([1, 1, 2]);
});

test("facets narrow the results, keep the focus, and can be undone; results can be sorted", async () => {
  const page = await visit(await serveDocuments(ANIMALS));
  await page.getByRole("checkbox", { name: "wild 2" }).press("Space");
  await titles(page).toEqual(["The fox", "The bear"]);
  expect(page.url()).toContain("is.tags=wild");
  await page.keyboard.press("Space");
  await titles(page).toHaveLength(3);

  await page.getByRole("checkbox", { name: "true 1" }).click();
  await titles(page).toEqual(["The dog"]);
  await page.getByRole("link", { name: "Remove the filter draft: true" }).click();
  await page.getByLabel("Order").selectOption("-year");
  await titles(page).toEqual(["The dog", "The bear", "The fox"]);
});

test("ticks of one field mean any of them, and leave the other counts", async () => {
  const page = await visit(await serveDocuments(ANIMALS));
  await page.getByRole("checkbox", { name: "tame 1" }).click();
  await titles(page).toEqual(["The dog"]);
  await texts(page, "#facets label").toEqual(["wild2", "big1", "tame1", "true1"]);
  await page.getByRole("checkbox", { name: "big 1" }).click();
  await titles(page).toEqual(["The dog", "The bear"]);
  await page.getByRole("searchbox").fill("sleeps");
  await texts(page, "#facets label:has(:checked)").toEqual(["tame1", "big"]);
});

test("a range narrows the results, shows the span of its field, and follows the history", async () => {
  const page = await visit(await serveDocuments(ANIMALS));
  await page.getByLabel("year from", { exact: true }).fill("2002");
  await page.keyboard.press("Enter");
  await titles(page).toEqual(["The dog", "The bear"]);
  await texts(page, "#ranges p").toEqual(["2001 to 2002"]);
  await texts(page, ".chip").toEqual(["year from 2002 ×"]);
  await page.goBack();
  await titles(page).toHaveLength(3);
  expect(await page.getByLabel("year from").inputValue()).toBe("");
});

test.each([
  ["times are in the reader's zone", ["2024-03-11T02:00Z", "2024-03-11T12:00Z"]],
  ["plain days stay the days that they are", ["2024-03-10", "2024-03-11"]],
])("in a range of dates, %s", async (_, dates) => {
  const documents = dates.map((sent, at) => ({ id: `mail${at}`, sent }));
  const server = await serveDocuments(documents, { schema: { sent: "date" } });
  const page = await visit(server, "", { timezoneId: "America/New_York" });
  await page.getByLabel("sent to").fill("2024-03-10");
  await titles(page).toEqual(["mail0"]);
  await texts(page, "#ranges p").toEqual(["Mar 10, 2024 to Mar 11, 2024"]);
});

test("a hit in a PDF shows its page, and other lists do not", async () => {
  const body = ["Hay.", "More hay.", "A needle."];
  const documents = ["pdf", "text"].map((type) => ({ id: type, type, body }));
  const page = await visit(await serveDocuments(documents, { schema: { type: "keyword", body: "text" } }), "?q=needle");
  await texts(page, ".snippet").toEqual(["p. 3A needle.", "A needle."]);
  await page.locator("#hits a").first().click();
  await texts(page, "#document .page").toEqual(["p. 1", "p. 2", "p. 3"]);
});

test("pages through results, and finds a way on from an empty page", async () => {
  const documents = Array.from({ length: 23 }, (_, n) => ({ id: `doc${n}`, body: "common word" }));
  const server = await serveDocuments(documents);
  const page = await visit(server, "?q=common&page=2");
  await page.getByRole("link", { name: "Next" }).click();
  await titles(page).toEqual(["doc20", "doc21", "doc22"]);
  await texts(page, "#pages > *").toEqual(["Previous", "Page 3 of 3", "Next"]);
  expect(await page.getByRole("link", { name: "Next" }).count()).toBe(0);

  await page.goto(`${server.url}?q=common&page=9`);
  await page.getByRole("link", { name: "Go to the first" }).click();
  await titles(page).toHaveLength(10);
  await page.goto(`${server.url}?q=cammon&syntax=lucene`);
  await page.getByRole("link", { name: "common", exact: true }).click();
  await texts(page, "#count").toEqual(["23 results"]);
});

test("the box corrects typos and says so, and a switch reads Lucene's syntax instead", async () => {
  const page = await visit(await serveDocuments(ANIMALS), "?q=qiuck+fox");
  await texts(page, "#corrected").toEqual(["Showing results for quick fox"]);
  await page.locator("#hits a").first().click();
  await texts(page, "#document mark").toContain("quick");

  await page.getByRole("searchbox").fill("b?ar OR sl*ps");
  await page.getByLabel("Lucene's syntax").check();
  await texts(page, "#hits mark").toEqual(expect.arrayContaining(["bear", "sleeps"]));
  await texts(page, "#corrected").toEqual([""]);
  await page.reload();
  await titles(page).toHaveLength(2);
  expect(await page.getByLabel("Lucene's syntax").isChecked()).toBe(true);
});

test("the keyboard alone opens a document, steps through its matches, and comes back", async () => {
  const body = ["First needle.", "Second needles.", "Third needled."].join("\nhay".repeat(200));
  const page = await visit(await serveDocuments([{ id: "long", title: "Stack", body }]), "?q=needle");
  await titles(page).toEqual(["Stack"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await texts(page, "#position").toEqual(["1 of 3: needle"]);
  const steps = { n: ["2 of 3: needles", "3 of 3: needled", "1 of 3: needle"], p: ["3 of 3: needled"] };
  for (const [key, positions] of Object.entries(steps)) {
    for (const position of positions) {
      await page.keyboard.press(key);
      await texts(page, "#position").toEqual([position]);
      const { y } = await page.locator("mark[aria-current]").boundingBox();
      expect(y > 110 && y < 780, `${position} is at ${y}`).toBe(true);
    }
  }
  await page.keyboard.press("Escape");
  await focusedText(page).toBe("Stack");
  expect(await page.locator("#reader").isVisible()).toBe(false);
  await page.keyboard.press("/");
  await page.keyboard.type("np");
  expect(await page.getByRole("searchbox").inputValue()).toBe("np");
});

test("the panel explains the score and lists the term vector, matched terms first", async () => {
  const server = await serveDocuments(ANIMALS);
  const page = await visit(server, "?q=sleeps&id=dog");
  await texts(page, "#vector tbody th").toEqual(["sleeps", "a", "brown", "dog", "it"]);
  await texts(page, "#vector mark").toEqual(["sleeps"]);
  const [hit] = server.writer.find("sleeps").hits;
  expect(Number(await page.locator("#explanation data").first().getAttribute("value"))).toBeCloseTo(hit.score, 5);
  await page.getByLabel("Field of the term vector").selectOption("title");
  await texts(page, "#vector tbody th").toEqual(["dog", "the"]);
});

test("markup in documents, ids, field names and the query stays text", async () => {
  const markup = `<img src=x onerror="window.ran=1"><script>window.ran=1</script><b>bold</b> &amp; "'</mark>`;
  const schema = { title: "text", body: "text", "<b>kind</b>": "keyword" };
  const fields = { title: markup, body: markup, "<b>kind</b>": markup, [markup]: { markup } };
  const documents = [markup, "javascript:window.ran=1"].map((id) => ({ id, ...fields }));
  const page = await visit(await serveDocuments(documents, { schema }), `?q=${encodeURIComponent("<b>bold</b> img")}`);
  const expectInert = async () => {
    expect(await page.locator("body :is(img, script, b), [onerror], [href^='javascript']").count()).toBe(0);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  };
  await titles(page).toEqual([markup, markup]);
  await texts(page, ".snippet").toEqual([markup, markup]);
  await page.locator("#facets input").click();
  await texts(page, ".chip").toEqual([`<b>kind</b>: ${markup} ×`]);
  await expectInert();

  await page.locator("#hits a").first().click();
  await texts(page, "#document :is(h2, p)").toEqual([markup, markup]);
  await texts(page, "#document dd").toEqual([markup, markup, JSON.stringify({ markup })]);
  await texts(page, "#vector mark").toContain("img");
  await expectInert();
});

test("says what is wrong when a document is gone or the server has stopped", async () => {
  const server = await serveDocuments(ANIMALS);
  const page = await visit(server, "?id=cat");
  await eventually(() => page.getByRole("alert").textContent()).toContain('No document has the id "cat"');
  await titles(page).toHaveLength(3);
  await server.close();
  await page.getByRole("searchbox").fill("fox");
  await eventually(() => page.getByRole("alert").textContent()).toContain("The server does not answer");
  await titles(page).toEqual([]);
});

test("nothing runs off the side of a narrow screen", async () => {
  const long = "unbroken".repeat(25);
  const server = await serveDocuments([...ANIMALS, { id: long, title: long, body: `fox ${long}`, tags: [long] }]);
  const page = await visit(server, "?q=fox", { viewport: { width: 320, height: 640 } });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await page.getByText("Filters").click();
  await page.getByRole("checkbox", { name: long }).click();
  await titles(page).toEqual([long]);
  expect(await width()).toBe(320);
  await page.locator("#hits a").click();
  await texts(page, "#vector mark").toEqual(["fox"]);
  expect(await width()).toBe(320);
  expect(await page.locator("#results").isVisible()).toBe(false);
});

test.each(["light", "dark"])("in the %s scheme, all text has a contrast of 4.5 or more", async (colorScheme) => {
  const address = "?q=a+quick+brown+fox+the+runs&id=fox&is.tags=wild";
  const page = await visit(await serveDocuments(ANIMALS), address, { colorScheme });
  await texts(page, "#vector mark").toHaveLength(6);
  const { paper, contrasts } = await page.evaluate(() => {
    const canvas = new OffscreenCanvas(1, 1).getContext("2d");
    const luminance = (colour) => {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
      const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
      const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) => linear(byte / 255));
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    };
    const behind = (node) => {
      const colour = getComputedStyle(node).backgroundColor;
      return colour === "rgba(0, 0, 0, 0)" ? behind(node.parentElement) : colour;
    };
    const contrastOf = (node) => {
      const pair = [getComputedStyle(node).color, behind(node)].map((colour) => luminance(colour) + 0.05);
      return Math.max(...pair) / Math.min(...pair);
    };
    const nodes = [...document.querySelectorAll("body *")].filter((node) => node.checkVisibility() && node.textContent);
    return { paper: luminance(behind(document.body)), contrasts: nodes.map(contrastOf) };
  });
  expect(paper > 0.5).toBe(colorScheme === "light");
  expect(contrasts.length).toBeGreaterThan(50);
  expect(Math.min(...contrasts)).toBeGreaterThanOrEqual(4.5);
});

test.each([/app\.js/, /api\/index/, /limit=0/, /limit=10/])(
  "typing while %s loads is kept, and searched for",
  async (slow) => {
    const server = await serveDocuments(ANIMALS);
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const held = new Promise((resolve) => page.route(slow, resolve, { times: 1 }));
    await page.goto(server.url, { waitUntil: "commit" });
    const route = await held;
    await page.getByRole("searchbox").fill("sleeps");
    await route.continue();
    await titles(page).toEqual(["The dog"]);
    expect(await page.getByRole("searchbox").inputValue()).toBe("sleeps");
  },
);

test("each commit shows in the hits and in the open document, and the focus stays", async () => {
  const server = await serveDocuments(ANIMALS);
  const page = await visit(server, "?q=dog");
  await page.getByRole("link", { name: "The dog" }).focus();
  server.writer.put({ id: "pup", title: "A young dog", body: "It naps." });
  server.writer.commit();
  await titles(page).toContain("A young dog");
  await focusedText(page).toBe("The dog");
  await texts(page, "#index-name").toEqual([expect.stringContaining("4 documents")]);

  await page.getByRole("link", { name: "A young dog" }).click();
  await texts(page, "#document section").toEqual([expect.stringContaining("It naps.")]);
  server.writer.put({ id: "pup", title: "A young dog", body: "It barks." });
  server.writer.commit();
  await texts(page, "#document section").toEqual([expect.stringContaining("It barks.")]);
});
