import { Outlet } from "react-router";
import { roleMiddleware } from "~/auth.server";

export const middleware = [roleMiddleware("photographer", "admin")];

export default function Studio() {
  return <Outlet />;
}
