import { expect, test } from "vitest";
import { refuseIfStale } from "~/auth/stale-edit";
import {
  limitSeenToFormFields,
  mergeConcurrentChanges,
  seenField,
  startingValues,
} from "~/forms/seen";

const DOG = {
  id: 7,
  name: "Bella",
  weight: 12,
  isSold: false,
  tags: ["calm"],
  notes: "a\nb",
  secret: "s",
};
const FIELDS = ["name", "weight", "isSold", "tags", "notes"];
const seen = seenField.parse(startingValues(DOG, FIELDS).seen);

function refusalOf(current, typed) {
  try {
    refuseIfStale(current, { ...DOG, seen, ...typed });
  } catch (error) {
    return error;
  }
}

test("a fresh edit passes, and so does one that the other person has made already", () => {
  expect(refusalOf({ ...DOG, secret: "t", notes: "a\r\nb" }, { name: "Belle" })).toBeUndefined();
  expect(refusalOf({ ...DOG, name: "Belle" }, { name: "Belle" })).toBeUndefined();
});

test("a stale edit takes in their changes, and keeps its own", () => {
  const theirs = {
    ...DOG,
    name: "Theirs",
    weight: 13,
    isSold: true,
    tags: ["calm", "old"],
    notes: null,
  };
  const { message, details } = refusalOf(theirs, { name: "Mine" });
  expect(message).toContain('weight is now "13"');
  const payload = {
    name: "Mine",
    weight: "12",
    tags: "shy",
    notes: "a\r\nb",
    seen: JSON.stringify(seen),
  };
  mergeConcurrentChanges(payload, details.changes);
  expect(payload).toMatchObject({
    name: "Mine",
    weight: "13",
    isSold: "on",
    tags: ["shy", "old"],
    notes: "",
  });
  expect(refusalOf(theirs, { name: "Mine", seen: seenField.parse(payload.seen) })).toBeUndefined();
});

test("a form cannot save onto another record, nor ask after a field that it does not have", () => {
  expect(refusalOf({ ...DOG, id: 8 }).message).toContain("something else");
  expect(limitSeenToFormFields({ seen: { ...seen, secret: "?" } }, FIELDS).seen).toEqual(seen);
});
