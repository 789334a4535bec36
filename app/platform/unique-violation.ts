interface UniqueViolation {
  constraint_name?: string;
  /** Such as `Key (litter_id, lower(name))=(7, rex) already exists.` */
  detail?: string;
}

/** Postgres's own error for a broken unique constraint, if that is the cause of this one. */
export function findUniqueViolation(error: unknown): UniqueViolation | undefined {
  if (!(error instanceof Error)) return undefined;
  const isViolation = "code" in error && error.code === "23505";
  return isViolation ? (error as UniqueViolation) : findUniqueViolation(error.cause);
}
