import { requireAnyRole, requireRole } from "~/auth.server";

export async function loader() {
  const user = await requireAnyRole(["sales", "kennel_staff"]);
  return { name: user.name };
}

export async function action() {
  const user = await requireRole("sales");
  return { soldBy: user.id };
}

export default function Orders({ loaderData }) {
  return <h1>Orders for {loaderData.name}</h1>;
}
