import { transaction } from "~/platform/database";

export function loader({ url }) {
  return transaction(() => fetch(`http://127.0.0.1:${url.searchParams.get("port")}`));
}
