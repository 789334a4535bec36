import { expect, test } from "vitest";
import { createPlanner } from "../../app/hosts/node/runtime/planner";

const THREAD = `import { parentPort } from "node:worker_threads";
parentPort.on("message", (job) => {
  for (const hoard = []; job === "hoard"; ) hoard.push(new Array(1e5).fill(0));
  while (job === "spin");
  parentPort.postMessage(job);
});`;
const entry = new URL(`data:text/javascript,${encodeURIComponent(THREAD)}`);

test("a job past the cap on memory is given up, and the next one runs", async () => {
  const plan = createPlanner(entry, { heapMb: 32, seconds: 120 });
  expect(await Promise.all([plan("hoard"), plan("fine")])).toEqual([undefined, "fine"]);
});

test("a job past the cap on time is given up", async () => {
  expect(await createPlanner(entry, { heapMb: 32, seconds: 0.2 })("spin")).toBeUndefined();
});
