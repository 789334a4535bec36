-- A business may have added this field itself.
ALTER TABLE "user" ADD COLUMN IF NOT EXISTS "language" text;
