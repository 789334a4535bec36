/** An account whose address was given to someone new holds a stand-in, which means nothing to read. */
export const isPassedOn = (email: string): boolean => email.endsWith("@passed-on.invalid");

export function shownEmail(email: string): string {
  return isPassedOn(email) ? "No email: it was passed on to someone else" : email;
}
