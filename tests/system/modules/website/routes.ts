import { index, route } from "@react-router/dev/routes";

export const site = [
  index("modules/website/welcome.tsx"),
  route("puppies/:name", "modules/website/puppy.tsx"),
];
