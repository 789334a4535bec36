/** Express or Connect middleware: lets in people with any of these roles, or all staff with none. */
export function requireStaff(gatehouse, ...roles) {
  const check = `${gatehouse}/auth/check?${new URLSearchParams(roles.map((role) => ["role", role]))}`;
  return async (request, response, next) => {
    const headers = {
      cookie: request.headers.cookie ?? "",
      "x-forwarded-uri": request.originalUrl ?? request.url,
    };
    const answer = await fetch(check, { headers }).catch(() => undefined);
    const body = await answer?.json().catch(() => undefined);
    if (answer?.status === 200 && body) {
      request.user = body;
      return next();
    }
    const login = answer?.headers.get("x-auth-login");
    if (login) response.writeHead(302, { location: login }).end();
    else response.writeHead(answer?.status === 403 ? 403 : 503).end();
  };
}
