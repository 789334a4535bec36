import { route } from "@react-router/dev/routes";

export default [
  route("photos", "modules/media/photos.tsx"),
  route("photos/quick", "modules/media/photos.tsx", { id: "quick" }),
];
