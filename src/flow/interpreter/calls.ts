import type { FunctionDefinition, Word } from "../../syntax/tree.js";
import { memoised } from "../memoised.js";
import { scriptOf } from "../script-index.js";
import type { Context } from "./context.js";
import { type Arguments, argumentsOf, type Parameters, parametersOf, usesArguments } from "./parameters.js";

// A function is analysed with the arguments of its first call, and notes each thing that it asks of them. That analysis
// serves every later call whose arguments give the same answers, so `log info ...` costs one however often it is said.

type Answer = string | number | boolean | undefined | readonly Word[];

interface Question {
  ask(given: Arguments): Answer;
  answer: Answer;
}

/** The arguments with which a function is being analysed. */
export interface Call {
  definition: FunctionDefinition;
  given: Arguments;
  questions: Question[];
  /** How many questions there are, with those of the functions that it hands its arguments to. */
  weight: number;
  /** Whether an answer left a branch out. */
  pruned: boolean;
}

/** A longer function is no helper, and would be dear to analyse again for other arguments. */
const MAX_HELPER_LENGTH = 4000;
const SHORT_HELPER = 800;
const MAX_WEIGHT = 200;

/** Only where arguments can choose how a function ends, or what it runs, are they worth following. */
export const isHelper = memoised((node: FunctionDefinition): boolean => {
  if (node.end - node.start > MAX_HELPER_LENGTH) return false;
  const text = scriptOf(node).text.slice(node.body.start, node.end);
  return (
    /\$\{?[1-9@*#]/.test(text) &&
    (text.length <= SHORT_HELPER || /\b(exit|die|fatal|eval|ssh)\b|sh -c|\$\{?[@*]/.test(text))
  );
});

/** The answer for this call. Undefined, with nothing noted, where none of the words uses an argument. */
export function askArguments<Result extends Answer>(
  words: readonly Word[],
  { call }: Context,
  ask: (parameters: Parameters, given: Arguments) => Result,
): Result | undefined {
  if (!call) return undefined;
  const parameters = parametersOf(call.definition);
  if (!words.some((word) => usesArguments(word, parameters))) return undefined;
  const answer = ask(parameters, call.given);
  call.questions.push({ ask: (given) => ask(parameters, given), answer });
  call.weight++;
  return answer;
}

function isSame(a: Answer, b: Answer): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  return a.length === b.length && a.every((word, at) => word === b[at]);
}

function isSameCall(a: Arguments, b: Arguments): boolean {
  if (!a || !b) return a === b;
  return a.length === b.length && a.every(({ word, text }, at) => word === b[at]?.word && text === b[at].text);
}

export function answersAlike(call: Call | undefined, given: Arguments): boolean {
  return !call || call.questions.every((question) => isSame(question.ask(given), question.answer));
}

export function argumentsFor(words: readonly Word[], { call }: Context): Arguments {
  return argumentsOf(words, call && parametersOf(call.definition), call?.given);
}

/** What a callee asked of arguments that were handed on, the caller has asked of its own. */
export function inheritQuestions(callee: Call | undefined, words: readonly Word[], context: Context): void {
  const { call } = context;
  if (!call || !callee || callee.questions.length === 0) return;
  const isLight = call.weight + callee.weight <= MAX_WEIGHT;
  const asked = askArguments(words, context, (parameters, given) =>
    isLight ? answersAlike(callee, argumentsOf(words, parameters, given)) : isSameCall(given, call.given),
  );
  if (asked !== undefined && isLight) call.weight += callee.weight;
}
