-- Audit rows are never updated. The retention sweep may delete rows older than the cut-off it
-- declares for its own transaction, and no cut-off reaches into the last day.
CREATE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'DELETE'
    AND OLD.at < nullif(current_setting('gatehouse.audit_cutoff', true), '')::timestamptz
    AND OLD.at < now() - interval '24 hours'
  THEN
    RETURN OLD;
  END IF;
  RAISE EXCEPTION 'audit rows cannot be altered' USING ERRCODE = 'insufficient_privilege';
END
$$;
--> statement-breakpoint
CREATE TRIGGER audit_event_append_only BEFORE UPDATE OR DELETE ON audit_event
  FOR EACH ROW EXECUTE FUNCTION refuse_audit_change();
--> statement-breakpoint
CREATE TRIGGER audit_event_no_truncate BEFORE TRUNCATE ON audit_event
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change();
