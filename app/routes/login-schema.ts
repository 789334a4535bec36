import { z } from "zod";
import { currentPasswordField, emailField } from "~/auth/fields";
import type { Errors } from "~/forms/fields-form";
import { validateWith } from "~/forms/form";

export const loginSchema = z.object({ email: emailField, password: currentPasswordField });

export const validateLogin = (form: FormData): Errors => validateWith(loginSchema, form);
