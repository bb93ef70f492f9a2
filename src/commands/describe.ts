import type { Node, Word } from "../syntax/tree.js";
import type { Call } from "./arguments.js";
import type { Runs, Selector, Traits } from "./entry.js";
import type { BenignStatus, CommandFacts, HiddenFailure, Purpose } from "./facts.js";
import { asksByName, namesServer, purposeSuggestedBy } from "./guess.js";
import { type Invocation, matchOf } from "./invocation.js";
import { sketch } from "./words.js";

const NONE: readonly never[] = [];
const ENDLESS_DEVICE = /^\/dev\/(u?random|zero)$/;
const ANSWERS_NO: BenignStatus = { statuses: [1], when: 'the answer is "no"' };
const TIMED_OUT = 124;
/** What `xargs` makes of any status from 1 to 125. */
const INNER_FAILED = 123;

/** Whatever the program, this only prints a few lines about it. */
function asksAboutItself({ args, known, role }: Invocation, call: Call): boolean {
  const first = args[0]?.literal;
  if (first === undefined || role === "message" || role === "harmless") return false;
  if (args.length === 1 && /^(--?version|--help)$/.test(first)) return true;
  if (role !== "work") return false;
  if (first === "version") return call.words.length === 1 && call.head === call.program;
  if (args.length === 2) return known && args[1]?.literal === "--help" && /^\w/.test(first);
  return args.length === 1 && (first === "-V" || first === "help");
}

function select(call: Call, selectors: readonly Selector[] | undefined): readonly Word[] {
  let words: readonly Word[] = NONE;
  if (selectors) for (const selector of selectors) words = words.concat(call.select(selector));
  return words;
}

function isFile(word: Word): boolean {
  return !/^(-|\/dev\/(null|stdin|stdout|stderr))$|^\w+:\/\//.test(sketch(word));
}

function purposeOf(traits: Traits, call: Call): Purpose {
  const { purposeFrom, purpose = "other" } = traits;
  if (!purposeFrom) return purpose;
  const operands = call.operands.filter((word) => !/^\w+=/.test(sketch(word)));
  if (purposeFrom === "name") return purposeSuggestedBy(call.program, operands) ?? purpose;
  if (purposeFrom === "script") return purposeSuggestedBy(operands[0], operands.slice(1)) ?? purpose;
  // `make clean test` is run for the test.
  const purposes = operands.map((target) => purposeSuggestedBy(undefined, [target]) ?? purpose);
  return (
    purposes.find((each) => each === "verdict") ??
    purposes.findLast((each) => each !== "cleanup") ??
    purposes[0] ??
    purpose
  );
}

function soundsLikeServer({ purposeFrom }: Traits, { program, operands }: Call): boolean {
  return purposeFrom !== undefined && namesServer(purposeFrom === "name" ? [program, ...operands] : operands);
}

/** Whether the output goes to a substitution, a pipe or a file, from here or from a command around it. */
function isOutputTaken(command: Node): boolean {
  for (let node: Node | undefined = command; node && node.type !== "FunctionDefinition"; node = node.parent) {
    if (node.type === "CommandSubstitution" || node.type === "ProcessSubstitution") return true;
    const redirects = "redirects" in node ? node.redirects : NONE;
    const output = redirects.find(
      ({ operator, descriptor = "1" }) => descriptor === "1" && /^(&?>>?|>\|)$/.test(operator),
    );
    if (output) return output.target.literal !== "/dev/null";
    if (node.parent?.type === "Pipeline" && node.parent.stages.at(-1) !== node) return true;
  }
  return false;
}

function hiddenFailureOf({ hides }: Traits, call: Call): HiddenFailure | undefined {
  // The flag that is missed may be in `$CURL_OPTS`, or in `$CURL` itself.
  const mayHaveFlag = call.isOpen || !call.program.parts.some(({ type }) => type === "Text");
  if (!hides || ((hides.flag !== undefined || hides.kind === "followed-job") && mayHaveFlag)) return undefined;
  const { flag, letter, unlessRead, ...rest } = hides;
  if (unlessRead && isOutputTaken(call.program.parent)) return undefined;
  return flag === undefined ? rest : { ...rest, flag: { text: flag, letter, after: call.head } };
}

function readsEndlessDevice({ word }: Invocation, reads: readonly Word[]): boolean {
  const redirects = "redirects" in word.parent ? word.parent.redirects : NONE;
  const inputs = redirects.filter(({ operator }) => operator === "<").map(({ target }) => target);
  return [...reads, ...inputs].some(({ literal }) => ENDLESS_DEVICE.test(literal ?? ""));
}

function ownFacts(invocation: Invocation, traits: Traits, call: Call): CommandFacts {
  const inputs = select(call, traits.reads);
  const reads = inputs.filter(isFile);
  const text = traits.runs?.as === "shell" ? call.operands.slice(traits.runs.after) : select(call, traits.text);
  const benign = traits.benign ?? (invocation.role === "question" && asksByName(call.args) ? ANSWERS_NO : undefined);
  const mayBeBenign = call.isOpen && call.entry.cases?.some((each) => each.benign !== undefined);
  const isEndless = traits.output === "input" && readsEndlessDevice(invocation, reads);
  const namesStdin = inputs.some(({ literal }) => literal === "-" || literal === "/dev/stdin");
  return {
    purpose: purposeOf(traits, call),
    fails: traits.fails ?? "often",
    benign,
    failsOnlyOnFailure: traits.sure === true && !benign && !mayBeBenign,
    failureCodes: traits.failureCodes ?? NONE,
    hides: hiddenFailureOf(traits, call),
    readsStdin: namesStdin || (traits.stdin === "without-files" ? inputs.length === 0 : (traits.stdin ?? false)),
    reads,
    rejects: traits.rejects,
    needsOperands: traits.needsOperands ?? false,
    stopsEarly: traits.stopsEarly ?? false,
    executesInput: traits.executesInput ?? traits.runsInputAsShell ?? false,
    output: isEndless ? "endless" : (traits.output ?? "bounded"),
    writes: select(call, traits.writes).filter(isFile),
    destroys: traits.destroys && select(call, traits.destroys),
    runsText: text.length > 0 ? text : undefined,
    runsInputAsShell: traits.runsInputAsShell ?? false,
    counts: traits.counts ?? false,
    inverts: traits.inverts ?? false,
    serves: traits.serves ?? (traits.output === "endless" || soundsLikeServer(traits, call)),
    copies: traits.copies ?? false,
    showsFile: traits.showsFile ?? false,
    printsMuch: traits.printsMuch ?? false,
    listsFleeting: traits.listsFleeting ?? false,
  };
}

function factsThrough({ as }: Runs, own: CommandFacts, inner: CommandFacts): CommandFacts {
  // What the inner command hides in shell text is found when that text is analysed.
  if (as === "script") return { ...own, purpose: inner.purpose, benign: inner.benign, serves: inner.serves };
  const fails = inner.fails === "never" ? "seldom" : inner.fails;
  if (as === "found") {
    const purpose = own.destroys ? own.purpose : inner.purpose;
    const benign = own.hides ? undefined : inner.benign && { ...inner.benign, statuses: [1] };
    return { ...own, purpose, fails, benign, runsText: inner.runsText };
  }
  if (as === "tool") {
    const failsOnlyOnFailure = inner.failsOnlyOnFailure && !own.benign;
    return { ...inner, fails, benign: inner.benign ?? own.benign, failsOnlyOnFailure };
  }
  if (as === "each") {
    return {
      ...inner,
      fails,
      benign: inner.benign && { ...inner.benign, statuses: [INNER_FAILED] },
      failureCodes: [INNER_FAILED],
      readsStdin: own.readsStdin,
      // On empty input the command runs once without operands, unless `xargs` is told not to.
      rejects: inner.needsOperands ? own.rejects : undefined,
      needsOperands: false,
      stopsEarly: false,
      executesInput: false,
      output: inner.output === "none" || inner.output === "endless" ? inner.output : "input",
    };
  }
  // The files that it names are not on this machine.
  const readsStdin = own.readsStdin && (inner.readsStdin || inner.purpose === "other");
  return {
    ...inner,
    fails: "often",
    failureCodes: [...new Set([...inner.failureCodes, ...own.failureCodes])],
    hides: as === "shell" ? own.hides : (own.hides ?? inner.hides),
    readsStdin,
    reads: own.reads,
    rejects: readsStdin && inner.readsStdin ? inner.rejects : undefined,
    needsOperands: own.needsOperands,
    executesInput: readsStdin && inner.executesInput,
    output: inner.output === "input" && !inner.readsStdin ? "bounded" : inner.output,
    writes: own.writes,
    destroys: undefined,
    runsText: own.runsText ?? inner.runsText,
    runsInputAsShell: readsStdin && inner.runsInputAsShell,
  };
}

/** Only the timeout can end a command that never ends by itself. */
function underTimeout(facts: CommandFacts): CommandFacts {
  if (facts.output !== "endless" && !facts.serves)
    return { ...facts, failureCodes: [...facts.failureCodes, TIMED_OUT] };
  // That a program serves is often a guess from its name.
  const benign = { statuses: [TIMED_OUT], when: "the time is up", always: facts.output === "endless" };
  return { ...facts, benign, failsOnlyOnFailure: false, serves: false, output: "unbounded" };
}

export function describe(invocation: Invocation): CommandFacts {
  const { call, traits } = matchOf(invocation);
  const { inner, wrappers } = invocation;
  if (asksAboutItself(invocation, call)) {
    const output = traits.slowBanner ? "unbounded" : "bounded";
    return ownFacts(invocation, { purpose: "diagnostic", fails: "seldom", output }, call);
  }
  const own = ownFacts(invocation, traits, call);
  const runs = traits.runs;
  const facts = inner && runs ? factsThrough(runs, own, describe(inner)) : own;
  return wrappers.includes("timeout") || wrappers.includes("gtimeout") ? underTimeout(facts) : facts;
}
