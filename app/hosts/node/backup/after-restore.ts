import type { TransactionSql } from "postgres";

/**
 * A backup cannot know what was ended or spent after it was made, so everything that was handed
 * out is ended: sessions, links, temporary passwords, and the forms and mail that hold them. Sign-in
 * is closed too, as people may have left since.
 */
export async function endRestoredAccess(tx: TransactionSql, madeAt: string): Promise<void> {
  await tx`insert into public.gatehouse_pending_restore
    select ${madeAt}::text::timestamptz where exists (select from public."user") on conflict do nothing`;
  await tx.unsafe(`
    delete from public.session;
    delete from public.verification;
    delete from public.gatehouse_stash;
    delete from public.gatehouse_receipt;
    update public."user" set invitation_expires_at = now() where invitation_expires_at > now();
    update public."user" set password_ends_at = now()
      where password_ends_at > now() or (must_change_password and password_ends_at is null);
    update public.outbox set status = 'cancelled', sealed_body = null, last_error = null, finished_at = now()
      where status = 'queued' and has_link`);
}

export async function recordRestore(
  tx: TransactionSql,
  madeAt: string,
  keptSessions: boolean,
): Promise<void> {
  const changes = { backupMadeAt: { to: madeAt }, keptSessions: { to: keptSessions } };
  await tx`insert into public.audit_event (kind, changes) values ('backup_restored', ${JSON.stringify(changes)}::text::jsonb)`;
}
