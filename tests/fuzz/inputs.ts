// What the fuzzer sends: requests that start out right, and are then bent in a few places.

import fc from "fast-check";
import { PASSWORD } from "../support/client";

const pick = (...values) => fc.constantFrom(...values);
const sized = (make) => pick(2, 11, 499, 500, 501, 3000, 12_000).map(make);

const oddText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 20 }),
  pick("", " ", "\0", "a\r\nb", "__proto__", "null", "[]", "{}", "on", "\ud800", "%", "\\", "'"),
  pick("0000-00-00", "9999-12-31", "+275760-09-13", "-1", "1e99", "0x10", "NaN", "//a", "/\\a"),
  fc
    .tuple(pick("x", " ", "é", "@", "a.", "(", "\u200d", "<", "0"), sized(Number))
    .map(([text, count]) => text.repeat(count)),
);

const key = pick(
  "puppies",
  "address",
  "name",
  "vaccines",
  "nicknames",
  "email",
  "roles",
  "seen",
  "length",
  "__proto__",
  "constructor",
  "id",
);
const index = pick("0", "1", "499", "500", "999999999", "01", "-1", "", "1e3");
const step = fc.oneof(
  key.map((each) => `.${each}`),
  index.map((at) => `[${at}]`),
  index.map((at) => `.${at}`),
  pick("[", "]", ".", ".."),
);
const realName = fc
  .tuple(index, pick("name", "kilos", "born", "vaccines", "nicknames", "nicknames[499]"))
  .map(([at, field]) => `puppies[${at}].${field}`);
const name = fc.oneof(
  realName,
  pick("puppies", "address", "puppies[0].nicknames", "puppies[499].vaccines"),
  fc.tuple(key, fc.array(step, { maxLength: 4 })).map(([first, steps]) => first + steps.join("")),
  sized((count) => `email${".a".repeat(count)}`),
);

const json = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    oddText,
    pick(null, 1, true),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(key, tie("value"), { maxKeys: 3 }),
    fc
      .tuple(sized(Number), pick(0, "a", {}, [], { name: "A" }))
      .map(([count, item]) => Array(count).fill(item)),
  ),
})).value;
const jsonText = fc.oneof(
  json.map((value) => JSON.stringify(value)),
  fc.dictionary(key, json, { maxKeys: 3 }).map((value) => JSON.stringify(value)),
  sized((count) => `{"puppies":${"[".repeat(count)}${"]".repeat(count)}}`),
);

const position = pick(0, 1, 499, 500, 999_999_999, -1, 0.5, "0");
const intent = fc
  .record({
    type: pick("insert", "remove", "reorder", "update", "reset", "validate", "other"),
    payload: fc.record(
      { name, index: position, from: position, to: position, value: json, defaultValue: json },
      { requiredKeys: [] },
    ),
  })
  .map((each) => JSON.stringify(each));

/** Values that get past validation, so that the code behind it is reached too. */
const LIKELY = {
  name: ["Ann"],
  email: ["ann@example.com", "olive@example.com"],
  phone: ["0123"],
  roles: ["sales", "admin"],
  password: [PASSWORD],
  accessEndsOn: ["2031-03-25"],
  intent: [
    "invite",
    "reset-link",
    "cancel-invitation",
    "unlock",
    "end-sessions",
    "import",
    "forgot",
  ],
  sessionId: ["abc"],
  open: ["/profile"],
  user: ["abc"],
  change: ["deactivate", "add:sales", "invite"],
  keepNameIn: ["all", "1"],
  encoding: ["gbk"],
  token: ["abc"],
  redirectTo: ["/profile"],
  idle: ["/profile"],
  list: ["search=a"],
  search: ["a"],
  role: ["sales"],
  page: ["2"],
  person: ["a"],
  from: ["2031-03-25"],
  before: ["5"],
  fragment: ["#a"],
  _language: ["es"],
  _form: ["0 email"],
  _retype: ["password"],
  _ticket: ["abc"],
  _routes: ["frame"],
};
const knownField = pick(...Object.entries(LIKELY)).chain(([field, values]) =>
  fc.tuple(fc.constant(field), fc.oneof(pick(...values), oddText)),
);

/** Each replaces a field of the form, or adds it a number of times, with N counting them. */
const field = fc.oneof(
  { weight: 4, arbitrary: knownField },
  { weight: 3, arbitrary: fc.tuple(name, oddText) },
  fc.tuple(name, pick("a"), sized(Number)),
  fc.tuple(pick("__intent__"), fc.oneof({ weight: 5, arbitrary: intent }, oddText)),
  fc.tuple(pick("seen", "__state__"), jsonText),
  fc.tuple(
    pick("seen"),
    json.map((puppies) => JSON.stringify({ puppies })),
  ),
  fc.tuple(
    pick(...["name", "vaccines", "nicknames[1]", "nicknames[2]"].map((end) => `puppies[N].${end}`)),
    pick("a"),
    pick(20, 500),
  ),
);

const header = fc.tuple(
  pick(
    ...[
      "accept",
      "accept-language",
      "accept-encoding",
      "content-type",
      "origin",
      "referer",
      "host",
    ],
    ...[
      "user-agent",
      "sec-fetch-site",
      "x-forwarded-for",
      "x-forwarded-uri",
      "authorization",
      "range",
    ],
  ),
  fc.oneof(
    oddText,
    pick("application/json", "multipart/form-data", "es;q=x,*", "gzip;q=0", "null", "[::1]:80"),
  ),
);

const cookie = fc.tuple(pick("session", "browser", "flash", "signed-out", "language"), oddText);

/** Each removes some bytes at a share of the way through a body, and puts others there. */
export const byteEdits = fc.array(
  fc.tuple(
    fc.nat(1000),
    fc.nat(40),
    fc.oneof(oddText, pick("\r\n", "\r\n\r\n", "--", '"', ";", "=", "&")),
  ),
  { maxLength: 3 },
);

export function editBytes(bytes, edits) {
  return edits.reduce((body, [share, removed, text]) => {
    const at = Math.floor((body.length * share) / 1000);
    return Buffer.concat([body.subarray(0, at), Buffer.from(text), body.subarray(at + removed)]);
  }, bytes);
}

const sometimes = (item) => fc.oneof({ weight: 3, arbitrary: pick([]) }, item);

export const request = fc.record({
  who: pick("admin", "admin", "admin", "visitor", "expired"),
  isPost: pick(true, true, false),
  isData: fc.boolean(),
  isMultipart: pick(false, false, true),
  fields: fc.array(field, { maxLength: 4 }),
  query: sometimes(fc.array(field, { maxLength: 3 })),
  headers: sometimes(fc.array(header, { maxLength: 2 })),
  cookies: sometimes(fc.array(cookie, { maxLength: 2 })),
  edits: sometimes(byteEdits),
});
