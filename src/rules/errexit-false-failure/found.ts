import type { Report } from "../rule.js";

export type MessageId = "increment" | "arithmetic" | "delimiter" | "timeout" | "count" | "benign" | "skip";
export type Found = Omit<Report<MessageId>, "node"> | undefined;
