import { route } from "@react-router/dev/routes";

export default [route("guarded", "modules/bench/guarded.tsx")];

export const site = [route("unguarded", "modules/bench/unguarded.tsx")];
