import { getCurrentUser } from "~/auth.server";

export async function action({ request, params }) {
  return Response.json({ id: params.id, body: await request.text(), user: await getCurrentUser() });
}
