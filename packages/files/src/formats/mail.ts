import { renderHtml } from "@limn/analysis";
import PostalMime, { type Address, decodeWords } from "postal-mime";
import { type Allowance, BadFile, type Extracted, keywordsOf, oneLine } from "./extracted.ts";

/** Gives the text of an attachment, or nothing if it has none. */
export type AttachmentReader = (bytes: Buffer, name: string, mediaType: string) => Promise<string>;

function peopleOf(addresses: readonly Address[]): string[] {
  return addresses.flatMap(({ name, address, group }) =>
    group ? peopleOf(group) : name && address ? `${name} <${address}>` : name || address,
  );
}

/** A message: its text, who wrote to whom, and then the name and text of each attachment. */
export async function readMail(
  bytes: Buffer,
  allowance: Allowance,
  readAttachment: AttachmentReader,
): Promise<Extracted> {
  // Old Macs end a line with a carriage return alone.
  const lines = bytes.includes("\n") ? bytes : bytes.map((byte) => (byte === 0x0d ? 0x0a : byte));
  const mail = await PostalMime.parse(lines, { forceRfc822Attachments: true });
  const { from, to = [], cc = [], subject, date, headers, attachments } = mail;
  if (!from && to.length === 0 && subject === undefined && date === undefined) {
    throw new BadFile("damaged", "it has none of the headers of a message");
  }
  if (headers.some(({ key, value }) => key === "content-type" && /^multipart\/encrypted|enveloped-data/i.test(value))) {
    allowance.notes.push({ fault: "encrypted", message: "the message is encrypted, so only its headers were read" });
  }
  const plain = mail.text?.replaceAll("\r\n", "\n").trim() ?? "";
  const page = mail.html === undefined ? "" : renderHtml(mail.html, true).text;
  // The plain form of a newsletter may only say where to read it.
  const parts = [page.length > 2 * plain.length ? page : plain];
  parts.push(peopleOf([...(from ? [from] : []), ...to, ...cc]).join(", "));
  for (const { filename, mimeType, content } of attachments) {
    parts.push(filename ?? "", await readAttachment(Buffer.from(content as ArrayBuffer), filename ?? "", mimeType));
  }
  const labels = headers.filter(({ key }) => key === "keywords" || key === "x-gmail-labels");
  return {
    title: oneLine(subject ?? ""),
    body: parts.filter((part) => part !== "").join("\n"),
    tags: labels.flatMap(({ value }) => keywordsOf(decodeWords(value))),
    modified: date,
  };
}
