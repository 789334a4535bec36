import { route } from "@react-router/dev/routes";

/** Another module of the business, as its developers would add it to app/routes.ts. */
export default [
  route("orders", "../tests/support/module/orders.tsx"),
  route("litters", "../tests/support/module/litters.tsx"),
  route("feed", "../tests/support/module/feed.ts"),
  route("studio", "../tests/support/module/studio.tsx", [
    route("litters", "../tests/support/module/litters.tsx", { id: "studio-litters" }),
    route("broken", "../tests/support/module/broken.tsx"),
  ]),
];
