import { type RouteConfig, route } from "@react-router/dev/routes";

export default [
  route("dogs", "modules/dogs/list.tsx"),
  route("dogs/:id", "modules/dogs/edit.tsx"),
] satisfies RouteConfig;
