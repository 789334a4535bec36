import { route } from "@react-router/dev/routes";

export default [
  route("login", "login.ts"),
  route("auth/check", "check.ts"),
  route("admin/users", "users.tsx"),
  route("admin/users/:id", "user.tsx"),
  route("guarded", "guarded.tsx"),
];
