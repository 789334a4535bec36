import { connect } from "node:net";
import { PASSWORD } from "../support/client";

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[
    Math.min(values.length - 1, Math.floor(values.length * share))
  ];
}

export const median = (values) => percentile(values, 0.5);

export function rawRequest(path, { cookie, form, gzip } = {}) {
  const body = form ? new URLSearchParams(form).toString() : "";
  const lines = [
    `${form ? "POST" : "GET"} ${path} HTTP/1.1`,
    "Host: 127.0.0.1",
    gzip && "Accept-Encoding: gzip",
    cookie && `Cookie: ${cookie}`,
    form && `Content-Type: application/x-www-form-urlencoded\r\nContent-Length: ${body.length}`,
  ];
  return {
    text: `${lines.filter(Boolean).join("\r\n")}\r\n\r\n${body}`,
    status: form ? "302" : "200",
  };
}

function isComplete(response) {
  const bodyAt = response.indexOf("\r\n\r\n") + 4;
  if (bodyAt < 4) return false;
  const length = /^content-length: (\d+)/im.exec(response.slice(0, bodyAt))?.[1];
  return length ? response.length >= bodyAt + Number(length) : response.endsWith("0\r\n\r\n");
}

/** A bare socket, because an HTTP client would take much of the two cores it shares with the server. */
function keepAsking(port, next, shouldGoOn, times) {
  return new Promise((resolve, reject) => {
    let [response, askedAt, request] = ["", 0];
    const socket = connect({ port, host: "127.0.0.1", noDelay: true }, ask).setEncoding("latin1");
    function ask() {
      if (!shouldGoOn()) return resolve(socket.destroy());
      [response, askedAt, request] = [
        "",
        performance.now(),
        typeof next === "function" ? next() : next,
      ];
      socket.write(request.text);
    }
    socket.setTimeout(30_000, () => socket.destroy(new Error("No answer"))).on("error", reject);
    socket.on("data", (chunk) => {
      response += chunk;
      if (!isComplete(response)) return;
      // Only the answer that was asked for counts: a quick refusal is no result.
      if (response.slice(9, 12) !== request.status) {
        return socket.destroy(new Error(response.slice(0, 200)));
      }
      times.push(performance.now() - askedAt);
      ask();
    });
  });
}

/** One connection for each request (or function that gives the next), each asking again as soon as it is answered, until time or count is up. */
export async function load(port, requests, { seconds = 120, count = Number.POSITIVE_INFINITY }) {
  const [times, began] = [[], performance.now()];
  let asked = 0;
  const shouldGoOn = () => asked++ < count && performance.now() - began < seconds * 1000;
  await Promise.all(requests.map((request) => keepAsking(port, request, shouldGoOn, times)));
  return { times, rate: times.length / ((performance.now() - began) / 1000) };
}

/** Warms each up, then takes turns, and returns each one's median for every figure that `measure` gives. */
export async function alternate(contenders, measure, rounds = 5) {
  for (const each of contenders) await measure(each);
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    const order = [...contenders.keys()];
    for (const at of round % 2 ? order.reverse() : order)
      results[at].push(await measure(contenders[at]));
  }
  return results[0][0].map((_, figure) =>
    results.map((all) => median(all.map((each) => each[figure]))),
  );
}

export const gets = ({ cookie }, path, connections, gzip) =>
  Array(connections).fill(rawRequest(path, { cookie, gzip }));

export const login = (number) =>
  rawRequest("/login", { form: { email: `user${number}@example.com`, password: PASSWORD } });

export async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}
