import { expect, test } from "vitest";
import { addressReader, trustedProxies } from "~/hosts/node/server/client-address";
import { completeConfig, readSettings } from "~/platform/runtime/config";

const configOf = (settings) =>
  completeConfig(readSettings({ AUTH_SECRET: "s".repeat(32), ...settings }));

test("every setting has a safe default, and an empty one counts as unset", () => {
  expect(configOf({ SMTP_URL: "" })).toMatchObject({
    PORT: 3000,
    HOST: "127.0.0.1",
    APP_URL: "http://localhost:3000",
    APP_NAME: "Gatehouse",
    SESSION_IDLE_SECONDS: 43_200,
    SESSION_MAX_SECONDS: 604_800,
    CHECK_BREACHED_PASSWORDS: false,
  });
  expect(configOf({ APP_URL: "https://Staff.Example.com:443/" }).APP_URL).toBe(
    "https://staff.example.com",
  );
});

test.each([
  ["PORT", "80a"],
  ["PORT", "70000"],
  ["APP_URL", "staff.example.com"],
  ["APP_URL", "https://example.com/staff"],
  ["APP_NAME", "two\nlines"],
  ["DATABASE_URL", "mysql://me:hunter2@host/db"],
  ["AUTH_SECRET", "hunter2"],
  ["SMTP_URL", "mail.example.com"],
  ["MAIL_FROM", "Willow Kennels"],
  ["SESSION_IDLE_SECONDS", "0"],
  ["TRUST_PROXY", "everyone"],
  ["TRUST_PROXY", "0.0.0.0/0"],
  ["TIME_ZONE", "London"],
  ["LOG_LEVEL", "loud"],
  ["CHECK_BREACHED_PASSWORDS", "perhaps"],
  ["AUDIT_RETENTION_DAYS", "-1"],
])("a bad %s of %j is named, and not repeated", (name, value) => {
  expect(() => configOf({ [name]: value })).toThrow(
    new RegExp(`^${name} must (?!.*hunter2).*\\.$`),
  );
});

test.each([
  ["", "::ffff:10.0.0.1", "203.0.113.1", "10.0.0.1"],
  ["1", "10.0.0.1", "198.51.100.1, 203.0.113.1", "203.0.113.1"],
  ["2", "10.0.0.1", "198.51.100.1, 203.0.113.1", "198.51.100.1"],
  ["1", "10.0.0.1", "203.0.113.1:4711", "203.0.113.1"],
  ["1", "10.0.0.1", "[2001:DB8:0::1]:4711", "2001:db8::1"],
  ["1", "10.0.0.1", "<script>", "10.0.0.1"],
  ["loopback, 10.0.0.0/8", "127.0.0.1", "198.51.100.1, 203.0.113.1, 10.0.0.2", "203.0.113.1"],
  ["loopback", "192.0.2.7", "203.0.113.1", "192.0.2.7"],
])(
  "with TRUST_PROXY=%j, a socket from %s forwarding %j is %s",
  (TRUST_PROXY, remoteAddress, forwarded, expected) => {
    const addressOf = addressReader(trustedProxies(configOf({ TRUST_PROXY })));
    expect(
      addressOf({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } }),
    ).toBe(expected);
  },
);
