import fc from "fast-check";
import { expect, test } from "vitest";
import { render, renderHtml, renderMarkdown } from "../src/index.ts";

test.each([
  ["See **the** [guide](https://example.com/setup).", "See the guide."],
  [
    'un*believ*able ~~old~~ `a_b` ![a *cat*](cat.png "Cat") <https://a.example>',
    "unbelievable old a_b a cat https://a.example",
  ],
  ["# One #\n\nTwo\n===\n> three\n> four\n\n---\n1. five\n- [x] six", "One\nTwo\nthree\nfour\nfive\nsix"],
  ["```js\nif (a * b < c) run(**x**);\n```\n\n    indented *code*", "if (a * b < c) run(**x**);\nindented *code*"],
  ["| a | b |\n|---|--:|\n| c | d |", "a b\nc d"],
  ["[one][ref], [Ref], [ref][] and a[0][1]\n\n[ref]: https://hidden.example 'Title'", "one, Ref, ref and a[0][1]"],
  ["snake_case_name, 2 * 3 * 4, \\*star\\* &amp; caf&eacute;", "snake_case_name, 2 * 3 * 4, *star* & café"],
  ["<!-- no -->\n\n<div class='x'>\nblock</div>\n\n<b>W</b>ord<br>List<String>", "block\nWord\nList<String>"],
  ["---\ntitle: Hidden\n---\nShown", "Shown"],
  ["\ufeff+++\r\ntitle = 'Hidden'\r\n+++\r\n# Head\r\n\r\n```\r\ncode\r\n```\r\n*one*\r\ntwo", "Head\ncode\none\ntwo"],
  ["---\nA rule, and no settings\n\n---\nmore", "A rule, and no settings\nmore"],
  ["Note[^1]\n\n[^1]: Aside", "Note[^1]\n\n[^1]: Aside"],
  ["[![badge](b.svg)](https://ci.example) Text", "badge Text"],
])("the Markdown %j reads %j", (source, text) => {
  expect(renderMarkdown(source).text).toBe(text);
});

test.each([
  ["<nav>Pricing</nav><main>Hello</main><p>Legal", "Hello"],
  ["<div role=main>Hello<nav>Next</nav></div>Legal", "Hello"],
  ["<header>Site<h1>Head</h1></header><p>Text<aside>Ads</aside><footer>Legal</footer>", "Head\nText"],
  ["<article><header>By Ada</header>Text<aside>Note</aside></article>", "By Ada\nText\nNote"],
  ["<div class='main-menu'><a href=/>Home</a> | <a href=/b>Buy</a></div><div class=menu>Soup</div>", "Soup"],
  ["<nav>Only a menu</nav><main> </main>", "Only a menu"],
  ["<nav>Unclosed<main>Hello", "Hello"],
  ["<ul><li hidden>No<li>Yes</ul><script>a<b</script><svg><title>Icon</title></svg>", "Yes"],
  ["<p> One\n  <b>t</b>wo &lt;3 </p><pre>a\n  b</pre><table><tr><td>c<td>d", "One two <3\na\n  b\nc d"],
  ["<ruby>漢<rt>かん</rt>字<rt>じ</rt></ruby>", "漢字"],
])("the page %j reads %j", (source, text) => {
  expect(renderHtml(source).text).toBe(text);
});

test("headings and the title are read without their marks", () => {
  expect(renderMarkdown("# The *big* `one`\ntext\n\nTwo\n---\n```\n# no\n```").headings).toEqual([
    "The big one",
    "Two",
  ]);
  expect(
    renderHtml("<title>A &amp;\n B</title><h1>One <i>two</i><a href=#>¶</a></h1><nav><h2>No</h2></nav>"),
  ).toMatchObject({
    title: "A & B",
    headings: ["One two"],
  });
});

const MARKS =
  "* ** _ ` ``` [ ] ]( ) ![ < > <b> </b> <nav> </nav> <main> <p> <pre> &amp; & \\ # - | --- <!-- --> 😀".split(" ");
const sources = fc
  .array(fc.constantFrom(...MARKS, "x", "yz", " ", "\n", "\n\n", "\r\n"), { maxLength: 30 })
  .map((parts) => parts.join(""));

test.each(["markdown", "html"] as const)(
  "each letter that %s shows leads to itself in the source, and back",
  (format) => {
    const check = (source: string) => {
      const rendered = render(format, source);
      let last = -1;
      for (const { 0: letter, index } of rendered.text.matchAll(/[xyz]/g)) {
        const [start, end] = [rendered.originalStart(index), rendered.originalEnd(index + 1)];
        expect(source.slice(start, end)).toBe(letter);
        expect(start).toBeGreaterThan(last);
        expect([rendered.filteredOffset(start), rendered.filteredOffset(end)]).toEqual([index, index + 1]);
        last = start;
      }
    };
    fc.assert(fc.property(sources, check), { numRuns: 3000 });
  },
);

test.each([
  ["markdown", "[a]("],
  ["markdown", ">"],
  ["markdown", "*a_\n"],
  ["html", "<div class=nav><a href=x>a"],
] as const)("%s with %j repeated without end is still read", (format, unit) => {
  expect(render(format, `${unit.repeat(30_000)} end`).text).toMatch(/end$/);
});
