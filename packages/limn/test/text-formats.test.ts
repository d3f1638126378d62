import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { openIndex } from "../src/index.ts";

const GUIDE = "See **the** [guide](https://example.com/setup).";

function indexOf(field, body) {
  const index = openIndex(scratchFolder(), { schema: { title: "text", body: { type: "text", ...field } } });
  onTestFinished(() => index.close());
  index.put({ id: "a", title: "Manual", body });
  index.commit();
  return index;
}

test.each([{}, { analyzer: "english" }, { language: "en" }, { termVectors: false }])(
  "Markdown is searched and shown as it reads, with %j",
  async (options) => {
    const index = indexOf({ format: "markdown", ...options }, GUIDE);
    expect([index.count("setup"), index.count("setu*"), index.count('"see the guide"')]).toEqual([0, 0, 1]);
    const [snippet] = index.highlight("a", "guide").body;
    expect(snippet).toMatchObject({ marked: "See the <mark>guide</mark>.", matches: [{ start: 13, end: 18 }] });
    expect(index.matches("a", "gui*")).toMatchObject([{ start: 13, end: 18, text: "guide" }]);
    expect(index.get("a").body).toBe(GUIDE);
    expect((await index.check()).ok).toBe(true);
  },
);

test("a phrase is marked through the marks, in a long item of an array", () => {
  const filler = "Some [other](https://example.com/page) *words* stand here. ".repeat(600);
  const body = ["# First", null, `${filler}\n\nA **quick** [brown](x) f*o*x. ${filler}`];
  const index = indexOf({ format: "markdown" }, body);
  const [{ parts, item, matches }] = index.highlight("a", '"quick brown fox"', { format: "parts" }).body;
  expect(parts.filter(({ match }) => match).map(({ text }) => text)).toEqual(["quick brown fox"]);
  expect(parts.map(({ text }) => text).join("")).not.toMatch(/[*[(]/);
  expect(body[item].slice(matches[0].start, matches[0].end)).toBe("quick** [brown](x) f*o*x");
});

test("a page is its main content, and its text is escaped once", () => {
  const index = indexOf({ format: "html" }, "<nav>Pricing</nav><main>Hello <b>&lt;world&gt;</b></main>");
  expect(index.count("pricing")).toBe(0);
  expect(index.highlight("a", "world").body[0].marked).toBe("Hello &lt;<mark>world</mark>&gt;");
  const { title } = index.highlight("a", "absent", { fields: ["title"], alternateField: "body", format: "text" });
  expect(title[0].marked).toBe("Hello <world>");
});

test("an import's threads read the format too", async () => {
  const index = indexOf({ format: "markdown" }, "");
  await index.import(
    Array.from({ length: 8000 }, (_, id) => ({ id: `${id}`, body: GUIDE })),
    { threads: 1 },
  );
  expect([index.count("setup"), index.count("guide")]).toEqual([0, 8000]);
});

test("the format is checked and stored", () => {
  const folder = scratchFolder();
  const open = (format) => openIndex(folder, { schema: { body: { type: "text", format } } }).close();
  expect(() => open("rtf")).toThrow(/"markdown" or "html"/);
  open("html");
  expect(() => open(undefined)).toThrow(/its format is "html" in the index/);
});

test("find reads through the marks, and takes its own text as plain", () => {
  const index = indexOf({ format: "markdown", language: "en" }, `${GUIDE} Use a \`<div>\`.`);
  const marked = (text) => index.find(text, { highlight: true }).hits[0]?.highlights.body[0].marked;
  expect(marked("guides")).toContain("See the <mark>guide</mark>.");
  expect(marked("<div>")).toContain("&lt;<mark>div</mark>&gt;");
  expect(marked("setup")).toBeUndefined();
});
