import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { nearestExistingPath } from "../settings/disk";

export interface UnixUser {
  uid: number;
  gid: number;
}

function lookUpUser(name: string): UnixUser | undefined {
  const id = (flag: string) => Number(execFileSync("id", [flag, name], { stdio: "pipe" }));
  try {
    return { uid: id("-u"), gid: id("-g") };
  } catch {
    return undefined;
  }
}

/** Returns the user that Postgres runs as when Gatehouse runs as root, which Postgres refuses to do. */
export function unprivilegedUser(cluster: string): UnixUser | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const folderOwner = statSync(nearestExistingPath(dirname(cluster))).uid;
  const service = folderOwner !== 0 && lookUpUser(String(folderOwner));
  if (service) return service;
  const existing = statSync(cluster, { throwIfNoEntry: false });
  if (existing && existing.uid !== 0) return { uid: existing.uid, gid: existing.gid };
  return lookUpUser("postgres") ?? lookUpUser("nobody") ?? { uid: 65534, gid: 65534 };
}
