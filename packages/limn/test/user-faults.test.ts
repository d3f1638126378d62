// The kinds of fault that users report against search engines. Each row is a query and some documents, written with
// brackets around what must match. A document without brackets must not be a hit.

import { describe, expect, test } from "vitest";
import { markedHits, type UserCase } from "../../../test/support/reference/marked-hits.ts";

type Body = string | string[];
type Row = [query: string, ...bodies: Body[]];

const plain = (text: string) => text.replace(/[[\]]/g, "");

function kind(name: string, rows: Row[], settings: Pick<UserCase, "analyzer" | "options"> = {}): void {
  describe(name, () => {
    test.each(rows)("%s", (query, ...bodies) => {
      const docs = bodies.map((body, id) => ({
        id: `${id}`,
        body: Array.isArray(body) ? body.map(plain) : plain(body),
      }));
      const expected = Object.entries(bodies).filter(([, body]) => String(body).includes("["));
      expect(markedHits({ ...settings, docs, query })).toEqual(Object.fromEntries(expected));
    });
  });
}

kind("words of a phrase that stand outside it", [
  ['"night train"', "train at night, [night train], night bus", "train night"],
  ['"salt marsh" heron', "salt on the [heron] of the marsh", "[salt marsh] salt"],
  ['"cold rain"~1', "rain came, then more [cold] grey [rain], and so very cold"],
  ['"stone wall" "wall clock"', "a clock on a [stone wall clock] of stone"],
]);

kind("a word repeated in a phrase", [
  ['"bye bye love"', "bye [bye bye love] bye", "bye love"],
  ['"had had"', "she had what he [had had had]", "she had it"],
  ['"to be or not to be"', "to be or [to be or not to be] or not"],
  ['"knock knock"~3', "knock once", "[knock] and [knock]"],
  ['"far far away"~2', "far away", "away so very far", "[far] and [far] [away]"],
]);

kind("branches that fail", [
  ["(oak AND ash) OR (elm AND yew)", "oak [elm] [yew]", "oak elm", "[oak] [ash] yew"],
  ["(+oak -ash) elm", "oak ash [elm]", "[oak] [elm]"],
  ['+fir (+"red oak" +ash)', "[fir] ash oak red", "[ash] [fir] [red oak]"],
  ["pine -(oak AND ash)", "[pine] oak", "pine oak ash"],
  ["(oa* AND ash~1) OR elm", "oats [elm]", "[oats] [asp]"],
]);

kind("where the matches are", [
  ["last first", "[First], middle and [LAST]."],
  ["art", "party, start, [art]; [art]\n[art]"],
  ["echo echo", "an [echo]"],
  ["needle", `${"hay ".repeat(30_000)}[needle]`],
]);

const delimited = {
  tokenizer: "whitespace",
  filters: [{ type: "wordDelimiter", catenateNumbers: true, catenateWords: true }, "lowercase"],
} as const;
kind(
  "tokens that overlap",
  [
    ["wifi", "free [Wi-Fi] here", "wi fi"],
    ["fi", "free Wi-[Fi] here"],
    ["12000000 000", "sum [12,000,000] due"],
    ["shot", "a Power[Shot] camera"],
    ['"free wi-fi here"', "[free Wi-Fi here]", "[free wifi here]", "wifi free here"],
    ['"paid 2,750 today"', "[paid 2,750 today]", "[paid 2750 today]"],
  ],
  { analyzer: delimited },
);

kind(
  "matches that overlap",
  [
    ["ana", "b[anana]s"],
    ["arbo", "H[arbo]ur", "arb rbo"],
    ["har our", "[Har]b[our]"],
  ],
  { analyzer: { tokenizer: { type: "ngram", min: 3, max: 3 }, filters: ["lowercase"] } },
);

kind("the units of offsets", [
  ["tent", "👨‍👩‍👧‍👦 𝒜𝒝 [tent] 🇳🇿 [tent]"],
  ["θαλασσα", "𐐀𐐁 η [θάλασσα]"],
  ['"שלום עולם"', "🌍 [שלום עולם]!"],
  ["end", "one\r\ntwo\u00a0\ufeff [end]"],
]);

kind("folding that changes length", [
  ["office", "ﬁne [oﬃce] [office]"],
  ["Maße", "die [MASSE] und [Maße] da"],
  ["istanbul port", "İİ [İstanbul] [port]"],
  ["abc", "ｘ [ＡＢＣ] ｙ"],
  ["fuß*", "ein [Fußball] [fussel]"],
]);

kind("accents, composed or not", [
  ["re\u0301sume\u0301", "my [r\u00e9sum\u00e9]", "my [re\u0301sume\u0301] here", "[resume]"],
  ["viet", "[Vi\u1ec7t] Nam", "[Vie\u0323\u0302t] Nam"],
  ["caf\u00e9*", "[cafe\u0301s]", "[cafeteria]", "caff"],
]);

kind("array values", [
  ["moss", ["", "[moss]", "", "😀 [moss] rock"], []],
  ["+moss +rock", ["[moss]", "wet [rock]"]],
  ['"wet rock"', ["dry wet", "rock dry", "[wet rock]"], ["wet", "", "rock"]],
  ['"wet rock"~1000', ["wet", "rock"], ["rock", "wet"], ["x", "[rock] so [wet]"]],
]);

kind(
  "gaps that stop words leave",
  [
    ['"bridge over the river"', "a [bridge over the river]", "[bridges over a river]", "bridge over river"],
    ['"the king of spain"', "the [King of Spain]", "king spain"],
    ['"war and peace"', ["war and", "peace"], "[war or peace]"],
    ["the lighthouse", "the [lighthouse]", "the end"],
    ["+the +lighthouse", "a [lighthouse]"],
  ],
  { analyzer: "english" },
);

kind(
  "patterns against stems",
  [
    ["runni*", "[running] runs", "run"],
    ["happy*", "[happy] happiness"],
    ["univers*", "[universe] [university]"],
    ["gener*ion", "[generation] general"],
    ["conection~1", "[connection] connected"],
  ],
  { analyzer: "english" },
);

const numbered = Array.from({ length: 1500 }, (_, number) => `[part${number}]`).join(" ");
kind("several expansions in one document", [
  ["+sea* +gull", "[seal] [season] [gull] [sea]", "seal season seam"],
  ["+b?t +/c[ao]t/", "[bat] [bit] [cot]", "bat bit but", "cat cot"],
  ["+mile~1 +road", "[mild] [mile] [milk] [road]", "mild mile milk"],
  ["part* -whole", numbered, "part1 part2 whole"],
]);

const neighbours = [..."abcdefghijklmnopqrstuvwxyz"].flatMap((letter) => [
  `${letter}zzz`,
  `z${letter}zz`,
  `zz${letter}z`,
]);
kind("fuzzy words", [
  ["harbor~1", "[harbor]", "[harbour]", "[harobr]", "barber"],
  ["ox~1", "[ox]", "[fox]", "cow"],
  ["meadow~0", "[meadow]", "meadows"],
]);

test("a fuzzy word keeps the exact word among more variants than are searched for", () => {
  const docs = [...new Set(neighbours)].map((body) => ({ id: body, body }));
  expect(markedHits({ docs, query: "zzzz~1" })).toHaveProperty("zzzz", "[zzzz]");
});

kind("scripts without spaces", [
  ["北京大学", "我在[北京大学]读书", "大学在北京"],
  ["天気 東京", "[東京]の[天気]", "京都の天才"],
  ["コーヒー", "朝の[コーヒー]です"],
  ["ありがとう", "どうも[ありがとう]", "とうがあり"],
]);

kind("names of built-in properties", [
  ["__proto__", "set [__proto__] here", "proto"],
  ["toString valueOf", "[toString] and [valueOf]", "hasOwnProperty"],
  ["constructor", "nothing of the kind"],
  ["constructor:prototype", "[constructor:prototype]"],
  ["hasown*", "[hasOwnProperty]"],
]);

kind("punctuation typed in a search box", [
  ["won’t", "it [won't] go", "it [won’t] go", "won"],
  ["C++", "learn [C]++ now"],
  ["RX-78-2", "the [RX-78-2] kit", "78 RX 2"],
  ["https://example.org/docs/intro", "see [https://example.org/docs/intro]", "intro docs"],
  ["/usr/local/bin", "in /[usr/local/bin] now"],
  ["warning: overheating", "[warning]", "[overheating]"],
  ["“paper moon”", "a [paper moon]", "moon paper"],
  ["why?", "but [why]"],
  ["... --- !!!", "dots and dashes"],
  ["", "anything"],
]);

kind("unbalanced syntax", [
  ['"open door', "an [open] [door]", "[door] ajar"],
  ["gate)", "the [gate]"],
  ["((gate OR", "the [gate]"],
  ["AND gate", "the [gate]"],
  ["gate^", "the [gate]"],
  ["[gate", "the [gate]"],
  ["gate\\", "the [gate]"],
  ['"', "the gate"],
]);

kind(
  "OR under a default of AND",
  [
    ["tea OR coffee OR milk", "[tea]", "[milk]", "water"],
    ["hot (tea OR coffee)", "[hot] [coffee]", "coffee", "hot"],
    ["(hot tea) OR milk", "hot [milk]", "[hot] [tea]", "tea"],
    ['"iced tea" OR cof*', "[iced tea]", "[coffee]", "tea iced"],
  ],
  { options: { operator: "and" } },
);

kind(
  "markup in the text",
  [
    ["class", '<p class="class">first [class]</p>'],
    ["cafe", "<b>a</b> [caf&eacute;] &amp; bar"],
    ['"deep blue"', "<p>[deep <em>blue]</em> sea</p>"],
    ["secret", "<!-- secret --><script>secret()</script><style>secret{}</style>open"],
    ["amp", "this &amp; that"],
  ],
  { analyzer: { charFilters: ["html"], tokenizer: "standard", filters: ["folding"] } },
);

const groups = [
  ["uk", "united kingdom"],
  ["sofa", "couch"],
];
kind(
  "synonyms of several words",
  [
    ["uk", "the [United Kingdom] votes", "the [UK] votes", "a kingdom united"],
    ['"united kingdom votes"', "the [UK votes]", "the [United Kingdom votes]", "uk never votes"],
    ['"the uk votes"', "[the United Kingdom votes]", "[the UK votes]"],
    ['"red couch"', "a [red sofa]", "sofa red"],
  ],
  { analyzer: { tokenizer: "standard", filters: ["lowercase", { type: "synonyms", groups }] } },
);
