import { auth } from "./auth.server";

export async function loader({ request }) {
  const session = await auth.api.getSession({ headers: request.headers });
  if (!session?.user.roles.includes("sales")) throw new Response(null, { status: 403 });
  return { litters: 3 };
}

export default function Litters({ loaderData }) {
  return <h1>{loaderData.litters} litters</h1>;
}
