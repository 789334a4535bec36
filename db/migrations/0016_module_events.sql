CREATE TABLE "gatehouse_module_event" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"module" text NOT NULL,
	"user_id" text NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"due_at" timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "user" ADD COLUMN "last_day_noted" date;--> statement-breakpoint
CREATE INDEX "audit_by_href" ON "audit_event" USING hash ("href") WHERE "audit_event"."href" is not null;--> statement-breakpoint
-- Those who left before this are old news. A day's margin allows for any TIME_ZONE.
UPDATE "user" SET last_day_noted = access_ends_on WHERE access_ends_on < current_date - 1;
