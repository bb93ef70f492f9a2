import type { Table } from "../entry.js";
import {
  benign,
  BUILD,
  CREATE,
  FAR_CLEANUP,
  FETCH,
  INSTALL,
  LOCAL,
  LOOKUP,
  PUBLISH,
  QUERY,
  question,
  VERDICT,
  routine,
} from "../kinds.js";
import { sketch } from "../words.js";

const TRANSFER = {
  ...FETCH,
  needsOperands: true,
  writes: ["second"],
  cases: [
    {
      if: ({ operands: [, target] }) => target !== undefined && /^\w+:/.test(sketch(target)),
      ...PUBLISH,
      reads: ["first"],
      writes: undefined,
    },
    { if: ({ operands: [, target] }) => target?.literal === "-", output: "unbounded" },
  ],
} satisfies Table[string];
const STORAGE: Table = {
  "cp mv sync rsync copy copyto": TRANSFER,
  cat: { ...FETCH, output: "unbounded" },
  "ls stat": { ...QUERY, benign: benign("nothing matches") },
  "rm rb": FAR_CLEANUP,
};

const VERBS: Table = {
  "list list-* describe describe-* show get get-* print-* read access query": QUERY,
  "create create-*": CREATE,
  "deploy update update-* upload upload-* put put-* publish publish-* push submit import apply set add-* register-*":
    PUBLISH,
  "download download-* export get-credentials": FETCH,
  "delete delete-* destroy remove remove-* terminate-* deregister-* stop stop-* purge": FAR_CLEANUP,
  "wait validate validate-*": { ...VERDICT, output: "bounded" },
  "login activate-service-account configure-docker": { sure: true },
};

export const CLOUD: Table = {
  aws: {
    valued: "region profile output query endpoint-url acl exclude include cache-control content-type",
    failureCodes: [254, 255],
    sub: {
      s3: { sub: STORAGE },
      configure: { ...LOCAL, sub: { get: question("the key is not set") } },
      lambda: {
        sub: {
          invoke: {
            hides: {
              kind: "followed-job",
              when: "the function fails",
              advice: "Look for `FunctionError` in its output.",
              unlessRead: true,
            },
          },
          ...VERBS,
        },
      },
    },
    verbs: { ...VERBS, "head-*": question("there is no such object", 254, 255) },
  },
  "gcloud bosh eb az doctl hcloud openstack ibmcloud oci heroku flyctl fly cf firebase vercel netlify wrangler argocd flux bq":
    {
      valued: "g n o project zone region format filter query name resource-group output subscription",
      sub: { storage: { sub: STORAGE, verbs: VERBS } },
      verbs: { ...VERBS, ssh: { valued: "c command", text: ["--command"], failureCodes: [255] } },
    },
  "gsutil s3cmd rclone azcopy mc": { valued: "h o", sub: STORAGE },
  "terraform tofu terragrunt": {
    wordFlags: true,
    valued: "var var-file out target",
    sub: {
      "init get": INSTALL,
      plan: {
        ...BUILD,
        writes: ["-out"],
        cases: [{ flag: "detailed-exitcode", benign: routine("there are changes", 2) }],
      },
      "apply import": { ...PUBLISH, output: "unbounded" },
      destroy: { ...FAR_CLEANUP, sure: true, output: "unbounded" },
      "validate test": VERDICT,
      fmt: { ...LOCAL, cases: [{ flag: "check", ...VERDICT, failureCodes: [3] }] },
      "output show state": QUERY,
      workspace: {
        sub: {
          select: { benign: benign("there is no such workspace") },
          new: { benign: benign("the workspace exists already") },
          "list show": LOOKUP,
        },
      },
    },
  },
  "pulumi cdk sam serverless packer": {
    sub: {
      "up deploy": PUBLISH,
      "build synth package preview": BUILD,
      validate: VERDICT,
      "destroy remove": FAR_CLEANUP,
    },
  },
  "ansible ansible-playbook": {
    ...PUBLISH,
    failureCodes: [2, 4],
    output: "unbounded",
    cases: [{ flag: "syntax-check check", ...VERDICT }],
  },
  "ansible-galaxy": INSTALL,
  "vault consul etcdctl op": {
    verbs: { "get read list": QUERY, "put write": PUBLISH, status: question("it is sealed", 2) },
  },
  sops: { sure: true, cases: [{ flag: "d decrypt", purpose: "fetch", reads: ["last"], rejects: "both" }] },
  "buildkite-agent": {
    verbs: { upload: PUBLISH, download: FETCH, get: QUERY, exists: question("the key is not set", 100) },
  },
};
