import { redirect } from "react-router";
import { auth } from "./auth.server";

export async function action({ request }) {
  const body = Object.fromEntries(await request.formData());
  const { headers } = await auth.api.signInEmail({
    body,
    headers: request.headers,
    returnHeaders: true,
  });
  return redirect("/", { headers });
}
