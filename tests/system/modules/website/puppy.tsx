import { setTimeout as sleep } from "node:timers/promises";
import { data } from "react-router";
import { getCurrentUser } from "~/auth.server";

export const headers = () => ({ "Cache-Control": "public, s-maxage=60" });

export async function loader({ params: { name } }) {
  if (name === "sold") throw data(null, 404);
  if (name === "late") return { viewer: sleep(100).then(getCurrentUser) };
  return { viewer: await getCurrentUser() };
}

export default function Puppy({ loaderData }) {
  return <h1>For {loaderData.viewer?.name}</h1>;
}

export function ErrorBoundary() {
  return <h1>That puppy has a home</h1>;
}
