import { invalidInput, isAuthError } from "~/auth/errors";
import { requireAnyRole, requireUser } from "~/auth/guards/require";
import { normalizeRoles } from "~/auth/roles";
import { loginPath } from "~/platform/http/local-path";
import { requestContext } from "~/platform/runtime/context";

export interface CheckAnswer {
  status: number;
  headers: Record<string, string>;
  body: string;
}

const JSON_TYPE = { "Content-Type": "application/json; charset=utf-8" };

function rolesIn(query: URLSearchParams): string[] {
  // A misspelt parameter would otherwise ask for no role, and let all staff in.
  if ([...query.keys()].every((name) => name === "role")) return query.getAll("role");
  throw invalidInput("/auth/check takes only role, as in ?role=sales&role=admin");
}

/** The answer to `/auth/check`, given its query or its roles. Any one role will do, and an unknown one lets nobody in. */
export async function checkAccess(asked: URLSearchParams | string[]): Promise<CheckAnswer> {
  try {
    const roles = Array.isArray(asked) ? asked : rolesIn(asked);
    const user = await (roles.length > 0 ? requireAnyRole(normalizeRoles(roles)) : requireUser());
    const headers = {
      ...JSON_TYPE,
      "X-Auth-User-Id": user.id,
      "X-Auth-Email": user.email,
      "X-Auth-Roles": user.roles.join(","),
    };
    return { status: 200, headers, body: JSON.stringify(user) };
  } catch (error) {
    if (!isAuthError(error)) throw error;
    // A proxy cannot easily escape the address that it was asked for, so we do it.
    const login = error.status === 401 && {
      "X-Auth-Login": loginPath(requestContext().header("x-forwarded-uri")),
    };
    const headers = { ...JSON_TYPE, ...login };
    return { status: error.status, headers, body: JSON.stringify(error) };
  }
}
