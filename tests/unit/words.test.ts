import { expect, test } from "vitest";
import { passwordWords } from "~/auth/passwords/words";

test("four words have 44 bits, and none is unpleasant to read out", async () => {
  const words = await passwordWords();
  expect(4 * Math.log2(new Set(words).size)).toBeGreaterThan(44);
  for (const word of [
    "rectal",
    "douche",
    "autism",
    "junkie",
    "gigolo",
    "maggot",
    "hatred",
    "opium",
  ])
    expect(words).not.toContain(word);
});
