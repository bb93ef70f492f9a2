export const CONFIGURABLE_ROLES = [
  "work",
  "harmless",
  "message",
  "question",
  "filter",
  "early-reader",
  "destructive",
  "wrapper",
  "fatal",
] as const;
export type ConfigurableRole = (typeof CONFIGURABLE_ROLES)[number];

/** The config's `commands`. */
export type Commands = Readonly<Record<string, ConfigurableRole>>;

/** All that the flow needs to know of a command. */
export type Role =
  | ConfigurableRole
  /** Work that seldom fails. */
  | "preparation"
  /** Housekeeping and small look-ups, whose failure people seldom care about. */
  | "chore"
  | "cleanup"
  /** Always fails. */
  | "failing"
  | "opaque";
