CREATE TABLE "gatehouse_stash" (
	"key" text PRIMARY KEY NOT NULL,
	"sealed_value" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "session" ADD COLUMN "confirmed_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "user" ADD COLUMN "locked_until" timestamp with time zone;--> statement-breakpoint
CREATE INDEX "user_locked" ON "user" USING btree ("locked_until") WHERE "user"."locked_until" is not null;