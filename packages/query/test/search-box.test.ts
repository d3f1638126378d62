import { describe, expect, test } from "vitest";
import { read, refusal, resolved } from "./query-context.ts";

describe("punctuation", () => {
  test.each([
    ['("lake', "lake"],
    ['quiet" lake))', "quiet lake"],
    ['5" nail 6" bolt', "5 nail 6 bolt"],
    ['see:"quiet lake"', 'see "quiet lake"'],
    ["“quiet lake” „still“ «a b»", '"quiet lake" still "a b"'],
    ['"he said “hi” twice"', '"he said hi twice"'],
    ['צה"ל חו"ל', 'צה"ל חו"ל'],
    ["lake AND", "lake"],
    ["OR lake NOT", "lake"],
    ["a AND OR b", "+a +b"],
    ["OR", "or"],
    ["a - b + c !", "a b c"],
    ["--force f(x)-1", "force f x 1"],
    ["C++ C# can’t", "c c can't"],
    ["QX-17 図書館", '"qx 17" "図 書 館"'],
    ["https://example.com/a/b", '"https example.com a b"'],
    ["title://a C:\\Users\\bob /usr/bin", '"title a" "c users bob" "usr bin"'],
    ["either / or / both", "either or both"],
    ["/*comment*/", "comment /*comment*/"],
    ["/my-notes/", '"my notes" /my-notes/'],
    ["12:30 std::map note: fox", '"12 30" "std map" note fox'],
    ["note:fox", "note:fox (note fox)"],
    ["a -note:fox", "a -(note:fox (+note +fox))"],
    ["__proto__:a constructor:", '("__proto__ a" (__proto__ a)) constructor'],
    ["the title:", "the title"],
    ["[back to top] {x}", "back to top x"],
    ["x^y ~/notes a~b", '"x y" notes "a b"'],
    ["which lake?", "which (lake lake?)"],
    ["lake ? * ***", "lake"],
    ["year:2001, year:soon", "year:[2001 TO 2001] nothing"],
    ["frost (-5)", "frost (-5)"],
    ["lantern~9", "lantern~2"],
  ])("%s", (query, expected) => {
    expect(read(query)).toBe(expected);
  });

  test.each(["", "  ", "?!?", "*", '""', "()", "+-", "\\", ":", "^", "~", "en:the"])("%j matches nothing", (query) => {
    expect(resolved(query)).toStrictEqual({ type: "matchNone" });
  });

  test("is never required", () => {
    expect(read("quiet & lake ?! ()", { operator: "and" })).toBe("+quiet +lake");
    expect(read("is it?", { operator: "and", fields: ["en"] })).toBe("nothing");
  });

  test("a long link is not taken for a wildcard", () => {
    expect(resolved(`example.com/?q=${"a".repeat(250)}`).type).toBe("phrase");
  });
});

describe("analysis", () => {
  test.each([
    ['en:"the edge of the maps"', 'en:"edg ? ? map"'],
    ["en:(Services* servic?s services~1 [Running TO *])", "en:services* en:servic?s en:services~1 en:[running TO *]"],
    ['en:"running services"*', 'en:"run services"*'],
    ["en:an* en:the~1", "en:an* en:the~1"],
    ['en:"edge of the"*', 'en:"edg ? the"* en:edg'],
    ["en:(dogs the cats)~3", "(en:dog en:cat)~2"],
    ["Straß* QX-1* 図書* v1.*", 'strass* "qx 1"* "図 書"* (v1.* v1)'],
    ["QX-17~1", '"qx 17"'],
    ["syn:tv", "syn:synonym(tv, telly)"],
    ["syn:nz", 'syn:nz syn:"new zealand"'],
    ['syn:"new zealand tv"', 'syn:"new zealand (tv|telly)" syn:"nz (tv|telly)"'],
    ['parts:"Wi-Fi router"~1', 'parts:"wi fi router"~1 parts:"wifi router"~1'],
    ["grams:plane", 'grams:"pla lan ane"'],
    ["whole:(New York)", "(whole:new whole:york) whole:new york"],
  ])("%s", (query, expected) => {
    expect(read(query)).toBe(expected);
  });

  test("a synonym of several words needs no quotes", () => {
    const options = { fields: ["syn^2"], operator: "and" } as const;
    expect(read("new zealand wool", options)).toBe("+((+syn:new^2 +syn:zealand^2) syn:nz^2) +syn:wool^2");
    expect(read("new -zealand", options)).toBe("+syn:new^2 -syn:zealand^2");
  });

  test("the spellings of a phrase are bounded, and the typed one comes first", () => {
    const query = resolved(`syn:"${"nz ".repeat(30)}"`);
    expect(query).toHaveProperty("should.length", 64);
    expect(query).toHaveProperty("should.0.terms", Array(30).fill("nz"));
  });
});

describe("several fields", () => {
  const options = { fields: ["en^2", "body"], operator: "and" } as const;

  test("each word may match in any, as one clause", () => {
    expect(read("red foxes", options)).toBe("+(en:red^2 red) +(en:fox^2 foxes)");
    expect(resolved("red", options)).toHaveProperty("oneClause", true);
  });

  test("a word that one field drops is optional, unless nothing else is required", () => {
    expect(read("the fox", options)).toBe("+(en:fox^2 fox) the");
    expect(read("to be", options)).toBe("+to +be");
    expect(read("+the fox", { fields: options.fields })).toBe("+the (en:fox^2 fox)");
  });

  test("a typed field is searched only for what it can hold", () => {
    expect(read("fox 7", { fields: ["body", "year"], operator: "and" })).toBe("+fox +(7 year:[7 TO 7])");
  });

  test("an unknown one is refused", () => {
    expect(refusal(() => resolved("a", { fields: ["titel^2"] }))).toMatch(/^UNKNOWN_FIELD.*"titel" in "fields"/);
  });
});

describe("as you type", () => {
  test.each([
    ["quick bro", "quick (bro bro*)"],
    ["quick bro ", "quick bro"],
    ['quick "bro', "quick (bro bro*)"],
    ['"quick bro"', '"quick bro"'],
    ["quick -bro", "quick -bro"],
    ["QX-1", '"qx 1" "qx 1"*'],
    ["en:running", "en:run en:running*"],
    ["en:an", "en:an*"],
    ["tags:Ne", "tags:Ne tags:Ne*"],
    ["year:20", "year:[20 TO 20]"],
  ])("prefix: %j", (query, expected) => {
    expect(read(query, { prefix: true })).toBe(expected);
  });

  test("fuzzy chooses edits by length, and spares numbers, phrases and exclusions", () => {
    expect(read('of lake lantern 2001 "a lake" -pond', { fuzzy: true })).toBe(
      'of (lake lake~1) (lantern lantern~2) 2001 "a lake" -pond',
    );
    expect(read("en:running", { fuzzy: 1 })).toBe("en:run en:running~1");
    expect(read("lake", { fuzzy: 0 })).toBe("lake");
  });
});
