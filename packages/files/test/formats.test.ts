import { readdirSync } from "node:fs";
import { crc32, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { messagesOf } from "../src/formats/mailbox.ts";
import { FIXTURES, fixture, library } from "./support.ts";

async function read(name: string, content = fixture(name), options = {}) {
  const { sync, get, index } = library({ [name]: content });
  const report = await sync(options);
  return { report, index, document: get(name) };
}

const OTTERS = {
  title: "Otters of the river",
  headings: ["Otters of the river", "Winter habits"],
  body: expect.stringMatching(
    /^Otters of the river\nAn unbelievable swimmer, the otter hunts at dusk.\n.*It eats fish at the café.\nPrey\nShare\nTrout\nHalf\nWinter habits\nThey slide on snow.\n.*Printed in the valley$/s,
  ),
};
const BEAVERS = {
  title: "Beavers",
  headings: ["Beavers", "Dams"],
  body: "Beavers\nThey fell trees\nMention the teeth\nDams\nMud holds the water",
};
const BADGERS = {
  title: "Badgers at night",
  headings: expect.arrayContaining(["The sett", "The diet"]),
  body: expect.stringMatching(/^Badgers at night\nThe sett\nAn unbelievable digger.*The diet\nMostly worms/s),
  tags: expect.arrayContaining(["setts"]),
};

test.each([
  ["otters.docx", OTTERS, "lutra"],
  ["otters.odt", { ...OTTERS, tags: ["wildlife", "field notes"] }, "lutra"],
  ["beavers.pptx", BEAVERS, "teeth"],
  ["beavers.odp", BEAVERS, "teeth"],
  ["badgers.docx", BADGERS, "brock"],
  ["badgers.odt", BADGERS, "brock"],
  ["badgers.pptx", BADGERS, "brock"],
  ["badgers.epub", BADGERS, "digger"],
  [
    "survey.xlsx",
    {
      title: "survey.xlsx",
      headings: ["Sightings", "Costs"],
      body: "Sightings\nAnimal\tSeen\tCount\tShare\nKingfisher\t2024-03-01\t3\t25%\nCosts\nBoots & waders\t0.3\nBought in spring",
    },
    "kingfisher",
  ],
  ["survey.ods", { body: expect.stringContaining("Kingfisher\n01.03.2024\n3\n25%") }, "spring"],
])("%s is read in order, with its runs joined", async (name, expected, word) => {
  const { document, index, report } = await read(name);
  expect(document).toMatchObject({ ...expected, path: name, type: name.split(".")[1], size: fixture(name).length });
  expect([index.count(word), report.skipped]).toEqual([1, []]);
});

test.each(["herons.pdf", "restricted.pdf", "herons.PDF.gz"])(
  "%s has a page in each item, column by column",
  async (name) => {
    const { document, index } = await read(name, name.endsWith("gz") ? gzipSync(fixture("herons.pdf")) : undefined);
    expect(document).toMatchObject({ title: "Herons at home", type: "pdf" });
    expect(document.body.map((page) => page.replaceAll("\n", " "))).toEqual([
      "Herons at home The left column begins here and runs over several lines, with an unbelievable office in the café. The right column follows it, and also runs over several lines of text.",
      "The second page tells of nests.",
    ]);
    expect(index.search("nests", { highlight: true }).hits[0].highlights.body[0].item).toBe(1);
  },
);

/** A page that is set by these operators. Readers rebuild the table of objects that it lacks. */
function pdfOf(content: string | Buffer, title = "") {
  const stream = deflateSync(content);
  const font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>";
  const head = `%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources${font}/Contents 4 0 R>>endobj
5 0 obj<</Title(${title})>>endobj\n4 0 obj<</Filter/FlateDecode/Length ${stream.length}>>stream\n`;
  return Buffer.concat([
    Buffer.from(head),
    stream,
    Buffer.from("\nendstream endobj\ntrailer<</Root 1 0 R/Info 5 0 R>>"),
  ]);
}

test("a PDF's broken words and loose accents are mended, and a title that a program made up is not taken", async () => {
  const lines = ["A well known exam-", "ple of a well-", "known caf\\302e"].map((line) => `(${line})'`).join(" ");
  const { document } = await read("a.pdf", pdfOf(`BT /F 10 Tf 12 TL 50 700 Td ${lines} ET`, "Microsoft Word - a.doc"));
  expect(document).toMatchObject({ title: "a.pdf", body: ["A well known example of a well-known café"] });
  expect((await read("b.pdf", pdfOf("", "Real title"))).document.title).toBe("Real title");
});

test("a scan is found by its name, and counted", async () => {
  const { report, index } = await read("scan-receipt.pdf");
  expect([report.added, report.withoutText, index.count("receipt")]).toEqual([1, 1, 1]);
});

test("a message has the text of its attachments, and a bad one costs only itself", async () => {
  const { document, report, index } = await read("survey.eml");
  expect(document).toMatchObject({ title: "Grüße from the river", modified: "2024-03-01T15:00:00.000Z", type: "eml" });
  for (const query of ["résumé", "extraordinary", "lutra", "voles", '"minks were seen"', "rangers", "broken"]) {
    expect(index.count(query), query).toBe(1);
  }
  expect(report.skipped).toMatchObject([
    { path: "survey.eml", message: expect.stringMatching(/attachment broken\.pdf/) },
  ]);
});

test.each(["rangers.mbox", "Inbox"])("the mailbox %s has a document for each message", async (name) => {
  const { sync, get, write, index } = library({ [name]: fixture("rangers.mbox") });
  expect(await sync()).toMatchObject({ added: 2, skipped: [] });
  expect(get(`${name}#1`)).toMatchObject({
    title: "Frogs",
    path: name,
    body: expect.stringContaining("\nFrom the pond"),
  });
  expect(get(`${name}#2`)).toMatchObject({
    title: "Newts",
    type: "mbox",
    body: expect.stringMatching(/^Crested ones\n/),
  });
  expect(await sync()).toMatchObject({ unchanged: 1, changed: 0 });
  write(name, fixture("rangers.mbox").subarray(fixture("rangers.mbox").lastIndexOf("From MAILER")));
  expect(await sync()).toMatchObject({ changed: 1, removed: 1 });
  expect(index.count("frogs")).toBe(0);
});

test.each([1, 7, 601, 5000])("a mailbox splits the same when it comes %i bytes at a time", async (size) => {
  const messages = Array.from(
    { length: 5 },
    (_, at) => `Subject: ${at}\r\n\r\n${"é From x 1:00\r\n".repeat(at * 30)}\r`,
  );
  const bytes = Buffer.from(messages.map((text) => `From - Fri Mar  1 10:00:00 2024\r\n${text}`).join("\n"));
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const found = [];
  for await (const message of messagesOf(chunks(), 1e6)) found.push(message.toString());
  expect(found).toEqual(messages);
});

test.each([
  [
    "---\ntitle: 1.10\ntags: [a, b c]\ndate: 2020-01-02\nupdated: 2021-03-04\n---",
    "1.10",
    ["a", "b c"],
    "2021-03-04T00",
  ],
  [
    "---\r\nTitle: Foxes: a study\r\ntags:\r\n  - a\r\ndate: March 1, 2024\r\n---",
    "Foxes: a study",
    ["a"],
    "2024-03-01T00",
  ],
  [
    '+++\ntitle = "T"\ntags = ["a"]\ndate = 2020-01-02T03:00:00Z\n[extra]\ntitle = "No"\n+++',
    "T",
    ["a"],
    "2020-01-02T03",
  ],
  ["---\ntags: a, b\nx: &x [1]\ny: *x\ndate: 2020-01-02\n---", "Head", ["a", "b"], "2020-01-02"],
])("the front matter %j is no body text", async (matter, title, tags, date) => {
  const { document } = await read("a.md", `${matter}\n# *Head*\nText`);
  expect(document).toMatchObject({ title, tags, body: "Head\nText", modified: expect.stringContaining(date) });
});

test("a long page is read as a short one is", async () => {
  for (const padding of ["", "<!-- -->".repeat(10_000)]) {
    const { document } = await read("a.htm", `<title>T</title><nav>Pricing</nav>${padding}<main><h2>Hé</h2>llo</main>`);
    expect(document).toMatchObject({ title: "T", headings: ["Hé"], body: "Hé\nllo", type: "html" });
  }
});

test("every bad file is named with its cause, and keeps its earlier document", async () => {
  const names = readdirSync(`${FIXTURES}/documents`).filter((name) =>
    /^(herons|otters|survey\.x|badgers\.[ep])/.test(name),
  );
  const { sync, write, index } = library(Object.fromEntries(names.map((name) => [name, fixture(name)])));
  await sync();
  const before = [...index.documents()];
  for (const damage of [(bytes) => bytes.subarray(0, 900), () => "", () => "Just text"]) {
    for (const name of names) write(name, damage(fixture(name)));
    const { skipped, removed } = await sync();
    expect([removed, skipped.map(({ path, reason }) => [path, reason])]).toEqual([
      0,
      names.map((name) => [name, "damaged"]),
    ]);
  }
  for (const type of ["docx", "odt", "pdf"]) write(`locked.${type}`, fixture(`locked.${type}`));
  const locked = (await sync()).skipped.filter(({ path }) => path.startsWith("locked"));
  expect(locked).toMatchObject(
    Array(3).fill({ reason: "encrypted", message: expect.stringMatching(/locked.*encrypted/) }),
  );
  expect([...index.documents()]).toEqual(before);
});

/** An OpenDocument file of one part. `lies` changes what the archive says of it. */
function zipOf(xml: Buffer, lies = {}) {
  const [name, data] = [Buffer.from("content.xml"), deflateRawSync(xml)];
  const { size = xml.length, crc = crc32(xml) } = lies;
  const numbers = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const facts = Buffer.concat([Buffer.from([20, 0, 0, 0, 8, 0]), numbers(0, crc, data.length, size, name.length)]);
  const local = Buffer.concat([numbers(0x04034b50), facts, name, data]);
  const central = Buffer.concat([numbers(0x02014b50), Buffer.alloc(2), facts, Buffer.alloc(14), name]);
  return Buffer.concat([
    local,
    central,
    numbers(0x06054b50, 0, 0x10001, central.length, local.length),
    Buffer.alloc(2),
  ]);
}

test("a file that unpacks beyond the limit is stopped, whatever it says of itself", async () => {
  const spaces = Buffer.alloc(3_000_000, " ");
  const { sync, paths } = library({
    "a.odt": zipOf(spaces),
    "b.odt": zipOf(spaces, { size: 10 }),
    "c.odt": zipOf(Buffer.from("<p>x</p>"), { crc: 1 }),
    "d.pdf": pdfOf(spaces),
    "e.txt.gz": gzipSync(spaces),
    "f.pdf.gz": gzipSync(spaces),
    "good.odt": zipOf(Buffer.from("<p>x</p>")),
    "good.pdf": fixture("herons.pdf"),
  });
  const { skipped } = await sync({ limits: { unpackedBytes: 2 ** 20 }, threads: 1 });
  expect(skipped.map(({ reason }) => reason)).toEqual(["limit", "damaged", "damaged", "limit", "limit", "limit"]);
  expect(skipped[0].message).toMatch(/a\.odt.*limit of 1 MB/);
  expect(paths()).toEqual(["good.odt", "good.pdf"]);
});

test("a mailbox goes on past a message that is too large or encrypted, and is not read again for it", async () => {
  const messages = [
    `Subject: Big\n\n${"x".repeat(2000)}`,
    "Subject: Secret\nContent-Type: multipart/encrypted; boundary=b\n",
    "Subject: Last\n",
  ];
  const { sync, index } = library({
    "a.mbox": messages.map((text) => `From - Fri Mar  1 10:00:00 2024\n${text}\n`).join(""),
  });
  const { skipped } = await sync({ limits: { unpackedBytes: 1000 } });
  expect(skipped.map(({ reason }) => reason).sort()).toEqual(["encrypted", "limit"]);
  expect([...index.documents()].map(({ title }) => title)).toEqual(["Secret", "Last"]);
  expect(await sync()).toMatchObject({ unchanged: 1, skipped: [] });
});

test("a note reads the same in any encoding and with any line ends", async () => {
  const text = "---\ntags: [é]\n---\n# Café\nCrème *brûlée*\n";
  const spellings = [text, `\ufeff${text}`, text.replaceAll("\n", "\r\n"), Buffer.from(`\ufeff${text}`, "utf16le")];
  for (const content of spellings) {
    expect((await read("a.md", content)).document).toMatchObject({
      title: "Café",
      tags: ["é"],
      body: "Café\nCrème brûlée",
    });
  }
});

test.each(["\n", "\r\n", "\r"])("a message may end its lines with %j", async (end) => {
  const { document } = await read("a.eml", ["Subject: Owls", "", "They hunt."].join(end));
  expect(document).toMatchObject({ title: "Owls", body: "They hunt." });
});
