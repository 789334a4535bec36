import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { createTransport, type Transporter } from "nodemailer";
import type SMTPTransport from "nodemailer/lib/smtp-transport";
import { MINUTE_MS } from "~/platform/durations";
import type { Config } from "~/platform/runtime/config";
import { IS_WORKER } from "~/platform/runtime/is-worker";
import type { Mail, SendMail } from "~/platform/runtime/runtime";
import { isLocalHost } from "~db/url";
import { toFailure } from "./failures";
import { toMessage } from "./message";
import { accessToken, withGoodToken } from "./oauth";

const DOMAIN = /^([a-z\d-]+\.)+[a-z][a-z\d-]*$/i;
/** Workers cannot be told to accept a certificate. */
const ALWAYS_VERIFIES = IS_WORKER;
/** Short, so that mail goes soon after a host that was down comes back. */
const CONNECT_MS = 10_000;
/** A server that is there gets the time that RFC 5321 (4.5.3.2) gives it. */
const PATIENCE = {
  connectionTimeout: 5 * MINUTE_MS,
  greetingTimeout: 5 * MINUTE_MS,
  socketTimeout: 10 * MINUTE_MS,
};

/**
 * The name to greet a mail server with. Strict relays want a full domain name, which Nodemailer's
 * fallback is not.
 */
function ownName({ APP_URL, MAIL_FROM }: Config): string {
  const names = [new URL(APP_URL).hostname, /@([^\s>]+)>?$/.exec(MAIL_FROM ?? "")?.[1]];
  return names.find((name) => DOMAIN.test(name ?? "")) ?? "gatehouse.localdomain";
}

/**
 * Opens the connection by host name. Nodemailer would use the address, and Workers would check the
 * certificate against that.
 */
async function openSocket(options: SMTPTransport.Options): Promise<Socket> {
  const { host = "localhost", secure, localAddress } = options;
  const address = { host, port: Number(options.port) || (secure ? 465 : 587), localAddress };
  const servername = isIP(host) ? undefined : host;
  const socket = secure ? connectTls({ ...address, servername, ...options.tls }) : connect(address);
  const timer = setTimeout(() => socket.destroy(new Error("Connection timeout")), CONNECT_MS);
  await once(socket, secure ? "secureConnect" : "connect").finally(() => clearTimeout(timer));
  // So that a long wait still ends if the other side vanishes.
  return socket.setKeepAlive(true, CONNECT_MS);
}

/** With OAuth, the URL's user is the mailbox, and a token takes the place of its password. */
function loginFor(config: Config, url: string): SMTPTransport.Options {
  if (!config.SMTP_OAUTH_TOKEN_URL) return { url };
  const auth = {
    type: "OAuth2" as const,
    user: decodeURIComponent(new URL(url).username),
    provisionCallback(
      _user: string,
      isRefused: boolean,
      done: (error: Error | null, token: string, expires: number) => void,
    ) {
      accessToken(config, isRefused).then(
        (token) => done(null, token, 0),
        (error) => done(error, "", 0),
      );
    },
  };
  return { url: Object.assign(new URL(url), { username: "", password: "" }).href, auth };
}

function transportTo(
  config: Config,
  url: string,
  signal?: AbortSignal,
  more?: SMTPTransport.Options,
): Transporter {
  const { protocol, hostname } = new URL(url);
  const isLoopback = isLocalHost(hostname);
  return createTransport({
    ...loginFor(config, url),
    name: ownName(config),
    // A reset link is as good as a password, and neither crosses a network in the clear, unless the URL says so.
    requireTLS: !isLoopback,
    // A local Postfix offers STARTTLS with a certificate that nobody signed, and nobody is between us.
    ...(isLoopback &&
      protocol === "smtp:" &&
      !ALWAYS_VERIFIES && { tls: { rejectUnauthorized: false } }),
    getSocket: (options, done) =>
      openSocket(options).then((connection) => {
        signal?.addEventListener("abort", () => connection.destroy());
        done(null, { connection, secured: options.secure });
      }, done),
    ...PATIENCE,
    ...more,
  });
}

/** Connects and logs in, and sends nothing. */
export async function checkSmtp(
  config: Config,
  url: string,
  signal: AbortSignal,
): Promise<{ isLoggedIn: boolean }> {
  // Nodemailer skips a login that the server does not offer, and only its log tells the two apart.
  let isLoggedIn = false;
  const note = (entry: { action?: string }) => {
    isLoggedIn ||= entry.action === "authenticated";
  };
  const levels = { trace: note, debug: note, info: note, warn: note, error: note, fatal: note };
  const logger = { level() {}, ...levels };
  await withGoodToken(config, () => transportTo(config, url, signal, { logger }).verify());
  return { isLoggedIn };
}

async function send(config: Config, url: string, mail: Mail, signal: AbortSignal): Promise<void> {
  const transport = transportTo(config, url);
  const giveUp = new AbortController();
  let wasHandedOver = false;
  transport.use("stream", ({ message }, next) => {
    message?.processFunc((content) =>
      content.once("end", () => {
        wasHandedOver = true;
      }),
    );
    next();
  });
  const onAbort = () => wasHandedOver || giveUp.abort();
  signal.addEventListener("abort", onAbort);
  try {
    await transport.sendMail({ ...toMessage(config, mail), signal: giveUp.signal });
  } catch (error) {
    throw toFailure(error, wasHandedOver);
  } finally {
    signal.removeEventListener("abort", onAbort);
  }
}

export function smtpSender(config: Config, url: string): SendMail {
  return (mail, signal) => withGoodToken(config, () => send(config, url, mail, signal));
}
