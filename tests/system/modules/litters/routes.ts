import { route } from "@react-router/dev/routes";

export default [route("test-litter", "modules/litters/litter.tsx")];
