// Better Auth as it comes: the default hash, session check and adapter, with three custom fields.
import { betterAuth } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { drizzle } from "drizzle-orm/postgres-js";
import * as schema from "../../../../db/schema";

export const db = drizzle(process.env.DATABASE_URL, { schema });

export const auth = betterAuth({
  database: drizzleAdapter(db, { provider: "pg" }),
  emailAndPassword: { enabled: true },
  // Renewed as often as Gatehouse's.
  session: { expiresIn: 12 * 3600, updateAge: 60 },
  user: {
    additionalFields: {
      roles: { type: "string[]", required: true, defaultValue: ["sales"] },
      phone: { type: "string", required: false },
      isActive: { type: "boolean", required: true, defaultValue: true },
    },
  },
});
