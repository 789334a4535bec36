import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";

const USUAL = {
  GREETING: "220 ready",
  EHLO: "250-hello\r\n250 AUTH PLAIN",
  AUTH: "235 welcome",
  DATA: "354 go on",
  QUIT: "221 bye",
};

/**
 * An SMTP server that says what `reply(step, line)` returns, or else the usual. The steps are the
 * commands, GREETING, and DOT for the end of a message. A reply of "drop" closes the connection.
 */
export async function scriptedSmtp(reply = () => {}) {
  const smtp = { reply, connections: 0, received: [] };
  const sockets = new Set();
  const server = createServer(async (socket) => {
    smtp.connections++;
    sockets.add(socket.on("error", () => {}));
    async function answer(step, line) {
      const text = (await smtp.reply(step, line)) ?? USUAL[step] ?? "250 ok";
      if (text === "drop") socket.destroy();
      else socket.write(`${text}\r\n`);
      return text;
    }
    await answer("GREETING");
    let [recipient, isInMessage] = ["", false];
    const lines = createInterface({ input: socket, crlfDelay: Number.POSITIVE_INFINITY });
    lines
      .on("error", () => {})
      .on("line", async (line) => {
        if (isInMessage && line !== ".") return;
        const step = isInMessage ? "DOT" : line.slice(0, 4).toUpperCase();
        if (step === "RCPT") recipient = /<(.*)>/.exec(line)[1];
        isInMessage = step === "DATA";
        const text = await answer(step, line);
        if (step === "DOT" && /^(2|drop)/.test(text)) smtp.received.push(recipient);
        if (step === "DATA" && !text.startsWith("354")) isInMessage = false;
      });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(smtp, { url: `smtp://me:secret@127.0.0.1:${server.address().port}` });
}
