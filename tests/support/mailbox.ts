import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { until } from "./wait";

/** A real SMTP server on loopback. Set `refuse` or `stall` to make it misbehave. */
export async function startMailbox({ port = 0, ...options } = {}) {
  const taken = new Set();
  const mailbox = {
    messages: [],
    /** An SMTP status for every recipient, such as 451 or 550. */
    refuse: undefined,
    /** A promise that each connection waits for before its greeting. */
    stall: undefined,
    to: (address) => mailbox.messages.filter((mail) => mail.recipient === address),
    /** The oldest message to this address, with this subject, that no test has taken yet. */
    async take(address, subject = /./) {
      const find = () =>
        mailbox.to(address).find((mail) => !taken.has(mail) && subject.test(mail.subject));
      const mail = await until(find, `mail to ${address} matching ${subject}`);
      taken.add(mail);
      return mail;
    },
    link: async (address, subject = /invited|Reset|Confirm/) =>
      linkIn((await mailbox.take(address, subject)).text),
    close: () => new Promise((resolve) => server.close(resolve)),
  };

  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    disabledCommands: options.cert ? [] : ["STARTTLS"],
    onConnect: (_session, done) => Promise.resolve(mailbox.stall).then(() => done()),
    onRcptTo: (_address, _session, done) =>
      done(
        mailbox.refuse &&
          Object.assign(new Error("Mailbox unavailable"), { responseCode: mailbox.refuse }),
      ),
    async onData(stream, { envelope, secure }, done) {
      const message = await simpleParser(stream).catch(() => undefined);
      if (message)
        mailbox.messages.push({ ...message, recipient: envelope.rcptTo[0].address, secure });
      done();
    },
    ...options,
  });
  // A client that is killed in mid-send is part of some tests.
  server.on("error", () => {});
  await once(server.listen(port, "127.0.0.1"), "listening");
  return Object.assign(mailbox, {
    port: server.server.address().port,
    url: `smtp://127.0.0.1:${server.server.address().port}`,
  });
}

/** The path and query of the first one-time link in a text. */
export function linkIn(text) {
  return /\/[a-z-]+\?token=[\w-]+(&lang=\w+)?/.exec(text)?.[0];
}

/** A key and certificate for a server, and the file by which a client can come to trust it. */
export function selfSigned(folder, altName) {
  const [key, file] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const kind = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test".split(" ");
  const names = ["-addext", `subjectAltName=${altName}`, "-keyout", key, "-out", file];
  execFileSync("openssl", [...kind, ...names], { stdio: "pipe" });
  return { key: readFileSync(key), cert: readFileSync(file), file };
}
