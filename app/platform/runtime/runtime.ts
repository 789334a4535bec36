import type { Database, Pool } from "~db/drizzle";
import type { Config } from "./config";
import type { Metrics } from "./metrics";

/** OWASP's figure for Argon2id. Every host hashes with it, so they can share a database. */
export const ARGON2 = { memoryKiB: 19 * 1024, passes: 2, lanes: 1 } as const;

export interface Hasher {
  /** Returns an Argon2id hash in PHC format. */
  hash(password: string): Promise<string>;
  verify(hash: string, password: string): Promise<boolean>;
  /** Runs slow work in its turn, or returns undefined when too much is already waiting. */
  enqueue<T>(work: () => Promise<T>): Promise<T> | undefined;
}

export interface Mail {
  id: string;
  userId?: string | null;
  to: string;
  subject: string;
  text: string;
  html?: string;
  replyTo?: string;
}

/** `signal` gives up on a server that is slow to start, but never once the message is handed over. */
export type SendMail = (mail: Mail, signal: AbortSignal) => Promise<void>;

export type MailFileTest = (file: {
  savedAt: number;
  read(): Promise<string>;
}) => boolean | Promise<boolean>;

export interface BackupStatus {
  lastAt?: Date;
  /** Why the last try failed, if it did. */
  problem?: string;
}

export interface DiskSpace {
  freeBytes: number;
  totalBytes: number;
  state: "ok" | "low" | "full";
}

/** The result of one of the checks that Home, the System page and `doctor` make. */
export interface Finding {
  verdict: "ok" | "advice" | "broken";
  /** The advice is only that nothing could be found out. */
  isUnknown?: boolean;
  subject: string;
  /** What was found and, unless all is well, the remedy. */
  text: string;
}

/** Checks by their subjects. */
export type Checks = Record<string, () => Finding | Promise<Finding>>;

export type LogLevel = "debug" | "info" | "warn" | "error";
export type Logger = Record<LogLevel, (fields: Record<string, unknown>, message: string) => void>;

/** The part of a module's declaration that Gatehouse's own functions use. */
export interface ModuleHooks {
  /** The name of each kind of audit row that it writes. */
  auditKinds?: Record<string, string>;
  /** Runs as a job does, soon after someone's access has ended in any way, and at least once. */
  onAccessEnded?(person: { id: string }): unknown;
  /** Runs in the same way, soon after someone's roles have changed. */
  onRolesChanged?(person: { id: string }): unknown;
  /**
   * Runs inside the transaction that erases someone, before their details go. It may return a list
   * of further texts to remove from its own audit rows.
   */
  onErase?(person: { id: string }): unknown;
}

/** Everything that differs between hosts. A host builds one and hands it to each request. */
export interface Runtime {
  config: Config;
  db: Pool;
  /** For session checks, so that they never queue behind slow work. It may be `db`. */
  fastLane: Database;
  /** For a short write that must outlast the transaction under way. It is never `db`. */
  spare: Pool;
  /** For modules' jobs and hooks. It may be `db` where no request shares that. */
  jobsDb: Pool;
  hasher: Hasher;
  sendMail: SendMail;
  logger: Logger;
  metrics: Metrics;
  modules: ReadonlyMap<string, ModuleHooks>;
  /** Asks the host to deliver queued mail soon, without holding up the caller. */
  wakeOutbox(): void;
  /** Keeps the host going until this is done, though the response has gone. It must not reject. */
  waitUntil(work: Promise<unknown>): void;
  isDraining(): boolean;
  /** Where the host has a thread for planning imports. It gives undefined for a file that passes the thread's caps. */
  planInThread?(request: unknown): Promise<unknown>;
  /** Where the host saves mail as files. */
  deleteMailFiles?(isUnwanted: MailFileTest): Promise<void>;
  /** Where the host makes backups of its own. */
  backupStatus?(): BackupStatus;
  /** Where the host can see the database's disk. */
  diskSpace?(): DiskSpace | undefined;
  /** The checks that differ between hosts. */
  hostChecks: Checks;
  version: string;
}
