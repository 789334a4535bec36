import { layout, route } from "@react-router/dev/routes";

/** Another module of the business, as its developers would add it to app/routes.ts. */
export default [
  route("test-orders", "../tests/support/module/orders.tsx"),
  route("test-litters", "../tests/support/module/litters.tsx"),
  route("test-feed", "../tests/support/module/feed.ts"),
  route("test-studio", "../tests/support/module/studio.tsx", [
    route("litters", "../tests/support/module/litters.tsx", { id: "studio-litters" }),
    route("broken", "../tests/support/module/broken.tsx"),
  ]),
  route("test-dogs/:id", "../tests/support/module/dog.tsx", [
    route("card", "../tests/support/module/litters.tsx", { id: "dog-card" }),
  ]),
  layout("../tests/support/module/dog.tsx", { id: "mixed" }, [
    route("mixed/open", "../tests/support/module/litters.tsx", { id: "mixed-open" }),
    route("mixed/closed", "../tests/support/module/litters.tsx", { id: "mixed-closed" }),
  ]),
  layout("../tests/support/module/dog.tsx", { id: "all-public" }, [
    route("all-public", "../tests/support/module/litters.tsx", { id: "all-public-page" }),
  ]),
  route("test-notes", "../tests/support/module/notes.tsx"),
  route("scripted", "../tests/support/module/scripted.tsx", [
    route("child", "../tests/support/module/litters.tsx", { id: "scripted-child" }),
  ]),
  route("listed/", "../tests/support/module/scripted.tsx", { id: "listed" }, [
    route(":id", "../tests/support/module/scripted.tsx", { id: "listed-child" }),
    route("narrow", "../tests/support/module/scripted.tsx", { id: "listed-narrow" }),
    route("wide", "../tests/support/module/scripted.tsx", { id: "listed-wide" }),
  ]),
  route("open-scripted", "../tests/support/module/scripted.tsx", { id: "open-scripted" }),
  route("test-litter", "../tests/support/module/litter.tsx"),
  route("test-kennels", "../tests/support/module/scripted.tsx", { id: "kennels" }, [
    route("/test-kennels/archive", "../tests/support/module/scripted.tsx", {
      id: "kennels-archive",
    }),
  ]),
  ...["", "/:id", "/:dog/notes", "/open", "ists"].map((end) =>
    route(`test-stock${end}`, "../tests/support/module/scripted.tsx", { id: `stock${end}` }),
  ),
  route("test-visits", "../tests/support/module/visits.ts"),
];
