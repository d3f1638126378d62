import { expect, test } from "vitest";
import { looksLikeDate, looksLikeNumber, plainForm, readDate, readDateDigits, readNumber } from "../src/values.ts";

test.each([
  ["-12", -12, -12],
  ["1.5E+3", 1500, undefined],
  ["1,234", 1234, 1.234],
  ["1.234", 1.234, 1234],
  ["0,125", undefined, 0.125],
  ["1,234.5", 1234.5, undefined],
  ["1.234,5", undefined, 1234.5],
  ["1\u202f234,5", undefined, 1234.5],
  ["1'234.50", 1234.5, undefined],
  ["12,34,567", 1_234_567, undefined],
  ["１２．５", 12.5, undefined],
  ["−$.50", -0.5, undefined],
  ["(12,50 €)", undefined, -12.5],
  ["1,23,4", undefined, undefined],
  ["0x10", undefined, undefined],
  ["1e999", undefined, undefined],
  ["", undefined, undefined],
])("the number %j is %s with a decimal point and %s with a comma", (text, point, comma) => {
  expect(readNumber(plainForm(text))).toEqual({ point, comma });
});

test.each([
  ["2024-03-01T10:00+0100", "2024-03-01T10:00+0100"],
  ["2024/3/1", "2024-03-01"],
  ["2024年3月1日", "2024-03-01"],
  ["1 Mar 2024", "2024-03-01"],
  ["01-Mar-99", "1999-03-01"],
  ["1. März 2024", "2024-03-01"],
  ["1 de marzo de 2024", "2024-03-01"],
  ["Friday, March 1st, 2024 at 12:05 AM", "2024-03-01T00:05:00Z"],
  ["Fri, 01 Mar 2024 10:00:00 -0500", "2024-03-01T10:00:00-0500"],
  ["Fri Mar 01 2024 10:00:00 GMT+0100 (Central European Time)", "2024-03-01T10:00:00+0100"],
  ["2024-03-01 10:00:00.5 UTC", "2024-03-01T10:00:00.5Z"],
  ["3/3/24 2:30 pm", "2024-03-03T14:30:00Z"],
  ["30 Feb 2024", undefined],
  ["2024-03-01 10:00 EST", undefined],
])("the date %j is %s", (text, date) => {
  expect(readDate(text)).toEqual({ dmy: date, mdy: date });
});

test("a date with the year last may read two ways, or one", () => {
  expect(readDate("01/02/2024")).toEqual({ dmy: "2024-02-01", mdy: "2024-01-02" });
  expect(readDate("31.01.2024")).toEqual({ dmy: "2024-01-31", mdy: undefined });
});

test("digits in a date field are told apart by their number", () => {
  expect(["45352", "45352.5", "20240301", "1709251200", "1709251200000", "123"].map(readDateDigits)).toEqual([
    "2024-03-01",
    "2024-03-01T12:00:00.000Z",
    "2024-03-01",
    "2024-03-01T00:00:00.000Z",
    "2024-03-01T00:00:00.000Z",
    undefined,
  ]);
});

test("codes are taken for neither numbers nor dates", () => {
  const codes = ["01234", "+4930123456", "12345678901234567890", "1.2.24", "10.0.0.1", "QX-17"];
  expect(codes.filter((code) => looksLikeNumber(code) || looksLikeDate(code))).toEqual([]);
});
