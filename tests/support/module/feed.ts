import { requireRole } from "~/auth.server";

export async function loader({ url }) {
  await requireRole("sales");
  if (url.searchParams.has("broken")) throw new Error("the secret cause");
  return Response.json({ puppies: 7 });
}

export const action = loader;
