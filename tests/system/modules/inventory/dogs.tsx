import { getStaffNames, listStaff, recordAudit, requireRole } from "~/auth.server";
import { db, transaction } from "~/platform/database";
import { dog } from "./schema";

export const meta = () => [{ title: "All our dogs" }];
export const headers = () => ({
  "Cache-Control": "public, max-age=60",
  "CDN-Cache-Control": "max-age=60",
});

export async function loader() {
  await requireRole("sales");
  const dogs = await db().select().from(dog);
  const names = await getStaffNames(dogs.map(({ keeper }) => keeper));
  const kept = dogs.map(({ name, keeper }) => `${name} kept by ${names.get(keeper)}`);
  const keepers = (await listStaff({ role: "kennel_staff" })).map(({ name }) => name);
  return { text: `${kept.join(", ")}. Keepers: ${keepers.join(", ")}.`, cdn: process.env.CDN };
}

export async function action({ request }) {
  const { name, keeper } = Object.fromEntries(await request.formData());
  await transaction(async () => {
    const changes = { weight: { from: 3, to: 4.5 }, chip: { to: { no: 7 } } };
    await recordAudit({ kind: "dog_updated", target: { label: name, href: "/dogs" }, changes });
    await db().insert(dog).values({ name, keeper });
  });
  return null;
}

export default function Dogs({ loaderData: { text, cdn } }) {
  return (
    <>
      <h1>{text}</h1>
      <img src={`${cdn}/dog.svg`} alt="A dog" />
    </>
  );
}
