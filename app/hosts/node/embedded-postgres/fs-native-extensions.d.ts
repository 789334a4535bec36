declare module "fs-native-extensions" {
  /** Takes an exclusive lock that belongs to the open file, and so to every process that inherits the descriptor. */
  export function tryLock(descriptor: number): boolean;
}
