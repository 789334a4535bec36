import type { Database, Pool } from "~db/drizzle";
import type { Config } from "./config";
import type { Metrics } from "./metrics";

/** OWASP's parameters for Argon2id. Every host uses the same ones, so hosts can share a database. */
export const ARGON2 = { memoryKiB: 19 * 1024, passes: 2, lanes: 1 } as const;

export interface Hasher {
  /** Returns an Argon2id hash in PHC format. */
  hash(password: string): Promise<string>;
  verify(hash: string, password: string): Promise<boolean>;
  /** Queues hashing work, or returns undefined if the queue is full. */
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

/** Sends one mail. `signal` can abort a slow connection, but not a message that the server has already been given. */
export type SendMail = (mail: Mail, signal: AbortSignal) => Promise<void>;

export type MailFileFilter = (file: {
  savedAt: number;
  read(): Promise<string>;
}) => boolean | Promise<boolean>;

export interface BackupStatus {
  lastAt?: Date;
  /** Why the last backup failed, if it did. */
  problem?: string;
}

export interface DiskSpace {
  freeBytes: number;
  totalBytes: number;
  state: "ok" | "low" | "full";
}

/** The result of one of the checks that Home, the System page and `doctor` make. */
export interface CheckResult {
  verdict: "ok" | "advice" | "broken";
  /** The check could not find anything out, so its verdict is "advice". */
  isUnknown?: boolean;
  subject: string;
  /** What was found and, unless all is well, the remedy. */
  text: string;
}

/** The results of checks, keyed by what each one checks. */
export type Checks = Record<string, () => CheckResult | Promise<CheckResult>>;

export type LogLevel = "debug" | "info" | "warn" | "error";
export type Logger = Record<LogLevel, (fields: Record<string, unknown>, message: string) => void>;

/** The part of a module's declaration that Gatehouse's own functions use. */
export interface ModuleHooks {
  /** The display name of each kind of audit row that the module writes. */
  auditKinds?: Record<string, string>;
  /** Runs as a job does, soon after someone's access has ended in any way, and at least once. */
  onAccessEnded?(person: { id: string }): unknown;
  /** Runs as a job does, soon after someone's roles have changed, and at least once. */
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
  /** The connection for session checks, so that they never queue behind slow queries. It may be `db`. */
  fastLane: Database;
  /** The pool for a short write that must commit even if the transaction under way rolls back. It is never `db`. */
  spare: Pool;
  /** The pool for modules' jobs and hooks. It may be `db` on a host where no request shares that pool. */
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
  /** Plans an import in a worker thread, on hosts that have one. It gives undefined for a file that passes the thread's caps. */
  planInThread?(request: unknown): Promise<unknown>;
  /** Deletes mail that was saved as files, on hosts that save it so. */
  deleteMailFiles?(isUnwanted: MailFileFilter): Promise<void>;
  /** Reports on the automatic backups, on hosts that make them. */
  backupStatus?(): BackupStatus;
  /** Reports the free space on the database's disk, on hosts that can see it. */
  diskSpace?(): DiskSpace | undefined;
  /** The checks that differ between hosts. */
  hostChecks: Checks;
  version: string;
}
