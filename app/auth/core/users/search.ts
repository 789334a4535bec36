import { like, type SQL } from "drizzle-orm";
import { fold } from "~/text";
import { user } from "~db/schema";

export function matchesSearch(search: string): SQL {
  const literal = fold(search.trim())
    .replace(/\p{Cc}/gu, "\ufffd")
    .replace(/[\\%_]/g, "\\$&");
  return like(user.searchText, `%${literal}%`);
}
