import type { Role } from "../commands/roles.js";
import { Cause } from "./facts.js";

/** How each role may fail; 0 is "not in practice". */
export const CAUSE_OF_ROLE: Readonly<Record<Role, number>> = {
  work: Cause.work,
  destructive: Cause.work,
  wrapper: Cause.work,
  preparation: Cause.preparation,
  question: Cause.answer,
  filter: Cause.chore,
  "early-reader": Cause.chore,
  chore: Cause.chore,
  cleanup: Cause.chore,
  failing: Cause.deliberate,
  fatal: Cause.deliberate,
  opaque: Cause.opaque,
  harmless: 0,
  message: 0,
};
