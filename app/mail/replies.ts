// Whom a mail server's refusal concerns: by the command that it answers, then by its enhanced status
// code (RFC 3463), and only then by its words.

/** `sender` holds for all our mail. The others hold for one message. */
type Concern = "sender" | "message" | "full mailbox";

const LOGIN_REFUSALS = [530, 534, 535, 538];

/** Enhanced codes without their first digit. One that is not here, such as 7.1, could mean anything. */
const CODES: Record<Concern, string[]> = {
  "full mailbox": ["2.2", "2.121", "2.122"],
  message: [
    ...["1.1", "1.2", "1.3", "1.4", "1.6", "1.10", "2.1"], // The recipient's address or mailbox
    ...["4.1", "4.3", "4.4", "4.6"], // The way to the recipient
    ...["2.3", "3.4", "6.0", "6.1", "6.7", "6.11"], // The size or content
  ],
  sender: [
    ...["1.7", "1.8", "7.27", "7.60"], // Our address
    ...["7.8", "7.9", "7.14", "7.57", "7.139"], // Our login
    ...["7.20", "7.21", "7.22", "7.23", "7.24", "7.25", "7.26"], // SPF, DKIM and reverse DNS
    ...["7.29", "7.30", "7.32", "7.40", "7.509", "7.515"], // TLS and DMARC
    ...["4.5", "1.90", "7.28", "7.232", "7.233"], // A sending limit
    ...["2.251", "2.252", "2.253", "2.254", "2.255"], // Microsoft 365 has throttled our mailbox
    ...["7.501", "7.502", "7.503", "7.705", "7.708", "7.750"], // A ban
    ...["3.1", "3.2"], // The server takes no mail at all
  ],
};

const TOO_LARGE = /\b(size|too (large|long|big))\b/i;
const MAILBOX_FULL = /mailbox.{0,20}(full|quota)|(recipient|user|account).{0,30}over quota/i;
/** Many servers hold back a refusal of the sender until they have the recipient, or the message. */
const NAMES_THE_SENDER =
  /sender (address|identity|domain|verif|rejected|not|denied)|from.{0,2}address|send.?as|(helo|ehlo) command|client host|authenticat|credentials|\b(dmarc|dkim|spf)\b|(your|sending) (ip|domain)/i;
const A_LIMIT =
  /quota|throttl|rate.?limit|(sending|daily|hourly|message|relay) (limit|rate)|limit (exceeded|reached)|too many (messages|mails|emails|connections)|exceeded the max\w* emails|insufficient credits/i;
const A_RATE = /\brate\b|too (fast|quickly)/i;
const NO_PERMISSION =
  /access denied|not (verified|authori[sz]ed)|unverified|sending.{0,20}(paused|suspended|disabled|denied)|outboundspam|relay(ing)? (is )?(denied|not|disallowed|prohibited)|unable to relay/i;

/** Zoho says this with 5.4.6, which elsewhere means a loop on the way to one recipient. */
const SUSPECTS_THE_SENDER = /(unusual|suspicious) (sending|activity)/i;

function concernByWords(words: string, isAboutRecipient: boolean, isTemporary: boolean): Concern {
  if (MAILBOX_FULL.test(words)) return "full mailbox";
  if (TOO_LARGE.test(words)) return "message";
  if (NAMES_THE_SENDER.test(words)) return "sender";
  // If this is wrong, the message only waits by itself.
  if (isAboutRecipient && isTemporary) return "message";
  if (A_LIMIT.test(words) || (A_RATE.test(words) && !/receiving/i.test(words))) return "sender";
  return NO_PERMISSION.test(words) && !/recipient address rejected/i.test(words)
    ? "sender"
    : "message";
}

export function concernOf(command: string | undefined, reply: string, status: number): Concern {
  const code = /^\d{3}[ -]#?[45]\.(\d+\.\d+)/.exec(reply)?.[1] ?? "";
  // The recipient's own address must not be mistaken for the server's words.
  const words = reply.replace(/\S+@\S+/g, "");
  if (command === "MAIL FROM")
    return code === "3.4" || TOO_LARGE.test(words) ? "message" : "sender";
  if (LOGIN_REFUSALS.includes(status) || SUSPECTS_THE_SENDER.test(words)) return "sender";
  const byCode = (Object.keys(CODES) as Concern[]).find((concern) => CODES[concern].includes(code));
  return byCode ?? concernByWords(words, command === "RCPT TO", status < 500);
}
