import type { Call } from "../arguments.js";
import type { Table, Traits } from "../entry.js";
import { benign, creation, FETCH, LOOKUP, PUBLISH, question, removal, SERVER } from "../kinds.js";
import { sketch } from "../words.js";

const DUMP: Traits = { ...FETCH, output: "unbounded" };
const READS_STATEMENTS: Traits = { sure: true, stdin: true, executesInput: true };
const GIVEN_STATEMENTS: Traits = { stdin: false, executesInput: false, rejects: undefined };

/** Whether it stands in the arguments or in a here-document. */
function mentions(call: Call, setting: RegExp): boolean {
  const { parent } = call.program;
  const documents = "redirects" in parent ? parent.redirects.flatMap(({ hereDocument }) => hereDocument ?? []) : [];
  return [...call.args, ...documents].some((word) => setting.test(sketch(word)));
}

const stopsOnError = (call: Call): boolean => mentions(call, /ON_ERROR_STOP/);

const POSTGRES_FLAGS = "h p U d f F n t T j Z host port username dbname file format";

export const DATABASES: Table = {
  psql: {
    ...READS_STATEMENTS,
    valued: "h p U d c f v o F P host port username dbname command file set variable",
    failureCodes: [2, 3],
    reads: ["-f", "--file"],
    cases: [
      { flag: "c f l command file list", ...GIVEN_STATEMENTS },
      { flag: "l list", purpose: "lookup" },
      { if: (call) => call.hasValue("c command", /^\s*(select|show)\b/i), purpose: "lookup" },
      { without: "c command l list", if: stopsOnError, rejects: "broken" },
      {
        if: (call) => (call.has("f file") || !call.has("c command l list")) && !stopsOnError(call),
        hides: {
          kind: "inner-command",
          when: "a statement fails",
          advice: "Add `-v ON_ERROR_STOP=1`.",
          flag: "-v ON_ERROR_STOP=1",
        },
      },
    ],
  },
  "pg_dump pg_dumpall pg_basebackup": { ...DUMP, valued: POSTGRES_FLAGS, writes: ["-f", "--file"] },
  pg_restore: {
    ...PUBLISH,
    sure: false,
    valued: POSTGRES_FLAGS,
    stdin: "without-files",
    reads: ["first"],
    rejects: "both",
  },
  pg_isready: question("the server is not ready", 1, 2),
  createdb: creation("the database"),
  createuser: creation("the role"),
  "dropdb dropuser": {
    ...removal("it is gone already"),
    cases: [{ flag: "if-exists", benign: undefined, sure: true }],
  },
  pg_ctl: {
    valued: "D l o m t",
    sub: { status: question("the server is not running", 3), stop: removal("the server is not running") },
  },
  "initdb pg_upgrade mysql_install_db": { purpose: "install", sure: true },
  "mysql mariadb": {
    ...READS_STATEMENTS,
    valued: "h u P D e S p? execute host user port database",
    rejects: "broken",
    cases: [
      { flag: "e execute", ...GIVEN_STATEMENTS },
      { if: (call) => call.hasValue("e execute", /^\s*(select|show)\b/i), purpose: "lookup" },
      { flag: "f force", rejects: undefined },
    ],
  },
  "mysqldump mariadb-dump mongodump mongoexport xtrabackup mariabackup": { ...DUMP, failureCodes: [2] },
  "mysqladmin mariadb-admin": { valued: "h u P S p?", sub: { "ping status": question("the server is not running") } },
  "mongorestore mongoimport": PUBLISH,
  sqlite3: {
    ...READS_STATEMENTS,
    wordFlags: true,
    valued: "cmd init separator",
    rejects: "broken",
    cases: [
      { if: ({ operands }) => operands.length > 1, ...GIVEN_STATEMENTS },
      { operand: /^\s*select\b/i, purpose: "lookup" },
      { operand: /^\.(dump|backup)\b/, ...DUMP },
    ],
  },
  "redis-cli valkey-cli": {
    valued: "h p a n u s",
    cases: [
      {
        without: "e",
        hides: { kind: "other", when: "the server answers with an error", advice: "Add `-e`.", unlessRead: true },
      },
      { operand: /^ping$/i, ...question("the server is not running"), hides: undefined },
    ],
  },
  "mongo mongosh cqlsh clickhouse-client influx sqlcmd": { stdin: true, executesInput: true },
  "restic borg": {
    sub: {
      "backup create": { purpose: "publish", benign: benign("a file cannot be read", 1, 3) },
      "restore extract": FETCH,
    },
  },
  "postgres mysqld mysqld_safe mariadbd mongod redis-server memcached etcd minio": SERVER,
  sqlplus: {
    wordFlags: true,
    stdin: true,
    executesInput: true,
    cases: [
      {
        // A script that it is told to run may hold the setting.
        if: (call) => mentions(call, /;\s*$/m) && !mentions(call, /whenever\s+sqlerror|^\s*@/im),
        hides: {
          kind: "inner-command",
          when: "a statement fails",
          advice: "Start with `WHENEVER SQLERROR EXIT FAILURE`.",
          unlessRead: true,
        },
      },
    ],
  },
  "pg_config mysql_config pg_controldata": LOOKUP,
};
