/** Whether this is the placeholder that an account holds after its address was given to someone else. */
export const isPassedOn = (email: string): boolean => email.endsWith("@passed-on.invalid");

export function shownEmail(email: string): string {
  return isPassedOn(email) ? "No email: it was passed on to someone else" : email;
}
