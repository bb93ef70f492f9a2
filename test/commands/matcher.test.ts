import { describe, expect, test } from "vitest";
import { countsMatches, factsOf, hasFlag, operandsOf, subcommandOf } from "../../src/commands/index.js";
import { FAMILIES } from "../../src/commands/programs/index.js";
import { factsFor, invocationOf, invocationsIn, texts } from "./support.js";

describe("arguments", () => {
  test.each([
    ["grep -A 3 -e -q file", ["file"]],
    ["grep -iA3 pattern -- -file", ["pattern", "-file"]],
    ['curl -sSLo "$out" -H "a: b" --retry 3 --output=x url', ["url"]],
    ["tar xzf pack.tgz -C folder member", ["member"]],
    ["git -C folder -c a=b commit -m message file", ["commit", "file"]],
    ["jq --arg name value . file", [".", "file"]],
    ["find . -name x -type f", ["."]],
    ["sed -i.fl s/a/b/ file", ["s/a/b/", "file"]],
    ["unknown --flag -x word", ["word"]],
  ])("the operands of %s", (text, operands) => {
    expect(texts(operandsOf(invocationOf(text)))).toEqual(operands);
  });

  test.each([
    ["curl -fsSL url", true],
    ["curl --fail url", true],
    ["curl -ofile url", false],
    ["curl -H -f url", false],
    ["curl -- -f", false],
    ["docker run image rm -f x", false],
    ["python3 script.py -f", false],
    ["unknown -xf", true],
  ])("whether %s has -f", (text, expected) => {
    expect(hasFlag(invocationOf(text), "f", /^fail$/)).toBe(expected);
  });

  test("a value that is attached to its flag keeps its expansions", () => {
    const [file] = factsFor('curl --output="$dir/file" url').writes;
    expect(file?.parts.map(({ type }) => type)).toEqual(["Parameter", "Text"]);
    expect(texts([file!])).toEqual(["§/file"]);
  });

  test.each(["curl $CURL_OPTS url", 'curl "${args[@]}" url', 'curl "$@"', "curl -s$more url", "$CURL url"])(
    "%s may hold the flag that seems to be missing",
    (text) => expect(factsFor(text).hides).toBeUndefined(),
  );

  test("an operand that is a variable hides no flag", () => {
    expect(factsFor('curl "$url" "$target"').hides?.kind).toBe("http-error");
  });

  test("flags that cannot be seen may bring a benign status", () => {
    expect(factsFor("git diff HEAD").failsOnlyOnFailure).toBe(true);
    expect(factsFor('git diff "$@"').failsOnlyOnFailure).toBe(false);
  });

  test.each([
    ["git -C x fetch origin", "fetch"],
    ["docker compose -f x.yml up -d", "compose up"],
    ["gcloud --project p compute instances list", "compute instances list"],
    ["uv run pytest -x", "run pytest"],
    ["grep fetch file", undefined],
  ])("the subcommand of %s", (text, expected) => expect(subcommandOf(invocationOf(text))).toBe(expected));
});

describe("names", () => {
  test.each([
    ['"$MAKE" all', "make"],
    ['"${DOCKER_BIN}" ps', "docker"],
    ['"$PREFIX/bin/make"', "make"],
    ["/usr/bin/env A=1 sudo -u me timeout -k 1 5 make", "make"],
    ["./test", "./test"],
    ['"$file"', undefined],
    ['"$script"', undefined],
    ["$command file", undefined],
    ["env - A=1 make", "make"],
    ['timeout "$SWITCH_TIME" make', "make"],
  ])("%s runs %s", (text, name) => expect(invocationOf(text).name).toBe(name));

  test.each(["python3.12 x", "gcc-13 x", "aarch64-linux-gnu-gcc x", "git.exe x", "./gradlew x", "venv/bin/pytest"])(
    "%s is known",
    (text) => expect(invocationOf(text).known).toBe(true),
  );

  test.each(["./test", "bin/install", "./scripts/sync", "test2", "constructor", "__proto__"])(
    "%s is not known",
    (text) => {
      expect(invocationOf(text).known).toBe(false);
    },
  );

  test("a function named like a wrapper is not looked through", () => {
    expect(invocationOf("sudo make", {}, ["sudo"])).toMatchObject({ name: "sudo", wrappers: [] });
  });

  test("a long chain of commands that start one another ends", () => {
    expect(factsFor(`${"xargs ".repeat(20000)}make`).fails).toBe("seldom");
  });

  test("no name has two entries", () => {
    const names = FAMILIES.flatMap((family) => Object.keys(family).flatMap((key) => key.split(/\s+/)));
    expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
  });
});

describe("purpose", () => {
  test.each([
    [
      "verdict",
      [
        "make -j4 clean test",
        "make -C test check V=1",
        "npm run lint:js",
        "yarn test",
        "cargo +nightly clippy",
        "python -m pytest",
        "npx -y eslint .",
        "uv run --with x mypy",
        "poetry run pytest",
        "bundle exec rspec",
        "bash ci/run-tests.sh",
        '"$TEST_RUNNER"',
        "./hack/verify-gofmt.sh",
        "tool check",
        "sha256sum -c sums",
        "docker run --rm -v a:b image make test",
        'ssh -p 22 host "make test"',
        "kubectl exec -n x pod -- go vet",
      ],
    ],
    [
      "build",
      [
        "make",
        "make -C test",
        "make build-tests",
        "docker buildx build .",
        "mvn install",
        "./build.sh",
        "$CC -o x x.c",
      ],
    ],
    [
      "install",
      [
        "sudo apt-get -y install x",
        "python3 -m pip install x",
        "apt-get $quiet install x",
        "npm ci",
        "./test-setup.sh",
      ],
    ],
    ["fetch", ["curl -f url", "git clone url", "pg_dump db", "aws s3 cp s3://a/b c", "scp host:a b"]],
    [
      "publish",
      ["git push", "aws s3 cp a s3://b/c", "rsync -a a host:b", "kubectl apply -f x", "./deploy.sh", "curl -T a url"],
    ],
    ["lookup", ["git rev-parse HEAD", "kubectl -n x get pods", "aws ec2 describe-instances", "az vm list"]],
    ["diagnostic", ["docker logs x", "ls -la", "make --version", "tool --version", "helm version --short"]],
    ["cleanup", ["make clean", "docker compose down", "xargs rm -f", "./cleanup.sh"]],
    ["other", ["tool", '"$cmd" "$@"', "tool tests/data.txt", "./latest.sh"]],
  ])("%s", (purpose, commands) => {
    expect(commands.map((text) => [text, factsFor(text).purpose])).toEqual(commands.map((text) => [text, purpose]));
  });

  test("a program that is not known is work that nobody vouches for", () => {
    expect(factsFor("./run-tests.sh")).toMatchObject({ fails: "often", failsOnlyOnFailure: false, output: "bounded" });
  });

  test.each([
    ["kubectl port-forward pod 80", true],
    ["python3 -m http.server", true],
    ["./mock-server --port 1", true],
    ["npm run dev", true],
    ["tail -f log", true],
    ["./build-server.sh", false],
    ["make", false],
    ["/etc/init.d/postgres stop", false],
    ["nginx -t", false],
    ["yes", false],
  ])("whether %s runs until it is killed", (text, serves) => expect(factsFor(text).serves).toBe(serves));
});

describe("a command that starts another", () => {
  test.each([
    "docker exec -u me box grep -c a file",
    "kubectl exec pod -c box -- grep -c a file",
    'ssh host "grep -c a file"',
  ])("%s answers as the inner one does, of files that are elsewhere", (text) => {
    const invocation = invocationOf(text);
    expect(invocation).toMatchObject({ role: "question", inner: { name: "grep" } });
    expect(factsOf(invocation)).toMatchObject({ benign: { statuses: [1] }, fails: "often", reads: [] });
    expect(countsMatches(invocation)).toBe(true);
  });

  test("what never fails here may fail elsewhere", () => {
    expect(invocationOf("ssh host true").role).toBe("work");
    expect(factsFor("ssh host true")).toMatchObject({ fails: "often", failureCodes: [255] });
  });

  test("what shell text hides is left to the analysis of that text", () => {
    expect(factsFor('ssh host "curl url"').hides).toBeUndefined();
    expect(factsFor("docker exec box curl url").hides?.kind).toBe("http-error");
  });

  test("`find -exec` matters as much as its command", () => {
    expect(factsFor("find . -exec shellcheck {} \\;")).toMatchObject({ purpose: "verdict", fails: "often" });
    expect(factsFor("find . -exec chmod +x {} \\;")).toMatchObject({ purpose: "other", fails: "seldom" });
    expect(factsFor("find . -exec grep -q a {} \\; -print").hides).toBeUndefined();
  });

  test.each([
    ['ssh -i key host "a; b" c', ["a; b", "c"]],
    ['su -c "a; b" me', ["a; b"]],
    ['docker run -e A=1 image bash -o pipefail -ec "a; b" name', ["a; b"]],
    ["docker run image make", undefined],
  ])("the shell text of %s", (text, expected) => expect(texts(factsFor(text).runsText)).toEqual(expected));

  test.each([
    ["ssh -T host", true],
    ["sudo su - me", true],
    ["sudo -iu me", true],
    ["chroot /mnt", true],
    ["ssh host cat", false],
    ["ssh -N host", false],
    ["su -c make", false],
    ["sudo -i make", false],
  ])("whether %s runs its input", (text, expected) => expect(factsFor(text).runsInputAsShell).toBe(expected));
});

describe("an answer that is only printed", () => {
  test.each([
    ["gofmt -l .", true],
    ["gofmt -l . >/dev/null", true],
    ["gofmt -l . 2>errors", true],
    ["true | gofmt -l .", true],
    ['test -z "$(gofmt -l .)"', false],
    ["gofmt -l . | wc -l", false],
    ["{ gofmt -l .; } >list", false],
  ])("whether %s hides it", (text, expected) => {
    expect(factsOf(invocationsIn(text).find(({ name }) => name === "gofmt")!).hides !== undefined).toBe(expected);
  });
});

describe("the config's roles", () => {
  test("overrule the catalogue", () => {
    expect(invocationOf("grep a", { grep: "work" })).toMatchObject({ role: "work", known: true });
    expect(factsFor("grep a", { grep: "work" }).benign).toBeUndefined();
  });

  test.each([
    ["harmless", { fails: "never" }],
    ["message", { fails: "never", purpose: "diagnostic" }],
    ["question", { benign: { statuses: [1] } }],
    ["filter", { purpose: "transform", readsStdin: true, failsOnlyOnFailure: false }],
    ["early-reader", { stopsEarly: true }],
    ["destructive", { destroys: [{ literal: "make" }] }],
    ["wrapper", { purpose: "build" }],
  ] as const)("%s", (role, facts) => expect(factsFor("mine make", { mine: role })).toMatchObject(facts));
});
