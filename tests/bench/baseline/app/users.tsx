import { user } from "../../../../db/schema";
import { auth, db } from "./auth.server";

export async function loader({ request }) {
  const session = await auth.api.getSession({ headers: request.headers });
  if (!session?.user.roles.includes("admin")) throw new Response(null, { status: 403 });
  const { id, name, email, roles, isActive } = user;
  return db.select({ id, name, email, roles, isActive }).from(user).orderBy(name).limit(50);
}

export default function Users({ loaderData }) {
  return (
    <table>
      <tbody>
        {loaderData.map(({ id, name, email, roles, isActive }) => (
          <tr key={id}>
            <td>{name}</td>
            <td>{email}</td>
            <td>{roles.join(", ")}</td>
            <td>{isActive ? "Active" : "Deactivated"}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
