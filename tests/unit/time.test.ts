import { expect, test } from "vitest";
import { runAsSystem } from "~/platform/runtime/context";
import { startOfDay } from "~/platform/time";

test.each([
  ["Europe/London", "2031-07-01", "2031-06-30T23:00:00.000Z"],
  ["Asia/Kathmandu", "2031-07-01", "2031-06-30T18:15:00.000Z"],
  ["Pacific/Kiritimati", "2031-07-01", "2031-06-30T10:00:00.000Z"],
  // The clocks went from 23:59 to 01:00 that night.
  ["America/Sao_Paulo", "2018-11-04", "2018-11-04T03:00:00.000Z"],
])("in %s, %s starts at %s", (TIME_ZONE, day, instant) => {
  expect(runAsSystem({ config: { TIME_ZONE } }, () => startOfDay(day)).toISOString()).toBe(instant);
});
