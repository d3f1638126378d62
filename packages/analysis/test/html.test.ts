import { expect, test } from "vitest";
import { layout, spelling, terms } from "./support/samples.ts";

const html = { charFilters: ["html"], tokenizer: "standard", filters: ["lowercase"] } as const;

test.each([
  ['<i>fern</i> <a href="fern" title="a > b">x</a>', ["0 fern=fern", "1 x=x"]],
  ["caf&eacute; &#x1F600; &Eacute;t&#233;", ["0 café=caf&eacute;", "1 😀=&#x1F600;", "2 été=&Eacute;t&#233;"]],
  ["<b>F</b>ern", ["0 fern=F</b>ern"]],
  ["<p>one</p><P>two<br/>three</P><td>four", ["0 one=one", "1 two=two", "2 three=three", "3 four=four"]],
  ["a<script>if (b<c) d</script>e<STYLE>p {}</STYLE>f", ["0 a=a", "1 e=e", "2 f=f"]],
  ['<script src="x"/>a', ["0 a=a"]],
  ["<!DOCTYPE html><?xml x?><!-- b -->a <![CDATA[c]]>", ["0 a=a", "1 c=c"]],
  ["<title>A&amp;B</title>", ["0 a=A", "1 b=B"]],
  ["1 < 2 & AT&T&nbsp;x", ["0 1=1", "1 2=2", "2 at=AT", "3 t=T", "4 x=x"]],
  ["&lt;b&gt;", ["0 b=b"]],
  ['a <a href="never closed', ["0 a=a"]],
  ["a <br /", ["0 a=a"]],
  ["a </p ", ["0 a=a"]],
  ["<br>", []],
])("%s", (text, expected) => {
  expect(layout(html, text)).toEqual(expected);
});

test("tags around a text add nothing to it", () => {
  expect(layout({ charFilters: ["html"], tokenizer: "keyword" }, "<p>New York</p>")).toEqual(["0 New York=New York"]);
});

test("the parts of a split word point into the markup", () => {
  const spec = { charFilters: ["html"], tokenizer: "whitespace", filters: ["wordDelimiter"] } as const;
  expect(layout(spec, "<b>R&amp;D</b>-caf&eacute;")).toEqual(["0 R=R", "1 D=D", "2 café=caf&eacute;"]);
});

test("markup that was escaped twice is mapped back through both filters", () => {
  expect(layout({ ...html, charFilters: ["html", "html"] }, "<p>&lt;b&gt;caf&amp;eacute;&lt;/b&gt;")).toEqual([
    "0 café=caf&amp;eacute;",
  ]);
});

test("a query is plain text", () => {
  expect(spelling(html, "vector<int>")).toEqual(["vector", "int"]);
});

test("depth of nesting is no obstacle", () => {
  expect(terms(html, `${"<div>".repeat(200_000)}deep`)).toEqual(["deep"]);
});
