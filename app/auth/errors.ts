import { ENGLISH, type I18n, type Words } from "~/languages/i18n";

const ERRORS = {
  AUTH_INVALID_CREDENTIALS: [401, /* i18n */ "Invalid email or password"],
  AUTH_USER_NOT_FOUND: [404, "User not found"],
  AUTH_USER_INACTIVE: [403, /* i18n */ "Your account has been deactivated"],
  AUTH_SESSION_EXPIRED: [401, /* i18n */ "Your session has expired, please login again"],
  AUTH_UNAUTHORIZED: [401, /* i18n */ "Please login to continue"],
  AUTH_FORBIDDEN: [403, /* i18n */ "You don't have permission to perform this action"],
  AUTH_EMAIL_EXISTS: [409, /* i18n */ "An account with this email already exists"],
  AUTH_WEAK_PASSWORD: [400, /* i18n */ "Password must be at least 8 characters"],
  AUTH_RESET_TOKEN_INVALID: [400, /* i18n */ "Password reset link is invalid or expired"],
  AUTH_INVALID_INPUT: [400, /* i18n */ "That value is not valid"],
  AUTH_PASSWORD_CHANGE_REQUIRED: [403, /* i18n */ "Choose your own password to continue"],
  AUTH_PASSWORD_NEEDED: [403, /* i18n */ "Enter your own password to confirm this"],
  AUTH_LAST_ADMIN: [
    409,
    "This would leave no active admin with permanent access. Make someone else an admin first",
  ],
  AUTH_STALE_CHANGE: [409, "Someone changed this while you had it open"],
  AUTH_TOO_MANY_ATTEMPTS: [429, /* i18n */ "Too many attempts"],
  AUTH_IN_USE: [409, /* i18n */ "This is still in use, so it cannot be removed"],
  AUTH_CLOSED: [
    403,
    /* i18n */ "Sign-in is closed, because a backup has been restored. Whoever looks after the server can open it with gatehouse reopen",
  ],
  AUTH_BUSY: [503, /* i18n */ "The server is busy. Try again in a few seconds"],
} as const;

export type AuthErrorCode = keyof typeof ERRORS;

export interface AuthErrorResponse {
  code: string;
  message: string;
  details?: Record<string, unknown>;
}

interface Details extends Record<string, unknown> {
  /** The input that was at fault. */
  field?: string;
  retryAfterSeconds?: number;
}

export class AuthError extends Error implements AuthErrorResponse {
  override readonly name = "AuthError";
  readonly code: AuthErrorCode;
  readonly details?: Details;
  readonly #words: Words;

  constructor(code: AuthErrorCode, { message, ...details }: Details & { message?: Words } = {}) {
    super(ENGLISH.t(message ?? messageFor(code)));
    this.#words = message ?? this.message;
    this.code = code;
    if (Object.keys(details).length > 0) this.details = details;
  }

  /** The HTTP status that stands for this failure. */
  get status(): number {
    return ERRORS[this.code][0];
  }

  /** The message in the reader's language. `message` itself stays English, because programs read it. */
  translate(i18n: I18n): string {
    return i18n.t(this.#words);
  }

  toJSON(): AuthErrorResponse {
    return { code: this.code, message: this.message, details: this.details };
  }
}

export function messageFor(code: AuthErrorCode): string {
  return ERRORS[code][1];
}

export function isAuthError(error: unknown, ...codes: AuthErrorCode[]): error is AuthError {
  return error instanceof AuthError && (codes.length === 0 || codes.includes(error.code));
}

export function invalidInput(message: Words, field?: string): AuthError {
  return new AuthError("AUTH_INVALID_INPUT", field ? { message, field } : { message });
}
