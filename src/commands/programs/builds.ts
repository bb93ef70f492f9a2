import type { Entry, Table } from "../entry.js";
import { BUILD, CHORE, CLEANUP, FETCH, INSTALL, LOCAL, LOOKUP, PUBLISH, question, VERDICT } from "../kinds.js";

/** Its targets say what it is run for. */
const TARGETS: Entry = { ...BUILD, purposeFrom: "targets" };

const TOOLCHAIN_COMMANDS: Table = {
  "build compile doc package pack generate assemble": BUILD,
  "test check vet clippy lint analyze nextest audit deny bench coverage": VERDICT,
  "install get add update restore": INSTALL,
  fetch: FETCH,
  publish: PUBLISH,
  clean: CLEANUP,
  "list metadata tree query cquery info": { ...LOOKUP, sure: true, output: "unbounded" },
  "fmt format": {
    ...LOCAL,
    cases: [
      {
        if: ({ args }) =>
          args.some(({ literal }) => /^--(check|verify-no-changes|set-exit-if-changed)$/.test(literal ?? "")),
        ...VERDICT,
      },
    ],
  },
};

export const BUILDS: Table = {
  "make gmake bmake mingw32-make nmake emmake": {
    ...TARGETS,
    valued: "C f I o W j? l? directory file makefile",
    failureCodes: [2],
    cases: [
      { flag: "q question", ...question("a target is out of date"), purposeFrom: undefined },
      { flag: "V n p dry-run just-print", ...LOOKUP, purposeFrom: undefined },
      {
        flag: "i ignore-errors",
        hides: { kind: "inner-command", when: "a recipe fails", advice: "Use `-k` instead of `-i`." },
      },
    ],
  },
  "ninja scons rake just task mage ant sbt lein tup waf b2 nx turbo gulp grunt": { ...TARGETS, valued: "C f j" },
  "mvn mvnw gradle gradlew": {
    ...TARGETS,
    slowBanner: true,
    wordFlags: true,
    valued: "f s p x pl P T file settings projects",
    // `mvn install` builds, and installs nothing that the machine lacks.
    cases: [{ operand: /^install$/, purposeFrom: undefined }],
  },
  cmake: {
    ...BUILD,
    wordFlags: true,
    valued: "S B G D C target config",
    cases: [{ flag: "E", purpose: "other", sure: false }],
  },
  meson: { ...BUILD, valued: "C", sub: { test: VERDICT, install: INSTALL } },
  "configure autoreconf autoconf automake autoheader aclocal libtoolize qmake gn cpack emcmake emconfigure phpize":
    BUILD,
  "gcc g++ cc c++ cxx cpp clang clang++ gfortran icc mpicc mold nvcc emcc ld lld as nasm yasm rustc javac kotlinc scalac swiftc ghc protoc bison flex swig windres":
    { ...BUILD, valued: "o I L D x", writes: ["-o"], output: "bounded" },
  "tsc webpack rollup esbuild babel sass msbuild goreleaser pyinstaller maturin wasm-pack cibuildwheel": BUILD,
  "sphinx-build doxygen mkdocs hugo jekyll mdbook asciidoctor pdflatex xelatex latexmk makeinfo ronn xmlto groff docusaurus jsonnet":
    BUILD,
  xcodebuild: {
    ...TARGETS,
    wordFlags: true,
    valued: "scheme project workspace configuration sdk destination target",
    failureCodes: [65],
  },
  "ccache sccache": { runs: { as: "tool" }, fails: "seldom" },
  xcrun: {
    runs: { as: "tool" },
    wordFlags: true,
    valued: "sdk",
    cases: [{ flag: "f find show-sdk-path show-sdk-version", ...LOOKUP, runs: undefined }],
  },
  "strip ranlib objcopy patchelf install_name_tool lipo dsymutil": { ...LOCAL, needsOperands: true },
  "nm objdump readelf otool size": { ...LOOKUP, needsOperands: true, output: "unbounded" },
  go: {
    wordFlags: true,
    valued: "o C f tags ldflags run",
    sub: {
      ...TOOLCHAIN_COMMANDS,
      build: { ...BUILD, writes: ["-o"] },
      env: { ...CHORE, sure: true },
      run: { flagsFirst: true, purposeFrom: "script" },
      mod: { ...FETCH, sub: { edit: { ...LOCAL, purpose: "other" }, verify: VERDICT } },
    },
  },
  "cargo cross": {
    failureCodes: [101],
    valued: "p Z package target features manifest-path",
    verbs: { ...TOOLCHAIN_COMMANDS, run: {} },
  },
  "bazel bazelisk buck2": { failureCodes: [3], sub: TOOLCHAIN_COMMANDS },
  "dotnet swift zig dart flutter deno mix stack cabal dune rebar3 ng vite next": { sub: TOOLCHAIN_COMMANDS },
};
