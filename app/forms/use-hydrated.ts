import { useSyncExternalStore } from "react";

const neverChanges = () => () => {};

/** True once scripts are running, for controls that would do nothing without them. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
}
