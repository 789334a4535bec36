import { Counter, Histogram, Registry } from "prom-client";
import { MINUTE_MS } from "../durations";

/** What one process counts for itself. Gauges come from the database, at each scrape. */
export interface Metrics {
  registry: Registry;
  logins: Counter<"status">;
  passwordResets: Counter;
  responses: Counter<"class">;
  sessionDuration: Histogram;
  loginDuration: Histogram;
  sessionValidation: Histogram;
  mailDelivery: Histogram;
}

/** Creates the metrics. With `exposed: false` the counters still count, but `/metrics` leaves them out. */
export function createMetrics({ exposed }: { exposed: boolean }): Metrics {
  const registry = new Registry();
  const registers = exposed ? [registry] : [];
  const counter = <Label extends string>(name: string, help: string, labelNames: Label[] = []) =>
    new Counter({ name, help, labelNames, registers });
  const histogram = (name: string, help: string, buckets: number[]) =>
    new Histogram({ name, help, buckets, registers });

  const metrics: Metrics = {
    registry,
    logins: counter("auth_logins_total", "Login attempts.", ["status"]),
    passwordResets: counter("auth_password_resets_total", "Password reset requests."),
    responses: counter("auth_http_responses_total", "Responses, by class of status.", ["class"]),
    sessionDuration: histogram(
      "auth_session_duration_ms",
      "Lifetimes of ended sessions.",
      [1, 15, 60, 4 * 60, 12 * 60, 24 * 60, 7 * 24 * 60].map((minutes) => minutes * MINUTE_MS),
    ),
    loginDuration: histogram(
      "auth_login_duration_seconds",
      "Time to answer a login attempt.",
      [0.05, 0.1, 0.25, 0.5, 1, 2.5],
    ),
    sessionValidation: histogram(
      "auth_session_validation_duration_seconds",
      "Time to validate a session cookie.",
      [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.5],
    ),
    mailDelivery: histogram(
      "auth_mail_delivery_duration_seconds",
      "Time from queueing a mail to the server accepting it, bulk invitations aside.",
      [1, 5, 10, 30, 60, 300, 3600],
    ),
  };
  // A series that starts at zero lets rate() see its first increase.
  for (const status of ["success", "failure"]) metrics.logins.inc({ status }, 0);
  metrics.responses.inc({ class: "5xx" }, 0);
  return metrics;
}
