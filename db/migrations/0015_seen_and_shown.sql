ALTER TABLE "outbox" DROP CONSTRAINT "outbox_user_id_user_id_fk";
--> statement-breakpoint
ALTER TABLE "gatehouse_former_password" ADD COLUMN "retired_at" timestamp with time zone DEFAULT clock_timestamp() NOT NULL;--> statement-breakpoint
ALTER TABLE "gatehouse_former_password" ADD COLUMN "is_kept_for_good" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "user" ADD COLUMN "last_seen_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "user" ADD COLUMN "password_shown_to" text;--> statement-breakpoint
ALTER TABLE "verification" ADD COLUMN "shown_to" text;--> statement-breakpoint
CREATE INDEX "user_phone" ON "user" USING gin (regexp_replace("phone", '[^0-9]', '', 'g') gin_trgm_ops) WITH (fastupdate=false);--> statement-breakpoint
CREATE INDEX "user_password_ends" ON "user" USING btree ("password_ends_at") WHERE "user"."password_ends_at" is not null;--> statement-breakpoint
CREATE INDEX "user_password_shown" ON "user" USING btree ("password_shown_to") WHERE "user"."password_shown_to" is not null;--> statement-breakpoint
UPDATE "user" SET last_seen_at = used.at
FROM (SELECT user_id, max(updated_at) AS at FROM "session" GROUP BY user_id) used
WHERE used.user_id = "user".id;
