import { auth } from "./auth.server";

export async function loader({ request }) {
  const session = await auth.api.getSession({ headers: request.headers });
  return Response.json(session?.user ?? {}, { status: session ? 200 : 401 });
}
