import { eq } from "drizzle-orm";
import { user } from "../../../../db/schema";
import { auth, db } from "./auth.server";

export async function loader({ request, params }) {
  const session = await auth.api.getSession({ headers: request.headers });
  if (!session?.user.roles.includes("admin")) throw new Response(null, { status: 403 });
  return (await db.select().from(user).where(eq(user.id, params.id)))[0];
}

export default function User({ loaderData }) {
  return <h1>{loaderData.name}</h1>;
}
