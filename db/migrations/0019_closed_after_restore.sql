CREATE TABLE "gatehouse_pending_restore" (
	"backup_made_at" timestamp with time zone PRIMARY KEY NOT NULL
);
