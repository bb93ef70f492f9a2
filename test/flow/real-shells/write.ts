import type { Dialect } from "../../../src/syntax/tree.js";
import type { Program, Step } from "./programs.js";

/** What may be written at one place. */
interface Place {
  /** How many of the functions are defined before it, so that no call is recursive. */
  callable: number;
  inFunction: boolean;
  loops: number;
  inPipeline?: boolean;
}

const PIPE_STATUS: Partial<Record<Dialect, string>> = { bash: ' "${PIPESTATUS[0]}"', zsh: ' "${pipestatus[1]}"' };

/**
 * Writes a program in a dialect; what the dialect lacks becomes an `ok`. Each stub has a number of its own, and is
 * also a probe that is handed `$?`, a saved status and the first stage's status.
 */
export function write(program: Program, dialect: Dialect): string {
  const isPosix = dialect === "sh" || dialect === "dash";
  let numbers = 0;
  // From 2, because tests and negations fail with 1.
  const number = () => 2 + numbers++;
  const stub = (name: string, { inFunction, inPipeline }: Place) => {
    // Within a pipeline, zsh sets `pipestatus` after a program but not after the function that stands for it.
    const isFaithful = dialect !== "zsh" || !(inFunction || inPipeline);
    return `${name} ${number()} $? "$rc"${isFaithful ? (PIPE_STATUS[dialect] ?? "") : ""}`;
  };
  const supports = (option: string) =>
    option.startsWith("shopt") ? dialect === "bash" : !(isPosix && option.includes("pipefail"));
  const list = (steps: Step[], place: Place) => steps.map((step) => command(step, place)).join("; ");
  const operand = (step: Step, place: Place, ...looser: string[]) =>
    looser.includes(step.kind) ? `{ ${command(step, place)}; }` : command(step, place);

  function command(step: Step, place: Place): string {
    const inLoop = { ...place, loops: place.loops + 1 };
    switch (step.kind) {
      case "ok":
      case "bad":
        return stub(step.kind, place);
      case "save":
        return "rc=$?";
      case "reset":
        return "rc=0";
      case "test":
        return '[ "$rc" -eq 0 ]';
      case "option":
        return supports(step.option) ? step.option : stub("ok", place);
      case "call":
        return place.callable > 0 ? `f${step.index % place.callable}` : stub("bad", place);
      case "exit":
      case "return": {
        const code = { bare: "", zero: " 0", own: ` ${number()}`, status: " $?", saved: ' "$rc"' }[step.code];
        return step.kind === "exit" || place.inFunction ? step.kind + code : stub("ok", place);
      }
      case "break":
      case "continue":
        return place.loops > 0 ? `${step.kind} ${Math.min(step.levels, place.loops)}` : stub("ok", place);
      case "group":
        return `{ ${list(step.body, place)}; }`;
      case "subshell":
        return `( ${list(step.body, place)} )`;
      case "background":
        return `{ { ${list(step.body, place)}; } & wait $!; }`;
      case "assign":
        return `x=$( ${list(step.body, place)} )`;
      case "declare":
        return `${!place.inFunction ? "export" : dialect === "ksh" ? "typeset" : "local"} x=$( ${list(step.body, place)} )`;
      case "argument":
        return `ok ${number()} "$( ${list(step.body, place)} )$?"`;
      case "not": {
        const negated = operand(step.step, place, "not", "list");
        // zsh tells a function from a program here, and the stubs are functions that stand for programs.
        return dialect === "zsh" && /^(ok|bad) /.test(negated) ? `! { ${negated}; }` : `! ${negated}`;
      }
      case "pipeline":
        return step.steps
          .map((stage) => operand(stage, { ...place, inPipeline: true }, "not", "list", "pipeline"))
          .join(" | ");
      case "list":
        return step.rest.reduce(
          (text, [operator, next]) => `${text} ${operator} ${operand(next, place, "list")}`,
          operand(step.first, place, "list"),
        );
      case "if": {
        const branches = step.branches.map(([test, body]) => `if ${list(test, place)}; then ${list(body, place)}; `);
        return `${branches.join("el")}${step.otherwise ? `else ${list(step.otherwise, place)}; ` : ""}fi`;
      }
      case "for":
        return `for i in 1 2; do ${list(step.body, inLoop)}; done`;
      case "while":
      case "until": {
        const turns = `n${number()}`;
        const limit = `${turns}=x$${turns}; [ \${#${turns}} ${step.kind === "while" ? "-lt 3 ] &&" : "-ge 3 ] ||"}`;
        const condition = operand(step.condition, { ...place, loops: 0 }, "list");
        return `${step.kind} ${limit} ${condition}; do ${list(step.body, inLoop)}; done`;
      }
      case "case": {
        const arms = step.arms.map(
          ({ pattern, body, fallsThrough }) =>
            `(${pattern}) ${list(body, place)} ${fallsThrough && !isPosix && dialect !== "ash" ? ";&" : ";;"}`,
        );
        return `case a in ${arms.join(" ")} esac`;
      }
    }
  }

  const functions = program.functions.map(({ keyword, body }, index) => {
    const head = keyword && !isPosix && dialect !== "ash" ? `function f${index}` : `f${index}()`;
    return `${head} { ${list(body, { callable: index, inFunction: true, loops: 0 })}; }`;
  });
  const body = program.body.map((step) => command(step, { callable: functions.length, inFunction: false, loops: 0 }));
  return `${[...functions, ...program.options.filter(supports), "rc=0", ...body].join("\n")}\n`;
}
