import { requireRole } from "~/auth.server";

export async function loader() {
  await requireRole("sales");
  return { litters: 3 };
}

export default function Litters({ loaderData }) {
  return <h1>{loaderData.litters} litters</h1>;
}
