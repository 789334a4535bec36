-- As `searchTextOf` now writes it: a staff number's key has no punctuation, and a passed-on address is left out.
UPDATE "user"
SET search_text = split_part(search_text, E'\t', 1) || E'\t' || translate(split_part(search_text, E'\t', 2), '-./#_', '') || E'\t'
WHERE search_text ~ E'\t.*[-./#_].*\t';--> statement-breakpoint
UPDATE "user"
SET search_text = replace(search_text, email, '')
WHERE email LIKE '%@passed-on.invalid';
