import ipaddr from "ipaddr.js";
import { z } from "zod";
import { KNOWN_LANGUAGES } from "~/languages/names";
import { type Accent, accentFor } from "../accent";

/** A fault that the person running Gatehouse can mend. Hosts print its message and no stack. */
export class OperatorError extends Error {}

const HOUR = 3600;
const PROXY_RANGES = ["loopback", "linklocal", "uniquelocal"];

function wholeNumber(min: number, max: number) {
  const problem = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, problem)
    .transform(Number)
    .pipe(z.number().min(min, problem).max(max, problem));
}

function urlWith(protocol: RegExp, example: string) {
  return z.string().refine((value) => protocol.test(value) && URL.canParse(value), {
    error: `must be a URL such as ${example}`,
    abort: true,
  });
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

function isProxyRange(range: string): boolean {
  const isAddress = /[.:]/.test(range) && (ipaddr.isValid(range) || ipaddr.isValidCIDR(range));
  return PROXY_RANGES.includes(range) || (isAddress && !range.endsWith("/0"));
}

/** A number of proxies, or the address ranges they connect from. */
const trustProxy = z
  .string()
  .transform((value): number | string[] => {
    if (value === "true" || value === "false") return Number(value === "true");
    return /^\d$/.test(value) ? Number(value) : value.split(",").map((range) => range.trim());
  })
  .refine(
    (value) => typeof value === "number" || value.every(isProxyRange),
    "must be the number of proxies, or their addresses, such as loopback or 10.0.0.0/8",
  );

const languages = z
  .string()
  .transform((list) => [...new Set(list.split(/\s*,\s*/))])
  .pipe(
    z.array(
      z.enum(KNOWN_LANGUAGES, `must be some of ${KNOWN_LANGUAGES.join(", ")}, with commas between`),
    ),
  );

const oneLine = z
  .string()
  .max(100, "must be at most 100 characters")
  .regex(/^\P{Cc}+$/u, "must be one line");

/** The files in `public` are listed at build time, because a Worker has no folder to look in. */
const publicPictures = () =>
  Object.keys(
    import.meta.glob("/public/**/*.{png,jpg,jpeg,gif,svg,webp,avif,PNG,JPG,JPEG,GIF,SVG}"),
  );

/** The logo's URL path, as a page would write it. */
const logo = z.string().transform((given, context) => {
  if (/^https:\/\/[\w.-]+(:\d+)?\/\S+$/i.test(given) && URL.canParse(given))
    return new URL(given).href;
  const path = given.replace(/^\.?\/?(public\/)?/, "/");
  // The static file server decodes paths with `decodeURI`, so it cannot serve a name that has ? or #.
  if (publicPictures().includes(`/public${path}`) && !/[?#]/.test(path)) return encodeURI(path);
  context.addIssue(
    "must be an https address, or a picture that was in public/ at the last build, such as logo.png, with no ? or # in its name",
  );
  return z.NEVER;
});

export const settingsSchema = z.object({
  PORT: wholeNumber(1, 65535).default(3000),
  HOST: z.string().default("127.0.0.1"),
  APP_URL: urlWith(/^https?:\/\//, "https://staff.example.com")
    .refine((url) => new URL(url).href === `${new URL(url).origin}/`, "must have no path or query")
    .optional(),
  APP_NAME: oneLine.default("Gatehouse"),
  APP_LOGO: logo.optional(),
  APP_COLOR: z
    .string()
    .regex(/^#?[\da-f]{6}$/i, "must be a colour such as 1f6b4f")
    .transform((colour) => colour.replace(/^#?/, "#"))
    .optional(),
  DATA_DIR: z.string().default(".data"),
  POSTGRES_BIN_DIR: z.string().optional(),
  BACKUP_DIR: z.string().optional(),
  BACKUP_KEEP: wholeNumber(0, 3650).default(7),
  BACKUP_RECIPIENT: z
    .string()
    .regex(/^age1[a-z\d]{58,}$/, "must be an age public key, which starts with age1")
    .optional(),
  // `DATABASE_URL` is not parsed with `URL`, because it may have several hosts or none.
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must be a URL such as postgres://user:password@host/database")
    .optional(),
  PGSSLMODE: z.string().optional(),
  PGSSLROOTCERT: z.string().optional(),
  AUTH_SECRET: z.string().min(32, "must be at least 32 characters").optional(),
  SMTP_URL: urlWith(
    /^smtps?:\/\/./,
    "smtp://user:password@host:587, with the password percent-encoded",
  ).optional(),
  SMTP_OAUTH_TOKEN_URL: urlWith(
    /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1)[:/])/,
    "https://login.example.com/token",
  ).optional(),
  SMTP_OAUTH_CLIENT_ID: z.string().optional(),
  SMTP_OAUTH_CLIENT_SECRET: z.string().optional(),
  SMTP_OAUTH_SCOPE: z.string().default("https://outlook.office365.com/.default"),
  MAIL_FROM: oneLine
    .regex(/^([^<>]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/, "must be an email address")
    .optional(),
  SESSION_IDLE_SECONDS: wholeNumber(1, 365 * 24 * HOUR).default(12 * HOUR),
  SESSION_MAX_SECONDS: wholeNumber(1, 365 * 24 * HOUR).default(7 * 24 * HOUR),
  SHARED_IDLE_SECONDS: wholeNumber(1, 365 * 24 * HOUR).default(900),
  ADMIN_CONFIRM_SECONDS: z
    .union(
      [z.literal("off"), wholeNumber(1, 365 * 24 * HOUR)],
      "must be a number of seconds, or off",
    )
    .default(600),
  TRUST_PROXY: trustProxy.optional(),
  TIME_ZONE: z.string().refine(isTimeZone, "must be a time zone such as Europe/London").optional(),
  LANGUAGES: languages.default(["en"]),
  LOG_LEVEL: z
    .enum(
      ["debug", "info", "warn", "error", "silent"],
      "must be debug, info, warn, error or silent",
    )
    .default("info"),
  METRICS_TOKEN: z.string().min(16, "must be at least 16 characters").optional(),
  CHECK_BREACHED_PASSWORDS: z.stringbool("must be true or false").default(false),
  AUDIT_RETENTION_DAYS: wholeNumber(1, 36500).optional(),
});

export type Settings = z.output<typeof settingsSchema>;

/** The settings, with every default filled in. */
export interface Config extends Settings {
  APP_URL: string;
  AUTH_SECRET: string;
  TIME_ZONE: string;
  /** `APP_COLOR`, made legible for each theme. */
  accent?: Accent;
}

/** Validates the environment. The error names the setting but never repeats its value, and ends with `hint`. */
export function readSettings(
  environment: Record<string, unknown>,
  ofModules: z.ZodRawShape = {},
  hint = "",
): Settings {
  const schema = z.object({ ...ofModules, ...settingsSchema.shape });
  const given = Object.keys(schema.shape)
    .map((name) => [name, String(environment[name] ?? "").trim()])
    .filter(([, value]) => value !== "");
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const name = String(issue?.path[0]);
  const problem = issue?.message.startsWith("must")
    ? issue.message
    : `is not valid: ${issue?.message}`;
  throw new OperatorError(
    `${name} ${given.some(([each]) => each === name) ? problem : "must be set"}.${hint}`,
  );
}

function requireWholeOAuth(settings: Settings): void {
  const names = [
    "SMTP_OAUTH_TOKEN_URL",
    "SMTP_OAUTH_CLIENT_ID",
    "SMTP_OAUTH_CLIENT_SECRET",
  ] as const;
  const missing = names.filter((name) => !settings[name]);
  if (missing.length === names.length) return;
  if (missing.length > 0)
    throw new OperatorError(`${missing.join(" and ")} must be set too, for OAuth.`);
  if (!settings.SMTP_URL || !new URL(settings.SMTP_URL).username)
    throw new OperatorError(
      "For OAuth, SMTP_URL must name the mailbox, as in smtp://staff%40example.com@host:587.",
    );
}

export function completeConfig(settings: Settings): Config {
  requireWholeOAuth(settings);
  const { AUTH_SECRET } = settings;
  if (!AUTH_SECRET) {
    throw new OperatorError(
      "AUTH_SECRET is required with DATABASE_URL. Make one with: openssl rand -base64 32",
    );
  }
  return {
    ...settings,
    AUTH_SECRET,
    accent: settings.APP_COLOR ? accentFor(settings.APP_COLOR) : undefined,
    APP_URL: new URL(settings.APP_URL ?? `http://localhost:${settings.PORT}`).origin,
    TIME_ZONE: settings.TIME_ZONE ?? new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC",
  };
}

export function isHttps(config: Config): boolean {
  return config.APP_URL.startsWith("https:");
}
