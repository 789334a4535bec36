import type { ComponentProps, ReactNode } from "react";
import { Link } from "react-router";

type Props = ComponentProps<"a"> & { to: string; reloadDocument?: boolean };

/**
 * A `Link` to an absolute path, for where a page has many. `Link` does much work that only the browser
 * needs, so the server renders the same anchor without it.
 */
export function QuickLink({ to, reloadDocument, ...anchor }: Props): ReactNode {
  if (import.meta.env.SSR) return <a {...anchor} href={to} />;
  return <Link {...anchor} to={to} reloadDocument={reloadDocument} discover="none" />;
}

/** The `aria-current` of a link, as `NavLink` would set it. With `end`, pages below `to` do not count. */
export function currentIf(pathname: string, to: string, end?: boolean): "page" | undefined {
  const [here, there] = [pathname, to].map((path) =>
    path.toLowerCase().replace(/\/?([?#].*)?$/, "/"),
  );
  return (end ? here === there : here?.startsWith(there ?? "")) ? "page" : undefined;
}
