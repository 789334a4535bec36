import { createContext, type ReactNode, use } from "react";
import { Link, NavLink } from "react-router";
import type { Viewer } from "~/auth.server";
import type { Flash } from "~/platform/http/flash";

interface FrameState {
  /** Unknown on some error pages, such as when the database is down. */
  viewer?: Viewer;
  flash?: Flash;
}

const FrameContext = createContext<FrameState>({});

export function useFrame(): FrameState {
  return use(FrameContext);
}

function Navigation({ isAdmin }: { isAdmin: boolean }): ReactNode {
  return (
    <nav aria-label="Main">
      <NavLink to="/" end>
        Home
      </NavLink>
      {isAdmin && <NavLink to="/admin/users">Users</NavLink>}
      {isAdmin && <NavLink to="/admin/audit">Audit</NavLink>}
      <NavLink to="/profile">Profile</NavLink>
    </nav>
  );
}

export function Frame({
  viewer,
  flash,
  children,
}: FrameState & { children: ReactNode }): ReactNode {
  const person = viewer?.person;
  return (
    <FrameContext value={{ viewer, flash }}>
      <a href="#main" className="skip-link">
        Skip to content
      </a>
      <header className="masthead">
        <div>
          <Link to="/" className="brand">
            <img src="/favicon.svg" alt="" width={28} height={28} />
            <span>{viewer?.appName ?? "Home"}</span>
          </Link>
          {person && !person.mustChangePassword && <Navigation isAdmin={person.isAdmin} />}
          {(person || !viewer) && (
            // A plain form loads a fresh document, which leaves nothing private in the page's memory.
            <form method="post" action="/logout" className="sign-out">
              <span>{person?.name}</span>
              <button type="submit" className="button plain">
                Sign out
              </button>
            </form>
          )}
        </div>
      </header>
      <main id="main">{children}</main>
    </FrameContext>
  );
}
