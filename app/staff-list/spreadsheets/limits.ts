// A Worker has 128 MB of memory, and the password hasher keeps 65 of them.
import { IS_WORKER } from "~/platform/runtime/is-worker";

export const MB = 1024 * 1024;

export const MAX_FILE_MB: number = IS_WORKER ? 2 : 5;
export const MAX_UNPACKED_MB: number = IS_WORKER ? 5 : 25;

export const MAX_ROWS = 10_000;
export const TOO_MANY_ROWS = "The file has more than 10,000 rows. Split it into smaller files";

export const MAX_FILE_BYTES: number = MAX_FILE_MB * MB;
export const FILE_TOO_LARGE: string = `The file is larger than ${MAX_FILE_MB} MB. Split it into smaller files`;
