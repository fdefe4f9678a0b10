import { afterEach, describe, expect, test, vi } from "vitest";
import { formatDuration, formatProbability, formatRegionName, formatTime, translatePlace } from "./words";

function visit(query: string) {
  vi.stubGlobal("location", { search: query });
}

afterEach(() => vi.unstubAllGlobals());

describe("formatProbability", () => {
  test.each([
    [1, "over 95%"],
    [0.95, "95%"],
    [0.43, "45%"],
    [0.094, "9%"],
    [0.0095, "1%"],
    [0.0021, "1 in 500"],
    [0.0001, "1 in 10,000"],
    [0, "< 1 in 10,000"],
  ])("writes %f as %s", (probability, text) => {
    visit("?lang=en");
    expect(formatProbability(probability)).toBe(text);
  });

  test("uses Indonesian words and separators", () => {
    visit("?lang=id");
    expect(formatProbability(0.0005)).toBe("1 dari 2.000");
  });
});

test.each([
  [119, "119 s"],
  [120, "2 min"],
  [47 * 3600, "47 h"],
  [48 * 3600, "2 days"],
])("formatDuration uses a unit only from two of it: %i seconds are %s", (seconds, text) => {
  visit("?lang=en");
  expect(formatDuration(seconds)).toBe(text);
});

test.each([
  ["Asia/Makassar", "2018-03-28T10:02:00Z", "28 Mar 2018, 18:02 WITA (10:02 UTC)"],
  ["Asia/Jakarta", "2018-12-31T20:00:00Z", "1 Jan 2019, 03:00 WIB (31 Dec 20:00 UTC)"],
  ["UTC", "2018-03-28T10:02:00Z", "28 Mar 2018, 10:02 UTC"],
])("formatTime in %s repeats in UTC only what differs", (zone, time, text) => {
  visit(`?lang=en&zone=${zone}`);
  expect(formatTime(time).replaceAll("\u00a0", " ")).toBe(text);
});

test.each([
  ["near Palu", "dekat Palu"],
  ["25 km NE of Palu", "25 km timur laut Palu"],
  ["78km SSW of Padang, Indonesia", "78 km barat daya Padang, Indonesia"],
  ["Banda Sea", "Banda Sea"],
])("translatePlace turns '%s' into '%s' for Indonesian readers only", (english, indonesian) => {
  visit("?lang=id");
  expect(translatePlace(english)).toBe(indonesian);
  visit("?lang=en");
  expect(translatePlace(english)).toBe(english);
});

test("formatRegionName capitalises each word, and knows Java's Indonesian name", () => {
  visit("?lang=id");
  expect(["nusa-tenggara", "java"].map(formatRegionName)).toEqual(["Nusa Tenggara", "Jawa"]);
});
