import * as finding from "~/platform/finding";
import type { Config } from "~/platform/runtime/config";
import type { CheckResult, Checks } from "~/platform/runtime/runtime";
import { isLocalHost } from "~db/url";
import { checkBackups } from "../backup/check";
import { postgresBinaryOptions } from "../database/open";
import { checkPostgresBinaries } from "../embedded-postgres/check";
import { trustedProxies } from "../server/client-address";
import { checkDisk } from "../settings/disk";

function checkProxy(config: Config): CheckResult {
  const trusted = trustedProxies(config);
  if (trusted === 0) return finding.ok("proxy", "None is trusted.");
  return typeof trusted === "number" && !isLocalHost(config.HOST)
    ? finding.advice(
        "proxy",
        `Anyone who reaches ${config.HOST} directly can forge their address. Set TRUST_PROXY to the proxy's own addresses.`,
      )
    : finding.ok("proxy", `X-Forwarded-For is believed as far as TRUST_PROXY=${trusted} reaches.`);
}

/** The checks that only this host can make. None of them needs the database. */
export function hostChecks(config: Config): Checks {
  return {
    ...(!config.DATABASE_URL && {
      postgres: () => checkPostgresBinaries(config.DATA_DIR, postgresBinaryOptions(config)),
    }),
    backup: () => checkBackups(config),
    disk: () => checkDisk(config),
    proxy: () => checkProxy(config),
  };
}
