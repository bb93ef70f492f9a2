import type { Report } from "../rule.js";

export type MessageId = "string" | "redirect" | "command" | "range" | "unset" | "silent" | "bracketed";
export type Found = Omit<Report<MessageId>, "node"> | undefined;
