import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * Stands between an app and its database, and holds each answer back for `delayMs`. `trips` goes up
 * when an answer is passed on to something that was sent after the last one: queries that are under
 * way together count once.
 */
export async function startRelay(databaseUrl, delayMs, onSend = () => {}) {
  const { hostname, port } = new URL(databaseUrl);
  const relay = { trips: 0, connections: 0 };
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (app) => {
    relay.connections++;
    const database = connect({ host: hostname, port, noDelay: true });
    let trip = 0;
    app.on("data", (bytes) => {
      trip = relay.trips + 1;
      onSend(bytes);
      database.write(bytes);
    });
    database.on("data", (bytes) => {
      const answered = trip;
      setTimeout(() => {
        relay.trips = Math.max(relay.trips, answered);
        app.write(bytes);
      }, delayMs);
    });
    for (const [one, other] of [
      [app, database],
      [database, app],
    ]) {
      sockets.add(one);
      one.on("error", () => {}).on("close", () => sockets.delete(one) && other.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return Object.assign(relay, {
    url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${server.address().port}` }).href,
    /** The fewest trips that this takes, of a few tries: the first may have to open connections. */
    async count(request, prepare = () => {}) {
      const counts = [];
      for (let tries = 0; tries < 3; tries++) {
        await prepare();
        const before = relay.trips;
        const { status } = await request();
        if (status >= 500) throw new Error(`The answer was ${status}`);
        counts.push(relay.trips - before);
      }
      return Math.min(...counts);
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  });
}
