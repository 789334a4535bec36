import { recordEvent } from "../core/audit/record";
import { clearGuesses } from "../core/throttle/guesses";
import { lockUser } from "../core/users/store";
import { changeAsAdmin } from "./admin-change";

export function unlockUser(userId: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockUser(userId);
    if (await clearGuesses(subject.email)) {
      await recordEvent({ kind: "user_unlocked", actor, subject });
    }
  });
}
