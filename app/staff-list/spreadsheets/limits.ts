import { IS_WORKER } from "~/platform/runtime/is-worker";

// A Worker has 128 MB of memory, and the password hasher keeps 65 of them.
export const MAX_FILE_MB: number = IS_WORKER ? 2 : 5;
export const MAX_UNPACKED_MB: number = IS_WORKER ? 5 : 25;

export const MB = 1024 * 1024;
export const MAX_FILE_BYTES: number = MAX_FILE_MB * MB;
export const FILE_TOO_LARGE: string = `The file is larger than ${MAX_FILE_MB} MB. Split it into smaller files`;

export const MAX_PEOPLE = 10_000;
export const MAX_SHEETS = 100;
/** Blank lines count towards this. */
export const MAX_LINES = 100_000;
export const MAX_COLUMNS = 1000;
export const MAX_CELLS: number = IS_WORKER ? 500_000 : 2_000_000;
/** The most that Excel allows. */
export const MAX_CELL_LENGTH = 32_767;
