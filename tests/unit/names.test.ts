import { expect, test } from "vitest";
import { nameKeys } from "../../app/staff-list/reading/names";

test.each([
  ["Ana Ortiz", "ORTIZ, Ana", true],
  ["Ana Ortiz", "ORTIZ  Ana", true],
  ["Zoë O'Neil", "Mrs Zoe O Neil", true],
  ["Ben de Vries", "Ben DeVries", true],
  ["Ana Berg", "Ana van der Berg", false],
  ["Ben Okafor", "Benjamin Okafor", false],
  ["J Smith", "John Smith", false],
  ["John Smith (Sr)", "John Smith (Jr)", false],
  ["Paul Lang", "Pauline Lang", false],
  ["María López", "José María López", false],
  ["Amy Fox", "May Fox", false],
  ["李明", "李华", false],
])("%s and %s agree: %s", (one, other, agree) => {
  expect(nameKeys(one).some((key) => nameKeys(other).includes(key))).toBe(agree);
});
