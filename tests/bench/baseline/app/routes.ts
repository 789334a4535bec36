import { route } from "@react-router/dev/routes";

export default [
  route("login", "login.ts"),
  route("auth/check", "check.ts"),
  route("admin/users", "users.tsx"),
];
