const CAUSES: [pattern: RegExp, words: string][] = [
  [/ENOTFOUND|EAI_AGAIN/, "The mail server's name could not be found"],
  [
    /ECONN|EHOST|ENET|ETIMEDOUT|EPIPE|ESOCKET|timeout|Connection closed|Greeting never|cannot connect/i,
    "The mail server is not answering",
  ],
  [
    /certificate|SSL routines|wrong version/i,
    "The connection to the mail server could not be secured",
  ],
];

/** A delivery error in words for an admin. A mail server's own reply is quoted, as it names the cause. */
export function explainMailError(error: string): string {
  if (/STARTTLS/.test(error))
    return "The mail server offers no TLS. To send in the clear on a network that you trust, add ?requireTLS=false to SMTP_URL";
  const reply = /(?<=^|: |=)[45]\d\d[ -].*/.exec(error)?.[0];
  if (reply) return `The mail server said: ${reply}`;
  return CAUSES.find(([pattern]) => pattern.test(error))?.[1] ?? error;
}
