ALTER TABLE "gatehouse_import_choice" ADD COLUMN "saved_at" timestamp with time zone DEFAULT now() NOT NULL;--> statement-breakpoint
ALTER TABLE "user" ADD COLUMN "drafts_expire_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "user" ADD COLUMN "email_change_expires_at" timestamp with time zone;--> statement-breakpoint
UPDATE "user" SET email_change_expires_at = link.expires_at
  FROM verification link WHERE link.value = "user".id AND link.purpose = 'confirm-email';
