import { type Role, ROLES, ROLES_BY_ARGUMENTS, ROLES_BY_NAME, WRAPPERS, type WrapperSyntax } from "./command-table.js";
import type { Surroundings } from "../flow/setup.js";

export type Commands = Surroundings["commands"];

/** What the config and the tables say about one name of a command. */
export interface NameFacts {
  /** One string for all commands of the name, which is quicker to compare and to look up. */
  name: string;
  configured: Role | undefined;
  listed: Role | undefined;
  /** Roles that some arguments give it. */
  refinements: readonly [RegExp, Role][] | undefined;
  wrapper: WrapperSyntax | undefined;
  /** What the name suggests. Undefined until it is first needed. */
  guessed: Role | undefined;
}

const MAX_REMEMBERED = 2000;

// A few hundred names make up most commands, and a run mostly has one config.
const remembered = new Map<string, NameFacts>();
let rememberedFor: Commands | undefined;

export function factsOfName(name: string, commands: Commands): NameFacts {
  if (commands !== rememberedFor || remembered.size >= MAX_REMEMBERED) remembered.clear();
  rememberedFor = commands;
  let facts = remembered.get(name);
  if (!facts) {
    facts = {
      name,
      configured: Object.hasOwn(commands, name) ? commands[name] : undefined,
      listed: ROLES.get(name),
      refinements: ROLES_BY_ARGUMENTS.get(name),
      wrapper: WRAPPERS.get(name),
      guessed: undefined,
    };
    remembered.set(name, facts);
  }
  return facts;
}

export function roleSuggestedBy(name: string): Role {
  if (/[/.]/.test(name)) return "work";
  const words = name.replace(/([a-z])([A-Z])/g, "$1_$2");
  return ROLES_BY_NAME.find(([pattern]) => pattern.test(words))?.[1] ?? "work";
}
