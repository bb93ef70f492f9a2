import { expect, test } from "vitest";
import { detectDialect, dialectOfProgram, readShebang } from "../../src/syntax/dialect.js";

test.for([
  ["#!/bin/sh", { interpreter: "sh", dialect: "sh", args: [], viaEnv: false, split: false, firstLine: true }],
  ["#! /bin/bash -e  -u\r\nx", { start: 0, end: 19, dialect: "bash", args: ["-e", "-u"] }],
  ["#!/usr/bin/env bash -e", { interpreter: "bash", args: ["-e"], viaEnv: true, split: false }],
  ["#!/usr/bin/env -S bash -eo pipefail", { dialect: "bash", args: ["-eo", "pipefail"], split: true }],
  ["#!/usr/bin/env -Szsh -e", { dialect: "zsh", args: ["-e"], split: true }],
  ["#!/usr/bin/env --split-string='bash -e'", { dialect: "bash", args: ["-e"], split: true }],
  ["#!/usr/bin/env -S -i -u HOME A=b ksh93", { interpreter: "ksh93", dialect: "ksh", args: [] }],
  ["#!/bin/busybox sh -e", { interpreter: "sh", dialect: "ash", args: ["-e"] }],
  ["#!/bin/busybox awk -f", { interpreter: "awk", dialect: undefined }],
  ["#!/usr/bin/with-contenv bash", { interpreter: "bash", dialect: "bash", args: [] }],
  ["#!/usr/bin/env python3", { interpreter: "python3", dialect: undefined }],
  ["#!/usr/bin/env", { interpreter: "env", dialect: undefined }],
  ["\n# note\n#!/bin/dash", { start: 8, dialect: "dash", firstLine: false }],
  ["#!@BASH_SHELL@", { dialect: "bash" }],
  ["#! @SHELL@", { dialect: "sh" }],
  ["#!@PERL@", { dialect: undefined }],
  [" #!/bin/dash", { start: 1, firstLine: false }],
] as const)("readShebang(%j)", ([text, expected]) => {
  expect(readShebang(text)).toMatchObject(expected);
});

test.for(["", "#!", "a\n#!/bin/sh", "# note\n#!!! mind this", "# !/bin/sh"])("%j has no shebang", (text) => {
  expect(readShebang(text)).toBeUndefined();
});

test.for([
  ["#!/bin/sh\n# shellcheck shell=bash", "a.zsh", "ksh", "ksh"],
  ["#!/bin/sh\n\n# shellcheck disable=SC1 shell=bash", "a.zsh", undefined, "bash"],
  ["# shellcheck shell=busybox", undefined, undefined, "ash"],
  ["#!/bin/sh\na\n# shellcheck shell=bash", "a.zsh", undefined, "sh"],
  ["a", "dir/a.zsh", undefined, "zsh"],
  ["a", "/home/me/.bashrc", undefined, "bash"],
  ["#!/usr/bin/env bash", "a.bats", undefined, "bats"],
  ["#!/usr/bin/perl", "a.sh", undefined, undefined],
  ["a", "a.sh/notes", undefined, undefined],
] as const)("detectDialect(%j, %j, %j)", ([text, path, override, expected]) => {
  expect(detectDialect(text, path, override)).toBe(expected);
});

test("dialectOfProgram", () => {
  const names = ["/bin/bash", "bash-5.2", "C:\\Git\\bash.exe", "mksh", "ssh", "fish", "constructor"];
  expect(names.map(dialectOfProgram)).toEqual(["bash", "bash", "bash", "ksh", undefined, undefined, undefined]);
});
