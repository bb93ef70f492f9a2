import type { Case, Entry, Table, Traits } from "../entry.js";
import {
  answersInText,
  benign,
  BUILD,
  CLEANUP,
  CREATE,
  FAR_CLEANUP,
  rarely,
  creation,
  DIAGNOSTIC,
  FETCH,
  INSTALL,
  LOCAL,
  LOOKUP,
  PUBLISH,
  QUERY,
  question,
  removal,
  VERDICT,
} from "../kinds.js";

const RUN_FLAGS = `e v w u p h m l env env-file volume volumes-from workdir user publish name hostname network net mount entrypoint
  platform label memory cpus cap-add cap-drop device security-opt add-host link restart tmpfs ulimit shm-size pid ipc
  gpus dns pull group-add log-driver log-opt sysctl userns runtime expose ip cidfile network-alias health-cmd`;
const ATTACHED: Case = { flag: "i interactive stdin", stdin: true };
const IN_CONTAINER: Entry = {
  valued: RUN_FLAGS,
  runs: { as: "remote", after: 1 },
  needsOperands: true,
  failureCodes: [125],
  output: "unbounded",
  cases: [
    ATTACHED,
    // The operands are then the arguments of another program.
    { flag: "entrypoint", runs: undefined },
    { flag: "d detach", runs: undefined, sure: true, output: "line" },
  ],
};
const LOGS: Entry = {
  ...DIAGNOSTIC,
  valued: "n c l tail since",
  output: "unbounded",
  cases: [
    { flag: "tail", output: "bounded" },
    {
      flag: "f follow",
      output: "endless",
      hides: {
        kind: "followed-job",
        when: "the container fails",
        advice: "Ask for the container's exit code afterwards.",
      },
    },
  ],
};
const GONE: Traits = removal("it is gone already");
const REMOVE: Entry = { ...GONE, cases: [{ flag: "f force i ignore", benign: undefined }] };
const INSPECT: Entry = {
  ...LOOKUP,
  valued: "f format type",
  needsOperands: true,
  benign: rarely("there is no such object"),
};
const LIST: Entry = {
  listsFleeting: true,
  ...LOOKUP,
  sure: true,
  valued: "f n filter format",
  cases: [{ flag: "f filter", ...answersInText("nothing matches", "Test whether it prints anything with `-q`.") }],
};

const COMPOSE: Entry = {
  valued: "f p file project-name env-file profile project-directory",
  sub: {
    up: {
      sure: true,
      valued: "t exit-code-from scale",
      output: "unbounded",
      cases: [
        {
          without: "d detach wait no-start exit-code-from abort-on-container-exit abort-on-container-failure",
          hides: { kind: "followed-job", when: "a service fails", advice: "Add `--exit-code-from SERVICE`." },
        },
      ],
    },
    "run exec": { ...IN_CONTAINER, stdin: true },
    build: BUILD,
    pull: FETCH,
    push: PUBLISH,
    "down rm kill stop": CLEANUP,
    "start restart create cp": { sure: true },
    logs: LOGS,
    "ps ls images port top config": LIST,
  },
};

const CONTAINER_COMMANDS: Table = {
  "run exec": IN_CONTAINER,
  "build bud bake": {
    ...BUILD,
    valued: "t f o tag file build-arg platform target",
    cases: [{ flag: "push", purpose: "publish" }],
  },
  pull: { ...FETCH, needsOperands: true },
  push: { ...PUBLISH, needsOperands: true },
  login: {
    sure: true,
    valued: "u p username password",
    cases: [{ flag: "password-stdin", stdin: true, rejects: "empty" }],
  },
  "tag cp commit rename": { ...LOCAL, needsOperands: true },
  "create start restart": { sure: true, needsOperands: true, output: "line" },
  "save export": {
    ...LOCAL,
    purpose: "build",
    valued: "o output",
    writes: ["-o", "--output"],
    needsOperands: true,
    output: "unbounded",
  },
  "load import": { sure: true, valued: "i input", reads: ["-i", "--input"], stdin: "without-files", rejects: "broken" },
  "rm rmi": REMOVE,
  "stop kill": GONE,
  "prune logout": CLEANUP,
  inspect: INSPECT,
  "ps ls list images history port top": LIST,
  "info df stats": { ...DIAGNOSTIC, valued: "f format" },
  events: { ...DIAGNOSTIC, output: "endless" },
  logs: LOGS,
  wait: {
    needsOperands: true,
    output: "line",
    hides: {
      kind: "followed-job",
      when: "the container fails",
      advice: 'It prints the status: `exit "$(docker wait ...)"`.',
      unlessRead: true,
    },
  },
};

const REGISTRY_QUERY: Traits = { ...QUERY, benign: rarely("there is no such image") };

export const CONTAINERS: Table = {
  "docker podman nerdctl buildah": {
    valued: "H c host context config log-level",
    sub: {
      ...CONTAINER_COMMANDS,
      "container image system builder": { sub: { ...CONTAINER_COMMANDS, exists: question("there is none") } },
      buildx: { sub: { ...CONTAINER_COMMANDS, imagetools: { sub: { create: PUBLISH, inspect: REGISTRY_QUERY } } } },
      network: { sub: { ...CONTAINER_COMMANDS, create: { ...LOCAL, ...creation("the network") } } },
      volume: { sub: { ...CONTAINER_COMMANDS, create: LOCAL } },
      manifest: { sure: true, sub: { push: PUBLISH, inspect: REGISTRY_QUERY, rm: GONE } },
      compose: COMPOSE,
    },
  },
  "docker-compose podman-compose": COMPOSE,
  "kubectl oc kubecfg": {
    valued:
      "n o l f c k p namespace output selector filename container context kubeconfig timeout for image field-selector",
    sub: {
      "apply replace": { ...PUBLISH, reads: ["-f", "--filename"], rejects: "both" },
      create: {
        ...CREATE,
        reads: ["-f", "--filename"],
        rejects: "both",
        cases: [
          { operand: /^(ns|namespace)$/, ...creation("the namespace"), purpose: "install" },
          { flag: "dry-run", ...LOCAL, purpose: "transform", benign: undefined },
        ],
      },
      "patch scale set label annotate expose taint drain cordon uncordon cp": PUBLISH,
      delete: {
        ...FAR_CLEANUP,
        cases: [{ without: "ignore-not-found all l selector", benign: benign("it is gone already") }],
      },
      get: {
        ...QUERY,
        cases: [
          {
            without: "ignore-not-found",
            if: (call) => call.operands.length > 1 || call.hasOperand(/\//),
            benign: rarely("there is no such object"),
          },
          { flag: "w watch", output: "endless" },
        ],
      },
      "describe top cluster-info events": DIAGNOSTIC,
      "api-resources api-versions explain": QUERY,
      logs: LOGS,
      exec: { runs: { as: "remote", after: 1 }, needsOperands: true, output: "unbounded", cases: [ATTACHED] },
      wait: { ...VERDICT, output: "bounded" },
      rollout: { ...PUBLISH, sub: { status: { ...VERDICT, output: "bounded" }, history: QUERY } },
      diff: question("there are differences"),
      auth: { sub: { "can-i": question("it is not allowed") } },
      config: { ...LOCAL, sub: { "view current-context get-*": LOOKUP } },
      kustomize: BUILD,
      "port-forward proxy": { output: "endless" },
    },
  },
  "helm helmfile": {
    valued: "n f o namespace values set version kube-context output",
    sub: {
      "install upgrade push rollback apply sync": PUBLISH,
      "uninstall delete del": {
        ...FAR_CLEANUP,
        cases: [{ without: "ignore-not-found", benign: benign("it is gone already") }],
      },
      "template package": BUILD,
      "lint test unittest verify": VERDICT,
      "pull fetch dependency dep": FETCH,
      repo: { ...FETCH, sub: { list: LOOKUP, remove: CLEANUP, index: BUILD } },
      plugin: { sub: { install: { ...INSTALL, ...creation("the plugin") }, list: LOOKUP } },
      "list ls search show get history env": QUERY,
      status: { ...QUERY, benign: rarely("there is no such release") },
    },
  },
  kustomize: { sub: { build: BUILD, edit: LOCAL } },
  "buildctl ko": { verbs: { "build resolve": BUILD, "apply publish": PUBLISH } },
  "kind k3d minikube kubeadm eksctl kops vagrant crictl ctr lxc incus virsh multipass limactl crc": {
    verbs: {
      "create start up init join load launch import": INSTALL,
      "delete destroy stop halt reset rm undefine": CLEANUP,
      "get list ls ps images status info ip inspect": LOOKUP,
      "logs export": DIAGNOSTIC,
    },
  },
  "skopeo crane oras regctl cosign": {
    verbs: {
      "copy cp push sync tag sign attest attach": PUBLISH,
      pull: FETCH,
      "inspect digest manifest": REGISTRY_QUERY,
      "ls list-tags": QUERY,
      "verify verify-*": VERDICT,
    },
  },
};
