import { digest } from "~/platform/crypto";
import { clientNetwork, draw } from "./allowances";

export const LINKS_PER_HOUR = 3;

/** Counts what was asked, not what was mailed, so unknown addresses are refused alike. */
export async function limitResetRequests(email: string): Promise<void> {
  await draw({
    allowances: [
      { name: "resets for an email", subject: digest(email), limit: LINKS_PER_HOUR, minutes: 60 },
      { name: "resets from an address", subject: clientNetwork(), limit: 100, minutes: 15 },
    ],
  });
}
