import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { getSettings, listStaff, recordAudit } from "~/auth.server";

const settings = { KENNEL_SIZE: z.coerce.number().default(12), CDN: z.string().optional() };

async function count() {
  const label = `${(await listStaff()).length} staff, room for ${getSettings(settings).KENNEL_SIZE}`;
  await recordAudit({ kind: "count_began", target: { label } });
  await sleep(300);
  await recordAudit({ kind: "count_ended", target: { label } });
}

export default {
  navLinks: [{ to: "/dogs", label: "Dogs", roles: ["sales"] }],
  homeLinks: [{ to: "/dogs", label: "The dogs", description: "All of them.", roles: ["sales"] }],
  publicRoutes: ["/dogs/prices"],
  contentSources: { "img-src": ["blob:", "http://localhost:*"] },
  auditKinds: { dog_updated: "Dog updated" },
  webhooks: ["/hooks/payment/:id"],
  jobs: [
    { name: "count", everySeconds: 1, run: count },
    { name: "broken", everySeconds: 3600, run: () => Promise.reject(new Error("No luck")) },
  ],
  settings,
};
