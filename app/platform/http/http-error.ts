import { ENGLISH, type I18n, type Words } from "~/languages/i18n";

/** Thrown by a route or middleware, it becomes the error page for its status, with its message. */
export class HttpError extends Error {
  readonly status: number;
  readonly code?: string;
  readonly #words?: Words;

  constructor(status: number, message: Words, code?: string) {
    super(ENGLISH.t(message));
    if (typeof message !== "string") this.#words = message;
    this.status = status;
    this.code = code;
  }

  /** The message in the reader's language. `message` itself stays English, because programs read it. */
  translate(i18n: I18n): string {
    return i18n.t(this.#words ?? this.message);
  }
}
