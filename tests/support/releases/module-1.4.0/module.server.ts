import type { Module } from "~/auth.server";

export default {
  access: { "/dogs": ["kennel_staff", "admin"] },
  navLinks: [{ to: "/dogs", label: "Dogs" }],
  auditKinds: { dogs_added: "Dogs item added" },
} satisfies Module;
